"""The folders and paths that a run must be able to write."""

import base64
import os
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from broodline.errors import InputError
from broodline.project.layout import RESULTS

PRIVATE = Path(".snakemake")
LONGEST_PATH = 259 if sys.platform == "win32" else None  # unless long paths are turned on


def require_writable(project: Path, studies: Iterable[str] = ()) -> None:
    for folder in (PRIVATE, RESULTS, *(RESULTS / study for study in studies)):
        if not _is_writable(path := (project / folder).absolute()):
            raise InputError(
                f"{path} cannot be written, so nothing was run. Ask for permission to write there, or copy"
                " the project to a folder of your own."
            )


def require_short_paths(outputs: Iterable[Path]) -> None:
    """The longest path of a run is Snakemake's record of an output, which is named for it in base 64."""
    names = [base64.b64encode(path.as_posix().encode()) for path in outputs]
    needed = len(str((PRIVATE / "incomplete").absolute())) + 1 + max(map(len, names), default=0)
    if LONGEST_PATH and needed > LONGEST_PATH and not _allows_long_paths():
        raise InputError(
            f"This study's files need paths of {needed} characters, and Windows allows {LONGEST_PATH} on this"
            f" computer. Move the project from {Path.cwd()} to a folder whose path is at least"
            f" {needed - LONGEST_PATH} characters shorter, such as C:\\salmon. Or shorten the name of the"
            " study file, or have long paths turned on in Windows."
        )


def _allows_long_paths() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        try:
            Path(folder, "probe".ljust(250, "_")).touch()
        except OSError:
            return False
    return True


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
