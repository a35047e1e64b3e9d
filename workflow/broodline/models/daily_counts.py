"""A study's `in_season`: its daily counts, read and laid out as seasons."""

import datetime
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.advice.seasons import Seasons
from broodline.draws import Data
from broodline.errors import InputError, Place, Problem, suggest
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.sources import own
from broodline.sources.series import Series
from broodline.tables.files.grid import Grid, grid_of
from broodline.tables.read.options import Options
from broodline.tables.read.rows import selected
from broodline.tables.stock.fish_columns import populations

KEY = "in_season"
CALENDAR = pd.date_range("2001-01-01", "2001-12-31").strftime("%m-%d").tolist()


def read(path: Path, study: Json, place: Place) -> Seasons:
    """`place` is that of the key in the study file."""
    keys = study[KEY]
    try:
        grid, water_years = own.open_own(path, {"encoding": study.get("encoding"), **keys})
        for name in (name for name in keys.get("where", {}) if not grid.named(name)):
            raise InputError(grid.place.problem_that(f'has no column "{name}". {suggest(name, grid.header)}'))
        grid = selected(grid, Options({"where": keys.get("where", {})}))
        series, _ = own.series_in(grid, str(path), keys.get("column"), water_years, keys)
    except InputError as error:
        raise InputError(*(_under_key(problem, keys) for problem in error.records)) from error
    if series.step != "D":
        raise InputError(Place.of_file(path).problem_that("must have a row for each day, with its date."))
    return _seasons(series, keys, place)


def _under_key(problem: Problem, keys: Json) -> Problem:
    return replace(problem, answers=[replace(x, keys={KEY: keys | x.keys}) for x in problem.answers])


def _seasons(series: Series, keys: Json, place: Place) -> Seasons:
    """A season over the new year belongs to the year in which it ends. 29 February joins the 28th."""
    counts = pd.Series(series.at(series.times()), pd.DatetimeIndex(series.times()))
    as_of = _as_of(keys, place)
    counts = counts[counts.index <= as_of] if as_of else counts
    dates = pd.DatetimeIndex(counts.index)
    if _is_cumulative(counts):
        raise InputError(
            place.problem("the counts only ever rise, so they are running totals. Give each day's own.")
        )
    rows = pd.DataFrame(
        {"year": dates.year, "day": dates.strftime("%m-%d").str.replace("02-29", "02-28"), "fish": counts}
    )
    ends = rows.groupby("year")["day"].agg(["min", "max"])
    usual = [sorted(ends[end])[len(ends) // 2] if len(ends) else CALENDAR[0] for end in ends]
    begin, end = (
        keys.get(key, day).replace("02-29", "02-28") for key, day in zip(("begin", "end"), usual, strict=True)
    )
    if not {begin, end} <= set(CALENDAR):
        raise InputError(place.problem("`begin` and `end` must be days of the year."))
    first = CALENDAR.index(begin)
    days = (2 * CALENDAR)[first : first + (CALENDAR.index(end) - first) % 365 + 1]
    rows["year"] += (begin > end) & (rows["day"] >= begin)
    rows = rows[rows["day"].isin(days)]
    if not (rows["fish"] > 0).any():
        raise InputError(
            place.problem(
                f"there is no count from {begin} to {end} in any year up to `as_of`.",
                plain="no year has a count in that season, up to the last day that is used.",
            )
        )
    latest = as_of or rows.index.max()
    year = latest.year + (begin > end and latest.strftime("%m-%d") >= begin)
    daily = (
        rows.groupby(["year", "day"])["fish"]
        .sum()
        .unstack()
        .reindex(range(rows["year"].min(), year + 1), columns=days)
    )
    start = pd.Timestamp(f"{year - (begin > end)}-{begin}")
    passed = {day.replace("02-29", "02-28") for day in pd.date_range(start, latest).strftime("%m-%d")}
    return Seasons(daily, len(passed & set(days)) - 1, np.datetime64(start.date()))


def _as_of(keys: Json, place: Place) -> pd.Timestamp | None:
    try:
        return pd.Timestamp(datetime.date.fromisoformat(keys["as_of"])) if "as_of" in keys else None
    except ValueError as error:
        raise InputError(place.problem(f'as_of is "{keys["as_of"]}", which is not a date.')) from error


def _is_cumulative(counts: pd.Series) -> bool:
    steps = counts.groupby(pd.DatetimeIndex(counts.index).year).diff()
    return bool((steps > 0).sum() > 50 and (steps < 0).sum() < 0.03 * (steps > 0).sum())


def of_study(study: Study) -> Seasons:
    return read(study.season_counts(), study.values, study.where(KEY))


def sums_as_returns(study: Study) -> Grid:
    """The fish table of a study that has none."""
    if study.get(KEY).get("kind") == "index":
        cause = "an index cannot give the size of a run. Give past runs in a table, under `fish`."
        plain = "an index cannot give the size of a run. The study needs a table of past runs too."
        raise InputError(study.where(KEY, "kind").problem(cause, plain=plain))
    totals = of_study(study).totals.round()
    totals = totals.loc[totals.first_valid_index() : totals.last_valid_index()]
    return grid_of(
        f"the seasons of {study.season_counts().name}", pd.DataFrame({"year": totals.index, "run": totals})
    )


def check(study: Study, data: Data, n_units: int) -> None:
    if "fish" not in data or max(n_units, len(populations(data["fish"]))) > 1:
        cause = "daily counts update the forecast of one population. Name it, as in `populations: [Elk]`."
        plain = "daily counts update the forecast of one population. Untick the others, or remove the counts."
        raise InputError(study.where(KEY).problem(cause, plain=plain))
    if study.get("fish"):
        of_study(study)
