"""Which goal a stock is given: from its curve, from its past counts, or none."""

import numpy as np

from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import Goal, NoGoal, PercentileGoal, RangeGoal
from broodline.advice.goals import Profiles
from broodline.advice.percentile_goal import Percentiles
from broodline.draws import Draws


def goal_from_counts(percentiles: Percentiles, doubt: Doubt | None = None) -> PercentileGoal | NoGoal:
    if percentiles.obstacle:
        return NoGoal(percentiles.obstacle, doubt)
    return PercentileGoal(percentiles.lower, percentiles.upper, percentiles.tier, doubt)


def goal_from_fit(
    converged: bool, doubt: Doubt | None, s_msy: Draws, profiles: Profiles, percentiles: Percentiles
) -> Goal:
    """Past counts stand in for a curve that is not identified, unless it shows that there is no yield."""
    if not converged:
        return NoGoal("unconverged")
    if doubt and np.mean(s_msy == 0) > 0.5:
        return NoGoal("no_yield", doubt)
    if doubt:
        return goal_from_counts(percentiles, doubt)
    row = profiles.stated
    if np.isnan(row["lower"]):
        return NoGoal("standard_unmet")
    return RangeGoal(row["lower"], row["upper"], row["share"], row["chance"])
