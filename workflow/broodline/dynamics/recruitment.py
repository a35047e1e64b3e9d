"""Spawner-recruit curves and their reference points.

Where alpha is at most 1 a stock cannot replace itself. K is then zero or negative, and is left so;
no harvest is sustainable, so the other reference points are zero.
"""

import numpy as np
from scipy.special import lambertw

from broodline.draws import Draws

CURVES = {"ricker": 1, "beverton_holt": 2, "exponential": 3}  # as in stan/include/recruitment.stan
TITLES = {"ricker": "Ricker", "beverton_holt": "Beverton-Holt", "exponential": "exponential"}


def log_crowding(curve: str, density: Draws) -> Draws:
    """Log of the factor by which crowding divides production; density is beta times spawners."""
    if curve == "exponential":
        return np.zeros_like(density)
    return density if curve == "ricker" else np.log1p(density)


def recruits(curve: str, alpha: Draws, beta: Draws, spawners: Draws) -> Draws:
    return alpha * spawners * np.exp(-log_crowding(curve, beta * spawners))


def capacity(curve: str, alpha: Draws, beta: Draws) -> Draws:
    """K: the spawners that just replace themselves."""
    return (np.log(alpha) if curve == "ricker" else alpha - 1) / beta


def reference_points(curve: str, alpha: Draws, beta: Draws) -> dict[str, Draws]:
    viable = np.maximum(alpha, 1)
    if curve == "ricker":
        rate = np.where(alpha > 1, 1 - lambertw(np.e / viable).real, 0)
        spawners = rate / beta
    else:
        rate = 1 - viable**-0.5
        spawners = (np.sqrt(viable) - 1) / beta
    return {
        "K": capacity(curve, alpha, beta),
        "S_MSY": spawners,
        "MSY": spawners * rate / (1 - rate),
        "U_MSY": rate,
        "U_max": 1 - 1 / viable,
    }


def yield_profile(curve: str, alpha: Draws, beta: Draws, spawners: Draws, share: float) -> Draws:
    """For each escapement, the chance that it sustains at least this share of the maximum yield."""
    best = reference_points(curve, alpha, beta)["MSY"]
    surplus = recruits(curve, alpha, beta, spawners[:, None]) - spawners[:, None]
    return ((surplus >= share * best) & (best > 0)).mean(axis=1)


def overfishing_profile(limit: Draws, rates: Draws) -> Draws:
    """For each harvest rate, the chance that it is over the limit."""
    return (rates[:, None] > limit).mean(axis=1)
