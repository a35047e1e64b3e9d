"""An escapement goal, in words."""

from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from broodline.advice import percentile_goal as method
from broodline.advice.decisions.goal import (
    Floor,
    Goal,
    LeastBest,
    NoGoal,
    Obstacle,
    PercentileGoal,
    RangeGoal,
    Rebuild,
)
from broodline.advice.goals import Profiles
from broodline.advice.standing import Standing
from broodline.advice.stock_facts import FEWEST_FISH
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED
from broodline.assessment.record import Assessment
from broodline.project.files import Json
from broodline.project.text import number, percent
from broodline.tables.stock.summaries import mean_harvest_rate
from broodline.words.doubts import DOUBTS
from broodline.words.names import fish

TITLE = "Escapement goal"
FLOORS: dict[Floor, str] = {
    "lower_benchmark": "the lower benchmark",
    "red_limit": "the limit under which a population is red",
    "threshold": "the threshold of quasi-extinction",
    "least_count": "the least count ever made",
    "fewest_fish": f"{FEWEST_FISH} fish",
}
RED = "The stock's latest status is red, so it gets no goal for yield."
UNFIT_COUNTS = {
    "collapsed": (
        "Past counts give no goal, because the stock has collapsed to under a tenth of the level of its best"
        " decade. It needs to be rebuilt."
    ),
    "hatchery": "Past counts give no goal, because most of the spawners are hatchery fish.",
}


@dataclass(frozen=True)
class PastCounts:
    """What the percentile method makes of a stock."""

    percentiles: method.Percentiles
    harvest_rate: float  # the mean, or NaN if the table has none
    count_error: str | None  # as the study states it

    @classmethod
    def of(cls, rows: pd.DataFrame, counts: pd.Series, stated: Json) -> "PastCounts":
        """`rows` are the population's part of the fish table, and `stated` is the study's `goal`."""
        rate, error = mean_harvest_rate(rows), stated.get("count_error")
        return cls(method.percentile_goal(counts.to_numpy(float), rate, error == "low"), rate, error)


def span(lower: float, upper: float) -> str:
    return f"{fish(lower)} to {fish(upper)}" if np.isfinite(upper) else f"{fish(lower)} or more"


def decide(
    assessment: Assessment, goal: Goal, standing: Standing, past: PastCounts, profiles: Profiles | None = None
) -> None:
    """Keep the goal, and add its answer. Only a fitted stock has `profiles`."""
    assessment.goal = goal
    if isinstance(goal, Rebuild):
        made = Answer("goal", TITLE, _rebuilding(goal, standing), "Rebuild first")
        if not profiles:
            _tabulate(assessment, past, method.Percentiles(past.percentiles.contrast), RED)
    elif isinstance(goal, RangeGoal):
        made = Answer("goal", TITLE, _range(goal))
    elif isinstance(goal, PercentileGoal) or goal.reason in get_args(Obstacle):
        made = _from_counts(assessment, goal, past)
    elif goal.reason == "unconverged":
        made = Answer("goal", TITLE, UNCONVERGED, NO_ANSWER)
    else:
        made = Answer("goal", TITLE, _why_none(goal, profiles), "No goal")
    if isinstance(goal, NoGoal) and goal.least:
        made.note = _least(goal.least, goal.reason == "overfished")
    if isinstance(goal, RangeGoal | PercentileGoal):
        made.figure = f"{span(goal.lower, goal.upper)} spawners"
        made.bounds = {"lower": goal.lower, "upper": goal.upper}
        made.note = " ".join(filter(None, [made.note, *_notes(goal, standing)]))
    assessment.answer(made)


def _aim(share: float) -> str:
    return f"chance of {share:.0%} of the maximum yield"


def _range(goal: RangeGoal) -> str:
    if goal.floor and np.isinf(goal.upper):
        return f"Fewer spawners may yield as much, but a goal never begins under {FLOORS[goal.floor]}."
    text = f"In this range there is at least a {goal.chance:.0%} {_aim(goal.yield_share)}."
    return f"{text} Its lower end was raised to {FLOORS[goal.floor]}." if goal.floor else text


def _why_none(goal: NoGoal, profiles: Profiles | None) -> str:
    if goal.reason == "no_yield":
        return "The stock probably sustains no yield at any escapement."
    if goal.reason == "overfished":
        return (
            "So much of each run has been taken that the stock may never have been seen crowded. A goal from"
            " its curve or from its past counts could be far too low."
        )
    assert profiles
    row = profiles.stated
    return (
        f"No escapement has a {row['chance']:.0%} {_aim(row['share'])}: the best has"
        f" {percent(row['best_chance'])}."
    )


def _least(least: LeastBest, overfished: bool) -> str:
    lead = f"The most yield very likely takes at least {fish(least.spawners)} spawners, and perhaps far more."
    if least.is_under_way:
        return f"{lead} The latest escapements were large enough to test that, once their broods are back."
    test = f"A generation of escapements over {fish(least.test)} would test that"
    return f"{lead} {test}, and rebuild the stock if it needs it." if overfished else f"{lead} {test}."


def _rebuilding(goal: Rebuild, standing: Standing) -> str:
    if goal.target is None:
        return f"{RED} It first needs its fall to stop, and its spawners to increase."
    is_dominant = standing.criteria and standing.criteria.cyclic and standing.is_under_lower
    when = "in its dominant year" if is_dominant else "as the geometric mean of a generation"
    lead = f"{RED} To leave red, it needs {fish(goal.target)} {standing.counts.noun} {when}."
    if goal.is_beyond_record:
        return f"{lead} No count has been that high, so closing the fishery may well not be enough."
    if goal.chance is None or goal.productivity is None:
        return lead
    if goal.chance >= 0.5:
        return f"{lead} If every fish spawned, the chance of reaching that is {percent(goal.chance)}."
    return (
        f"{lead} Closing the fishery would probably not be enough: to stay at that size it needs"
        f" {number(max(goal.productivity, 1.1), 2)} times its recent productivity."
    )


def _from_counts(assessment: Assessment, goal: PercentileGoal | NoGoal, past: PastCounts) -> Answer:
    found = past.percentiles
    if isinstance(goal, NoGoal) and goal.reason in UNFIT_COUNTS:
        found, reason = method.Percentiles(found.contrast), UNFIT_COUNTS[goal.reason]
    else:
        reason = _reason(found, past.harvest_rate)
    _tabulate(assessment, past, found, reason)
    if not past.count_error and (found.tier or found.obstacle == "contrast"):
        assessment.assume(
            "The percentile goal takes the counts to be rough, as from the air or on foot.",
            for_analyst="For a weir or a tower, add `goal: {count_error: low}`.",
        )
    text = f"The curve gives no goal, because {DOUBTS[goal.doubt]}. {reason}" if goal.doubt else reason
    if isinstance(goal, NoGoal):
        return Answer("goal", TITLE, text, "No goal")
    if goal.floor:
        text += f" Its lower end was raised to {FLOORS[goal.floor]}."
    made = Answer("goal", "Percentile goal", text)
    if np.isnan(past.harvest_rate):
        made.note = f"It assumes a harvest rate under {method.HIGHEST_RATE:.0%}."
    return made


def _tabulate(assessment: Assessment, past: PastCounts, found: method.Percentiles, reason: str) -> None:
    row = {
        **vars(found),
        "harvest_rate": past.harvest_rate,
        "count_error": past.count_error or "high",
        "reason": reason,
    }
    assessment.add_table("percentile_goal", pd.DataFrame([row]).drop(columns="obstacle"))


def _reason(found: method.Percentiles, rate: float) -> str:
    contrast = f"the greatest count is {number(found.contrast, 2)} times the least"
    if found.obstacle == "few_counts":
        return f"A goal from the percentiles of past counts needs {method.FEWEST_COUNTS} of them above zero."
    if found.obstacle == "harvest":
        return f"Past counts give no goal at a harvest rate as high as {percent(rate)}."
    if found.obstacle:
        return (
            f"Past counts give no goal, because they are rough and {contrast}, which is too little contrast."
        )
    why = contrast if np.isfinite(found.contrast) else "the counts range down to zero"
    why += {1: ", and the counts are rough", 2: ", and the counts are precise", 3: ""}[found.tier]
    low, high = method.PERCENTILES[found.tier]
    return (
        f"This is the {low}th to {high}th percentile of past counts."
        f" That is Alaska's tier {found.tier}, because {why}."
    )


def _notes(goal: RangeGoal | PercentileGoal, standing: Standing) -> list[str]:
    notes = []
    if goal.closes_fishery:
        aim = "the middle of this goal" if np.isfinite(goal.upper) else "this goal"
        notes.append(f"At recent productivity, aiming at {aim} would close the fishery in most years.")
    if standing.hatchery_share() > 0.5:
        notes.append("It counts hatchery fish, which are most of the spawners.")
    return notes
