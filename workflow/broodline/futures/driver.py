"""The one driver: it carries populations forward through their fishery, under each scenario."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from broodline.draws import Draws
from broodline.dynamics.projection import Pending
from broodline.futures.cohorts import Arrivals, Sample
from broodline.futures.scenarios import Scenario, side_by_side
from broodline.project.files import seed_for


class Outcome(NamedTuple):
    """Of one population in one year. Each array ends in (scenario, future)."""

    returns: Draws  # natural-origin fish before harvest, with age as the first axis
    catch: Draws  # of those
    spawners: Draws  # of either origin
    wild: Draws  # natural-origin spawners
    PNI: Draws  # NaN unless a hatchery that is stated in fish takes broodstock

    @property
    def pHOS(self) -> Draws:
        """The hatchery share of the spawners, which is 0 where there are none."""
        return (self.spawners - self.wild) / np.maximum(self.spawners, 1e-100)


def drive(
    samples: Mapping[str, Sample], scenarios: Sequence[Scenario], years: int, seed: int
) -> Iterator[tuple[int, dict[str, Outcome]]]:
    """Each year that has a run, and the outcome for each population that has one. One generation is kept.

    The populations pass through one fishery, whose rule acts on their summed run. A scenario's harvest
    begins after the last year of any of them, and `years` are counted from then. A population whose data end
    earlier keeps its usual rate until that year.
    """
    populations = {name: _Population(sample, scenarios, seed) for name, sample in samples.items()}
    ends = [sample.last_year for sample in samples.values()]
    rng = np.random.default_rng(seed).spawn(1)[0]  # apart, so that a rule moves no other number
    any_rule = any(scenario.harvest_rule for scenario in scenarios)
    for year in range(min(ends) + 1, max(ends) + years + 1):
        arrivals = {name: own.arrive() for name, own in populations.items() if own.next_year == year}
        if not arrivals:
            continue
        begun = year > max(ends)
        now = [scenario.in_year(year) for scenario in scenarios]
        ruled = _ruled_rates(samples, arrivals, now, rng) if begun and any_rule else {}
        outcomes = {}
        for name, run in arrivals.items():
            own = populations[name]
            outcomes[name] = own.pass_on(run, own.rates(now, ruled) if begun else own.cohorts.usual_rate, now)
        yield year, outcomes


def drive_alone(sample: Sample, scenarios: Sequence[Scenario], years: int, seed: int) -> Iterator[Outcome]:
    """Each run of a population with a fishery of its own, until so many years are covered."""
    found = drive({"": sample}, scenarios, sample.steps_in(years) * sample.step, seed)
    return (outcomes[""] for _, outcomes in found)


def follow(samples: Iterable[Sample], scenarios: Sequence[Scenario], years: int, seed: int) -> Outcome:
    """All of `drive_alone`, with the run as a further first axis, and the samples' futures end to end."""
    parts = []
    for k, sample in enumerate(samples):
        runs = drive_alone(sample, scenarios, years, seed_for(seed, k))
        parts.append([np.array(quantity) for quantity in zip(*runs, strict=True)])
    return Outcome(*(np.concatenate(quantity, axis=-1) for quantity in zip(*parts, strict=True)))


class _Population:
    """A population's place in the simulation: its broods at sea, and the step that it has reached."""

    def __init__(self, sample: Sample, scenarios: Sequence[Scenario], seed: int) -> None:
        self.sample, self.step = sample, 0
        self.cohorts = cohorts = sample.start(sample.draws, scenarios, seed)
        self.pending = Pending(cohorts.lags, cohorts.at_sea(), cohorts.unbred(), cohorts.breed)
        self.shape, self.seed = (len(scenarios), len(cohorts.usual_rate)), seed

    @property
    def next_year(self) -> int:
        return self.sample.last_year + (self.step + 1) * self.sample.step

    def arrive(self) -> Arrivals:
        run = self._as_modelled()
        if self.step or not (forecast := self.sample.first_run):
            return run
        # The forecast is of the baseline, so a scenario that changes this run still does.
        baseline = _Population(self.sample, [Scenario()], self.seed)._as_modelled()
        return run.times(forecast.factors(baseline.by_age[:, 0]))

    def _as_modelled(self) -> Arrivals:
        returns = self.pending.returns()
        return self.cohorts.arrive(np.broadcast_to(returns, (len(returns), *self.shape)))

    def rates(self, now: Sequence[Scenario], ruled: Mapping[int, Draws]) -> Draws:
        fixed = (None if x.harvest_rate is None else self.sample.vulnerability * x.harvest_rate for x in now)
        rates = side_by_side(fixed, self.cohorts.usual_rate)
        for k, rate in ruled.items():
            rates[k] = self.sample.vulnerability * rate
        return rates

    def pass_on(self, run: Arrivals, rates: Draws, now: Sequence[Scenario]) -> Outcome:
        """Take the catch, and let the rest breed."""
        survival = np.array([[1 - scenario.mortality] for scenario in now])
        escaped = (run.fish - rates * run.available) * survival
        escaping = np.divide(escaped, run.fish, out=(1 - rates) * survival, where=run.fish > 0)
        wild, of_hatchery, influence = self.cohorts.spawners(escaped, escaping, self.step)
        spawners = wild + of_hatchery
        self.pending.spawn(spawners, self.step)
        self.step += 1
        return Outcome(run.by_age, rates * run.catchable, spawners, wild, influence)


def _ruled_rates(
    samples: Mapping[str, Sample],
    arrivals: Mapping[str, Arrivals],
    scenarios: Sequence[Scenario],
    rng: np.random.Generator,
) -> dict[int, Draws]:
    """The fishery's rate this year, by the place of each scenario that has a rule.

    Its errors are drawn even in a year with no rule, so that a rule's years move no other scenario's.
    """
    rules = {k: scenario.harvest_rule for k, scenario in enumerate(scenarios) if scenario.harvest_rule}
    total = np.sum([run.fish for run in arrivals.values()], axis=0)
    available = np.sum(
        [samples[name].vulnerability * run.available for name, run in arrivals.items()], axis=0
    )
    noise = rng.standard_normal((2, total.shape[1]))
    return {k: rule.harvest(total[k], available[k], noise) for k, rule in rules.items()}
