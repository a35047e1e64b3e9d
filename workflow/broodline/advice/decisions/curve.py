"""What the data show of a stock's spawner-recruit curve."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.interval import Interval
from broodline.tables.stock.assumptions import Assumed

# Why the data do not identify S_MSY, and so the benchmarks and the goal.
Doubt = Literal["may_not_replace", "never_crowded", "no_bend", "overfished"]


@dataclass(frozen=True)
class FittedCurve:
    models: list[str]  # those that are averaged, heaviest first
    converged: bool
    doubt: Doubt | None
    alpha: Interval
    K: Interval | None  # None where there is doubt
    S_MSY: Interval | None
    yield_zones: dict[str, float] | None  # the chance of each; None if no model converged
    assumed: list[Assumed]  # for want of data
