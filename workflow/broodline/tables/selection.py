"""The rows and cells that a study's `where`, `years` and `missing` keep, and codes that it has not listed."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from broodline.errors import InputError, Place, WayOut, suggest
from broodline.notes import CODE_FOR_MISSING, Note
from broodline.project.files import Json
from broodline.project.text import count, listing
from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.files.numbers import parse_number

FAR = 3  # times the range of a column's other values
TRUTH = {"true": 1.0, "t": 1.0, "yes": 1.0, "false": 0.0, "f": 0.0, "no": 0.0}


def _plain(value: object) -> object:
    """So that 1, "1.0" and TRUE are the same, and case does not matter."""
    text = " ".join((shown(value) if isinstance(value, float) else str(value)).split()).casefold()
    number = parse_number(text, ".") if "," not in text else parse_number(text, ",")
    return TRUTH.get(text, text) if number is None or np.isnan(number) else number


def without_codes(grid: Grid, codes: Iterable[object]) -> Grid:
    if not (blanks := set(map(_plain, codes))):
        return grid
    coded = {cell for cell in {cell for _, cells in grid.rows for cell in cells} if _plain(cell) in blanks}
    return replace(
        grid, rows=[(n, ["" if cell in coded else cell for cell in cells]) for n, cells in grid.rows]
    )


def where(grid: Grid, conditions: Json) -> Grid:
    """Conditions on columns that this file lacks are for another file."""
    keys = list(map(header_key, grid.header))
    for name, wanted in conditions.items():
        if header_key(name) in keys:
            i, values = keys.index(header_key(name)), wanted if isinstance(wanted, list) else [wanted]
            present = {cells[i] for _, cells in grid.rows if i < len(cells)}
            if absent := [value for value in values if _plain(value) not in set(map(_plain, present))]:
                hint = suggest(absent[0], sorted(map(shown, present))[:30])
                raise InputError(
                    grid.place.problem(
                        f'no row has "{absent[0]}" under {name}, as `where` asks. {hint}',
                        columns=[grid.header[i]],
                    )
                )
            kept = {cell for cell in present if _plain(cell) in set(map(_plain, values))}
            grid = _keeping(
                grid, [i >= len(cells) or cells[i] in kept for _, cells in grid.rows], f"`where` ({name})"
            )
    return grid


def in_years(grid: Grid, header: str, span: Sequence[int | None]) -> Grid:
    """A row whose year cannot be read is kept, to be refused with its cause."""
    i, first, last = grid.header.index(header), span[0] or -np.inf, span[1] or np.inf
    years = [parse_number(cells[i], ".") if i < len(cells) else None for _, cells in grid.rows]
    return _keeping(grid, [year is None or not (year < first or year > last) for year in years], "`years`")


def _keeping(grid: Grid, kept: list[bool], why: str) -> Grid:
    rows = [row for row, keep in zip(grid.rows, kept, strict=True) if keep]
    if not rows:
        raise InputError(grid.place.problem(f"{why} leaves no row."))
    if len(rows) == len(kept):
        return grid
    text = f"{grid.name}: {why} left out {count(len(kept) - len(rows), 'row')}."
    return replace(
        grid, rows=rows, notes=[*grid.notes, Note(f"rows left out by {why}", text, grid.place.file)]
    )


def looks_like_a_code(value: float) -> bool:
    """Such as -99.9, 9999 or -989898."""
    return bool(re.fullmatch(r"9[89]+|888+", re.sub(r"\D", "", f"{abs(value):.10g}")))


def far_codes(values: np.ndarray) -> list[float]:
    """Values that look like codes and lie far outside the rest of their column."""
    distinct = np.unique(values[np.isfinite(values)])
    ends = [float(x) for x in {*distinct[:4], *distinct[-4:]} if looks_like_a_code(x)]
    rest = distinct[~np.isin(distinct, ends)]
    if len(rest) < 5:
        return []
    return sorted(x for x in ends if max(x - rest[-1], rest[0] - x) > FAR * (rest[-1] - rest[0]))


def code_question(place: Place, column: str, codes: list[float], rows: list[int]) -> Note:
    listed = [f"{code:.10g}" for code in codes]
    text = (
        f"{place}: is {listing(listed)} under {column} a code for a missing value? It is far outside the"
        f" other values, and was read as one. Confirm that with `missing: [{', '.join(listed)}]`, or keep it"
        " with `missing: []`."
    )
    answers = [WayOut("It is a code", {"missing": codes}), WayOut("It is a value", {"missing": []})]
    return Note(CODE_FOR_MISSING, text, place.file, rows, [column], answers=answers)
