"""Objectives, and whether a future meets one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from broodline.draws import Draws
from broodline.futures.extinction import Criteria, lost_so_far

ALL = "all"  # the sum of the populations
USUAL_YEARS = 30  # of a future
USUAL_CHANCE = 0.75  # with which an objective must be met, unless it gives its own
OF_A_GENERATION = ("spawners", "PNI")  # the measures that are of one time, and not of all the years up to it


@dataclass(frozen=True)
class Objective:
    """One of a study's objectives, for one population or for several together."""

    name: str
    populations: tuple[str, ...]
    measure: str  # a key of `MEASURES`
    level: float
    by: int
    chance: float = USUAL_CHANCE
    summed: bool = False

    @property
    def pop(self) -> str:
        """Whose it is, as tables name them."""
        return ALL if self.summed else self.populations[0]


class Run(NamedTuple):
    """A population's year. Each array is (scenario, future)."""

    returns: Draws
    catch: Draws
    spawners: Draws
    wild: Draws
    PNI: Draws


@dataclass(frozen=True)
class Record:
    """What is known of a population before its futures begin."""

    wild: Mapping[int, float]  # spawners, by year
    generation: int  # in years
    goal: float = np.nan  # its lower end


@dataclass(frozen=True)
class Course:
    """The futures of one population."""

    record: Record
    runs: dict[int, Run]  # by year
    step: int = 1  # years from one run to the next

    def wild(self, year: int) -> Draws | float:
        """It is 0 in a year with no run, and NaN in a past one with no count."""
        if year in self.runs:
            return self.runs[year].wild
        return self.record.wild.get(year, np.nan) if self.has_run(year) else 0.0

    def has_run(self, year: int) -> bool:
        """A line of pink salmon has one in every other year."""
        return (year - next(iter(self.runs))) % self.step == 0


def met(objective: Objective, courses: Sequence[Course], criteria: Criteria) -> np.ndarray:
    """(scenario, future): 1 or 0, or NaN if it cannot be told.

    Fish are summed over the courses. A risk of extinction or a PNI must hold in each.
    """
    shape = next(iter(courses[0].runs.values())).wild.shape
    return np.broadcast_to(MEASURES[objective.measure](objective, courses, criteria), shape)


def median_year(chances: Mapping[int, float], by: int) -> int | None:
    """The year from which half of the futures meet an objective, given its chance were it due in each year.

    A spell that is over before `by` does not count.
    """
    short = max((year for year, chance in chances.items() if year <= by and not chance >= 0.5), default=-1)
    return min((year for year, chance in chances.items() if year > short and chance >= 0.5), default=None)


def generation_of(records: Iterable[Record]) -> int:
    return round(float(np.median([record.generation for record in records])))


def best_generation(records: Sequence[Record]) -> float:
    """The greatest geometric mean of a past generation's summed wild spawners, or NaN if none is known."""
    years = set.intersection(*(set(record.wild) for record in records))
    logs = {year: np.log(max(sum(record.wild[year] for record in records), 1e-300)) for year in years}
    back = range(generation_of(records))
    means = [np.mean([logs[year - k] for k in back if year - k in logs]) for year in years]
    return float(np.exp(max(means, default=np.nan)))


def _last_generation(courses: Sequence[Course], by: int) -> list[int]:
    years = range(by - generation_of(course.record for course in courses) + 1, by + 1)
    return [year for year in years if any(course.has_run(year) for course in courses)] or [by - 1]


def _years_to(courses: Sequence[Course], by: int) -> list[int]:
    """Those with a run that is simulated for all of them, and never fewer than one."""
    years = sorted({year for course in courses for year in course.runs})
    simulated = [
        year for year in years if all(year in course.runs or not course.has_run(year) for course in courses)
    ]
    return [year for year in simulated if year <= by] or simulated[:1]


def _spawners(objective: Objective, courses: Sequence[Course], _: Criteria) -> np.ndarray:
    totals = [sum(own.wild(year) for own in courses) for year in _last_generation(courses, objective.by)]
    logs = [np.log(np.maximum(total, 1e-300)) for total in totals if not np.isnan(total).all()]
    return np.asarray(sum(logs) / len(logs) >= np.log(objective.level) if logs else False)


def _catch(objective: Objective, courses: Sequence[Course], _: Criteria) -> np.ndarray:
    years = _years_to(courses, objective.by)
    total = sum(own.runs[year].catch for own in courses for year in years if year in own.runs)
    return np.asarray(total / len(years) >= objective.level)


def _goal_met(objective: Objective, courses: Sequence[Course], _: Criteria) -> np.ndarray:
    def is_met(year: int) -> np.ndarray:
        spare = sum(own.runs[year].spawners - own.record.goal for own in courses if year in own.runs)
        return np.asarray(spare >= 0)

    return np.mean([is_met(year) for year in _years_to(courses, objective.by)], axis=0) >= objective.level


def _persists(objective: Objective, courses: Sequence[Course], criteria: Criteria) -> np.ndarray:
    def is_lost(course: Course) -> np.ndarray:
        spawners = (course.runs[year].spawners for year in _years_to([course], objective.by))
        *_, lost = lost_so_far(spawners, criteria, course.step)
        return lost

    return ~np.any([is_lost(course) for course in courses], axis=0)


def _natural_influence(objective: Objective, courses: Sequence[Course], _: Criteria) -> np.ndarray:
    def mean(course: Course) -> Draws:
        """With no hatchery fish all the influence is natural. Today's hatchery has no known pNOB."""
        first = objective.by - course.record.generation + 1
        years = _years_to([course], objective.by)
        runs = [course.runs[year] for year in years if year >= min(first, years[-1])]
        return np.mean([np.where(np.isnan(x.PNI) & (x.wild >= x.spawners), 1, x.PNI) for x in runs], axis=0)

    least = np.min([mean(course) for course in courses], axis=0)
    return np.where(np.isnan(least), np.nan, least >= objective.level)


MEASURES: dict[str, Callable[[Objective, Sequence[Course], Criteria], np.ndarray]] = {
    "spawners": _spawners,
    "catch": _catch,
    "goal_met": _goal_met,
    "extinction_risk": _persists,
    "PNI": _natural_influence,
}
