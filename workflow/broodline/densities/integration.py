"""Integrating a latent state out of one observation's likelihood, for every draw at once.

The likelihood wanted is the ratio of two integrals over the state x: of prior(x) * likelihood(x),
and of prior(x), where the prior is conditional on everything else in the draw. Both are estimated
on the same nodes, from an equal mix of proposals. The draw's own x is made one of the nodes. That
leaves the estimate unbiased for the use it is put to, however poor the proposals: its reciprocal
as a leave-one-out importance weight when the fit saw the observation, and the ratio itself when
it did not. Poor proposals only add noise, which Pareto k then shows.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from broodline.draws import Draws

LOGISTIC_SCALE = 0.62  # a little wider than the normal that a proposal describes


@dataclass
class Proposal:
    """Logistic in each direction. It must not depend on the draw's own value of the state."""

    centre: Draws  # (dimension, draw)
    spread: Draws  # a Cholesky factor: (dimension, dimension), or (draw,) SDs in one dimension

    def place(self, z: Draws) -> Draws:
        scaled = self.spread * z if self.spread.ndim == 1 else np.tensordot(self.spread, z, 1)
        return self.centre[:, None] + LOGISTIC_SCALE * scaled

    def standardise(self, x: Draws) -> Draws:
        offset = (x - self.centre[:, None]) / LOGISTIC_SCALE
        return (
            offset / self.spread
            if self.spread.ndim == 1
            else np.tensordot(np.linalg.inv(self.spread), offset, 1)
        )

    def density(self, x: Draws) -> Draws:
        tail = np.exp(-np.minimum(np.abs(self.standardise(x)), 600 / len(x)))
        volume = self.spread if self.spread.ndim == 1 else np.prod(np.diag(self.spread))
        return np.prod(tail / (1 + tail) ** 2, axis=0) / volume


def integrate(
    densities: Callable[[Draws], tuple[Draws, Draws]],
    current: Draws,
    proposals: Sequence[Proposal],
    nodes: int,
    rng: np.random.Generator,
) -> Draws:
    """The log integrated likelihood of each draw, from `nodes` nodes a proposal.

    `densities` maps states (dimension, node, draw) to their log prior, up to a constant a draw,
    and log likelihood. `current` is (dimension, draw).
    """
    dimensions, draws = current.shape
    own = current[:, None]
    owner_odds = np.cumsum([proposal.density(own)[0] for proposal in proposals], axis=0)
    owner = (owner_odds < rng.random(draws) * owner_odds[-1]).sum(axis=0)
    lattice = _lattice(dimensions, nodes)
    parts = []
    for k, proposal in enumerate(proposals):
        anchored = expit(proposal.standardise(own)[:, 0]) - lattice[:, rng.integers(nodes, size=draws)]
        u = lattice[..., None] + np.where(owner == k, anchored, rng.random((dimensions, draws)))[:, None]
        u = np.clip(u - np.floor(u), 1e-12, 1 - 1e-12)
        parts.append(proposal.place(np.log(u / (1 - u))))
    states = np.concatenate(parts, axis=1)
    log_prior, log_likelihood = densities(states)
    log_weight = log_prior - np.log(sum(proposal.density(states) for proposal in proposals))
    return _log_sum(log_weight + log_likelihood) - _log_sum(log_weight)


def _log_sum(logs: Draws) -> Draws:
    top = logs.max(axis=0)
    return top + np.log(np.exp(logs - top).sum(axis=0))


def _lattice(dimensions: int, nodes: int) -> Draws:
    """Evenly spread points in the unit cube: a grid in one direction, irrational strides in the rest."""
    ratio = 2.0
    for _ in range(40):
        ratio = (1 + ratio) ** (1 / max(dimensions, 2))
    strides = np.array([1 / nodes, *ratio ** -np.arange(1, dimensions)])
    return strides[:, None] * np.arange(nodes) % 1
