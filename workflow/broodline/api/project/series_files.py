"""The user's own tables of a covariate or of daily counts: taking one in, and what columns it has."""

import contextlib
from dataclasses import dataclass, field
from pathlib import Path

from broodline.api.project import edits, folder
from broodline.api.project.covariates import entry_of, mapping_at
from broodline.api.project.study_file import Changes, StudyFile
from broodline.errors import InputError
from broodline.project.files import Json
from broodline.project.study import TABLE_SUFFIXES
from broodline.sources import own, own_times
from broodline.tables.files.grid import header_key, sheet_titles


@dataclass
class Contents:
    sheets: list[str] = field(default_factory=list)
    numbers: list[str] = field(default_factory=list)  # the columns that could hold the series
    words: list[str] = field(default_factory=list)  # those that could pick its rows
    has_months: bool = False  # a column for each
    is_annual: bool = False


def tables() -> list[str]:
    """Those in the project's folder of data."""
    return sorted(x.as_posix() for x in folder.DATA.glob("*") if x.suffix.lower() in TABLE_SUFFIXES)


def contents_of(source: str, keys: Json) -> Contents:
    """`keys` say how it is read. Nothing is told of a file that lies outside the project."""
    found, path = Contents(), Path(source)
    if not (path.is_file() and path.resolve().is_relative_to(Path.cwd().resolve())):
        return found
    with contextlib.suppress(InputError):
        found.sheets = sheet_titles(path)
    for sheet in found.sheets if found.sheets and "sheet" not in keys else [keys.get("sheet")]:
        with contextlib.suppress(InputError):
            grid, _ = own.open_own(path, keys | {"sheet": sheet})
            times = [x for x in map(header_key, grid.header) if x in own_times.TIME_COLUMNS]
            for name in grid.header:
                if name and header_key(name) not in times and name not in (*found.words, *found.numbers):
                    (found.words if grid.holds_words(name) else found.numbers).append(name)
            found.has_months = times == ["year"] and bool(own_times.month_columns(grid.header))
            found.is_annual = times == ["year"] and not found.has_months
    return found


def take(file: StudyFile, name: str, content: bytes, in_use: str = "") -> str:
    """Store an upload, and give its path.

    One with the name of the table `in_use` is its next edition. If the study's checks accept it, it takes the
    old one's place, and that moves to data/replaced/. Any other namesake is left as it is.
    """
    try:
        return folder.store(name, content).as_posix()
    except folder.Taken as taken:
        name = str(taken)
    is_next = folder.DATA / name == Path(in_use) and _can_replace(
        file, in_use, folder.PRIVATE / "held" / name
    )
    if not (path := folder.settle(name, "replace" if is_next else "both")):
        raise InputError(f"{name} could not be stored. Choose it again.")
    return path.as_posix()


def _can_replace(file: StudyFile, old: str, new: Path) -> bool:
    """A fish table is replaced on the Data screen, even if it also holds a covariate."""
    study = file.values
    if any(Path(old) in paths for paths in file.load().table_files().values()):
        return False
    changes: Changes = {
        ("covariates", name, "source"): new.as_posix()
        for name in mapping_at(study, "covariates")
        if entry_of(study, name).get("source") == old
    }
    if mapping_at(study, "in_season").get("counts") == old:
        changes["in_season", "counts"] = new.as_posix()
    with file.copied() as scratch:
        try:
            edits.save(scratch, changes)
        except edits.Refused:
            return False
    return True
