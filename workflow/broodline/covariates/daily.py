"""The daily record behind a covariate, and the covariate worked out again after a scenario's `flow`."""

import json
import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np

from broodline.covariates.units import convert
from broodline.covariates.windows import Times, Window
from broodline.draws import Draws
from broodline.project.files import Json
from broodline.sources.needs import outside_source
from broodline.sources.series import Series


def source_name(entry: Json) -> str:
    """The same for all the ways to write one `source`."""
    source = outside_source(entry)
    return source.name if source else os.path.normpath(entry["source"]).replace(os.sep, "/")


def is_about(change: Json, source: str, column: str) -> bool:
    """Whether an entry of `flow` changes this column of the source of this `source_name`."""
    return source_name(change) == source and change.get("column", column) == column


def changes_flow(study: Json) -> bool:
    levers = [key for scenario in study.get("scenarios", {}).values() for key in scenario]
    levers += [*study.get("grid", {}), *study.get("needed", [])]
    return any(str(lever).partition(".")[0] == "flow" for lever in levers)


@dataclass
class Daily:
    """The days of a covariate's windows, with any short gaps filled."""

    source: str  # as `source_name` gives it
    column: str
    units: str
    window: Json
    years: list[int]  # the brood years that have a value
    days: list[float]  # of their windows, end to end

    @classmethod
    def of(cls, entry: Json, series: Series, units: str, years: Iterable[int]) -> "Daily":
        window, years = Window.of(entry), sorted(years)
        days = np.concatenate([window.filled(series, times) for times in _windows(window, years)])
        return cls(source_name(entry), entry.get("column", ""), units, asdict(window), years, days.tolist())

    def under(self, flow: Sequence[Json]) -> dict[int, float] | None:
        """The statistic of each brood year after these changes, in order. None if they change no day."""
        key = json.dumps(list(flow), sort_keys=True)
        if key not in self._worked:
            self._worked[key] = self._work_out(flow)
        return self._worked[key]

    @cached_property
    def _worked(self) -> dict[str, dict[int, float] | None]:
        return {}

    def _work_out(self, flow: Sequence[Json]) -> dict[int, float] | None:
        window, days = Window(**self.window), np.array(self.days)
        times = np.concatenate(_windows(window, self.years))
        for change in flow:
            if is_about(change, self.source, self.column):
                days = np.where(_in_season(times, change), self._changed(days, change), days)
        if np.array_equal(days, self.days):
            return None
        series = Series.of(self.source, times, days, "D")
        return {year: window.value(series, year) for year in self.years}

    def _changed(self, days: Draws, change: Json) -> Draws:
        """A record that has never been under zero, such as a flow, stops there."""
        stated = [0.0, change.get("add", 0), change.get("at_least", -np.inf), change.get("at_most", np.inf)]
        zero, added, least, most = convert(np.array(stated), change.get("units", ""), self.units)
        moved = days * change.get("multiply", 1) + (added - zero)
        return np.clip(np.maximum(moved, 0) if min(self.days) >= 0 else moved, least, most)


def _windows(window: Window, brood_years: Iterable[int]) -> list[Times]:
    years = {year + extra for year in brood_years for extra in range(window.years)}
    return [window.times(year, "D") for year in sorted(years)]


def _in_season(times: Times, change: Json) -> np.ndarray:
    """A season that ends before it begins runs over the new year."""
    months = times.astype("datetime64[M]")
    dates = 100 * (months.astype(int) % 12 + 1) + (times - months).astype(int) + 1  # 430 is 30 April
    begin = int(change.get("begin", "01-01").replace("-", ""))
    end = int(change.get("end", "12-31").replace("-", ""))
    return (dates >= begin) & (dates <= end) if begin <= end else (dates >= begin) | (dates <= end)
