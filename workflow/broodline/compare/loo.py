"""Leave-one-out estimates from pointwise log likelihoods, (chain, draw, point)."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import logsumexp

from broodline.compare.convergence import diagnose
from broodline.draws import Draws, Posterior

HIGH_K = 0.7
STRETCHES = 10
POINTS_AT_ONCE = 200  # so that a large pool's working arrays stay small


@dataclass
class Estimate:
    elpd: Draws
    k: Draws
    influence: Draws  # (chain, draw, point): each draw's first-order part in the error of elpd


def smooth(log_ratios: Draws, efficiency: float = 1) -> tuple[Draws, float]:
    """Pareto-smoothed log weights, and k; infinite if no tail can be fitted."""
    from arviz_stats.base import array_stats

    log_weights = log_ratios - log_ratios.max()
    if np.mean(log_weights > -1e-9) > 0.2:  # equal weights need no smoothing
        return log_weights, 0.0
    with np.errstate(all="ignore"), contextlib.suppress(ValueError):
        n = len(log_ratios)
        # The tail's length is rounded up, as in R's loo. ArviZ would round it down.
        tail = np.ceil(min(n / 5, 3 * np.sqrt(n / efficiency)))
        smoothed, k = array_stats.psislw(-log_weights, 9 * n / (tail + 0.5) ** 2)
        if np.isfinite(k) and not np.isnan(smoothed).any():
            return smoothed - smoothed.max(), float(k)
    return log_weights, np.inf


def relative_efficiency(log_likelihood: Draws) -> Draws:
    """Effective draws of each point's likelihood, as a share of all draws. It sets the tail's length."""
    from arviz_stats.base import array_stats

    values = np.exp(log_likelihood - log_likelihood.max(axis=(0, 1)))
    with np.errstate(all="ignore"):
        shares = array_stats.ess(values, chain_axis=0, draw_axis=1, method="mean", relative=True)
    return np.where(np.isfinite(shares) & (shares > 0), shares, 1)


def psis(log_likelihood: Draws) -> Estimate:
    """Pareto-smoothed importance sampling (Vehtari et al. 2024)."""
    n = log_likelihood.shape[-1]
    found = Estimate(np.empty(n), np.empty(n), np.empty(log_likelihood.shape))
    for first in range(0, n, POINTS_AT_ONCE):
        some = slice(first, first + POINTS_AT_ONCE)
        found.elpd[some], found.k[some], found.influence[..., some] = _psis(log_likelihood[..., some])
    return found


def _psis(log_likelihood: Draws) -> tuple[Draws, Draws, Draws]:
    values = log_likelihood.reshape(-1, log_likelihood.shape[-1]).T
    smoothed = map(smooth, -values, relative_efficiency(log_likelihood))
    log_weights, k = (np.array(part) for part in zip(*smoothed, strict=True))
    log_weights -= logsumexp(log_weights, axis=1, keepdims=True)
    elpd = logsumexp(log_weights + values, axis=1)
    influence = values.shape[1] * (np.exp(log_weights + values - elpd[:, None]) - np.exp(log_weights))
    return elpd, k, influence.T.reshape(log_likelihood.shape)


def log_mean(log_likelihood: Draws) -> Draws:
    """The log predictive density of each point, over all draws."""
    top = log_likelihood.max(axis=(0, 1)).clip(-1e300)
    with np.errstate(divide="ignore"):
        return top + np.log(
            sum(np.exp(chain - top).mean(axis=0) for chain in log_likelihood) / len(log_likelihood)
        )


def held_out(log_likelihood: Draws) -> tuple[Draws, float]:
    """The elpd of points that a fit did not see, and the Monte Carlo error of their sum.

    Far in the tail of a prediction, one draw makes the score. The usual error of a mean then stops at about
    1, however much the score would move with another seed, and the jackknife's is the greater.
    """
    elpd, draws = log_mean(log_likelihood), {"y": np.concatenate(list(log_likelihood))}
    usual = monte_carlo_error(np.exp(log_likelihood - elpd))
    return elpd, max(usual, jackknife(itemgetter("y"), draws)[1])


def jackknife(log_likelihood: Callable[[Posterior], Any], draws: Posterior) -> tuple[Draws, float]:
    """As `held_out`, for a log likelihood (draw, point) that rests on all the draws together.

    The error is from scoring again without each of several long stretches of the chains. So it shows how
    far a point in the tail of its prediction leans on that prediction's spread, and allows for slow mixing.
    """

    def elpd(kept: np.ndarray) -> Draws:
        return log_mean(log_likelihood({name: x[kept] for name, x in draws.items()})[None])

    size = len(next(iter(draws.values())))
    stretch = np.arange(size) * STRETCHES // size
    totals = [elpd(stretch != k).sum() for k in range(STRETCHES)]
    return elpd(np.arange(size)), float(np.sqrt(STRETCHES - 1) * np.std(totals))


def monte_carlo_error(influence: Draws) -> float:
    """Of elpd summed over points, allowing for autocorrelation and for the draws that they share."""
    total = influence.sum(axis=-1)
    return float(diagnose(total[..., None]).mcse_mean[0]) if np.ptp(total) > 0 else 0.0


def fold_points(points: pd.DataFrame, fold: int, folds: int) -> list[int]:
    """One fold. A population's observations in a year stay together, and neighbours are kept apart."""
    place = pd.factorize(points["pop"], sort=True)[0] if "pop" in points else 0
    years = pd.factorize(points["year"], sort=True)[0]
    return np.flatnonzero((years + place) % folds == fold).tolist()


def batches(points: pd.DataFrame, most: int) -> list[list[int]]:
    """The points that are not `reliable`, shared among so many refits, with those of a year dealt apart.

    There are none if a refit would lose over a fifth of the data, which is no longer like leaving one out.
    """
    order = points[~points["reliable"]].sort_values("year", kind="stable").index
    if len(order) > most * max(len(points) // 5, 1):
        return []
    return [sorted(map(int, order[k::most])) for k in range(min(most, len(order)))]
