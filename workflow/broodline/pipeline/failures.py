"""Why a job failed, as records beside its log, for a program that must offer a way on."""

import contextlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from enum import StrEnum
from pathlib import Path

from broodline.errors import InputError
from broodline.project import files

SUFFIX = ".failed.json"


class Kind(StrEnum):
    INPUT = "input"  # the study or its data
    DOWNLOAD = "download"
    MACHINE = "machine"  # a full disk, or a file that cannot be written
    KILLED = "killed"
    FAULT = "fault"  # of ours


@dataclass(frozen=True)
class Failure:
    kind: str  # a Kind
    text: str
    details: str = ""  # for whoever is asked to help
    source: str = ""  # of a download: the name of the outside file
    cause: str = ""  # and why it could not be had, as a sources.unavailable.Cause


def killed(stage: str) -> Failure:
    """Of a job or a whole run that ended with no word of why."""
    during = f" while it was {stage}" if stage else ""
    return Failure(
        Kind.KILLED,
        f"The run was stopped from outside{during}. That happens when the computer shuts down or runs out of"
        " memory, or when someone ends the program. The fits that it finished are kept. Close other large"
        " programs, and try again to go on from there.",
    )


def save(log: Path, failures: Iterable[Failure]) -> None:
    with contextlib.suppress(OSError):  # the disk may be full
        files.write(log.with_suffix(SUFFIX), files.to_json([asdict(failure) for failure in failures]))


def clear(log: Path) -> None:
    log.with_suffix(SUFFIX).unlink(missing_ok=True)


def since(started: float, *folders: Path) -> list[Failure]:
    """Each distinct failure of the jobs that keep their logs in these folders."""
    found: dict[str, Failure] = {}
    for path in sorted(path for folder in folders for path in folder.rglob(f"*{SUFFIX}")):
        with contextlib.suppress(OSError, InputError):
            if path.stat().st_mtime >= started:
                found |= {saved["text"]: Failure(**saved) for saved in files.read_json(path)}
    return list(found.values())
