"""Fit, score and save one model."""

from importlib.metadata import version
from pathlib import Path

from broodline import __version__, files
from broodline.fitting import Fitter, describe
from broodline.saved import save_fit, table_group

LIBRARIES = ("numpy", "scipy", "xarray", "arviz-stats")


def run(job_file: str, built: str, threads: str, output: str) -> None:
    job = files.read_json(job_file)
    fitter = Fitter.for_job(job, built, threads)
    fit = fitter.fit(job["definition"], job["seed"])
    points, error = fitter.cross_validate(job["definition"], fit, job["seed"])
    definition = files.to_json(job["definition"])
    checksums = {
        "definition": files.checksum(definition),
        "stan_data": job["stan_data"],
        "program": job["build"],
    }
    attrs = {
        **{key: job[key] for key in ("model", "family", "engine", "engine_version")},
        "seed": job["study_seed"],
        "model_seed": job["seed"],
        "data": "simulated" if job["simulated"] else "real",
        "versions": files.to_json({"broodline": __version__, **{name: version(name) for name in LIBRARIES}}),
        "input_checksums": files.to_json(checksums),
        "definition": definition,
        "looic_mcse": error,
        **describe(fit),
    }
    save_fit(
        Path(output), {**fit.groups, "summary": table_group(fit.summary), "loo": table_group(points)}, attrs
    )
