"""An escapement goal, or why there is none."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.curve import Doubt

Obstacle = Literal["few_counts", "harvest", "contrast"]  # to a goal from the percentiles of past counts


@dataclass(frozen=True)
class RangeGoal:
    """The escapements with at least this chance of this share of the maximum yield."""

    lower: float
    upper: float  # infinite if the range has no end among the escapements that were tried
    yield_share: float
    chance: float
    kind: Literal["range"] = "range"


@dataclass(frozen=True)
class PercentileGoal:
    lower: float
    upper: float
    tier: int
    doubt: Doubt | None = None  # why the curve gives no goal, if one was fitted
    kind: Literal["percentile"] = "percentile"


@dataclass(frozen=True)
class NoGoal:
    reason: Literal["unconverged", "no_yield", "standard_unmet", Obstacle]
    doubt: Doubt | None = None
    kind: Literal["none"] = "none"


Goal = RangeGoal | PercentileGoal | NoGoal
