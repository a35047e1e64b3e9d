"""A study's `range`: the cells of a sheet or a text file that hold the table, such as A4:F44 or A4:F."""

import re
from dataclasses import dataclass

from broodline.tables.files.cells import Row
from broodline.tables.files.limits import MOST_COLUMNS


@dataclass(frozen=True)
class Range:
    top: int = 1
    bottom: float = float("inf")
    left: int = 0  # from 0
    right: int | None = None  # the first column beyond it

    @classmethod
    def of(cls, text: str | None) -> "Range":
        if not (found := re.fullmatch(r"([A-Z]+)(\d*):([A-Z]+)(\d*)", (text or "").upper().replace("$", ""))):
            return cls()
        names = [letters(k) for k in range(MOST_COLUMNS)]
        left, right = (names.index(x) if x in names else MOST_COLUMNS for x in (found[1], found[3]))
        return cls(int(found[2] or 1), float(found[4] or "inf"), left, right + 1)

    def holds(self, number: int) -> bool:
        return self.top <= number <= self.bottom

    def cut(self, row: Row) -> Row:
        return row if self.right is None else (row[0], row[1][self.left : self.right] or [""])


def letters(column: int) -> str:
    """As a spreadsheet names a column: A for 0."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
