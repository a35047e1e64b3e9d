"""Which rows under a header hold data."""

import re

from broodline.errors import Problems
from broodline.tables.grid import Cell, Grid, Row
from broodline.tables.numbers import is_missing, parse_number


def data_rows(grid: Grid, positions: dict[str, int], problems: Problems) -> list[Row]:
    """Rows of data, padded to the header: not comments, footnotes or the header repeated."""
    width, needed = len(grid.header), max(positions.values()) + 1
    rows = []
    for number, cells in grid.rows:
        filled = [cell for cell in cells if cell != ""]
        prose = isinstance(filled[0], str) and re.search(r"[^\W\d]{3}", filled[0])
        remark = len(filled) == 1 and prose and not re.match(r"\W*\d{4}\W*[,;\t]", str(filled[0]))
        comment = str(cells[0]).startswith("#") and not any(_is_figure(cell) for cell in cells[1:])
        if (remark and width > 1 and len(re.findall("[,;\t]", str(filled[0]))) < width - 1) or comment:
            continue
        if cells[:width] == grid.header:
            continue
        if grid.delimiter and (len(cells) < needed or any(cells[width:]) or _is_shifted(cells, grid)):
            problems.append(
                f"{grid.name}, row {number}: it has {len(cells)} cells, but the header has {width}. "
                "Give every column a cell, and put quotes round any value that holds the separator."
            )
        else:
            rows.append((number, cells + [""] * (width - len(cells))))
    return rows


def _is_figure(cell: Cell) -> bool:
    return not is_missing(cell) and parse_number(cell, ".") is not None


def _is_shifted(cells: list[Cell], grid: Grid) -> bool:
    """Whether a row is longer than both the header and the shortest of its neighbours at the ends."""
    ends = [len(row) for _, row in (*grid.rows[:3], *grid.rows[-3:]) if len(row) >= len(grid.header)]
    return len(cells) > min(ends, default=len(cells))
