"""The chance of meeting each objective, and what it would take."""

from dataclasses import dataclass
from typing import Literal

WHOLE_WEIGHT = 0.995  # models with more than this are as good as the whole average


@dataclass(frozen=True)
class Need:
    """The least change in one lever that gives an objective its chance."""

    lever: str
    today: float
    value: float | None  # None if nothing within its reach is enough
    reach: tuple[float, float]
    support: float = 1.0  # the weight of the models that have its covariate, from which the value is


@dataclass(frozen=True)
class Aim:
    """One objective, for one population or the sum, if nothing changes."""

    objective: str
    population: str
    summed: bool
    measure: str
    level: float
    by: int
    generation: int
    wanted: float  # the chance with which it should be met
    chance: float | None  # None for the PNI of today's hatchery, whose broodstock is not known by origin
    median_year: int | None  # from which half of the futures meet it
    is_beyond_record: bool  # no past generation had so many spawners
    best_scenario: tuple[str, float] | None  # and its chance, if that is higher
    needs: list[Need]


@dataclass(frozen=True)
class NoAim:
    """An objective that cannot be given a chance."""

    objective: str
    population: str
    summed: bool
    reason: Literal["unconverged", "no_cohorts", "no_goal", "left_out"]
    lacking: list[str]  # the populations of which that is true


@dataclass(frozen=True)
class Grid:
    levers: list[str]
    support: float | None  # the weight of the models that have its covariates, if it changes any
    outside: list[int]  # the places of the cells that are far outside the data


@dataclass(frozen=True)
class Recovery:
    aims: list[Aim]
    unanswered: list[NoAim]
    futures: int  # behind each chance
    outside: list[str]  # the scenarios that are far outside the data
    grid: Grid | None
