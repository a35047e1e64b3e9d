"""Fit and save one model, or one batch of a family that is fitted by maximum likelihood."""

from importlib.metadata import version
from pathlib import Path
from typing import cast

import xarray as xr

from broodline import __version__
from broodline.compare.convergence import summarise
from broodline.inference.fitting import Fitter, describe
from broodline.models import family_named, stan_family
from broodline.models.family import LikelihoodFamily
from broodline.models.protocols import Pools
from broodline.outputs.analysis import Analysis
from broodline.outputs.saved import load_group, save_fit, table_group
from broodline.project import files
from broodline.project.files import Json
from broodline.project.jobs import read_job
from broodline.project.layout import Folder
from broodline.project.records import Job, SamplingJob

LIBRARIES = ("numpy", "scipy", "xarray")


def run(job_file: str, threads: str, output: str) -> None:
    job: Job = read_job(job_file)
    family, definition = family_named(job["family"]), files.to_json(job["definition"])
    checksums = {"definition": files.checksum(definition)}
    if isinstance(family, LikelihoodFamily):
        tables = family.estimate(job["definition"], Analysis(Folder.holding(output)).data)
        groups = {
            name: table_group(table.rename_axis("row"))
            for name, table in zip(("models", "parameters"), tables, strict=True)
        }
        outcome: Json = {"engine": "maximum likelihood"}
    elif "pooled_in" in job:
        groups, outcome = _cut(job, Folder.holding(output).study)
    else:
        sampled = cast(SamplingJob, job)
        groups, outcome = _sample(sampled, threads)
        checksums |= {"stan_data": sampled["stan_data"], "build": sampled["build"]}
    attrs = {
        "model": job["model"],
        "family": job["family"],
        "data": "simulated" if job["simulated"] else "real",
        "versions": files.to_json({"broodline": __version__, **{name: version(name) for name in LIBRARIES}}),
        "input_checksums": files.to_json(checksums),
        "definition": definition,
    }
    save_fit(Path(output), groups, {**attrs, **outcome})


def _sample(job: SamplingJob, threads: str) -> tuple[dict[str, xr.Dataset], Json]:
    fitter = Fitter.for_job(job, threads)
    fit = fitter.fit(job["definition"], job["seed"])
    how: Json = {
        "engine": job["engine"],
        "engine_version": job["engine_version"],
        "seed": job["study_seed"],
        "model_seed": job["seed"],
    }
    if job.get("loo_refits", True):
        points, error = fitter.cross_validate(job["definition"], fit, job["seed"])
    else:  # `rescore` goes on from here if the model gains a rival
        points, error, how["reliable_mcse"] = fitter.importance_sample(job["definition"], fit, job["seed"])
    groups = {**fit.groups, "summary": table_group(fit.summary), "loo": table_group(points)}
    return groups, {**how, "looic_mcse": error, **describe(fit)}


def _cut(job: Job, study: Folder) -> tuple[dict[str, xr.Dataset], Json]:
    """One population's part of a pooled fit."""
    path, whole = study.fit(job["model"]), Analysis(study).definition(job["model"])
    attrs, pool = load_group(path).attrs, family_named(job["pooled_in"])
    assert isinstance(pool, Pools)
    with xr.open_dataset(path, group="posterior", engine="h5netcdf") as draws:
        groups = pool.population_fit(whole, job["definition"], draws)
    summary = summarise(groups["posterior"], stan_family(job["family"]).parameters)
    return {**groups, "summary": table_group(summary), "sample_stats": load_group(path, "sample_stats")}, {
        key: value for key, value in attrs.items() if key not in ("definition", "family", "input_checksums")
    }
