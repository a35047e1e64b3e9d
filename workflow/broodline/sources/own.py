"""A user's own annual, monthly or daily table of a covariate."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from broodline.errors import InputError, Problem, WayOut, suggest
from broodline.notes import Note
from broodline.project.text import listing
from broodline.sources import own_times, rdb
from broodline.sources.own_times import TIME_COLUMNS
from broodline.sources.series import Series
from broodline.tables.codes import far_codes
from broodline.tables.columns import Column, Table, read_columns
from broodline.tables.dates import parse_dates, parse_month
from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid, NoHeader, header_key, read_grid
from broodline.tables.files.numbers import is_missing, parse_number
from broodline.tables.selection import without_codes

# The keys of a covariate that say how its table is read.
READING_KEYS = (
    "time",
    "sheet",
    "range",
    "missing",
    "confirmed",
    "decimal",
    "date_order",
    "day_numbers",
    "season_year",
    "where",
    "named",
)
DATE_ORDERS = (
    WayOut("The day comes first", {"date_order": "dmy"}),
    WayOut("The month comes first", {"date_order": "mdy"}),
)
MOST_ANSWERS = 20


def read_own(path: Path, column: str | None, **keys: Any) -> tuple[Series, list[Note]]:
    """The series in a table with `date`, or with `year` and perhaps `month` and `day` or a column a month.

    `keys` are `READING_KEYS` and `encoding`. The answers to a problem hold keys of the covariate.
    """
    grid, water_years = open_own(path, keys)
    return series_in(grid, str(path), column, water_years, keys)


def open_own(path: Path, keys: dict[str, Any]) -> tuple[Grid, bool]:
    """The table with its columns of times under our names, and whether its years are water years."""
    grid = without_codes(_grid(path, keys), keys.get("missing") or [])
    return grid, own_times.name_times(grid, keys.get("time"))


def series_in(
    grid: Grid, title: str, column: str | None, water_years: bool, keys: dict[str, Any]
) -> tuple[Series, list[Note]]:
    headers = {header_key(name) for name in grid.header}
    times = ["date"] if "date" in headers else [key for key in TIME_COLUMNS if key in headers]
    is_rdb = headers >= rdb.KEYS
    may_be_across = times == ["year"] and column is None and "value" not in headers
    months = own_times.month_columns(grid.header) if may_be_across else {}
    names = list(months) or [_value_column(grid, rdb.value_columns(grid) if is_rdb else grid.header, column)]
    if is_rdb:
        rdb.prepare(grid, names[0])
    columns = [Column(key, "year" if key == "year" else "text", filled=True) for key in times]
    table = read_columns(grid, [*columns, *(Column(name, "number") for name in names)], keys.get("decimal"))
    table.problems[:] = [_offering_blanks(problem, grid, names) for problem in table.problems]
    if keys.get("missing") != []:
        _ask_about_codes(table, names, keys.get("confirmed") or [])
    if months:
        table.refuse_repeats(["year"])
        wide = table.frame.rename(columns={name: str(month) for name, month in months.items()})
        table.frame = wide.melt("year", var_name="month", ignore_index=False)
    else:
        table.frame = table.frame.rename(columns={names[0]: "value"})
    is_annual = times == ["year"] and not months
    with table.problems.gather():
        if times == ["date"]:
            texts = own_times.from_day_numbers(
                grid, table.frame["date"], keys.get("day_numbers"), table.notes
            )
        else:
            later = own_times.years_later(grid, list(months.values()), water_years, keys.get("season_year"))
            texts = _joined_dates(table.frame, later)
        table.frame = pd.DataFrame({"date": texts, "value": table.frame["value"]})
        parse_dates(table, keys.get("date_order"), DATE_ORDERS)
    table.problems.raise_any()
    dates = table.frame["date"].to_numpy().astype("datetime64[D]")
    is_monthly = len(np.unique(dates.astype("datetime64[M]"))) == len(dates)  # whichever day it is dated
    series = Series.of(title, dates, table.frame["value"], "Y" if is_annual else "M" if is_monthly else "D")
    if is_rdb:
        rdb.describe(
            series, Path(grid.place.file), grid, names[0], dict(zip(table.frame.index, dates, strict=True))
        )
    return series, [*table.cautions, *table.notes]


def _grid(path: Path, keys: dict[str, Any]) -> Grid:
    time = keys.get("time")
    test = None if time else own_times.is_header
    try:
        return read_grid(
            path, [time or "year (or date)"], test, keys.get("encoding"), keys.get("sheet"), keys.get("range")
        )
    except NoHeader as error:
        problem = error.records[0].followed_by("Name the column of dates or years with `time:`.")
        plain = f"{path} has no column of years or dates that we can find. Give its heading."
        raise InputError(replace(problem, plain=plain)) from error


def _offering_blanks(problem: Problem, grid: Grid, names: list[str]) -> Problem:
    """A letter such as "M" may stand for a blank. A mistyped number or a formula does not."""
    if problem.answers or len(problem.columns) != 1 or problem.columns[0] not in names:
        return problem
    i, refused = grid.header.index(problem.columns[0]), set(problem.rows)
    texts = sorted({shown(cells[i]) for number, cells in grid.rows if number in refused})
    if letters := [text for text in texts if not re.search(r"\d|^=", text)][:MOST_ANSWERS]:
        return replace(problem, answers=[WayOut(f"Read {listing(letters)} as missing", {"missing": letters})])
    return problem


def _ask_about_codes(table: Table, names: list[str], confirmed: list[float]) -> None:
    values = table.frame[names]
    for code in far_codes(values.to_numpy(float).ravel()):
        if code not in confirmed:
            found = values == code
            rows, columns = values.index[found.any(axis=1)].tolist(), list(values.columns[found.any()])
            answers = [
                WayOut("It is a code for a missing value", {"missing": [code]}),
                WayOut("It is a true value", {"confirmed": [code]}),
            ]
            cause = (
                f"is {code:.10g} under {listing(columns)} a code for a missing value? It is far outside the"
                " other values."
            )
            at = f"row {listing(rows)}"
            asked = table.place.problem(cause, at, rows=rows, columns=columns, answers=answers)
            keys = "List it under `missing` if so, and under `confirmed` if not."
            table.problems.append(replace(asked.followed_by(keys), plain=asked.text))


def _joined_dates(frame: pd.DataFrame, years_later: dict[int, int]) -> pd.Series:
    years, months = frame["year"].astype(int), frame["month"].map(_whole) if "month" in frame else "1"
    if "month" in frame:
        years += frame["month"].map(lambda text: years_later.get(parse_month(_whole(text)) or 0, 0))
    return years.astype(str) + "-" + months + "-" + (frame["day"].map(_whole) if "day" in frame else "1")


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
    numeric = [name for name in others if not _holds_words(grid, grid.header.index(name))]
    if column is None and len(numeric) == 1:
        text = f'{grid.name}: "{numeric[0]}" was used, as its only column of numbers.'
        grid.notes.append(Note("a lone column of numbers", text, grid.place.file, columns=numeric))
        return numeric[0]
    if column is None:
        cause = f"has several columns. Name one with `column:`. {suggest('', others)}"
    else:
        cause = f'has no column "{column}". {suggest(column, others)}'
    answers = [WayOut(f'Read the column "{name}"', {"column": name}) for name in numeric[:MOST_ANSWERS]]
    plain = "" if column else f"{grid.name} has several columns. Which holds the series?"
    raise InputError(grid.place.problem_that(cause, answers=answers, plain=plain))
