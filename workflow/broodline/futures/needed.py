"""Levers by name: the cells of a grid, and the least change in one lever that meets an objective."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from broodline.draws import Draws
from broodline.project.files import Json

LARGEST_MULTIPLE = 4.0  # beyond this it would be another stock than the one that was fitted
OF_A_COVARIATE = ("centre", "at_most", "at_least")  # the changes whose least can be sought
RUNGS = 24  # values tried over a lever's whole range
FINER, ROUNDS = 8, 2  # values tried between two neighbours, and how many times
TRIALS = RUNGS + 1 + FINER * ROUNDS


def keys_of(settings: Mapping[str, Any]) -> Json:
    """A scenario's keys, from values by lever such as {"covariates.flow.centre": 900}."""
    keys: Json = {}
    for lever, value in settings.items():
        covariate = covariate_of(lever)
        *outer, last = (
            ["covariates", covariate, lever.rpartition(".")[2]] if covariate else lever.split(".", 1)
        )
        inner = keys
        for key in outer:
            inner = inner.setdefault(key, {})
        inner[last] = value
    return keys


def covariate_of(lever: str) -> str:
    """The covariate that a lever changes, if any. Its name may have dots of its own."""
    kind, _, rest = lever.partition(".")
    return rest.rpartition(".")[0] if kind == "covariates" else ""


def cells_of(grid: Mapping[str, Sequence[Any]]) -> list[Json]:
    """Each combination of values, by lever. The last lever changes fastest."""
    return [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]


@dataclass(frozen=True)
class Reach:
    """The values that a lever may take."""

    today: float
    rungs: Draws  # in rising order
    is_exact: bool = (
        True  # or else `today` is the long run's, and a future that starts from the present may differ
    )

    @classmethod
    def of_multiplier(cls) -> "Reach":
        return cls(1.0, np.geomspace(1, LARGEST_MULTIPLE, RUNGS))

    @classmethod
    def between(cls, today: float, low: float, high: float) -> "Reach":
        return cls(float(today), np.union1d(np.linspace(low, high, RUNGS), [today]))


def least_change(reach: Reach, is_met: np.ndarray, meets: Callable[[Draws], np.ndarray]) -> float:
    """The value nearest to today's that meets an objective, or NaN if none does.

    `is_met` says so of each rung, and `meets` of any other values. A lever may help one way or both.
    """
    start = int(np.searchsorted(reach.rungs, reach.today))
    if is_met[start] and (reach.is_exact or is_met.all()):
        return reach.today
    start = int(np.where(is_met, np.inf, np.abs(reach.rungs - reach.today)).argmin())
    found = [
        _edge(reach.rungs[start::way], is_met[start::way], meets)
        for way in (1, -1)
        if is_met[start::way].any()
    ]
    return min(found, key=lambda value: abs(value - reach.rungs[start]), default=np.nan)


def _edge(values: Draws, is_met: np.ndarray, meets: Callable[[Draws], np.ndarray]) -> float:
    """Close in on the first of these values that meets it, from the one before."""
    for _ in range(ROUNDS):
        first = int(is_met.argmax())
        values = np.linspace(values[first - 1], values[first], FINER + 2)
        is_met = np.r_[False, meets(values[1:-1]), True]
    return float(values[is_met.argmax()])
