"""A grid's columns as numbers, before any is given a role. Nothing is refused here."""

from functools import cached_property

import numpy as np

from broodline.tables.files.grid import Grid
from broodline.tables.files.numbers import (
    SENTINELS,
    evident_decimal,
    is_missing,
    likely_decimal,
    parse_number,
)

FIRST_YEAR, LAST_YEAR = 1850, 2100


class Cells:
    def __init__(self, grid: Grid, decimal: str | None = None) -> None:
        self.grid, self._decimal = grid, decimal
        self._numbers: dict[str, np.ndarray] = {}

    @cached_property
    def decimal(self) -> str | None:
        return self._decimal or evident_decimal(cell for _, cells in self.grid.rows[:100] for cell in cells)

    def numbers(self, header: str) -> np.ndarray:
        """NaN for a blank, a usual code or text."""
        if header not in self._numbers:
            cells = self.grid.column(header)
            distinct = list(set(cells))
            mark = self.decimal or likely_decimal(distinct, self.grid.delimiter, True) or "."
            parsed = {
                x: parse_number(x.removesuffix("%") if isinstance(x, str) else x, mark) for x in distinct
            }
            values = np.array([parsed[cell] for cell in cells], float)
            self._numbers[header] = np.where(np.isin(values, [*SENTINELS, -99]), np.nan, values)
        return self._numbers[header]

    def known(self, header: str) -> np.ndarray:
        return self.numbers(header)[np.isfinite(self.numbers(header))]

    def is_blank(self, header: str) -> bool:
        return all(map(is_missing, set(self.grid.column(header))))

    def summed(self, headers: list[str] | tuple[str, ...]) -> np.ndarray:
        """Blank only where every part is."""
        parts = np.array([self.numbers(name) for name in headers]).reshape(len(headers), len(self.grid.rows))
        return np.where(np.isfinite(parts).any(axis=0), np.nansum(parts, axis=0), np.nan)

    def holds_years(self, header: str) -> bool:
        """Whole numbers, nearly all in the range of years, which mostly follow each other."""
        years = np.unique(self.known(header))
        if len(years) < 3 or 2 * len(self.known(header)) < len(self.grid.rows) or (years % 1).any():
            return False
        return bool(
            np.mean((years >= FIRST_YEAR) & (years <= LAST_YEAR)) > 0.9
            and np.mean(np.diff(years) <= 2) >= 0.7
        )

    def holds_amounts(self, header: str) -> bool:
        """Numbers that could be fish: neither negative, nor years, nor the numbers of the rows."""
        known = self.known(header)
        if not len(known):  # formulas that have no saved value are refused once they have a role
            return any(str(cell).startswith("=") for cell in set(self.grid.column(header)))
        if not (known > 0).any() or np.mean((known < 0) & (known > -9)) > 0.1 or self.holds_years(header):
            return False
        is_counter = len(known) > 5 and known[0] <= 1 and np.mean(np.diff(known) == 1) > 0.8
        return not is_counter
