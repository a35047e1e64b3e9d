"""Noticing that an input's content has changed, whatever its date.

Snakemake looks at a file's content only if the file is newer than the results. One that was unzipped or
copied can be older. So each study also depends on a list of its inputs' checksums, which is rewritten, and
so becomes newer, only when one of them changes.
"""

from collections.abc import Sequence
from pathlib import Path

from broodline.pipeline import receipts
from broodline.project import files

LISTS = Path(".snakemake/checksums")
UNREADABLE = "unreadable"


def checksum_list(study: str, inputs: Sequence[Path]) -> Path:
    """Bring the list of a study's inputs up to date, and say where it is."""
    lines = [f"{checksum(path)}  {path.as_posix()}\n" for path in inputs]
    files.update(listed := LISTS / f"{study}.txt", "".join(lines))
    return listed


def is_whole_retrieval(sources: Path) -> bool:
    """Whether a study's record of its outside files is whole, and each is still the copy that it names."""
    return receipts.is_whole(sources) and all(
        checksum(Path(copy["path"])) == copy["sha256"] for copy in files.read_json(sources).values()
    )


def checksum(path: Path) -> str:
    try:
        return files.checksum(path.read_bytes())
    except OSError:  # the job will say why
        return UNREADABLE
