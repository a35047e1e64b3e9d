"""Fit a study's trial model, and record what it changes in the definitions of the others."""

from pathlib import Path

from broodline.draws import flatten
from broodline.inference.fitting import Fitter
from broodline.models.protocols import RunsTrial
from broodline.project import files
from broodline.project.records import SamplingJob


def run(job_file: str, threads: str, output: str) -> None:
    job: SamplingJob = files.read_json(job_file)
    fitter = Fitter.for_job(job, threads)
    assert isinstance(fitter.family, RunsTrial)
    draws = flatten(fitter.refit(job["definition"], job["seed"]).groups["posterior"])
    files.write(Path(output), files.to_json(fitter.family.after_trial(job["definition"], draws)))
