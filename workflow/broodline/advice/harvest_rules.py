"""Harvest rules as they work in practice: set from a forecast, and not met exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.yield_zones import under_lower
from broodline.draws import Draws

HIGHEST_RATE = 0.95  # no fishery takes more, unless its rule says that it can


@dataclass(frozen=True)
class Rule:
    """The keys of a scenario's `harvest_rule`."""

    rate: float = 0.0
    escapement: float | None = None
    ramp: Sequence[float] | None = None  # the forecasts at which the rate leaves 0 and reaches `rate`
    forecast_cv: float = 0.3
    implementation_cv: float = 0.1
    max_rate: float = HIGHEST_RATE  # no year's rate passes this, whatever the errors
    least_catch: float = 0.0  # allowed whatever the forecast, as for subsistence

    def harvest(self, run: Draws, available: Draws, noise: Draws) -> Draws:
        """The rate taken of the `available` fish, which is 0 in a closed year.

        `noise` is two standard normals.
        """
        forecast, overshoot = _error(self.forecast_cv, noise[0]), _error(self.implementation_cv, noise[1])
        if self.escapement is not None:
            planned = np.maximum(run * forecast - self.escapement, 0) / np.maximum(available, 1e-100)
        else:
            planned = (
                forecast * self.rate * (np.interp(run * forecast, self.ramp, [0, 1]) if self.ramp else 1)
            )
        planned = np.maximum(planned, self.least_catch / np.maximum(available, 1e-100))
        return np.minimum(planned * overshoot, self.max_rate)


def _error(cv: float, noise: Draws) -> Draws:
    """Lognormal, with mean 1."""
    variance = np.log1p(cv**2)
    return np.exp(np.sqrt(variance) * noise - variance / 2)


def catches(catch: Draws) -> dict[str, float]:
    """From each future's catches (year, future)."""
    lower, upper = np.quantile(catch.mean(axis=0), [0.025, 0.975])
    return {
        "mean_catch": float(catch.mean()),
        "catch_lower": float(lower),
        "catch_upper": float(upper),
        "years_closed": float((catch == 0).mean()),
    }


def performance(catch: Draws, under: np.ndarray) -> dict[str, float]:
    """`under` is whether the spawners of each (year, future) were under the lower benchmark."""
    return {
        **catches(catch),
        "under_in_a_year": float(under.mean()),
        "under_in_any_year": float(under.any(axis=0).mean()),
    }


def outcome(catch: Draws, spawners: Draws, points: dict[str, Draws]) -> tuple[Draws, np.ndarray]:
    """One year of each future: its catch, and whether its spawners were under its own lower benchmark."""
    return catch, under_lower(spawners, points)


def compare(futures: Mapping[str, Sequence[np.ndarray]]) -> pd.DataFrame:
    """A row a rule, from each model's array of outcomes (year, 2, future)."""
    return pd.DataFrame(
        {"scenario": name, **performance(*np.concatenate(parts, axis=2).swapaxes(0, 1))}
        for name, parts in futures.items()
    )


def richest_and_safest(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The rule with the most catch, and the one with the least risk among those that catch anything."""
    fishing = table[table["mean_catch"] > 0] if table["mean_catch"].any() else table
    return table.loc[table["mean_catch"].idxmax()], fishing.loc[fishing["under_in_a_year"].idxmin()]
