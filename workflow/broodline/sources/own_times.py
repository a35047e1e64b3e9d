"""When each value of a user's covariate was taken: its columns of times or of months, and day numbers."""

import calendar
import re
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pandas as pd

from broodline.errors import InputError, WayOut
from broodline.notes import Note
from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid, header_key

TIME_COLUMNS = ("date", "year", "month", "day")
WATER_YEARS = ("water_year", "wateryear", "wy")
TIME_SYNONYMS = {"datetime": "date", "yyyymmdd": "date", "year_nu": "year", "month_nu": "month"}
TIME_SYNONYMS |= dict.fromkeys(("time", "date_time", "timestamp", "obs_date"), "date")
TIME_SYNONYMS |= dict.fromkeys(("yr", *WATER_YEARS, "brood_year", "broodyear", "brood_yr", "by"), "year")
MONTH_NAMES = {
    name.lower(): k for x in (calendar.month_abbr, calendar.month_name) for k, name in enumerate(x) if k
}
MONTH_NAMES["sept"] = 9
OCTOBER = 10
_NO_YEAR = re.compile(r"(?:\d\d?|[A-Za-z]{3,9})([-/ ])(?:\d\d?|[A-Za-z]{3,9})")
DAY_ZERO = {"Excel": np.datetime64("1899-12-30"), "R": np.datetime64("1970-01-01")}
LATEST_START = np.datetime64("2040-01-01")  # a record that began later would cover no brood


def is_header(keys: set[str]) -> bool:
    return len(keys - {""}) > 1 and bool(keys & {"date", "year", *TIME_SYNONYMS})


def name_times(grid: Grid, time: str | None) -> bool:
    """Call the column of times `date` or `year`, by what it holds. Say whether those are water years."""
    keys = [header_key(name) for name in grid.header]
    if not time and {"date", "year"} & set(keys):
        if "day" not in keys:
            grid.header = [
                "day" if key == "mday" else name for key, name in zip(keys, grid.header, strict=True)
            ]
        _add_years(grid)
        return False
    wanted = {header_key(time): "date"} if time else TIME_SYNONYMS
    renamed = [
        "" if time and key in ("date", "year") else name for key, name in zip(keys, grid.header, strict=True)
    ]
    water_years = False
    for i, key in sorted(enumerate(keys), key=lambda pair: pair[1] == "time"):
        if (ours := wanted.get(key)) and not (key == "by" and grid.holds_words(grid.header[i])):
            if all(re.fullmatch(r"[12]\d{3}", shown(row[i])) for _, row in grid.rows[:9] if i < len(row)):
                ours = "year"
            renamed[i] = ours if ours not in renamed[:i] + renamed[i + 1 :] else ""
            water_years |= renamed[i] == "year" and ("water" in key or key in WATER_YEARS)
    grid.header = renamed
    if water_years := water_years and "date" not in renamed:
        text = f"{grid.name}: a water year is taken as the year that it is named for, in which it ends."
        grid.notes.append(Note("water years", text, grid.place.file))
    return water_years


def _add_years(grid: Grid) -> None:
    """A date such as 6/13 or 13-Jun takes its year from the column of years."""
    if (date := grid.named("date")) and (year := grid.named("year")):
        dates = [
            f"{day}{found[1]}{shown(own)}" if (found := _NO_YEAR.fullmatch(str(day))) else day
            for day, own in zip(grid.column(date), grid.column(year), strict=True)
        ]
        grid.rows = grid.with_column(date, dates).rows


def month_columns(header: list[str]) -> dict[str, int]:
    """The month of each column, if the table has one series with a column for each month.

    Two or more must be named alike, as "sst_jan" and "sst_feb" are. Numbers count if all twelve are there.
    """
    alike: dict[str, dict[str, int]] = defaultdict(dict)
    for name in header:
        words = re.findall(r"[^\W_]+", name.casefold())
        if len(months := [word for word in words if word in MONTH_NAMES]) == 1:
            alike[" ".join(word for word in words if word not in months)][name] = MONTH_NAMES[months[0]]
    numbers = {x: int(m[1]) for x in header if (m := re.fullmatch(r"(?:month_?)?(\d\d?)", header_key(x)))}
    series = [one for one in alike.values() if len(set(one.values())) == len(one) > 1]
    if sorted(numbers.values()) == list(range(1, 13)):
        series.append(numbers)
    return series[0] if len(series) == 1 else {}


def years_later(grid: Grid, columns: list[int], water_years: bool, season_year: str | None) -> dict[int, int]:
    """For each month, its calendar year less its row's year. `columns` are any months across the top."""
    turns = sum(after < before for before, after in pairwise(columns))
    over_new_year = turns == 1 and columns[-1] < columns[0]
    if over_new_year and not (water_years or season_year):
        first, last = (calendar.month_name[month] for month in (columns[0], columns[-1]))
        answers = [
            WayOut(f"A row's year is that of its {last}, as a water year is", {"season_year": "last"}),
            WayOut(f"A row's year is that of its {first}", {"season_year": "first"}),
            WayOut("Both are in the row's year", {"season_year": "calendar"}),
        ]
        cause = f"its months run from {first} to {last}. Say with `season_year` which is in the row's year."
        raise InputError(grid.place.problem(cause, answers=answers))
    if season_year == "calendar" or not (over_new_year or water_years):
        return dict.fromkeys(range(1, 13), 0)
    start = columns[0] if over_new_year else OCTOBER
    early, late = (0, 1) if season_year == "first" else (-1, 0)
    return {month: early if month >= start else late for month in range(1, 13)}


def from_day_numbers(grid: Grid, texts: pd.Series, stated: str | None, notes: list[Note]) -> pd.Series:
    """Excel counts days from 1900 and R from 1970. Dates that are not such numbers are left as they are."""
    days = pd.to_numeric(texts, "coerce")
    # Smaller numbers are years or days of the year, and larger ones are as 20090331.
    if not (days.between(-80_000, 80_000).all() and (stated or days.abs().max() >= 3000)):
        return texts
    dates = {
        program: zero + np.floor(days.to_numpy()).astype(int).astype("timedelta64[D]")
        for program, zero in DAY_ZERO.items()
    }
    possible = {"Excel": days.min() >= 1, "R": dates["R"].min() < LATEST_START}
    programs = [x for x in DAY_ZERO if (x.lower() == stated if stated else possible[x])]
    if len(programs) > 1:
        answers = [
            WayOut(f"They are {x}'s, from {dates[x].min()} to {dates[x].max()}", {"day_numbers": x.lower()})
            for x in programs
        ]
        cause = "its dates are day numbers, which could be Excel's or R's. Say which with `day_numbers`."
        raise InputError(grid.place.problem(cause, answers=answers))
    (program,) = programs
    text = f"{grid.name}: its dates were read as {program}'s day numbers, from {dates[program].min()} on."
    notes.append(Note("dates as day numbers", text, grid.place.file))
    return pd.Series(dates[program].astype(str), texts.index)
