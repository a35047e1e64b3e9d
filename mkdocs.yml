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
  - Getting started:
      - In a browser: docs/app.md
      - Your own stock: docs/own-stock.md
      - Reading a report: docs/reading.md
  - What should the escapement goal be?:
      - Goals and harvest rates: docs/advice.md
      - From a brood table to a goal: docs/goal.md
      - Many stocks in one fishery: docs/fishery.md
      - The trial of advice: docs/trial.md
  - How is the stock doing?:
      - Status and trends: docs/status.md
      - Risk of extinction: docs/viability.md
      - Growth through dams: docs/life-cycle.md
      - Survival of marked fish: docs/mark-recapture.md
  - How many fish will return?:
      - Next year's return: docs/forecasts.md
      - The run in season: docs/in-season.md
  - Does a condition matter?:
      - River and ocean conditions: docs/conditions.md
      - Comparing models: docs/comparison.md
      - Where redds occur: docs/occurrence.md
  - What would recovery take?:
      - Objectives and levers: docs/recovery.md
      - From a table to what it would take: docs/what-it-would-take.md
      - Simulated futures: docs/futures.md
      - Habitat and hatcheries: docs/levers.md
      - Flows and scenarios: docs/scenarios.md
  - Running it:
      - Installing and running: docs/running.md
      - On Windows: docs/windows.md
      - The two engines: docs/cmdstan.md
      - From Python and R: docs/python.md
      - Python reference: docs/api.md
  - Inputs and outputs:
      - Study files: config/README.md
      - Your tables: docs/tables.md
      - Data sources and credit: docs/data.md
      - Outputs: docs/outputs.md
      - Glossary: docs/glossary.md
  - The models:
      - The spawner-recruit model: docs/model.md
      - Its plain Stan program: docs/plain-program.md
      - Its options: docs/options.md
      - Pooling populations: docs/pooling.md
      - Spawners and smolts: docs/spawner-smolt.md
  - Evidence:
      - The published studies: docs/papers.md
      - Speed: docs/speed.md
      - Limitations: docs/limitations.md
      - References: docs/references.md
  - Extending:
      - Upgrade steps: CHANGELOG.md
      - Contributing: CONTRIBUTING.md
