"""Finish the score of a fit that had no rival when it was made, and so went without its refits."""

from pathlib import Path

from broodline.inference.fitting import Fitter
from broodline.outputs.saved import load_group, load_table
from broodline.project import files
from broodline.project.jobs import read_job
from broodline.project.records import SamplingJob

CHANGED = ["elpd", "k", "method", "reliable"]


def run(job_file: str, threads: str, fit: str, output: str) -> None:
    job: SamplingJob = read_job(job_file)
    points, attrs = load_table(Path(fit), "loo", "point"), load_group(Path(fit)).attrs
    error = attrs["looic_mcse"]
    if not attrs["faults"]:
        fitter = Fitter.for_job(job, threads).after_saved(Path(fit))
        # Earlier releases saved only the error of all the points, which is a little too large here.
        points, error = fitter.refit_unreliable(
            job["definition"], points, attrs.get("reliable_mcse", error), job["seed"]
        )
    files.write(Path(output), files.to_json({"points": points[CHANGED].to_dict("list"), "error": error}))
