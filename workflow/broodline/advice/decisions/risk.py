"""The risk of quasi-extinction, or why none is given."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Case:
    """One population under one scenario."""

    population: str
    scenario: str
    chance: float
    by_model: tuple[float, float] | None = None  # the lowest and highest, if the models disagree


@dataclass(frozen=True)
class PopulationRisk:
    """Of each population by itself."""

    years: int
    chances: dict[str, float]  # by population, under the first scenario
    highest: Case  # the greatest of those
    most_raised: Case | None = None  # by another scenario; only where there are several populations
    if_closed: float | None = None  # the chance of `highest` if its hatchery closed, where it has one
    kind: Literal["by_population"] = "by_population"

    @property
    def chance(self) -> float:
        return self.highest.chance


@dataclass(frozen=True)
class JointRisk:
    """Of losing populations that share their good and bad years, under the first scenario."""

    years: int
    populations: int
    chance: float  # of losing at least one
    several: int  # half of them, or two if that is more
    chance_of_several: float
    several_by_model: tuple[float, float] | None = None  # the lowest and highest, if the models disagree
    if_closed: tuple[float, float] | None = None  # both chances if the hatcheries closed, where there are any
    kind: Literal["joint"] = "joint"


@dataclass(frozen=True)
class NoRisk:
    reason: Literal["unconverged"]
    kind: Literal["none"] = "none"


Risk = PopulationRisk | JointRisk | NoRisk
