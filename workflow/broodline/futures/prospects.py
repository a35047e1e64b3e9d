"""The chance of meeting objectives under any scenarios, always from the same futures."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from broodline.draws import Draws, spread_over
from broodline.futures.cohorts import Sample
from broodline.futures.driver import drive
from broodline.futures.extinction import Criteria
from broodline.futures.objectives import Course, Objective, Record, Run, met
from broodline.futures.scenarios import Scenario
from broodline.futures.sharing import Share
from broodline.project.files import seed_for

FUTURES = 2000
AT_ONCE = 2_000_000  # years of a population's future: memory does not grow with the number of scenarios


@dataclass
class Prospects:
    records: Mapping[str, Record]
    batches: Sequence[Mapping[str, Share]]  # the draws of each population, paired
    sample: Callable[[str, Share, float], Sample]  # given the spawners below which a brood fails
    seed: int
    criteria: Criteria = field(default_factory=Criteria)
    one_fishery: bool = False  # a harvest rule then acts on the summed run
    _samples: dict[tuple[str, int, float], Sample] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(next(iter(batch.values())).n_picked for batch in self.batches)

    def chances(self, objectives: Sequence[Objective], scenarios: Sequence[Scenario]) -> Draws:
        """(objective, scenario). Small broods fail only for a risk of extinction, as in `viability`."""
        counts = np.zeros((len(objectives), len(scenarios)))
        failures = [
            self.criteria.reproductive_failure if x.measure == "extinction_risk" else 0.0 for x in objectives
        ]
        for failure in set(failures):
            asked = {k: x for k, x in enumerate(objectives) if failures[k] == failure}
            names = [name for name in self.records if any(name in x.populations for x in asked.values())]
            last = max(x.by for x in asked.values())
            for _, some, courses in self._courses(names, scenarios, last, failure):
                for k, objective in asked.items():
                    own = [courses[name] for name in objective.populations]
                    counts[k, some] += met(objective, own, self.criteria).sum(axis=1)
        return counts / self.size

    def futures(self, scenarios: Sequence[Scenario], years: range, most: int) -> dict[str, np.ndarray]:
        """Each field of `Run` as (scenario, population, year, future), and NaN where there is no run."""
        names, kept = list(self.records), spread_over(self.size, min(most, self.size))
        shape = (len(scenarios), len(names), len(years), len(kept))
        found = {quantity: np.full(shape, np.nan, np.float32) for quantity in Run._fields}
        for futures, some, courses in self._courses(names, scenarios, years[-1], 0.0):
            places = np.flatnonzero((kept >= futures.start) & (kept < futures.stop))
            columns = kept[places] - futures.start
            for j, name in enumerate(names):
                for year in set(years) & set(courses[name].runs):
                    for quantity, values in courses[name].runs[year]._asdict().items():
                        found[quantity][some, j, year - years[0]][:, places] = values[:, columns]
        return found

    def usual_rate(self, names: Sequence[str]) -> float:
        """The fishery's harvest rate today, as a mean over these populations."""
        samples = [self._sample(name, 0, 0.0) for name in names]
        rates = [x.start(x.draws, [Scenario()], self.seed).usual_rate / x.vulnerability for x in samples]
        return float(np.mean(rates))

    def last_year(self, name: str) -> int:
        return self._sample(name, 0, 0.0).last_year

    def _sample(self, name: str, batch: int, failure: float) -> Sample:
        if (key := (name, batch, failure)) not in self._samples:
            self._samples[key] = self.sample(name, self.batches[batch][name], failure)
        return self._samples[key]

    def _courses(
        self, names: list[str], scenarios: Sequence[Scenario], last: int, failure: float
    ) -> Iterator[tuple[range, slice, dict[str, Course]]]:
        """Some futures under some scenarios at a time, with the places of both."""
        is_joint = self.one_fishery and any(scenario.harvest_rule for scenario in scenarios)
        futures = range(0)
        for k in range(len(self.batches)):
            samples = {name: self._sample(name, k, failure) for name in (self.records if is_joint else names)}
            fisheries = [samples] if is_joint else [{name: x} for name, x in samples.items()]
            futures = range(futures.stop, futures.stop + samples[names[0]].size)
            each = len(futures) * sum(max(last - x.last_year, 1) for x in samples.values())
            for first in range(0, len(scenarios), at_once := max(AT_ONCE // each, 1)):
                some = slice(first, first + at_once)
                courses: dict[str, Course] = {}
                for fishery in fisheries:
                    courses |= self._followed(fishery, scenarios[some], last, seed_for(self.seed, k))
                yield futures, some, courses

    def _followed(
        self, samples: Mapping[str, Sample], scenarios: Sequence[Scenario], last: int, seed: int
    ) -> dict[str, Course]:
        years = max(last - max(x.last_year for x in samples.values()), *(x.step for x in samples.values()))
        runs: dict[str, dict[int, Run]] = {name: {} for name in samples}
        for year, outcomes in drive(samples, scenarios, years, seed):
            for name, x in outcomes.items():
                fields = (x.returns.sum(axis=0), x.catch, x.spawners, x.wild, x.PNI)
                runs[name][year] = Run(*np.broadcast_arrays(*fields))
        return {name: Course(self.records[name], runs[name], x.step) for name, x in samples.items()}
