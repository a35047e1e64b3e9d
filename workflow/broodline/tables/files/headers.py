"""Finding the header among a file's first rows."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from broodline.tables.files.cells import Cell, Row, is_figure, is_hashed, shown
from broodline.tables.files.notes_and_totals import names_units

ROWS_TRIED = 10  # under a header, to see whether they fit it
NamesTest = Callable[[list[str]], bool]


@dataclass
class Header:
    row: int
    names: list[str]
    hashed: bool
    fit: int  # 2 if rows of data as wide as it follow, 1 if they have a cell more, else 0


def headers_in(rows: list[Row], passes: NamesTest, others: dict[int, list[Cell]]) -> Iterator[Header]:
    """Each row that passes for the header, from the top. `others` has a second way to split a row."""
    rows = [row for row in rows if any(cell != "" for cell in row[1])]
    found = {
        i: passing
        for i, (number, cells) in enumerate(rows)
        if (passing := [n for n in _spellings(cells, others.get(number)) if passes(n)])
    }
    for i, spellings in found.items():
        number, cells = rows[i]
        hashed = is_hashed(cells[0]) and (len(others) > 0 or cells[0] != "#")
        data: list[Row] = []
        for j, (_, below) in enumerate(rows[i + 1 :], i + 1):
            if j in found and not data and (hashed or not (is_hashed(below[0]) or names_units(below))):
                break  # a title, with the header below it
            if any(map(is_figure, below)) and not is_hashed(below[0]):
                data.append(rows[j])
        splits = [split for n, below in data[:ROWS_TRIED] for split in (below, others.get(n)) if split]
        names = max(spellings, key=lambda names: _fit(names, splits))
        yield Header(number, names, hashed, _fit(names, splits))


def _spellings(cells: list[Cell], other: list[Cell] | None) -> Iterator[list[str]]:
    for split in filter(None, (other, cells)):
        first, *rest = map(shown, split)
        if not is_hashed(first):
            yield [first, *rest]
        elif bare := first.lstrip("# "):
            yield [bare, *rest]
        else:
            yield from ([rest] if other else [[first, *rest], rest])


def _fit(names: list[str], rows: list[list[Cell]]) -> int:
    filled = [name for name in names if name]
    if len(filled) == 2 and re.match(r"[12]\d{3}\b", filled[1]):
        return 0  # such as "Year, 2020" in a preamble
    extra = {len(row) - len(names) for row in rows}
    return 2 if 0 in extra else 1 if 1 in extra else 0
