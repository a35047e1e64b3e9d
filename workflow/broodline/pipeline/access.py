"""The folders that a run must be able to write."""

import os
from collections.abc import Iterable
from pathlib import Path

from broodline.errors import InputError
from broodline.project.layout import RESULTS

PRIVATE = Path(".snakemake")


def require_writable(project: Path, studies: Iterable[str] = ()) -> None:
    for folder in (PRIVATE, RESULTS, *(RESULTS / study for study in studies)):
        if not _is_writable(path := (project / folder).absolute()):
            raise InputError(
                f"{path} cannot be written, so nothing was run. Ask for permission to write there, or copy"
                " the project to a folder of your own."
            )


def place_caches(project: Path) -> None:
    """Snakemake and Matplotlib keep caches in the home folder, which a container or a cluster may lock."""
    if not _is_writable(Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")).absolute()):
        cache = (project / PRIVATE / "cache").absolute()
        os.environ["XDG_CACHE_HOME"] = str(cache)
        os.environ.setdefault("MPLCONFIGDIR", str(cache / "matplotlib"))


def _is_writable(folder: Path) -> bool:
    """Whether it can be written or, if it is not there, made. Permissions alone do not tell."""
    nearest = next(path for path in (folder, *folder.parents) if os.path.exists(path))
    probe = nearest / f".{os.getpid()}.probe"
    try:
        probe.mkdir(exist_ok=True)
        probe.rmdir()
    except OSError:
        return False
    return True
