"""The years in which a covariate was not measured: how many are allowed, and what the others say of them."""

from collections.abc import Iterable

import numpy as np
from scipy.special import softmax

from broodline.draws import Draws

FEWEST_MEASURED = 6
AUTOCORRELATIONS = np.linspace(-0.95, 0.95, 39)
ALIKE = 0.6  # a correlation over which another population's series helps to fill a gap
LEAST_SCATTER = 0.05  # in SDs, about the others' series
SPREAD_WORTH = 3  # years: the weight of the prior on a covariate's variance


def can_estimate(family: str) -> bool:
    return family == "spawner_recruit"


def fewest_measured(n_years: int) -> int:
    """Of so many brood years, where the rest are to be estimated."""
    return max(FEWEST_MEASURED, (n_years + 1) // 2)


def given_measured(series: Draws) -> tuple[Draws, Draws]:
    """The mean and covariance of the NaN years of a standardised series, given its other years.

    The series is taken as AR(1). Its level, its variance and its autocorrelation are all averaged over, so a
    short record gives wider gaps. Their priors are normal, scaled inverse chi-square and Beta(2, 2).
    """
    is_gap, steps = np.isnan(series), np.arange(len(series))
    known, n = series[~is_gap], int((~is_gap).sum())
    joint = 1 + AUTOCORRELATIONS[:, None, None] ** np.abs(steps[:, None] - steps)  # the 1 is the level's
    among, across = joint[:, ~is_gap][:, :, ~is_gap], joint[:, ~is_gap][:, :, is_gap]
    precision = np.linalg.inv(among)
    squares = SPREAD_WORTH + precision @ known @ known
    weights = softmax(
        np.log1p(-(AUTOCORRELATIONS**2))
        - np.linalg.slogdet(among)[1] / 2
        - (SPREAD_WORTH + n) / 2 * np.log(squares)
    )
    slopes = precision @ across
    means, left = known @ slopes, joint[:, is_gap][:, :, is_gap] - across.transpose(0, 2, 1) @ slopes
    mean, variances = weights @ means, squares / (SPREAD_WORTH + n - 2)
    within = np.tensordot(weights * variances, left, 1)
    return mean, within + (weights * (means - mean).T) @ (means - mean)


def neighbours(series: Draws, others: Iterable[Draws]) -> Draws:
    """Each year's mean of the other populations' series that move with this one, or else NaN.

    They are standardised first, and the closer ones count for more.
    """
    total, weights = np.zeros((2, len(series)))
    for other in others:
        both = np.isfinite(series + other)
        if both.sum() < FEWEST_MEASURED or not (np.ptp(series[both]) and np.ptp(other[both])):
            continue
        if (r := np.corrcoef(series[both], other[both])[0, 1]) > ALIKE:
            weight = r**2 / max(1 - r**2, LEAST_SCATTER**2)
            total += weight * np.nan_to_num((other - np.nanmean(other)) / np.nanstd(other))
            weights += weight * np.isfinite(other)
    return total / np.where(weights > 0, weights, np.nan)


def given_neighbours(series: Draws, guide: Draws) -> tuple[Draws, Draws]:
    """As `given_measured`, with a regression on the `guide` from `neighbours` in the years that have one.

    Were a gap taken as unrelated to what the neighbours met that year, a slope would be drawn toward zero.
    """
    mean, covariance = given_measured(series)
    is_gap, both = np.isnan(series), np.isfinite(series + guide)
    guided = np.isfinite(guide[is_gap])
    if not guided.any():
        return mean, covariance
    x, y = guide - guide[both].mean(), series - series[both].mean()
    slope = x[both] @ y[both] / (x[both] @ x[both])
    left, at = y - slope * x, x[is_gap][guided]
    scatter = max(float(np.sqrt(left[both] @ left[both] / (both.sum() - 2))), LEAST_SCATTER)
    left_mean, left_covariance = given_measured(left / scatter)
    wanted = (is_gap & np.isfinite(guide))[~both]
    mean[guided] = series[both].mean() + slope * at + scatter * left_mean[wanted]
    covariance[guided], covariance[:, guided] = 0, 0
    of_slope = np.outer(at, at) / (x[both] @ x[both])
    covariance[np.ix_(guided, guided)] = scatter**2 * (left_covariance[np.ix_(wanted, wanted)] + of_slope)
    return mean, covariance
