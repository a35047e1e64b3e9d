"""The rate at which a stock can be fished."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.interval import Interval

Closure = Literal["productivity", "lower_benchmark", "too_few", "red"]


@dataclass(frozen=True)
class Harvest:
    rate: float  # the one that is advised
    closed_by: Closure | None  # why it is zero, if it is
    recent_broods: tuple[int, int]  # the first and last of those that stand for recent productivity
    recent_share: float  # their productivity, as a share of the long run's
    U_MSY: Interval  # at long-run productivity
    U_MSY_recent: Interval | None = None  # where a model has a drifting productivity that has shifted
