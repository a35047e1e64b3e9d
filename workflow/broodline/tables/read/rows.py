"""The rows and cells that a reading keeps, and those that it corrects."""

import re
from dataclasses import replace

import numpy as np

from broodline.errors import InputError, suggest
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import count, listing, year_list
from broodline.tables.files.cells import Cell, as_text
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.files.numbers import parse_number
from broodline.tables.read.options import Options
from broodline.tables.read.roles import Roles, headers_of
from broodline.tables.selection import comparable, without_codes

_SEASON = re.compile(r"\b([12]\d{3})(?: ?[-/–] ?(\d\d)$|\D.*?\b([12]\d{3})\b)")


def selected(grid: Grid, options: Options) -> Grid:
    """By the keys that name the file's own columns. Those that this file lacks are for another file."""
    for correction in options.get("corrections", []):
        grid = _corrected(grid, correction)
    for conditions in options.get("leave_out", []):
        grid = _keeping(grid, ~_matching(grid, conditions), "`leave_out`")
    grid = without_codes(grid, options.get("missing", []))
    for name, wanted in options.get("where", {}).items():
        if header := grid.named(name):
            for value in wanted if isinstance(wanted, list) else [wanted]:
                if not _matching(grid, {name: value}).any():
                    hint = suggest(value, sorted(map(as_text, set(grid.column(header))))[:30])
                    cause = f'no row has "{value}" under {name}, as `where` asks. {hint}'
                    raise InputError(grid.place.problem(cause, columns=[header]))
            grid = _keeping(grid, _matching(grid, {name: wanted}), f"`where` ({name})")
    for labels, values in options.get("spread", {}).items():
        if grid.named(labels) and grid.named(values):
            grid = _spread(grid, grid.named(labels), grid.named(values), options)
    return grid


def in_scope(grid: Grid, roles: Roles, options: Options) -> Grid:
    """Only the study's `years` and `populations`, so that a fault in other rows does not stop it."""
    year = headers_of(roles, "brood_year", "year")[0]
    if "season_year" in options.keys:
        end = ("first", "last").index(options.get("season_year"))
        grid = grid.with_column(year, [x[end] if (x := season(cell)) else cell for cell in grid.column(year)])
    if "years" in options.keys:  # a row whose year cannot be read is kept, to be refused with its cause
        first, last = options.get("years")
        years = np.array([parse_number(cell, ".") for cell in grid.column(year)], float)
        outside = (years < (first or 0)) | (years > (last or np.inf))
        grid = _keeping(grid, ~outside, "`years`", f" ({year_list(np.unique(years[outside]).astype(int))})")
    if options.populations and "pop" in roles:
        wanted = {"", *(as_text(name).casefold() for name in options.populations)}
        named = zip(grid.rows, grid.labels(roles["pop"]), strict=True)
        grid = replace(grid, rows=[row for row, name in named if name.casefold() in wanted])
    return grid


def season(cell: Cell) -> tuple[float, float] | None:
    """The two years of a season such as 1989-90, or Dec 1989 - Aug 1990."""
    if not (found := _SEASON.search(str(cell))):
        return None
    first = int(found[1])
    last = int(found[3]) if found[3] else first + (int(found[2]) - first) % 100
    return (float(first), float(last)) if last - first in (0, 1) else None


def _matching(grid: Grid, conditions: Json) -> np.ndarray:
    rows = np.ones(len(grid.rows), bool)
    for name, wanted in conditions.items():
        cells = grid.column(header) if (header := grid.named(name)) else []
        values = set(map(comparable, wanted if isinstance(wanted, list) else [wanted]))
        chosen = {cell for cell in set(cells) if comparable(cell) in values}
        rows &= np.array([cell in chosen for cell in cells], bool) if header else False
    return rows


def _corrected(grid: Grid, correction: Json) -> Grid:
    rows = _matching(grid, correction["where"])
    numbers = [number for (number, _), chosen in zip(grid.rows, rows, strict=True) if chosen]
    for name, value in correction["set"].items() if numbers else ():
        if not (header := grid.named(name)):
            hint = suggest(name, grid.header)
            raise InputError(grid.place.problem_that(f'has no column "{name}" to correct. {hint}'))
        new = "" if value is None else str(value)
        grid = grid.with_column(
            header, [new if x else old for x, old in zip(rows, grid.column(header), strict=True)]
        )
        text = f"{grid.name}, row {listing(numbers)}: `corrections` made {header} {new or 'blank'}."
        grid.notes = [*grid.notes, Note("corrected cells", text, grid.place.file, numbers, [header])]
    return grid


def _keeping(grid: Grid, kept: np.ndarray, why: str, which: str = "") -> Grid:
    if kept.all():
        return grid
    if not kept.any():
        raise InputError(grid.place.problem(f"{why} leaves no row."))
    text = f"{grid.name}: {why} left out {count(int((~kept).sum()), 'row')}{which}."
    rows = [row for row, keep in zip(grid.rows, kept, strict=True) if keep]
    return replace(
        grid, rows=rows, notes=[*grid.notes, Note(f"rows left out by {why}", text, grid.place.file)]
    )


def _spread(grid: Grid, labels: str, values: str, options: Options) -> Grid:
    """A column for each label, such as Wild and Hatchery, from rows that agree in all else that is used."""
    ignored = set(map(header_key, [labels, values, *options.get("ignore", [])]))
    others = [name for name in grid.header if name and header_key(name) not in ignored]
    names = grid.labels([labels])
    gathered: dict[tuple[Cell, ...], tuple[int, dict[str, Cell]]] = {}
    for k, (value, *shared) in enumerate(zip(*map(grid.column, [values, *others]), strict=True)):
        number = grid.rows[k][0]
        first, cells = gathered.setdefault(tuple(shared), (number, {}))
        if names[k] in cells:
            cause = f'"{names[k]}" is given more than once, so `spread` cannot place it.'
            raise InputError(grid.place.problem(cause, at=f"rows {first} and {number}", rows=[first, number]))
        cells[names[k]] = value
    new = list(dict.fromkeys(names))
    rows = [(n, [*shared, *(cells.get(x, "") for x in new)]) for shared, (n, cells) in gathered.items()]
    return replace(grid, header=[*others, *new], rows=rows)
