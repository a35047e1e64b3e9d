"""The populations that a family hands over, and their futures."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from broodline.advice.averaging import Average
from broodline.advice.decisions.goal import PercentileGoal, RangeGoal, Rebuild
from broodline.advice.decisions.status import RapidStatus
from broodline.advice.goal_history import present_goal
from broodline.advice.standing import USUAL_GENERATION
from broodline.assessment.average import average_of
from broodline.assessment.record import Assessment
from broodline.assessment.support import Bearing, Support
from broodline.assessment.viability import criteria_of
from broodline.futures.cohorts import Sample
from broodline.futures.objectives import Record
from broodline.futures.prospects import FUTURES, Prospects
from broodline.futures.scenarios import Scenario
from broodline.futures.sharing import Share, paired
from broodline.outputs.analysis import Analysis


@dataclass
class Population:
    """`sample` is also given the spawners below which a brood fails. It is None if there are no cohorts."""

    analysis: Analysis  # that has its models
    assessment: Assessment  # its own, as far as its status and goal
    sample: Callable[[Share, float], Sample] | None

    @cached_property
    def average(self) -> Average:
        return average_of(self.analysis)

    @cached_property
    def record(self) -> Record:
        """The goal is the one in force or, if the study states none, the one that is advised."""
        status, advised = self.assessment.status, self.assessment.goal
        if (present := present_goal(self.analysis.study.get("goal", {}))) is not None:
            goal = float(present[0])
        else:
            goal = advised.lower if isinstance(advised, RangeGoal | PercentileGoal) else np.nan
        if isinstance(status, RapidStatus):
            return Record(status.by_year, status.generation, goal)
        return Record({}, USUAL_GENERATION, goal)

    @property
    def target(self) -> float:
        """The spawners that recovery means, where a study does not say. It is NaN if nothing shows that."""
        goal = self.assessment.goal
        return goal.target if isinstance(goal, Rebuild) and goal.target else self.record.goal

    @cached_property
    def support(self) -> Support:
        return Support(self.analysis)


class Outlooks:
    """The futures of some populations, by all their models or by those that feel a scenario."""

    def __init__(self, analysis: Analysis, populations: Mapping[str, Population], one_fishery: bool) -> None:
        self.analysis, self.populations, self.one_fishery = analysis, populations, one_fishery
        self._made: list[tuple[dict[str, dict[str, float]], Prospects]] = []

    def given(self, scenario: Scenario | None = None) -> Prospects:
        """Models that lack the covariates that the scenario changes would mute it, and are left out."""
        weights = {
            name: own.support.of(scenario or Scenario()).weights or own.average.weights
            for name, own in self.populations.items()
        }
        if made := [prospects for used, prospects in self._made if used == weights]:
            return made[0]
        analysis, rng = self.analysis, np.random.default_rng(self.analysis.seed("pairing"))
        prospects = Prospects(
            {name: own.record for name, own in self.populations.items()},
            paired(weights, FUTURES, None if analysis.models else rng),
            self._sample,
            analysis.seed("objectives"),
            criteria_of(analysis),
            self.one_fishery,
        )
        self._made = [*self._made[:1], (weights, prospects)]  # each holds the draws of every population
        return prospects

    def bearings(self, names: Collection[str], scenario: Scenario) -> list[Bearing]:
        return [self.populations[name].support.of(scenario) for name in names]

    def support(self, names: Collection[str], scenario: Scenario) -> float:
        """The mean weight of the models that feel the scenario's covariates."""
        return float(np.mean([x.share for x in self.bearings(names, scenario)]))

    def is_outside(self, names: Collection[str], scenario: Scenario) -> bool:
        """Whether it is far outside the data, or changes a covariate that is in no model that converged."""
        return any(x.outside or x.unused for x in self.bearings(names, scenario))

    def widest(self, scenarios: Sequence[Scenario]) -> Scenario:
        """One of those that change the most covariates."""
        first = next(iter(self.populations.values())).support
        return max(scenarios, key=lambda scenario: len(first.of(scenario).changed))

    def _sample(self, name: str, share: Share, failure: float) -> Sample:
        sample = self.populations[name].sample
        assert sample
        return sample(share, failure)
