"""What the Table screen remembers of a study, and no result needs."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError
from broodline.project import files
from broodline.project.files import Json
from broodline.project.text import slug

PRIVATE = Path(".snakemake/app")  # what the pages must remember, and no result needs


@dataclass
class Memory:
    begun: list[str] = field(
        default_factory=list
    )  # the study file as it was begun, and once it was first read
    # Columns that were left out for a fault in their cells, with the checksum that their file then had.
    faulty: dict[str, str] = field(default_factory=dict)
    may_guess_age: bool = False
    age_reason: str = ""  # why `ages` was guessed, until the user gives it
    guessed: list[Json] = field(
        default_factory=list
    )  # by table: its `headers`, and the `keys` guessed for them
    sheets: dict[str, Json] = field(default_factory=dict)  # the readings of sheets that are not now in use
    unsettled: list[Json] = field(default_factory=list)  # the `headers` of a `table` that share one `meaning`


def path_of(file: StudyFile) -> Path:
    return PRIVATE / "tables" / f"{slug(file.path.stem)}.json"


def load(file: StudyFile) -> Memory:
    try:
        return Memory(**files.read_json(path_of(file)))
    except (OSError, InputError, TypeError):
        return Memory()


def save(file: StudyFile, memory: Memory) -> None:
    if memory != load(file):
        files.write(path_of(file), files.to_json(asdict(memory)))
