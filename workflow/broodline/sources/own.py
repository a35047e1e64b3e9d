"""A user's own annual, monthly or daily table of a covariate."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.errors import InputError, suggest
from broodline.notes import Note
from broodline.sources import rdb
from broodline.sources.series import Series
from broodline.tables import selection
from broodline.tables.columns import Column, read_columns
from broodline.tables.dates import parse_dates
from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid, NoHeader, header_key, read_grid
from broodline.tables.files.numbers import is_missing, parse_number

TIME_COLUMNS = ("date", "year", "month", "day")
TIME_SYNONYMS = {"datetime": "date", "yyyymmdd": "date", "year_nu": "year", "month_nu": "month"}
TIME_SYNONYMS |= dict.fromkeys(("time", "date_time", "timestamp", "obs_date"), "date")
TIME_SYNONYMS |= dict.fromkeys(("yr", "water_year", "wateryear", "wy", "brood_year", "broodyear"), "year")
EXCEL_DAYS = range(3000, 80_000)  # 1908 to 2119, counted from Excel's day zero
EXCEL_ZERO = np.datetime64("1899-12-30")


def read_own(
    path: Path,
    column: str | None,
    decimal: str | None = None,
    order: str | None = None,
    encoding: str | None = None,
    time: str | None = None,
    sheet: str | None = None,
    missing: Sequence[object] | None = None,
) -> tuple[Series, list[Note]]:
    """The series in a table with `date`, or `year` and perhaps `month` and `day`; and notes on it.

    `time` names the column of dates or years, and `missing` lists codes for a blank.
    """
    try:
        grid = read_grid(path, [time or "year (or date)"], None if time else _is_header, encoding, sheet)
    except NoHeader as error:
        raise InputError(
            error.records[0].followed_by("Name the column of dates or years with `time:`.")
        ) from error
    grid = selection.without_codes(grid, missing or [])
    _name_times(grid, time)
    keys = {header_key(name) for name in grid.header}
    is_rdb = keys >= rdb.KEYS
    name = _value_column(grid, rdb.value_columns(grid) if is_rdb else grid.header, column)
    if is_rdb:
        rdb.prepare(grid, name)
    times = ["date"] if "date" in keys else [key for key in TIME_COLUMNS if key in keys]
    columns = [Column(key, "year" if key == "year" else "text", filled=True) for key in times]
    table = read_columns(grid, [*columns, Column(name, "number")], decimal)
    frame, values = table.frame, table.frame.pop(name)
    if missing is None and (codes := selection.far_codes(values.to_numpy(float))):
        rows = values.index[values.isin(codes)].tolist()
        values = values.mask(values.isin(codes))
        table.notes.append(selection.code_question(grid.place, name, codes, rows))
    if (
        times == ["date"]
        and (days := pd.to_numeric(frame["date"], "coerce")).between(EXCEL_DAYS[0], EXCEL_DAYS[-1]).all()
    ):
        frame["date"] = (EXCEL_ZERO + days.to_numpy().astype(int)).astype(str)
        table.notes.append(
            Note(
                "dates as day numbers",
                f"{grid.name}: its dates were read as Excel's day numbers, from {frame['date'].min()} on.",
                grid.place.file,
            )
        )
    if times != ["date"]:
        months = frame["month"].map(_whole) if "month" in times else "1"
        days = frame["day"].map(_whole) if "day" in times else "1"
        frame["date"] = frame["year"].astype(int).astype(str) + "-" + months + "-" + days
    table.frame = pd.DataFrame({"date": frame["date"], "value": values})
    parse_dates(table, order)
    table.problems.raise_any()
    dates = table.frame["date"].to_numpy().astype("datetime64[D]")
    if times == ["year"]:
        step = "Y"
    else:  # one row a month, whichever day it is dated
        step = "M" if len(np.unique(dates.astype("datetime64[M]"))) == len(dates) else "D"
    series = Series.of(str(path), dates, table.frame["value"], step)
    if is_rdb:
        rdb.describe(series, grid, name, dict(zip(table.frame.index, dates, strict=True)))
    return series, table.notes


def _name_times(grid: Grid, time: str | None) -> None:
    """Call the column of times `date` or `year`, by what it holds."""
    keys = [header_key(name) for name in grid.header]
    if not time and {"date", "year"} & set(keys):
        return
    wanted = {header_key(time): "date"} if time else TIME_SYNONYMS
    renamed = [
        "" if time and key in ("date", "year") else name for key, name in zip(keys, grid.header, strict=True)
    ]
    for i, key in sorted(enumerate(keys), key=lambda pair: pair[1] == "time"):
        if ours := wanted.get(key):
            ours = (
                "year"
                if ours == "date"
                and all(re.fullmatch(r"[12]\d{3}", shown(row[i])) for _, row in grid.rows[:9] if i < len(row))
                else ours
            )
            renamed[i] = ours if ours not in renamed[:i] + renamed[i + 1 :] else ""
            if "water" in key or key == "wy":
                grid.notes.append(
                    Note(
                        "water years",
                        f"{grid.name}: a water year is taken as the year that it is named for, in which it"
                        " ends.",
                        grid.place.file,
                    )
                )
    grid.header = renamed


def _is_header(keys: set[str]) -> bool:
    return len(keys - {""}) > 1 and bool(keys & {"date", "year", *TIME_SYNONYMS})


def _whole(text: str) -> str:
    """A month or day that was written as 3.0 or 3.0e+00, as 3."""
    value = parse_number(text, ".")
    return f"{value:g}" if value and value.is_integer() else text


def _holds_words(grid: Grid, i: int) -> bool:
    filled = [cells[i] for _, cells in grid.rows if i < len(cells) and not is_missing(cells[i])]
    return bool(filled) and not any(re.match(r"\W*\d", str(cell)) for cell in filled)


def _value_column(grid: Grid, names: list[str], column: str | None) -> str:
    others = [name for name in names if name and header_key(name) not in TIME_COLUMNS]
    if column is None and len(others) == 1:
        return others[0]
    wanted = header_key((column or "value").lstrip("#"))
    for name in others:
        if header_key(name.lstrip("#")) == wanted:
            return name
    if column is None:
        numeric = [name for name in others if not _holds_words(grid, grid.header.index(name))]
        if len(numeric) == 1:
            grid.notes.append(
                Note(
                    "a lone column of numbers",
                    f'{grid.name}: "{numeric[0]}" was used, as its only column of numbers.',
                    grid.place.file,
                    columns=numeric,
                )
            )
            return numeric[0]
        raise InputError(
            grid.place.problem_that(f"has several columns. Name one with `column:`. {suggest('', others)}")
        )
    raise InputError(grid.place.problem_that(f'has no column "{column}". {suggest(column, others)}'))
