"""Finding a fish table in its file: its header, and the other blocks that share its sheet."""

import contextlib
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, WayOut
from broodline.notes import Note
from broodline.project.files import Json
from broodline.tables.files.cells import as_text, is_figure
from broodline.tables.files.grid import EmptyFile, Grid, NoHeader, SeveralSheets, header_key, read_grid
from broodline.tables.files.numbers import is_missing
from broodline.tables.files.ranges import letters
from broodline.tables.guess.asking import MOST_ANSWERS, question
from broodline.tables.guess.cells import Cells
from broodline.tables.guess.headers import meaning
from broodline.tables.read.options import Options
from broodline.tables.read.rows import season
from broodline.tables.stock.ages import heading

DATES = ("year", "brood_year")
SET_THE_YEARS = 'no years were found. Set a column to "Year of return", or say which cells hold the table.'
FEWEST_ACROSS = 5  # years in a header


def open_grid(path: Path, options: Options) -> Grid:
    """The table under the likeliest header, with a name of its own for each column."""
    try:
        grid = _under_header(path, options)
    except SeveralSheets as error:
        problem = error.records[0]
        sheets = {answer.keys["sheet"]: answer.keys for answer in problem.answers}
        raise InputError(replace(problem, answers=[*problem.answers, *_taking_all(sheets)])) from error
    if _years_in(grid.header) >= FEWEST_ACROSS:
        grid = _turned(grid)
    for header in dict.fromkeys(grid.header):
        if meaning(header) == "pop" or header in options.mapped.get("pop", []):
            grid = _with_names_filled(grid, header)
    return _with_distinct_names(grid)


def _with_distinct_names(grid: Grid) -> Grid:
    seen, names = Counter[str](), []
    for i, name in enumerate(grid.header):
        seen[header_key(name)] += 1
        unclear = seen[header_key(name)] > 1 if name else any(any(row[i : i + 1]) for _, row in grid.rows)
        names.append(f"{name} (column {letters(grid.left + i)})".strip() if unclear else name)
    return replace(grid, header=names)


def _under_header(path: Path, options: Options) -> Grid:
    mapped = {header_key(name): ours for ours, names in options.mapped.items() for name in names}

    def known(names: set[str]) -> set[str]:
        return {mapped.get(x) or meaning(x) or ("ages" if heading(x) else "") for x in names} - {""}

    def dated(names: set[str]) -> bool:
        return len(names - {""}) > 1 and not known(names).isdisjoint(DATES)

    given = options.get("encoding"), options.get("sheet"), options.get("range")
    for test in (
        lambda names: {"year", "s_obs"} <= names,
        lambda names: dated(names) and len(known(names)) > 1,
    ):
        with contextlib.suppress(NoHeader):
            return read_grid(path, ["year"], test, *given)
    try:
        wanted = options.mapped.get("year", ["year"])
        return read_grid(path, wanted, lambda x: dated(x) or _years_in(sorted(x)) >= FEWEST_ACROSS, *given)
    except EmptyFile:
        raise
    except NoHeader as error:
        with contextlib.suppress(NoHeader):
            cells = Cells(read_grid(path, ["year"], _is_worded, *given))
            if any(is_dated(cells, name) for name in cells.grid.header):
                return cells.grid
        hint = "Name the column of years in the study file, as in `columns: {year: ...}`."
        raise InputError(replace(error.records[0].followed_by(hint), plain=SET_THE_YEARS)) from error


def undated_grid(path: Path, options: Options) -> Grid:
    """A table whose years were not found, so that the user can point to them."""
    given = options.get("encoding"), options.get("sheet"), options.get("range")
    return _with_distinct_names(read_grid(path, ["year"], _is_worded, *given))


def _is_worded(names: set[str]) -> bool:
    return len(names - {""}) > 1 and not any(re.fullmatch(r"[\d_,]{3,}", x) and not heading(x) for x in names)


def is_dated(cells: Cells, header: str) -> bool:
    first = cells.grid.column(header)[:20]
    return cells.holds_years(header) or 2 * sum(bool(season(cell)) for cell in first) > len(first)


def _year_in(name: str) -> int | None:
    return int(found[1]) if (found := re.fullmatch(r"[xX]?((?:18|19|20)\d\d)(?:[._]0)?\W?", name)) else None


def _years_in(names: list[str]) -> int:
    """How many of these names are years that follow another, or 0 if most are not."""
    years = set(map(_year_in, names)) - {None}
    following = sum(year is not None and bool(years & {year - 1, year - 2}) for year in years)
    return following if 2 * following > len(set(names)) else 0


def _turned(grid: Grid) -> Grid:
    """A table with years across the top, as one with a column for each of its rows."""
    years = [(i, year) for i, name in enumerate(grid.header) if (year := _year_in(name))]
    body = [(n, [*cells, *[""] * len(grid.header)]) for n, cells in grid.rows]
    worded = [i for i in range(years[0][0]) if not all(is_figure(cells[i]) for _, cells in body)]
    varying = [i for i in worded if len({cells[i] for _, cells in body}) > 1] or worded or range(years[0][0])
    names = [as_text(" ".join(as_text(cells[i]) for i in varying)) or f"row {n}" for n, cells in body]
    rows = [(i + 1, [float(year), *(cells[i] for _, cells in body)]) for i, year in years]
    place = replace(grid.place, name=f"{grid.name} (turned, so that its columns are rows)")
    return replace(grid, place=place, header=["year", *names], rows=rows, groups={}, skipped=[])


def _with_names_filled(grid: Grid, header: str) -> Grid:
    """A name that is written only in the first of its rows holds for those below."""
    names = grid.column(header)
    if not names or is_missing(names[0]) or names.count("") < 0.75 * len(names):
        return grid
    for k in range(1, len(names)):
        names[k] = names[k - 1] if names[k] == "" else names[k]
    text = f'{grid.name}: each name under "{header}" was taken to hold for the blank rows below it.'
    note = Note("names filled down", text, grid.place.file, columns=[header])
    return replace(grid.with_column(header, names), notes=[*grid.notes, note])


def side_by_side(grid: Grid) -> list[str]:
    """The range of each block that has years of its own, if the sheet holds more than one block.

    A block with no years is part of the table on its left, unless it runs on where that has ended.
    """
    dated = [i for i, name in enumerate(grid.header) if meaning(name.split(" (column")[0]) in DATES]
    gaps = [i for i, name in enumerate(grid.header) if not name]
    if not dated:
        return []
    starts = [0]
    for before, i in zip(dated, dated[1:], strict=False):
        between = [k for k in gaps if before < k < i]
        if between or (i > before + 1 and grid.header[i].startswith(f"{grid.header[before]} (column")):
            starts.append(between[-1] + 1 if between else i)
    ends = [start - 1 for start in starts[1:]] + [len(grid.header) - 1]
    undated = [cells for _, cells in grid.rows if not any(cells[starts[-1] : dated[-1] + 1])]
    for gap in (k for k in reversed(gaps) if k > dated[-1]):
        if sum(any(cells[gap:]) and not any(cells[starts[-1] : gap]) for cells in undated) > 2:
            ends[-1] = gap
    if ends == [len(grid.header) - 1]:
        return []
    return [f"{letters(first)}:{letters(last)}" for first, last in zip(starts, ends, strict=True)]


def ask_of_stacked(grid: Grid) -> None:
    """A second header further down begins another table, unless it only heads a further page."""
    dated = [i for i, name in enumerate(grid.header) if meaning(name) in DATES]
    if not dated or not grid.rows:
        return
    i, rows = dated[0], sorted([*grid.rows, *grid.skipped])
    tops = [n for n, cells in rows if i < len(cells) and not is_figure(cells[i])]
    by_number = dict(rows)
    tops = [
        n for n in tops if meaning(str(by_number[n][i])) in DATES and grid.rows[0][0] < n < grid.rows[-1][0]
    ]
    years = grid.column(grid.header[i])
    if not tops or (
        set(tops).isdisjoint(dict(grid.rows))
        and (len(set(years)) == len(years) or "pop" in map(meaning, grid.header))
    ):
        return
    right, blocks = letters(len(grid.header) - 1), dict[str, Json]()
    for top, below in zip([grid.top, *tops], [*tops, rows[-1][0] + 1], strict=True):
        data = [
            n for (n, _), year in zip(grid.rows, years, strict=True) if top < n < below and is_figure(year)
        ]
        above = [as_text(x) for x in by_number.get(top - 1, []) if x != ""] if blocks else grid.title[-1:]
        if data:
            cells = f"A{top}:{right}{data[-1] if below in tops else ''}"
            blocks[above[0] if len(above) == 1 and above[0] not in blocks else cells] = {"range": cells}
    answers = [WayOut(f"Read only {keys['range']}", keys) for keys in blocks.values()][:MOST_ANSWERS]
    raise question(
        grid, "it holds tables one under another. Which are to be read?", [], answers + _taking_all(blocks)
    )


def _taking_all(blocks: dict[str, Json]) -> list[WayOut]:
    """`blocks` has the keys that find each, by its name."""
    named = [keys | {"population": name} for name, keys in blocks.items()]
    return [
        WayOut("Read them all, as parts of one table", {"fish": list(blocks.values())}),
        WayOut("Read each as a population", {"fish": named}),
    ]
