"""The rate at which a stock can be fished."""

from dataclasses import dataclass

from broodline.advice.decisions.interval import Interval


@dataclass(frozen=True)
class Harvest:
    U_MSY: Interval  # at long-run productivity
    U_MSY_recent: Interval | None = None  # where a model has a recent productivity that differs
