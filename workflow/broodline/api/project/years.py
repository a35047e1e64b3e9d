"""The years of a study's table, and those that its `years` leave out."""

import contextlib
from pathlib import Path

import numpy as np

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError
from broodline.project.files import Json
from broodline.project.study import CATALOG
from broodline.project.text import year_list
from broodline.tables.files.numbers import parse_number
from broodline.tables.guess.finding import open_grid
from broodline.tables.guess.headers import meaning
from broodline.tables.read.options import Options
from broodline.tables.read.roles import headers_of, roles_in
from broodline.tables.read.rows import in_scope, selected


def in_table(file: StudyFile) -> list[int]:
    """Those of all its rows, whether or not the study takes them. A table that cannot be read has none."""
    found: set[int] = set()
    with contextlib.suppress(InputError):
        keys = {
            key: x for key, x in (file.load().values | account_of(file).reading).items() if key != "years"
        }
        given = keys.get("fish", [])
        for entry in given if isinstance(given, list) else [given]:
            found |= _in_file(entry if isinstance(entry, dict) else {"file": entry}, Options(keys))
    return sorted(found)


def _in_file(entry: Json, options: Options) -> set[int]:
    if entry["file"].startswith(CATALOG):
        return set()
    options = options.stating(entry)
    grid = selected(open_grid(Path(entry["file"]), options), options)
    roles = {x: [header] for header in grid.header if (x := meaning(header)) in ("year", "brood_year")}
    stated = roles_in(grid, options)
    roles = stated if headers_of(stated, "brood_year", "year") else roles | stated
    if not (headers := headers_of(roles, "brood_year", "year")):
        return set()
    cells = in_scope(grid, roles, options).column(headers[0])
    years = np.array([parse_number(cell, ".") for cell in cells], float)
    return {int(year) for year in years[np.isfinite(years)]}


def with_open_end(span: list[int | None], years: list[int]) -> list[int | None] | None:
    """A range that runs to the table's end is written so that it also takes the rows that are added later."""
    first, last = span
    if years and last is not None and last >= years[-1]:
        last = None
    return None if first is None and last is None else [first, last]


def open_end(file: StudyFile) -> None:
    """Before a study's table is replaced: if its `years` run to this table's end, they run to the next's."""
    with contextlib.suppress(InputError):
        if span := file.load().get("years"):
            file.change({("years",): with_open_end(span, in_table(file))})


def left_out(file: StudyFile) -> str:
    """A sentence, if the table has rows after the study's last year."""
    try:
        _, last = file.load().get("years", (None, None))
    except InputError:
        return ""
    if last is None or not (later := [year for year in in_table(file) if year > last]):
        return ""
    return f"The study is set to end in {last}, so the table's rows for {year_list(later)} are left out."
