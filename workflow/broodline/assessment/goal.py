"""An escapement goal, in words."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice import percentile_goal as method
from broodline.advice.decisions.goal import Goal, NoGoal, PercentileGoal, RangeGoal
from broodline.advice.goals import Profiles
from broodline.advice.standing import Standing
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.project.files import Json
from broodline.project.text import number, percent
from broodline.tables.stock.summaries import mean_harvest_rate
from broodline.words.doubts import DOUBTS
from broodline.words.names import fish

TITLE = "Escapement goal"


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
    if isinstance(goal, RangeGoal):
        text = f"In this range there is at least a {goal.chance:.0%} {_aim(goal.yield_share)}."
        made = Answer("goal", TITLE, text)
    elif isinstance(goal, NoGoal) and goal.reason == "unconverged":
        made = Answer("goal", TITLE, UNCONVERGED, NO_ANSWER)
    elif isinstance(goal, NoGoal) and goal.reason == "no_yield":
        made = Answer("goal", TITLE, "The stock probably sustains no yield at any escapement.", "No goal")
    elif isinstance(goal, NoGoal) and goal.reason == "standard_unmet":
        assert profiles
        row = profiles.stated
        text = (
            f"No escapement has a {row['chance']:.0%} {_aim(row['share'])}: the best has"
            f" {percent(row['best_chance'])}."
        )
        made = Answer("goal", TITLE, text, "No goal")
    else:
        made = _from_counts(assessment, goal, past)
    if not isinstance(goal, NoGoal):
        made.figure = f"{span(goal.lower, goal.upper)} spawners"
        made.bounds = {"lower": goal.lower, "upper": goal.upper}
        made.note = " ".join(filter(None, [made.note, *_shortfalls(goal, standing)]))
    assessment.answer(made)


def _aim(share: float) -> str:
    return f"chance of {share:.0%} of the maximum yield"


def _from_counts(assessment: Assessment, goal: PercentileGoal | NoGoal, past: PastCounts) -> Answer:
    found, reason = past.percentiles, _reason(past.percentiles, past.harvest_rate)
    row = {
        **vars(found),
        "harvest_rate": past.harvest_rate,
        "count_error": past.count_error or "high",
        "reason": reason,
    }
    assessment.add_table("percentile_goal", pd.DataFrame([row]).drop(columns="obstacle"))
    if not past.count_error and found.obstacle not in ("few_counts", "harvest"):
        assessment.assume(
            "The percentile goal takes the counts to be rough, as from the air or on foot. For a weir or a"
            " tower, add `goal: {count_error: low}`."
        )
    text = f"The curve gives no goal, because {DOUBTS[goal.doubt]}. {reason}" if goal.doubt else reason
    if isinstance(goal, NoGoal):
        return Answer("goal", TITLE, text, "No goal")
    made = Answer("goal", "Percentile goal", text)
    if np.isnan(past.harvest_rate):
        made.note = f"It assumes a harvest rate under {method.HIGHEST_RATE:.0%}."
    return made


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


def _shortfalls(goal: RangeGoal | PercentileGoal, standing: Standing) -> list[str]:
    """Where meeting a goal would not be enough."""
    notes, benchmarks = [], standing.criteria.benchmarks if standing.criteria else None
    if benchmarks and goal.lower < benchmarks[0]:
        notes.append(f"Its lower end is under the lower benchmark of {fish(benchmarks[0])}.")
    elif standing.status().zone == "red":
        notes.append("It is a goal for yield, and not for the recovery of a red stock.")
    if standing.hatchery_share() > 0.5:
        notes.append("It counts hatchery fish, which are most of the spawners.")
    return notes


def judge_present(profiles: Profiles, present: Draws) -> Answer:
    chances = profiles.chances_over(*present)
    if min(chances) >= profiles.stated["chance"]:
        verdict = "meets the standard"
    elif max(chances) >= profiles.stated["chance"]:
        verdict = "meets the standard only in part"
    else:
        verdict = "misses the standard"
    ends, odds = (" to ".join(dict.fromkeys(x)) for x in (map(fish, present), map(percent, chances)))
    return Answer(
        "present_goal",
        "Present goal",
        f"The present goal of {ends} {verdict}: its chance of that yield is {odds}. At {fish(present[0])}"
        f" spawners the chance of overfishing is {percent(profiles.chance('overfishing', present)[0])}.",
        bounds={"lower": present[0], "upper": present[1]},
    )
