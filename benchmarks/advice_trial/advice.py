"""What a stock was told, and what it would be told by the reference points alone."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.decisions.goal import NoGoal, PercentileGoal, RangeGoal
from broodline.advice.decisions.status import RapidStatus
from broodline.advice.goals import why_unidentified
from broodline.advice.percentile_goal import percentile_goal
from broodline.assessment import saving
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from broodline.tables.stock.summaries import mean_harvest_rate

GREEN_BY_CANADA = ("over_upper", "long_rise", "unsure", "falling", "overfished", "collapsed")


@dataclass(frozen=True)
class Advice:
    """A number that was not given is NaN."""

    rate: float
    lower: float
    upper: float
    is_green: bool
    least_best: float = np.nan


def advised(folder: Folder) -> Advice:
    found = saving.load(folder)
    goal, rate = found.goal, found.harvest.rate if found.harvest else np.nan
    is_green = isinstance(found.status, RapidStatus) and found.status.zone == "green"
    if isinstance(goal, RangeGoal | PercentileGoal):
        return Advice(rate, goal.lower, goal.upper, is_green)
    least = goal.least.spawners if isinstance(goal, NoGoal) and goal.least else np.nan
    return Advice(rate, np.nan, np.nan, is_green, least)


def unguarded(folder: Folder) -> Advice:
    """U_MSY, the range for yield or else the percentile goal, and the colour at the median benchmarks."""
    found, fish = saving.load(folder), Analysis(folder).data["fish"]
    is_green = isinstance(found.status, RapidStatus) and found.status.rule in GREEN_BY_CANADA
    if not found.harvest:
        return Advice(np.nan, np.nan, np.nan, is_green)
    s_msy = found.tables["reference_point_draws"]["S_MSY"].to_numpy()
    if why_unidentified(s_msy, found.tables["brood_table"]["spawners"].to_numpy()):
        goal = percentile_goal(fish["S_obs"].to_numpy(float), mean_harvest_rate(fish), False)
        lower, upper = goal.lower, goal.upper
    else:
        lower, upper = found.tables["goals"].query("stated")[["lower", "upper"]].iloc[0]
    return Advice(found.harvest.U_MSY["median"], lower, upper, is_green)
