"""Comparing a study's values with a table's cells, and blanking the codes that it lists as `missing`."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid
from broodline.tables.files.numbers import parse_number

TRUTH = {"true": 1.0, "t": 1.0, "yes": 1.0, "false": 0.0, "f": 0.0, "no": 0.0}


def comparable(value: object) -> object:
    """So that 1, "1.0" and TRUE are the same, and case does not matter."""
    text = " ".join((shown(value) if isinstance(value, float) else str(value)).split()).casefold()
    number = parse_number(text, ".") if "," not in text else parse_number(text, ",")
    return TRUTH.get(text, text) if number is None or np.isnan(number) else number


def without_codes(grid: Grid, codes: Iterable[object]) -> Grid:
    if not (blanks := set(map(comparable, codes))):
        return grid
    coded = {
        cell for cell in {cell for _, cells in grid.rows for cell in cells} if comparable(cell) in blanks
    }
    return replace(
        grid, rows=[(n, ["" if cell in coded else cell for cell in cells]) for n, cells in grid.rows]
    )
