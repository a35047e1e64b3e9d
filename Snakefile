import sys
from pathlib import Path

from snakemake.utils import min_version

min_version("9.20")

# A checkout runs the code beside it, whether or not Broodline is installed.
if Path(str(workflow.current_basedir), "workflow/broodline").is_dir():
    sys.path.insert(0, str(Path(str(workflow.current_basedir), "workflow").resolve()))

from broodline.pipeline import freshness, receipts, wiring


configfile: wiring.config_file()


report: "workflow/report/workflow.rst"


run = wiring.Wiring(config, checkpoints, workflow)


wildcard_constraints:
    study=wiring.NAME,
    unit=wiring.UNIT,
    model=wiring.NAME,
    build=wiring.NAME,
    year=r"\d+",


include: "workflow/rules/retrieve.smk"
include: "workflow/rules/covariates.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/season.smk"
include: "workflow/rules/calibrate.smk"


rule all:
    default_target: True
    input:
        "results/index.html",


rule check:
    input:
        expand("results/{study}/work/plan.json", study=run.studies),


onstart:
    run.begin()


onsuccess:
    run.conclude()


onerror:
    run.conclude(failed=True)
