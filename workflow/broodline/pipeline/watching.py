"""A run's progress and outcome as a file, for a program that has started the run and follows it."""

import contextlib
import os
from dataclasses import asdict, dataclass
from pathlib import Path

from broodline.errors import InputError
from broodline.pipeline.progress import Snapshot
from broodline.project import files

WATCHED = "BROODLINE_WATCHED"  # in a run's environment: the absolute path of that file


@dataclass(frozen=True)
class Bulletin:
    progress: Snapshot = Snapshot()
    succeeded: bool = False  # it has ended, and made all that it was asked for
    ended: bool = False  # of its own accord, which a run that was killed has not
    refusal: str = ""  # why it could not begin


def post(bulletin: Bulletin) -> None:
    if path := os.environ.get(WATCHED):
        with contextlib.suppress(OSError):  # on Windows, while it is being read
            files.write(Path(path), files.to_json(asdict(bulletin)))


def read(path: Path) -> Bulletin:
    try:
        posted = files.read_json(path)
    except (OSError, InputError):  # there is none yet
        return Bulletin()
    return Bulletin(**{**posted, "progress": Snapshot(**posted["progress"])})
