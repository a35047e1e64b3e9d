"""A sheet of a workbook, in whichever format it was saved."""

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from broodline.notes import Note
from broodline.tables.files.cells import Cell, Row, is_figure

Span = tuple[tuple[int, int], tuple[int, int]]  # the first and last (row, column), from 0


@dataclass
class Contents:
    rows: list[Row] = field(default_factory=list)
    merged: list[Span] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    hidden_rows: list[slice] = field(default_factory=list)  # from 0
    hidden_columns: list[slice] = field(default_factory=list)

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.rows += [(number, []) for number in range(len(self.rows) + 1, row + 2)]
        cells = self.rows[row][1]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cell


@dataclass
class Sheet:
    title: str
    hidden: bool
    read: Callable[[], Contents]


def as_cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def is_percent_format(code: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)


def without_footnote(runs: list[tuple[str, bool]]) -> str:
    """Join text, some of it raised. A number loses its raised mark; in "Age 4^1", a ^ sets it off."""
    level, whole = "".join(text for text, raised in runs if not raised).strip(), ""
    for text, raised in runs:
        whole += f"^{text}" if raised and not whole[-1:].isalpha() else text
    return level if is_figure(level) else whole.strip()
