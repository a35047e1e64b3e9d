"""Posterior predictive checks: the misfit of the data, beside that of replicates simulated from the fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws

EXTREME = 0.025
MEASURES: dict[str, Callable[[Draws], Draws]] = {
    "sum of squares": lambda z: (z**2).sum(axis=1),
    "largest surprise": lambda z: np.abs(z).max(axis=1),
    "autocorrelation": lambda z: (z[:, 1:] * z[:, :-1]).sum(axis=1) / (z**2).sum(axis=1),
    "trend": lambda z: np.polyfit(np.linspace(-1, 1, z.shape[1]), z.T, 1)[0],
}


@dataclass(frozen=True)
class Checked:
    """The data that a check is of."""

    label: str  # in the table and the figure, as "Count errors"
    words: str  # in a sentence, as "the spawner counts"
    population: str = ""  # if they are of one population among several
    index: str = ""  # if they are of an index of abundance


@dataclass
class Check:
    data: Checked
    measure: str  # of misfit, as "trend"; blank if the label says enough
    real: Draws  # the misfit of the data, by draw
    again: Draws  # and of a replicate from that draw

    @property
    def name(self) -> str:
        return f"{self.data.label}, {self.measure}" if self.measure else self.data.label

    @property
    def p(self) -> float:
        return float(np.mean(self.again >= self.real))

    @property
    def failed(self) -> bool:
        return not EXTREME <= self.p <= 1 - EXTREME


def normal_checks(data: Checked, z: Draws, rng: np.random.Generator, measures: Sequence[str]) -> list[Check]:
    """For residuals (draw, point) that should be independent and standard normal."""
    return [
        Check(data, key, MEASURES[key](z), MEASURES[key](rng.standard_normal(z.shape))) for key in measures
    ]


def misfit(counts: np.ndarray, expected: Draws) -> Draws:
    """The Freeman-Tukey statistic of each draw."""
    return ((np.sqrt(counts) - np.sqrt(expected)) ** 2).reshape(len(expected), -1).sum(axis=1)


def age_check(aged: Draws, shares: Draws, rng: np.random.Generator, precision: Draws | None = None) -> Check:
    """For samples (sample, age), given shares (draw, sample, age) and any Dirichlet precision about them."""
    sizes = aged.sum(axis=1).round().astype(int)
    expected = shares * sizes[:, None]
    if precision is not None:
        shares = rng.gamma(precision[:, None, None] * shares) + 1e-300
        shares /= shares.sum(axis=2, keepdims=True)
    elif shares[..., :-1].sum(axis=2).max() > 1:  # a saved fit's shares are rounded
        shares = shares / shares.sum(axis=2, keepdims=True)
    real, again = misfit(aged, expected), misfit(rng.multinomial(sizes, shares), expected)
    return Check(Checked("Age samples", "the age samples"), "Freeman-Tukey", real, again)
