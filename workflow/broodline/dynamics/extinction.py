"""The risk of quasi-extinction, from projections of any family."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from broodline.draws import Draws
from broodline.project.files import Json, seed_for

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


# Given scenarios, the draw (from 0 to Criteria.draws) that each run uses, and a seed, a projector
# yields each year's spawners as (scenario, run). Its random numbers do not depend on the scenario.
Projector = Callable[[Sequence[Json], np.ndarray, int], Iterator[Draws]]


@dataclass
class Risk:
    by_draw: Draws  # (scenario, draw): the share of that draw's runs that were lost
    by_year: Draws  # (scenario, year): the share of all runs lost by then

    @property
    def risk(self) -> Draws:
        return self.by_draw.mean(axis=1)

    @property
    def error(self) -> Draws:
        """The Monte Carlo error, from having both so many draws and so many runs of each."""
        return self.by_draw.std(axis=1, ddof=1) / np.sqrt(self.by_draw.shape[1])


def assess(projector: Projector, scenarios: Sequence[Json], criteria: Criteria, seed: int) -> Risk:
    """A run is lost once its spawners have been under the threshold for `years_below` years running."""
    total = criteria.draws * criteria.runs
    by_draw, by_year = np.zeros((len(scenarios), criteria.draws)), np.zeros((len(scenarios), criteria.years))
    for first in range(0, total, CHUNK):
        draws = np.arange(first, min(first + CHUNK, total)) // criteria.runs
        below = np.zeros((len(scenarios), len(draws)), np.int16)
        lost = np.zeros(below.shape, bool)
        for year, spawners in enumerate(projector(scenarios, draws, seed_for(seed, first))):
            below = (below + 1) * (spawners < criteria.quasi_extinction)
            lost |= below >= criteria.years_below
            by_year[:, year] += lost.sum(axis=1)
        by_draw += [np.bincount(draws, row, criteria.draws) for row in lost]
    return Risk(by_draw / criteria.runs, by_year / total)


def mixture(projectors: Sequence[Projector], weights: Sequence[float], n_draws: int) -> Projector:
    """The draws shared among several models' projectors, by weight. Each gets draws from its whole range."""
    edges = np.cumsum([0, *weights]) / np.sum(weights)

    def futures(scenarios: Sequence[Json], draws: np.ndarray, seed: int) -> Iterator[Draws]:
        place = (draws + 0.5) / n_draws  # `assess` gives the draws in order
        owner = np.searchsorted(edges, place, "right") - 1
        own = ((place - edges[owner]) / np.diff(edges)[owner] * n_draws).astype(int)
        parts = [projectors[k](scenarios, own[owner == k], seed + int(k)) for k in np.unique(owner)]
        return (np.concatenate(year, axis=1) for year in zip(*parts, strict=True))

    return futures


def beyond_noise(risks: Draws, errors: Draws) -> bool:
    """Whether the highest and lowest differ beyond Monte Carlo error, given the number of pairs."""
    pairs = max(len(risks) * (len(risks) - 1) // 2, 1)
    noise = np.hypot(errors[risks.argmin()], errors[risks.argmax()])
    return bool(np.ptp(risks) > NormalDist().inv_cdf(1 - 0.005 / pairs) * noise)


def spread_over(n_draws: int, wanted: int) -> np.ndarray:
    """So many of a fit's draws, evenly spaced."""
    return np.linspace(0, n_draws - 1, wanted).astype(int)
