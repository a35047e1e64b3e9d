"""What became of each column of a user's tables."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from broodline.errors import Place
from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables.files.grid import header_key

IGNORED = "listed under `ignore`"


@dataclass(frozen=True)
class Use:
    place: Place
    column: str
    taken_as: str = ""  # empty if it was not used
    remark: str = ""  # how it was recognised, or why it was not used
    doubt: str = ""  # what it may hold, if it was not used and that could change the answer

    @property
    def file(self) -> str:
        """As a message names it, with any sheet."""
        return self.place.name

    def to_json(self) -> dict[str, str]:
        """A row of columns.csv."""
        return {name: getattr(self, name) for name in ("file", "column", "taken_as", "remark", "doubt")}


def settled(uses: Iterable[Use], ignore: Iterable[str], covariates: dict[tuple[str, str], str]) -> list[Use]:
    """Allow for columns that are unused on purpose, or are `covariates`, given by file and column."""
    ignored, found = set(map(header_key, ignore)), []
    for use in uses:
        key = header_key(use.column)
        names = [name for (file, column), name in covariates.items() if column == key and file in use.file]
        if not use.taken_as and names:
            use = Use(use.place, use.column, f"the covariate {listing(names)}")
        elif not use.taken_as and key in ignored:
            use = replace(use, remark=IGNORED, doubt="")
        found.append(use)
    return found


def cautions(uses: Iterable[Use]) -> list[Note]:
    """One for each file and kind of doubt."""
    groups: dict[tuple[Place, str, str], list[str]] = {}
    for use in uses:
        if use.doubt:
            groups.setdefault((use.place, use.doubt, use.remark), []).append(use.column)
    found = []
    for (place, doubt, remark), names in groups.items():
        quoted = listing((f'"{name}"' for name in names), 20)
        subject, it = (
            (f"column {quoted} was", "it") if len(names) == 1 else (f"columns {quoted} were", "them")
        )
        why = f" ({remark})" if remark else ""
        text = (
            f"{place}: the {subject} not used, and may hold {doubt}{why}. Every result leaves {it} out. In"
            f" the study file, map {it} under `columns` or list {it} under `ignore`."
        )
        found.append(Note(f"unused columns may hold {doubt}", text, place.file, columns=names))
    return found


def in_lines(uses: Iterable[Use]) -> list[str]:
    """The account as `check` prints it."""
    files: dict[str, list[Use]] = {}
    for use in uses:
        files.setdefault(use.file, []).append(use)
    lines = []
    for file, own in files.items():
        lines.append(f"Columns of {file}:")
        lines += [f"  {use.column} -> {use.taken_as}{_aside(use)}" for use in own if use.taken_as]
        unused: dict[str, list[str]] = {}
        for use in (use for use in own if not use.taken_as):
            unused.setdefault(_aside(use), []).append(use.column)
        lines += [f"  Not used{why}: {', '.join(names)}" for why, names in unused.items()]
    return lines


def _aside(use: Use) -> str:
    return f" ({use.remark})" if use.remark else ""
