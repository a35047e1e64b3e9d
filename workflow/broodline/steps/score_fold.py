"""Refit a model without one fold of its data, and score that fold."""

from pathlib import Path

from broodline.compare.loo import fold_points
from broodline.inference.fitting import Fitter
from broodline.outputs.saved import load_group
from broodline.project import files
from broodline.project.jobs import read_job
from broodline.project.records import SamplingJob


def run(job_file: str, threads: str, fit: str, fold: str, folds: str, output: str) -> None:
    job: SamplingJob = read_job(job_file)
    points = fold_points(load_group(Path(fit), "loo").to_dataframe(), int(fold), int(folds))
    fitter = Fitter.for_job(job, threads).after_saved(Path(fit))
    elpd, error, mixed = fitter.score_held_out(job["definition"], job["seed"], points)
    files.write(Path(output), files.to_json({"points": points, "elpd": elpd, "error": error, "mixed": mixed}))
