"""A grid's columns as text or as numbers, before any is given a meaning. Nothing is refused here."""

from functools import cached_property
from itertools import islice

import numpy as np

from broodline.tables.files.cells import Cell, is_figure
from broodline.tables.files.grid import Grid
from broodline.tables.files.numbers import (
    SENTINELS,
    evident_decimal,
    is_missing,
    likely_decimal,
    parse_number,
)

FIRST_YEAR, LAST_YEAR = 1850, 2100


def as_text(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(cell.split())


class Cells:
    def __init__(self, grid: Grid, decimal: str | None = None) -> None:
        self.grid, self._decimal = grid, decimal
        self._numbers: dict[str, np.ndarray] = {}

    @cached_property
    def headers(self) -> list[str]:
        return [name for name in dict.fromkeys(self.grid.header) if name]

    @cached_property
    def decimal(self) -> str | None:
        return self._decimal or evident_decimal(cell for _, cells in self.grid.rows[:100] for cell in cells)

    def raw(self, header: str) -> list[Cell]:
        i = self.grid.header.index(header)
        return [cells[i] if i < len(cells) else "" for _, cells in self.grid.rows]

    def numbers(self, header: str) -> np.ndarray:
        """NaN for a blank, a usual code or text."""
        if header not in self._numbers:
            cells = self.raw(header)
            mark = self.decimal or likely_decimal(cells, self.grid.delimiter, True) or "."
            parsed = {
                x: parse_number(x.removesuffix("%") if isinstance(x, str) else x, mark) for x in set(cells)
            }
            values = np.array([parsed[cell] for cell in cells], float)
            self._numbers[header] = np.where(np.isin(values, [*SENTINELS, -99]), np.nan, values)
        return self._numbers[header]

    def holds_words(self, header: str) -> bool:
        i = self.grid.header.index(header)
        filled = (cells[i] for _, cells in self.grid.rows if i < len(cells) and not is_missing(cells[i]))
        first = list(islice(filled, 50))
        return bool(first) and not any(is_figure(cell) or str(cell)[0] in "=0123456789" for cell in first)

    def holds_years(self, header: str) -> bool:
        """Whole numbers in the range of years, which mostly follow each other."""
        values = self.numbers(header)
        years = np.unique(values[np.isfinite(values)])
        if len(years) < 3 or np.isfinite(values).mean() < 0.5 or (years % 1).any():
            return False
        return bool(years[0] >= FIRST_YEAR and years[-1] <= LAST_YEAR and np.mean(np.diff(years) <= 2) >= 0.7)

    def holds_amounts(self, header: str) -> bool:
        """Numbers that vary and are not negative, as fish do."""
        if self.holds_words(header) or self.holds_years(header):
            return False
        known = self.numbers(header)[np.isfinite(self.numbers(header))]
        return len(known) >= 3 and known.min() >= 0 and len(np.unique(known)) > 2
