"""What a curved response shows: the change on each side of the mean, and any best value."""

import numpy as np

from broodline.draws import Draws

SURE = 0.975  # of a peak, so that the 95% interval of the best value is inside the data
FEWEST_BEYOND = 3  # broods on each side of a peak, since one odd year can bend a curve


def response(slope: Draws, bend: Draws, z: Draws) -> Draws:
    """(draw, z): log recruits at standardised values, less those at the mean."""
    return np.outer(slope, z) + np.outer(bend, z**2)


def best_values(slope: Draws, bend: Draws, fitted_z: Draws) -> Draws | None:
    """Each draw's best standardised value within the data, if they show a rise and then a fall."""
    z = np.sort(fitted_z[np.isfinite(fitted_z)])
    if len(z) < 2 * FEWEST_BEYOND:
        return None
    low, high = z[FEWEST_BEYOND - 1], z[-FEWEST_BEYOND]
    if np.mean((slope + 2 * bend * low > 0) & (slope + 2 * bend * high < 0)) < SURE:
        return None
    ends = z[[0, -1]]
    better_end = ends[response(slope, bend, ends).argmax(axis=1)]
    return np.clip(np.divide(-slope, 2 * bend, out=better_end, where=bend < 0), *ends)
