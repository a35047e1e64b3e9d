"""The percentile goal as an answer, for a stock with no curve to go by."""

import numpy as np
import pandas as pd

from broodline.advice import percentile_goal as method
from broodline.advice.standing import Standing
from broodline.assessment.answers import Answer
from broodline.project.files import Json
from broodline.project.text import number, percent
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.tables.stock.summaries import mean_harvest_rate
from broodline.words.names import fish

TITLE = "Escapement goal"


def answer(page: Page, rows: pd.DataFrame, counts: pd.Series, stated: Json, lead: str = "") -> None:
    """`rows` are the population's part of the fish table, and `stated` is the study's `goal`.

    `lead` says why no better goal is given.
    """
    rate, error = mean_harvest_rate(rows), stated.get("count_error")
    goal = method.percentile_goal(counts.to_numpy(float), rate, error == "low")
    row = {
        **vars(goal),
        "harvest_rate": rate,
        "count_error": error or "high",
        "reason": _reason(goal, rate, error),
    }
    page.assessment.add_table("percentile_goal", pd.DataFrame([row]).drop(columns="obstacle"))
    made = Answer("goal", TITLE, f"{lead} {row['reason']}".strip(), "No goal")
    if not error and goal.obstacle not in ("few_counts", "harvest"):
        page.assessment.assume(
            "The percentile goal takes the counts to be rough, as from the air or on foot. For a weir or a "
            "tower,"
            " add `goal: {count_error: low}`."
        )
    if goal.tier:
        made.title, made.figure = "Percentile goal", f"{fish(goal.lower)} to {fish(goal.upper)} spawners"
        made.bounds = {"lower": goal.lower, "upper": goal.upper}
        made.note = f"It assumes a harvest rate under {method.HIGHEST_RATE:.0%}." * bool(np.isnan(rate))
        made.picture = sketches.series(
            "spawners and the goal", counts.index, counts, [(goal.lower, goal.upper, plots.SKY)]
        )
    page.assessment.answer(made)


def _reason(goal: method.PercentileGoal, rate: float, error: str | None) -> str:
    contrast = f"the greatest count is {number(goal.contrast, 2)} times the least"
    if goal.obstacle == "few_counts":
        return f"A goal from the percentiles of past counts needs {method.FEWEST_COUNTS} of them above zero."
    if goal.obstacle == "harvest":
        return f"Past counts give no goal at a harvest rate as high as {percent(rate)}."
    if goal.obstacle:
        return (
            f"Past counts give no goal, because they are rough and {contrast}, which is too little contrast."
        )
    why = contrast if np.isfinite(goal.contrast) else "the counts range down to zero"
    why += {1: ", and the counts are rough", 2: ", and the counts are precise", 3: ""}[goal.tier]
    low, high = method.PERCENTILES[goal.tier]
    return (
        f"This is the {low}th to {high}th percentile of past counts."
        f" That is Alaska's tier {goal.tier}, because {why}."
    )


def check_against(page: Page, found: Standing) -> None:
    """Say where meeting a goal would not be enough."""
    goal, benchmarks = (
        page.assessment.answer_to("goal"),
        found.criteria.benchmarks if found.criteria else None,
    )
    notes = [goal.note]
    if goal.bounds and benchmarks and goal.bounds["lower"] < benchmarks[0]:
        notes.append(f"Its lower end is under the lower benchmark of {fish(benchmarks[0])}.")
    elif goal.bounds and page.assessment.answer_to("status").verdict == "red":
        notes.append("It is a goal for yield, and not for the recovery of a red stock.")
    if goal.bounds and found.hatchery_share() > 0.5:
        notes.append("It counts hatchery fish, which are most of the spawners.")
    goal.note = " ".join(filter(None, notes))
