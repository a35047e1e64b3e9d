"""How productivity varies: recent years against the long run, and a mean year against a median one."""

import numpy as np

from broodline.draws import Draws, Posterior

SHORTEST_REGIME = 10  # broods; a shorter spell of good or bad years is not a level to manage by
MOST_VARIANCE = 20  # a draw with phi next to 1 would overflow
DEPARTS = 1.1  # recent productivity is worth stating if it is this far from the long run, either way
RECENT_SPELLS = (5, 10)  # broods
MOSTLY_BACK = 2 / 3  # of a brood's fish, for its strength to be known


def recent_shift(departures: Draws) -> Draws:
    """Of log productivity: the mean of the last ten broods' `departures` from the curve, or none if it is up.

    A stock is not planned for as if a run of good years would last.
    """
    return np.minimum(departures[:, -max(RECENT_SPELLS) :].mean(axis=1), 0)


def cautious_shift(departures: Draws) -> Draws:
    """In each draw, the least of the long run, the last ten broods and the last five."""
    return np.minimum(recent_shift(departures), departures[:, -min(RECENT_SPELLS) :].mean(axis=1))


def latest_regime(effects: Draws) -> int:
    """The index at which a series of year effects is best split into two levels, by least squares."""
    n = len(effects)
    least = max(min(SHORTEST_REGIME, n // 2), 1)
    return min(
        range(least, max(n - least, least) + 1),
        key=lambda k: sum(len(part) * part.var() for part in np.split(effects, [k]) if len(part)),
    )


def departs(recent_alpha: float, alpha: float) -> bool:
    return bool(abs(np.log(recent_alpha / alpha)) >= np.log(DEPARTS))


def shared_part(draws: Posterior) -> Draws:
    """The year effects' share of the long-run variance of a pooled population's log recruits."""
    common = (draws["sigma_year"] ** 2 + draws.get("sigma_group_year", 0) ** 2) / (1 - draws["rho_year"] ** 2)
    own = (draws["sigma_process"] ** 2).mean(axis=1) / (1 - draws.get("phi", 0) ** 2)
    return common / (common + own)


def variance(errors: str, draws: Posterior) -> Draws:
    """Of log recruits about the curve, in the long run."""
    phi = draws.get("phi", 0)
    own = draws["sigma_process"] ** 2 * (1 + phi**2 if errors == "ma1" else 1 / (1 - phi**2))
    return np.minimum(
        own + draws.get("sigma_year", 0) ** 2 / (1 - draws.get("rho_year", 0) ** 2), MOST_VARIANCE
    )


def mean_correction(errors: str, draws: Posterior) -> Draws:
    """What turns the log recruits of a median year into the log of mean recruits."""
    return variance(errors, draws) / 2
