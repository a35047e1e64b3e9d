"""Whether estimated spawners lie to one side of the counts.

A fit can explain such a gap as a large error of counting, and then pass every check of that error's size.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from broodline.draws import Draws

LEAST_RATIO = 1.1  # either way
LEVEL = 0.01  # of a two-sided t test, shared among a study's series


@dataclass
class CountBias:
    ratio: float  # of estimates to counts: the geometric mean over years
    years_that_side: int
    years: int


def count_bias(estimates: Draws, counts: Draws, level: float = LEVEL) -> CountBias | None:
    """How estimates (draw, year) lie against the counts above zero, if far and steadily to one side."""
    counted = counts > 0
    gaps = np.log(np.median(estimates[:, counted], axis=0) / counts[counted])
    if (n := len(gaps)) < 3:
        return None
    mean, noise = gaps.mean(), stdtrit(n - 1, 1 - level / 2) * gaps.std(ddof=1) / np.sqrt(n)
    if abs(mean) <= max(np.log(LEAST_RATIO), noise):
        return None
    return CountBias(float(np.exp(mean)), int((gaps * mean > 0).sum()), n)
