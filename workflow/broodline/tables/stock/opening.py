"""From a file to the grids of its fish tables, with only the rows that the study asks for."""

import contextlib
import re
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, Place, suggest
from broodline.project.text import listing
from broodline.tables import selection
from broodline.tables.files.grid import EmptyFile, Grid, NoHeader, header_key, read_grid
from broodline.tables.stock import keys
from broodline.tables.stock.ages import heading
from broodline.tables.stock.assignment import assign
from broodline.tables.stock.cells import Cells, as_text
from broodline.tables.stock.fish_columns import HEADER
from broodline.tables.stock.reading import Options
from broodline.tables.stock.synonyms import meaning

File = tuple[Grid, Options]  # with the keys that hold for it


def open_grid(path: Path, options: Options) -> Grid:
    """The table under the likeliest header: one with our own names, else with the most that we know."""
    mapped = {header_key(name): ours for ours, names in options.mapped.items() for name in names}

    def known(names: set[str]) -> set[str]:
        return {mapped.get(x) or meaning(x) or ("ages" if heading(x) else "") for x in names} - {""}

    def dated(names: set[str]) -> bool:
        return len(names - {""}) > 1 and bool(known(names) & {"year", "brood_year"})

    def worded(names: set[str]) -> bool:
        return len(names - {""}) > 1 and not any(
            re.fullmatch(r"[\d_,]{3,}", x) and not heading(x) for x in names
        )

    given = options.keys.get("encoding"), options.keys.get("sheet")
    for test in (
        lambda names: {"year", "s_obs"} <= names,
        lambda names: dated(names) and len(known(names)) > 1,
    ):
        with contextlib.suppress(NoHeader):
            return read_grid(path, HEADER, test, *given)
    try:
        return read_grid(path, options.mapped.get("year", ["year"]), dated, *given)
    except EmptyFile:
        raise
    except NoHeader as error:
        with contextlib.suppress(NoHeader):
            if any(map((cells := Cells(read_grid(path, HEADER, worded, *given))).holds_years, cells.headers)):
                return cells.grid
        hint = "Name the column of years in the study file, as in `columns: {year: ...}`."
        raise InputError(error.records[0].followed_by(hint)) from error


def opened(source: Path | Grid, options: Options) -> list[File]:
    whole = open_grid(source, options) if isinstance(source, Path) else source
    files = []
    for grid in keys.side_by_side(selection.without_codes(whole, options.keys.get("missing", []))):
        named = [x for x in grid.header if meaning(x) == "pop" or x in options.mapped.get("pop", [])]
        for header in named if grid.rows else []:
            grid = keys.with_names_filled(grid, header)
        grid = selection.where(grid, options.keys.get("where", {}))
        if "years" in options.keys:
            reading = assign(grid, options, {}, False)
            if header := reading.one("brood_year") or reading.one("year"):
                grid = selection.in_years(grid, header, options.keys["years"])
        files.append((grid, options))
    return files


def _place_of(files: list[File]) -> Place:
    return files[0][0].place if len(files) == 1 else Place(listing(grid.name for grid, _ in files))


def require_column(name: str, files: list[File]) -> None:
    headers = [header for grid, _ in files for header in grid.header if header]
    if header_key(name) not in map(header_key, headers):
        place = _place_of(files)
        raise InputError(
            place.problem(f'`where` names "{name}", but there is no such column. {suggest(name, headers)}')
        )


def picked(files: list[File], options: Options) -> list[File]:
    """Only the rows of the study's `populations`, so that a fault in another's does not stop it."""
    wanted = {as_text(name).casefold(): name for name in options.populations}
    kept: list[File] = []
    known: list[str] = []
    headers: list[str] = []
    for grid, own in files:
        if column := assign(grid, own, {}, False).fields.get("pop"):
            places = [grid.header.index(header) for header in column]
            named = [as_text(" ".join(as_text(r[i]) for i in places if i < len(r))) for _, r in grid.rows]
            known += filter(None, dict.fromkeys(named))
            rows = [
                row for row, name in zip(grid.rows, named, strict=True) if name.casefold() in {"", *wanted}
            ]
            kept += [(replace(grid, rows=rows), own)] if rows else []
        else:
            kept.append((grid, own))
            headers += grid.header
    names = known or headers
    place = _place_of(files)
    if absent := [name for key, name in wanted.items() if key not in map(str.casefold, names)]:
        raise InputError(
            *(place.problem_that(f'has no population "{name}". {suggest(name, names)}') for name in absent)
        )
    return kept
