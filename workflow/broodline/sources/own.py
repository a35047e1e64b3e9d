"""A user's own annual, monthly or daily table of a covariate."""

from pathlib import Path

import numpy as np
import pandas as pd

from broodline.errors import InputError, suggest
from broodline.sources.series import Series
from broodline.tables.columns import Column, read_columns
from broodline.tables.dates import parse_dates
from broodline.tables.grid import Grid, header_key, read_grid

TIME_COLUMNS = ("date", "year", "month", "day")


def read_own(
    path: Path, column: str | None, decimal: str | None = None, order: str | None = None
) -> tuple[Series, list[str]]:
    """The series in a table with `date`, or `year` and perhaps `month` and `day`; and notes on it."""
    grid = read_grid(
        path, ["year (or date)"], lambda keys: len(keys - {""}) > 1 and bool(keys & {"date", "year"})
    )
    keys = {header_key(name) for name in grid.header}
    name = _value_column(grid, column)
    times = ["date"] if "date" in keys else [key for key in TIME_COLUMNS if key in keys]
    columns = [Column(key, "year" if key == "year" else "text", filled=True) for key in times]
    table = read_columns(grid, [*columns, Column(name, "number")], decimal)
    frame, values = table.frame, table.frame.pop(name)
    if times != ["date"]:
        months = frame["month"] if "month" in times else "1"
        frame["date"] = frame["year"].astype(int).astype(str) + "-" + months + "-" + frame.get("day", "1")
    table.frame = pd.DataFrame({"date": frame["date"], "value": values})
    parse_dates(table, order)
    table.problems.raise_any()
    dates = table.frame["date"].to_numpy().astype("datetime64[D]")
    if times == ["year"]:
        step = "Y"
    else:  # one row a month, whichever day it is dated
        step = "M" if len(np.unique(dates.astype("datetime64[M]"))) == len(dates) else "D"
    return Series.of(str(path), dates, table.frame["value"], step), table.notes


def _value_column(grid: Grid, column: str | None) -> str:
    others = [name for name in grid.header if name and header_key(name) not in TIME_COLUMNS]
    if column is None and len(others) == 1:
        return others[0]
    wanted = header_key(column or "value")
    for name in others:
        if header_key(name) == wanted:
            return name
    if column is None:
        raise InputError(f"{grid.name} has several columns. Name one with `column:`. {suggest('', others)}")
    raise InputError(f'{grid.name} has no column "{column}". {suggest(column, others)}')
