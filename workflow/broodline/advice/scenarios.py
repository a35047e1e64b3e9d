"""How a scenario differs from the baseline, and whether the data reach as far as it does."""

from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws

FAR = 0.5  # SDs of a covariate, beyond the range that was fitted
MOST_BEYOND = 0.1  # the share of years that may be so far out, if the response is curved
NO_FISH = 1e-6  # fewer than these count alike, so that a ratio of two empty rivers is 1


@dataclass(frozen=True)
class Outside:
    """A covariate that a scenario takes far from the data. The figures are in its natural units."""

    covariate: str
    usual: float  # under the scenario
    lowest: float  # of the fitted years
    highest: float
    units: str
    is_extreme: bool = False  # `usual` is then the furthest year's, since the mean is within reach


def is_far(fitted: Draws, changed: Draws) -> bool:
    """A single year may pass the record, as one always could. It is the mean of them that may not."""
    margin = FAR * fitted.std(ddof=1)
    return not fitted.min() - margin <= changed.mean() <= fitted.max() + margin


def furthest_year(fitted: Draws, changed: Draws) -> float | None:
    """The value furthest out, if too many are far. A fitted curve bends ever faster beyond the data."""
    beyond = np.maximum(fitted.min() - changed, changed - fitted.max()) / fitted.std(ddof=1)
    return float(changed[beyond.argmax()]) if np.mean(beyond > FAR) > MOST_BEYOND else None


def log_ratios(baseline: Draws, changed: Draws) -> Draws:
    """Future by future."""
    return np.log(np.maximum(changed, NO_FISH) / np.maximum(baseline, NO_FISH))
