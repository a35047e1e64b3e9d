"""The harvest rate that is advised. docs/advice.md has the trial behind it."""

from typing import Literal

import numpy as np

from broodline.advice.decisions.status import RapidStatus, Status
from broodline.draws import Draws

CAUTION = 0.25  # the chance that the rate is over the best one
LEAST_RATE = 0.02  # no fishery can be held to less


def advised_rate(
    best_rates: Draws, status: Status, is_under_lower: bool, threshold: float
) -> tuple[float, Literal["productivity", "lower_benchmark", "threshold"] | None]:
    """The rate and, if it is zero, why. `best_rates` are draws of U_MSY at a cautious productivity."""
    rate = float(np.quantile(best_rates, CAUTION))
    if rate < LEAST_RATE:
        return 0.0, "productivity"
    if isinstance(status, RapidStatus) and status.spawners < threshold:
        return 0.0, "threshold"
    if is_under_lower:
        return 0.0, "lower_benchmark"
    return rate, None
