"""An escapement goal, or why there is none."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.curve import Doubt

# To a goal from the percentiles of past counts.
Obstacle = Literal["few_counts", "harvest", "contrast", "collapsed", "hatchery"]
# Under which no goal begins.
Floor = Literal["lower_benchmark", "red_limit", "threshold", "least_count", "fewest_fish"]


@dataclass(frozen=True)
class RangeGoal:
    """The escapements with at least this chance of this share of the maximum yield, from any floor up."""

    lower: float
    upper: float  # infinite if the range has no end
    yield_share: float
    chance: float
    floor: Floor | None = None  # if one set the lower end
    closes_fishery: bool = False  # in most years, at recent productivity
    kind: Literal["range"] = "range"


@dataclass(frozen=True)
class PercentileGoal:
    lower: float
    upper: float
    tier: int
    doubt: Doubt | None = None  # why the curve gives no goal, if one was fitted
    floor: Floor | None = None
    closes_fishery: bool = False
    kind: Literal["percentile"] = "percentile"


@dataclass(frozen=True)
class Rebuild:
    """What a red stock is told, in place of a goal for yield."""

    target: float | None  # the spawners at which it would not be red; None if it is red for a steep fall
    is_beyond_record: bool = False  # no count has been as high
    chance: float | None = None  # that it would grow to the target with no fishing, if a curve shows that
    productivity: float | None = None  # the multiple of recent productivity that would hold it there
    kind: Literal["rebuild"] = "rebuild"


@dataclass(frozen=True)
class LeastBest:
    """What the data do show of an S_MSY that they do not identify."""

    spawners: float  # it is very likely at least this
    test: float  # the escapement that would show more
    is_under_way: bool = False  # the last generation had that many, and its returns are still to come


@dataclass(frozen=True)
class NoGoal:
    reason: Literal["unconverged", "no_yield", "overfished", "standard_unmet", Obstacle]
    doubt: Doubt | None = None
    least: LeastBest | None = None
    kind: Literal["none"] = "none"


@dataclass(frozen=True)
class YieldCheck:
    """How the escapements of a stated goal fare against the study's standard for yield."""

    verdict: Literal["meets", "in_part", "misses"]
    least_chance: float  # of the standard's share of the maximum yield, anywhere in the goal
    best_chance: float
    best_spawners: float  # where that is
    overfishing: float  # its chance at the lower end


@dataclass(frozen=True)
class StatedGoal:
    """The goal in force, or one that is proposed."""

    kind: str  # present or proposed
    lower: float
    upper: float  # the same as `lower` if the goal is one number
    check: YieldCheck | None  # None if no sound curve can judge it
    floor: Floor | None  # the one that it begins under, if any
    years: int  # the latest with a count, up to ten
    years_reached: int  # those in which the count was at or over its lower end


Goal = RangeGoal | PercentileGoal | Rebuild | NoGoal
