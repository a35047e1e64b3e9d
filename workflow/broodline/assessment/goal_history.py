"""How often a stock's past goals were met."""

import pandas as pd

from broodline.advice.goal_history import attainment
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.project.files import Json
from broodline.project.text import count


def assess(assessment: Assessment, goal: Json, spawners: pd.Series) -> None:
    if (table := attainment(goal, spawners)).empty:
        return
    assessment.add_table("goal_history", table)
    if years := int(table["years"].sum()):
        assessment.add_finding(
            f"The goal of the day was met in {table['met'].sum()} of {count(years, 'counted year')}. Spawners"
            f" were over its upper end in {table['over'].sum()} of them.",
            Rank.IMPORTANT,
        )
