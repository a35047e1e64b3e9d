"""Recent productivity against the long run."""

import numpy as np

from broodline.draws import Draws

SHORTEST_REGIME = 10  # broods; a shorter spell of good or bad years is not a level to manage by
DEPARTS = 1.1  # recent productivity is worth stating if it is this far from the long run, either way


def latest_regime(effects: Draws) -> int:
    """The index at which a series of year effects is best split into two levels, by least squares."""
    n = len(effects)
    least = max(min(SHORTEST_REGIME, n // 2), 1)
    return min(
        range(least, max(n - least, least) + 1),
        key=lambda k: sum(len(part) * part.var() for part in np.split(effects, [k]) if len(part)),
    )


def departs(recent_alpha: Draws, alpha: Draws) -> bool:
    return bool(abs(np.log(np.median(recent_alpha) / np.median(alpha))) >= np.log(DEPARTS))
