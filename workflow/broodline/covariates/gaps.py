"""The years in which a covariate was not measured: how many are allowed, and what the others say of them."""

import numpy as np
from scipy.special import softmax

from broodline.draws import Draws

FEWEST_MEASURED = 6
AUTOCORRELATIONS = np.linspace(-0.95, 0.95, 39)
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
