"""Alaska's percentile goal, for a stock that has counts but no curve. docs/status.md has the tiers."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.decisions.goal import Obstacle
from broodline.draws import Draws

FEWEST_COUNTS = 10
HIGHEST_RATE = 0.4
HIGH_CONTRAST, LOW_CONTRAST = 8, 4
PERCENTILES = {1: (20, 60), 2: (15, 65), 3: (5, 65)}  # by tier


@dataclass(frozen=True)
class Percentiles:
    contrast: float  # the greatest count over the least
    tier: int = 0  # none where the method is not advised
    lower: float = np.nan
    upper: float = np.nan
    obstacle: Obstacle | None = None


def percentile_goal(counts: Draws, harvest_rate: float, precise: bool) -> Percentiles:
    """`harvest_rate` is the mean, or NaN if unknown. Counts are `precise` if from a weir or a tower."""
    counts = counts[np.isfinite(counts)]
    if (counts > 0).sum() < FEWEST_COUNTS:
        return Percentiles(np.nan, obstacle="few_counts")
    contrast = float(counts.max() / counts.min()) if counts.min() else np.inf
    if harvest_rate > HIGHEST_RATE:
        return Percentiles(contrast, obstacle="harvest")
    if contrast < LOW_CONTRAST and not precise:
        return Percentiles(contrast, obstacle="contrast")
    tier = 3 if contrast <= HIGH_CONTRAST else 2 if precise else 1
    lower, upper = map(float, np.percentile(counts, PERCENTILES[tier]))
    return Percentiles(contrast, tier, lower, upper)
