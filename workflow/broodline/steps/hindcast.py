"""Refit a model to the data before a year, for a hindcast of that year or a review."""

from pathlib import Path

from broodline.draws import Posterior, flatten
from broodline.inference.fitting import Fitter
from broodline.models.protocols import Refits
from broodline.project import files
from broodline.project.jobs import read_job
from broodline.project.layout import Folder
from broodline.project.records import SamplingJob


def run(job_file: str, threads: str, year: str, output: str) -> None:
    job: SamplingJob = read_job(job_file)
    whole = Folder(Path(output).parents[2]).fit(job["model"])
    fitter, seed = Fitter.for_job(job, threads).after_saved(whole), files.seed_for(job["seed"], year)
    faults: list[str] = []

    def refit(definition: object) -> Posterior:
        fit = fitter.refit(definition, seed)
        faults.extend(fit.faults)
        return flatten(fit.groups["posterior"])

    assert isinstance(fitter.family, Refits)
    record = fitter.family.look_back(job["definition"], int(year), refit, seed)
    files.write(Path(output), files.to_json({**record, "faults": faults}))
