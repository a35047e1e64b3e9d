"""Numbers as people write them: thousands separators, decimal commas, spellings of missing."""

import math
import re
from collections.abc import Iterable

from broodline.tables.files.cells import Cell

MISSING = {
    *("", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "null", "none", "nd", "n.d."),
    *("missing", "unknown", "no data", "-", "--", "---", "\u2013", "\u2014", ".", "?", "\\n"),
}
SENTINELS = (-999.0, -9999.0, -99999.0, -999999.0)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,204 or 1.204: either reading is possible
_PATTERNS = {
    decimal: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)"
        r"(?:[eE][+-]?\d{1,3})?",
        re.ASCII,
    )
    for decimal, group in ((".", ","), (",", "."))
}
_AS_ASCII = {
    **{code: code - 0xFEE0 for code in range(0xFF0B, 0xFF1A)},  # full-width digits and signs
    **str.maketrans("\u00a0\u202f\u2009\u2212", "   -"),
}
_AS_PYTHON = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def _plain(text: str) -> str:
    if text.isascii():
        return text.removeprefix("'")
    return text.translate(_AS_ASCII).removeprefix("'")


def parse_number(cell: Cell, decimal: str) -> float | None:
    """The value of a cell: NaN if it is missing, None if it is not a number."""
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    if cell.isdecimal() and cell.isascii() and len(cell) < 300:
        return float(cell)
    if is_missing(cell):
        return math.nan
    text = _plain(cell)
    if not _PATTERNS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_AS_PYTHON[decimal]))
    return value if math.isfinite(value) else None


def two_way(cell: Cell) -> str | None:
    """The separator in a cell that could be read as thousands or as decimals."""
    match = _GROUPED.fullmatch(_plain(cell)) if isinstance(cell, str) else None
    return match[1] if match else None


def evident_decimal(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that most cells prove, by being a number under that mark alone."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            marks = [mark for mark in votes if parse_number(cell, mark) is not None]
            if len(marks) == 1:
                votes[marks[0]] += 1
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None


def likely_decimal(cells: list[Cell], delimiter: str, counts: bool) -> str | None:
    """The decimal mark for a column in which no cell proves one; None if it is truly ambiguous.

    Fish are not counted in thousandths, so in a column of counts a separator before three digits
    groups thousands, unless it is the usual decimal mark for that kind of file.
    """
    marks = {mark for cell in cells if (mark := two_way(cell))}
    if len(marks) != 1:
        return None if marks else "."
    (mark,) = marks
    other = "," if mark == "." else "."
    beside_whole = any(re.fullmatch(r"[1-9]\d{1,2}", str(cell)) for cell in cells)
    if delimiter == ",":
        return None if mark == "." and counts and beside_whole else "."
    usual = "," if delimiter == ";" else "."
    if counts:
        return other if mark != usual or beside_whole else None
    return mark if mark == usual else None
