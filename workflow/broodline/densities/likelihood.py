"""Observation densities that the families share."""

import numpy as np
from scipy.special import gammaln, log_ndtr

from broodline.draws import Draws


def normal_likelihood(observed: Draws | float, mean: Draws, sd: Draws, below: bool = False) -> Draws:
    """The log density of an observation, or the log probability of being `below` it."""
    z = (observed - mean) / sd
    return log_ndtr(z) if below else -0.5 * z**2 - np.log(sd * np.sqrt(2 * np.pi))


def multinomial_likelihood(aged: Draws, log_shares: Draws) -> Draws:
    """Ages are on the first axis."""
    return gammaln(aged.sum() + 1) - gammaln(aged + 1).sum() + np.tensordot(aged, log_shares, 1)


def dirichlet_multinomial_likelihood(aged: Draws, weights: Draws) -> Draws:
    """Ages are on the first axis; the weights are their shares times a precision."""
    counts, total = aged.reshape(-1, *[1] * (weights.ndim - 1)), weights.sum(axis=0)
    orderings = gammaln(aged.sum() + 1) - gammaln(aged + 1).sum()
    by_age = (gammaln(weights + counts) - gammaln(weights)).sum(axis=0)
    return orderings + by_age + gammaln(total) - gammaln(total + aged.sum())


def log_positive(values: Draws) -> Draws:
    """A logarithm for amounts that may have underflowed to zero, as a very rare age can."""
    return np.log(np.maximum(values, 1e-300))
