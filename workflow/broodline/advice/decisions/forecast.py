"""Next year's return, or why there is no forecast."""

from dataclasses import dataclass
from typing import Literal

from broodline.advice.decisions.interval import Interval

# The first two are as the fish table counts them.
Counted = Literal[
    "return",
    "wild_return",
    "return_before_harvest",
    "wild_return_before_harvest",
    "wild_spawners",  # of several populations
    "own_wild_spawners",
]


@dataclass(frozen=True)
class Rival:
    """A simple rule, or the official forecast, that has done clearly better than the ensemble."""

    method: str
    official: bool
    years: int
    score: Literal["log_error", "crps"]
    theirs: float
    ours: float


@dataclass(frozen=True)
class OverGoal:
    """The chance that the return, before any harvest, passes a goal."""

    goal: float
    chance: float


@dataclass(frozen=True)
class EnsembleForecast:
    year: int
    fish: Interval
    counted: Counted
    ages: tuple[int, ...] = ()  # if only some are in the total
    log_error: float | None = None  # the mean of past years; None where those are too few
    rival: Rival | None = None
    over_goal: OverGoal | None = None
    kind: Literal["ensemble"] = "ensemble"


@dataclass(frozen=True)
class ModelForecast:
    """From the weighted average of the fitted models."""

    year: int
    fish: Interval
    counted: Counted
    kind: Literal["models"] = "models"


@dataclass(frozen=True)
class NoForecast:
    reason: Literal["unconverged", "no_ages"]
    kind: Literal["none"] = "none"


Forecast = EnsembleForecast | ModelForecast | NoForecast
