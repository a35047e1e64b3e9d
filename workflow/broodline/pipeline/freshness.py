"""Noticing that an input's content has changed, whatever its date.

Snakemake looks at a file's content only if the file is newer than the results. One that was unzipped or
copied can be older. So each study also depends on a list of its inputs' checksums, which is rewritten, and
so becomes newer, only when one of them changes.
"""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import RESULTS, Folder

LISTS = Path(".snakemake/checksums")


def checksum_list(study: str, inputs: Sequence[str]) -> Path:
    """Bring the list of a study's inputs up to date, and say where it is."""
    lines = [f"{_checksum(path)}  {path}\n" for path in [*inputs, *_replaced_downloads(study)]]
    files.update(path := LISTS / f"{study}.txt", "".join(lines))
    return path


def _replaced_downloads(study: str) -> list[str]:
    """A download is no input until it has been made, so it is listed only if it has changed since."""
    with contextlib.suppress(OSError, InputError):
        return [
            copy["path"]
            for copy in files.read_json(Folder(RESULTS / study).sources).values()
            if copy["origin"].startswith("downloaded") and _checksum(copy["path"]) != copy["sha256"]
        ]
    return []


def _checksum(path: str) -> str:
    try:
        return files.checksum(Path(path).read_bytes())
    except OSError:  # the job will say why
        return "unreadable"
