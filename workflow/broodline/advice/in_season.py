"""Updating a preseason forecast by the count so far.

With m the log of the preseason forecast, C the count so far and N the final run, log N - m is regressed on
log C - m over earlier years, once for each day of the season.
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
USUAL_SLOPE, SLOPE_SD = 0.5, 0.5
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
        self.so_far = (
            np.log(np.maximum(seasons.passed.to_numpy(), LEAST_COUNT * first)) - self.preseason[:, None]
        )

    def before_season(self, row: int) -> Estimates:
        counted = self.seasons.counted.to_numpy()[row] * (0 if self.is_index else 1)
        scale = self.preseason_sd[row] * np.sqrt(1 - 2 / METHOD.tail)
        return Estimates(
            *(np.full(len(counted), x) for x in (self.preseason[row], scale, METHOD.tail)), counted
        )

    def updated(self, row: int) -> Estimates:
        """From earlier years alone. A missed day keeps the estimate before it, and NaN is none."""
        x, y = self.so_far[:row], (self.runs - self.preseason)[:row, None]
        is_known = np.isfinite(x + y)
        weights = is_known * MEMORY ** np.arange(row)[::-1, None]
        x, y = np.nan_to_num(x), np.nan_to_num(y)
        with np.errstate(invalid="ignore", divide="ignore"):
            n = weights.sum(axis=0) ** 2 / (weights**2).sum(axis=0)
            weights = weights * n / weights.sum(axis=0)
            x_mean, y_mean = ((weights * values).sum(axis=0) / n for values in (x, y))
            dx, dy = x - x_mean, y - y_mean
            xx, xy, yy = ((weights * a * b).sum(axis=0) for a, b in ((dx, dx), (dx, dy), (dy, dy)))
            ridge = np.maximum(yy - xy**2 / np.maximum(xx, 1e-12), 1e-12) / (n - 2) / SLOPE_SD**2
            slope = (xy + ridge * USUAL_SLOPE) / (xx + ridge)
            variance = (weights * (dy - slope * dx) ** 2).sum(axis=0) / (n - 2)
            gap = self.so_far[row] - x_mean
            scale = np.sqrt(variance * (1 + 1 / n + gap**2 / (xx + ridge)))
        found = pd.DataFrame(
            {"centre": self.preseason[row] + y_mean + slope * gap, "scale": scale + 1e-9, "df": n - 2}
        )
        found[is_known.sum(axis=0) < FEWEST_YEARS] = np.nan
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


def skill(hindcasts: pd.DataFrame, days: pd.Index) -> pd.DataFrame:
    """By day: the mean absolute log error of the `update` and the `preseason` forecast, and the `gain`."""
    errors = np.log(hindcasts[["median", "preseason"]].div(hindcasts["observed"], axis=0).astype(float)).abs()
    by_day = errors.assign(gain=errors["preseason"] - errors["median"]).groupby(hindcasts["day"])
    found = by_day.mean().rename(columns={"median": "update"})
    return found.assign(se=by_day["gain"].sem(), years=by_day.size()).reindex(days)


def first_day_better(scores: pd.DataFrame) -> int | None:
    """The place of the first day on which the update has been clearly better, if it is better ever after."""
    stays_better = ~(scores["gain"] <= 0)[::-1].cummax()[::-1]
    is_clear = (scores["gain"] > CLEARLY * scores["se"]) & (scores["years"] >= FEWEST_YEARS)
    (days,) = np.nonzero((stays_better & is_clear).to_numpy())
    return int(days[0]) if len(days) else None
