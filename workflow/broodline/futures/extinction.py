"""Quasi-extinction: the one rule by which a future is lost, and how many are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws
from broodline.futures.cohorts import Sample
from broodline.futures.driver import drive_alone
from broodline.futures.scenarios import Scenario
from broodline.project.files import seed_for

CHUNK = 5000  # runs at a time: memory does not grow with their number


@dataclass(frozen=True)
class Criteria:
    """The keys under `viability` in a study file."""

    years: int = 100
    quasi_extinction: float = 100
    years_below: int = 4
    reproductive_failure: float = 100
    draws: int = 1000
    runs: int = 100


@dataclass
class Losses:
    by_draw: Draws  # (scenario, draw): the share of that draw's runs that were lost
    by_step: Draws  # (scenario, step): the share of all runs lost by then

    @property
    def risk(self) -> Draws:
        return self.by_draw.mean(axis=1)

    @property
    def error(self) -> Draws:
        """The Monte Carlo error, from having both so many draws and so many runs of each."""
        return self.by_draw.std(axis=1, ddof=1) / np.sqrt(self.by_draw.shape[1])


def lost_by_step(
    sample: Sample, scenarios: Sequence[Scenario], criteria: Criteria, seed: int
) -> Iterator[np.ndarray]:
    """After each step, whether each (scenario, future) has been lost."""
    runs = drive_alone(sample, scenarios, criteria.years, seed)
    return lost_so_far((outcome.spawners for outcome in runs), criteria, sample.step)


def lost_so_far(spawners: Iterable[Draws], criteria: Criteria, step: int) -> Iterator[np.ndarray]:
    """A future is lost, for good, once its spawners have been under the threshold for `years_below` years.

    The runs are `step` years apart.
    """
    below, lost = np.zeros((), np.int16), np.zeros((), bool)
    for fish in spawners:
        below = (below + 1) * (fish < criteria.quasi_extinction)
        lost = lost | (below >= -(-criteria.years_below // step))
        yield lost


def losses(samples: Sequence[Sample], scenarios: Sequence[Scenario], criteria: Criteria, seed: int) -> Losses:
    """From `criteria.runs` futures of each draw of one population's samples."""
    by_draw, by_step = [], np.zeros((len(scenarios), samples[0].steps_in(criteria.years)))
    for k, sample in enumerate(samples):
        counts, total = np.zeros((len(scenarios), sample.size)), sample.size * criteria.runs
        for first in range(0, total, CHUNK):
            rows = np.arange(first, min(first + CHUNK, total)) // criteria.runs
            steps = lost_by_step(sample.picked(rows), scenarios, criteria, seed_for(seed, k, first))
            for step, lost in enumerate(steps):
                by_step[:, step] += lost.sum(axis=1)
            counts += [np.bincount(rows, own, sample.size) for own in lost]
        by_draw.append(counts / criteria.runs)
    return Losses(np.hstack(by_draw), by_step / (criteria.runs * sum(sample.size for sample in samples)))
