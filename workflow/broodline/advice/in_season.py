"""Updating a preseason forecast by the count so far.

With m the log of the preseason forecast, C the count so far and N the final run, log N - m is regressed on
log C - m over earlier years, once for each day of the season. A second term is the share of C that came in
the last week, which tells a late run from a small one.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from broodline.advice.forecasting.ensemble import log_fish, spread
from broodline.advice.forecasting.members import faded_mean
from broodline.advice.forecasting.method import METHOD
from broodline.advice.seasons import Seasons
from broodline.draws import Draws

MEMORY = 0.93  # a year's weight, against that of the year after it
LATELY = 7  # days
USUAL_SLOPES, SLOPE_SDS = np.array([0.5, 0.0]), np.array([0.5, 1.0])  # on the count, and on its latest share
FEWEST_YEARS = 8  # to regress on, or to say that the update has beaten the preseason forecast
LEAST_COUNT = 0.001  # of the first season's total: a count of none has no log
CLEARLY = 1.28  # standard errors of the gain over the preseason forecast


@dataclass
class Estimates:
    """For each day, a Student's t of the log run, cut off at the fish that have been counted."""

    centre: Draws
    scale: Draws
    df: Draws
    counted: Draws

    def _under(self, fish: Draws | float) -> Draws:
        return stdtr(self.df, (np.log(np.maximum(fish, 1e-100)) - self.centre) / self.scale)

    def quantile(self, level: float) -> Draws:
        cut = np.minimum(self._under(self.counted), 1 - 1e-9)
        return np.maximum(
            np.exp(self.centre + self.scale * stdtrit(self.df, cut + level * (1 - cut))), self.counted
        )

    def chance_over(self, fish: float) -> Draws:
        left = np.maximum(1 - self._under(self.counted), 1e-9)
        return np.where(self.counted >= fish, 1, np.minimum((1 - self._under(fish)) / left, 1))

    def where(self, days: np.ndarray, other: "Estimates") -> "Estimates":
        """These on those days, and the other's on the rest."""
        return Estimates(*(np.where(days, mine, vars(other)[name]) for name, mine in vars(self).items()))


class Update:
    def __init__(self, seasons: Seasons, record: pd.DataFrame | None, is_index: bool) -> None:
        """`record` has the study's own `observed`, `centre` and `sd` by year, in logs, if it forecasts."""
        self.seasons, self.is_index, self.years = seasons, is_index, seasons.daily.index
        sums = log_fish(seasons.totals.to_numpy())
        if record is None:
            centre = faded_mean(sums, METHOD.smoothing_memory)
            record = pd.DataFrame(
                {"observed": sums, "centre": centre, "sd": spread(sums - centre)}, self.years
            )
        observed = record["observed"].reindex(self.years).to_numpy()
        forecasts = record[["centre", "sd"]].reindex(record.index.union(self.years)).ffill().loc[self.years]
        self.runs = observed if is_index else sums
        # The counts may be a part of what the study forecasts, as at a weir above a fishery.
        self.preseason = forecasts["centre"].to_numpy() + np.nan_to_num(
            faded_mean(self.runs - observed, MEMORY)
        )
        self.preseason_sd = forecasts["sd"].to_numpy()
        first = next((total for total in seasons.counted.iloc[:, -1] if total > 0), 1.0)
        passed = np.maximum(seasons.passed, LEAST_COUNT * first)
        lately = 1 - passed.T.shift(LATELY).fillna(LEAST_COUNT * first).T / passed
        self.signs = np.stack([np.log(passed).sub(self.preseason, axis=0), lately], axis=-1)

    def before_season(self, row: int) -> Estimates:
        counted = self.seasons.counted.to_numpy()[row] * (0 if self.is_index else 1)
        scale = self.preseason_sd[row] * np.sqrt(1 - 2 / METHOD.tail)
        daily = np.ones(len(counted))
        return Estimates(daily * self.preseason[row], daily * scale, daily * METHOD.tail, counted)

    def updated(self, row: int) -> Estimates:
        """From earlier years alone. A missed day keeps the estimate before it, and NaN is none."""
        x, y = self.signs[:row].swapaxes(0, 1), (self.runs - self.preseason)[:row]
        found = pd.DataFrame(_regression(x, y, self.signs[row]))
        found["centre"] += self.preseason[row]
        is_counted = self.seasons.daily.iloc[row].notna().to_numpy()
        latest = np.maximum.accumulate(np.where(is_counted, np.arange(len(found)), -1))
        found = found.reindex(latest).to_numpy().T
        return Estimates(found[0], found[1], found[2], self.before_season(row).counted)

    def hindcasts(self) -> pd.DataFrame:
        """Every day of every past season whose run is known, where there is an update."""
        parts = []
        for row in np.flatnonzero(np.isfinite(self.runs[:-1] + self.preseason[:-1])).tolist():
            found, run = self.updated(row), np.exp(self.runs[row])
            covered = (found.quantile(0.05) <= run * (1 + 1e-6)) & (run * (1 - 1e-6) <= found.quantile(0.95))
            columns = {
                "year": self.years[row],
                "day": self.seasons.daily.columns,
                "median": found.quantile(0.5),
            }
            columns |= {"preseason": np.exp(self.preseason[row]), "observed": run, "covered": covered}
            parts.append(pd.DataFrame(columns).dropna())
        names = ["year", "day", "median", "preseason", "observed", "covered"]
        return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=names)


def _regression(x: Draws, y: Draws, now: Draws) -> dict[str, Draws]:
    """The prediction at `now` (day, term), from x (day, year, term) and y (year). Older years fade."""
    is_known = np.isfinite(x.sum(axis=2) + y)
    is_enough = is_known.sum(axis=1) >= FEWEST_YEARS
    found = {name: np.full(len(x), np.nan) for name in ("centre", "scale", "df")}
    if not is_enough.any():
        return found
    weights = is_known[is_enough] * MEMORY ** np.arange(len(y))[::-1]
    x, y, now = np.nan_to_num(x[is_enough]), np.nan_to_num(y), now[is_enough]
    n = weights.sum(axis=1) ** 2 / (weights**2).sum(axis=1)  # the years that these weights are worth
    weights *= (n / weights.sum(axis=1))[:, None]
    x_mean, y_mean = np.einsum("dy,dyt->dt", weights, x) / n[:, None], weights @ y / n
    dx, dy, df = x - x_mean[:, None], y - y_mean[:, None], np.maximum(n - 1 - x.shape[2], 2)
    xx, xy = np.einsum("dy,dys,dyt->dst", weights, dx, dx), np.einsum("dy,dyt,dy->dt", weights, dx, dy)
    variance = np.full(len(n), 1e-9)
    for _ in range(2):  # least squares gives the scatter, by which the prior is then weighed
        ridge = variance[:, None] / SLOPE_SDS**2
        inverse = np.linalg.inv(xx + ridge[:, None] * np.eye(x.shape[2]))
        slopes = np.einsum("dst,dt->ds", inverse, xy + ridge * USUAL_SLOPES)
        variance = (weights * (dy - np.einsum("dyt,dt->dy", dx, slopes)) ** 2).sum(axis=1) / df + 1e-12
    gap = now - x_mean
    found["centre"][is_enough] = y_mean + (slopes * gap).sum(axis=1)
    found["scale"][is_enough] = np.sqrt(variance * (1 + 1 / n + np.einsum("ds,dst,dt->d", gap, inverse, gap)))
    found["df"][is_enough] = df
    return found


def skill(hindcasts: pd.DataFrame, days: pd.Index) -> pd.DataFrame:
    """By day: the mean absolute log error of the `update` and the `preseason` forecast, and the `gain`."""
    errors = np.log(hindcasts[["median", "preseason"]].div(hindcasts["observed"], axis=0).astype(float)).abs()
    by_day = errors.assign(gain=errors["preseason"] - errors["median"]).groupby(hindcasts["day"])
    found = by_day.mean().rename(columns={"median": "update"})
    return found.assign(se=by_day["gain"].sem(), years=by_day.size()).reindex(days)


def first_day_better(scores: pd.DataFrame) -> int | None:
    """The place of the day from which the update has been clearly better on every day that can be judged."""
    is_judged = (scores["years"] >= FEWEST_YEARS).to_numpy()
    is_clear = (scores["gain"] > CLEARLY * scores["se"]).to_numpy()
    stays_clear = np.logical_and.accumulate((is_clear | ~is_judged)[::-1])[::-1]
    (days,) = np.nonzero(stays_clear & is_judged)
    return int(days[0]) if len(days) else None
