"""Rows that are the same in every cell. No `leave_out` can tell them apart, so they have their own answer."""

from dataclasses import replace

from broodline.errors import Problem, WayOut
from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables.files.grid import Grid
from broodline.tables.read.options import Options
from broodline.tables.read.roles import Roles, headers_of

COPIED_ROWS = "copied rows"  # under `confirmed`


def _copies(grid: Grid) -> list[int]:
    """The numbers of the rows that repeat an earlier one."""
    first: dict[tuple[object, ...], int] = {}
    return [number for number, cells in grid.rows if first.setdefault(tuple(cells), number) != number]


def read_once(grid: Grid, options: Options) -> Grid:
    if COPIED_ROWS not in options.get("confirmed", []) or not (copies := set(_copies(grid))):
        return grid
    text = f"{grid.name}, row {listing(sorted(copies))}: a copy of an earlier row was left out."
    note = Note("copied rows", text, grid.place.file, sorted(copies))
    return replace(grid, rows=[row for row in grid.rows if row[0] not in copies], notes=[*grid.notes, note])


def answers_to(problem: Problem, grid: Grid, roles: Roles) -> list[WayOut]:
    """For a problem with the columns that should tell rows apart."""
    if not problem.rows or not set(problem.columns) & set(headers_of(roles, "year", "brood_year")):
        return []
    if problem.answers or set(problem.rows).isdisjoint(_copies(grid)):
        return []
    return [WayOut("Read once the rows that are the same in every cell", {"confirmed": [COPIED_ROWS]})]
