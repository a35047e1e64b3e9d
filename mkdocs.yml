# `make docs` gathers the Markdown pages in build/manual, laid out as in this checkout so that their links hold.
site_name: Broodline
site_description: Escapement goals, status and forecasts for salmon
docs_dir: build/manual
site_dir: build/site
exclude_docs: "*.py\n__pycache__"
use_directory_urls: false
validation: {anchors: warn, omitted_files: warn, unrecognized_links: warn}
theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy, search.highlight]
hooks: [docs/equations.py]
markdown_extensions:
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.superfences
  - toc: {permalink: true}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [workflow]
          options: {show_source: false, show_root_heading: true, heading_level: 3, members_order: source}
nav:
  - Home: README.md
  - Tutorials:
      - In a browser: docs/app.md
      - Your own stock: docs/own-stock.md
      - From a brood table to a goal: docs/goal.md
      - From a table to what it would take: docs/what-it-would-take.md
      - From Python and R: docs/python.md
      - Reading a report: docs/reading.md
  - Using Broodline:
      - Installing and running: docs/running.md
      - CmdStan: docs/cmdstan.md
      - On Windows: docs/windows.md
      - Study files: config/README.md
      - Your tables: docs/tables.md
      - Data sources and credit: docs/data.md
      - Outputs: docs/outputs.md
      - Python reference: docs/api.md
      - Glossary: docs/glossary.md
  - Methods:
      - Status and trends: docs/status.md
      - The spawner-recruit model: docs/model.md
      - Its plain Stan program: docs/plain-program.md
      - Its options: docs/options.md
      - Pooling populations: docs/pooling.md
      - Conditions across populations: docs/conditions.md
      - Many stocks in one fishery: docs/fishery.md
      - Goals and harvest rules: docs/advice.md
      - Forecasts: docs/forecasts.md
      - The run in season: docs/in-season.md
      - The trial of advice: docs/trial.md
      - Comparing models: docs/comparison.md
      - Simulated futures: docs/futures.md
      - Habitat and hatcheries: docs/levers.md
      - Flows and scenarios: docs/scenarios.md
      - Recovery and objectives: docs/recovery.md
      - Viability: docs/viability.md
      - Spawners and smolts: docs/spawner-smolt.md
      - Life cycle through dams: docs/life-cycle.md
      - Mark-recapture: docs/mark-recapture.md
      - Where redds occur: docs/occurrence.md
  - Evidence:
      - The published studies: docs/papers.md
      - Speed: docs/speed.md
      - Limitations: docs/limitations.md
      - References: docs/references.md
  - Extending:
      - Upgrade steps: CHANGELOG.md
      - Contributing: CONTRIBUTING.md
