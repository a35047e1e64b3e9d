"""Keeping a fit whose model has only changed its name, as from `base` to `ricker-base`."""

import io
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from broodline.errors import InputError
from broodline.pipeline import receipts, retiring
from broodline.project import files
from broodline.project.jobs import read_job
from broodline.project.layout import Folder
from broodline.project.outdated import is_older
from broodline.project.records import SamplingJob


def identity(job: Mapping[str, Any]) -> str:
    """All that decides a job's draws."""
    return files.to_json({key: value for key, value in job.items() if key not in ("model", "loo_refits")})


def fitted(folder: Folder, names: Iterable[str]) -> dict[str, SamplingJob]:
    """By its identity, the job of each fit that none of these models is named for."""
    found, taken = {}, {folder.fit(name) for name in names}
    for path in sorted(set(folder.root.glob("fits/*.nc")) - taken):
        if job := job_with_fit(folder, path.stem):
            found[identity(job)] = job
    return found


def job_with_fit(folder: Folder, name: str) -> SamplingJob | None:
    try:
        return files.read_json(folder.model(name)) if folder.fit(name).is_file() else None
    except (OSError, InputError):
        return None


def carry_over(folder: Folder, old: str, job: SamplingJob) -> bool:
    """Give this job a copy of the fit named `old`, and of its refits, unless that fit is stale or damaged.

    Copies keep their dates, by which Snakemake judges them as it would have judged the originals.
    """
    import h5py

    fit, new = folder.fit(old), job["model"]
    if is_older(fit, folder.model(old)) or not receipts.is_whole_sample(fit):
        return False
    with h5py.File(content := io.BytesIO(fit.read_bytes()), "r+") as opened:
        if opened.attrs["definition"] != files.to_json(read_job(folder.model(old))["definition"]):
            return False
        opened.attrs["model"] = new
    of_another_job = (folder.fit(new), *_refits(folder, new))
    retiring.retire(path for path in of_another_job if path.exists())
    files.write(folder.model(new), files.to_json(job))
    _date_as(folder.model(new), folder.model(old))
    _copy(fit, folder.fit(new), content.getvalue())
    for path in _refits(folder, old):
        if receipts.is_whole_sample(path) and not is_older(path, fit):
            name = folder.fit(new).stem + path.name.removeprefix(fit.stem)
            _copy(path, path.with_name(name), path.read_bytes())
    return True


def _refits(folder: Folder, model: str) -> list[Path]:
    patterns = (f"work/{kind}/{folder.fit(model).stem}.*" for kind in ("hindcasts", "folds", "rescores"))
    return sorted(path for pattern in patterns for path in folder.root.glob(pattern))


def _copy(old: Path, new: Path, content: bytes) -> None:
    """With a receipt of its own, and no place on that of the job that copies it."""
    with files.unrecorded(), receipts.keeping(new):
        files.write(new, content)
        _date_as(new, old)


def _date_as(path: Path, other: Path) -> None:
    os.utime(path, ns=(other.stat().st_atime_ns, other.stat().st_mtime_ns))
