"""The window of a covariate, and the statistic taken over it."""

import calendar
import dataclasses
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from broodline.errors import InputError, Problem
from broodline.project.files import Json
from broodline.sources.series import Series

SUMMARIES = {"min": np.min, "max": np.max, "mean": np.mean, "median": np.median, "range": np.ptp}
THRESHOLDS = {"days_above": np.greater, "days_below": np.less}
Times = NDArray[np.datetime64]


class Gap(Exception):
    """A window with more missing values than are allowed."""

    def __init__(self, times: Times) -> None:
        self.times = times


class Undefined(InputError):
    """A window in which the statistic has no value."""


@dataclass(frozen=True)
class Window:
    """The keys of a covariate that say what to compute; config/README.md explains them."""

    stat: str = "mean"
    begin: str = "01-01"
    end: str = "12-31"
    lag: int = 0
    years: int = 1
    mean_days: int = 1
    threshold: float | None = None
    max_missing: int = 0
    round: int | None = None

    @classmethod
    def of(cls, entry: Json) -> "Window":
        window = cls(**{f.name: entry[f.name] for f in dataclasses.fields(cls) if f.name in entry})
        for text in (window.begin, window.end):
            if int(text[3:]) > calendar.monthrange(2000, int(text[:2]))[1]:
                raise InputError(f'"{text}" is not a day of the year.')
        if ("begin" in entry) != ("end" in entry):
            raise InputError("give both `begin` and `end`, or neither for the whole year.")
        if window.stat in SUMMARIES and window.threshold is not None:
            raise InputError(f"{window.stat} takes no `threshold`. Remove it, or use a statistic that does.")
        if window.stat not in SUMMARIES and window.threshold is None:
            raise InputError(f"{window.stat} needs a `threshold`.")
        if len(window.times(2001 - window.lag, "D")) < window.mean_days:
            raise InputError(f"the window is too short to hold {window.mean_days} days every year.")
        return window

    @property
    def known_after(self) -> int:
        """Years from the brood year to the one in which the last window closes."""
        return self.lag + self.years - 1 + (self.end < self.begin)

    def check_fits(self, step: str) -> None:
        """Refuse a window that a monthly or annual series cannot resolve."""
        if step == "D":
            return
        if self.stat not in SUMMARIES or self.mean_days > 1:
            raise InputError("counting or averaging days needs a daily source.")
        if step == "Y" and (self.begin, self.end) != ("01-01", "12-31"):
            raise InputError(
                Problem(
                    "its table has one value a year, so it takes no `begin` or `end`.",
                    plain="its table has one value a year, so no part of the year can be chosen.",
                )
            )
        if self.begin[3:] != "01" or int(self.end[3:]) < calendar.monthrange(2001, int(self.end[:2]))[1]:
            raise InputError("its source is monthly: begin on the first of a month and end on the last.")

    def times(self, brood_year: int, step: str) -> Times:
        """One window. In a common year 02-29 ends it on 28 February, or begins it on 1 March."""
        year = brood_year + self.lag
        first = np.datetime64(f"{year:04}-{self.begin[:2]}", "D") + np.timedelta64(
            int(self.begin[3:]) - 1, "D"
        )
        month = np.datetime64(f"{year + (self.end < self.begin):04}-{self.end[:2]}", "M")
        after = np.minimum(month + np.timedelta64(int(self.end[3:]), "D"), month + np.timedelta64(1, "M"))
        last = after - np.timedelta64(1, "D")
        unit = f"datetime64[{step}]"
        return np.arange(first.astype(unit), last.astype(unit) + np.array(1, f"timedelta64[{step}]"))

    def all_times(self, brood_years: range, step: str) -> Times:
        years = {year + extra for year in brood_years for extra in range(self.years)}
        return np.concatenate([self.times(year, step) for year in sorted(years)])

    def value(self, series: Series, brood_year: int) -> float:
        """The statistic for one brood year, or Gap."""
        windows = [self.times(brood_year + extra, series.step) for extra in range(self.years)]
        value = float(np.mean([self._statistic(self.filled(series, times), times) for times in windows]))
        return value if self.round is None else round(value, self.round)

    def deciding_times(self, series: Series, brood_year: int) -> Times:
        """The times whose values make a minimum, maximum or range. Other statistics have none apart."""
        signs = {"min": [-1], "max": [1], "range": [-1, 1]}.get(self.stat, [])
        found = [series.times()[:0]]
        for times in (self.times(brood_year + extra, series.step) for extra in range(self.years)):
            means = sliding_window_view(self.filled(series, times), self.mean_days).mean(axis=1)
            found += [times[np.argmax(sign * means) :][: self.mean_days] for sign in signs]
        return np.concatenate(found)

    def filled(self, series: Series, times: Times) -> NDArray[np.float64]:
        values = series.at(times)
        missing = np.isnan(values)
        if missing.any():
            if missing.sum() > self.max_missing or missing.all() or not series.spans(times[0], times[-1]):
                raise Gap(times[missing])
            known = series.times()
            values[missing] = np.interp(times[missing].astype(int), known.astype(int), series.at(known))
        return values

    def _statistic(self, values: NDArray[np.float64], times: Times) -> float:
        means = sliding_window_view(values, self.mean_days).mean(axis=1)  # wholly inside the window
        if self.stat == "first_day_above":
            low = int(means.argmin())
            above = means[low:] > (self.threshold or 0)
            if above[0] or not above.any():
                raise Undefined(
                    f"from {times[0]} to {times[-1]} it never rises through {self.threshold:g} after its low."
                )
            day = times[low + above.argmax() + self.mean_days // 2]
            return float((day - times[-1].astype("datetime64[Y]")).astype(int) + 1)
        if self.stat in THRESHOLDS:
            return float(THRESHOLDS[self.stat](means, self.threshold or 0).sum())
        return float(SUMMARIES[self.stat](means))  # type: ignore[operator]
