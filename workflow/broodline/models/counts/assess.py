"""The answers of a study of counts alone."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.choose_goal import goal_from_counts
from broodline.advice.standing import Standing
from broodline.assessment import goal, populations
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.tables.stock.assumptions import Assumed, assumed


@dataclass
class Evidence:
    lone: Standing | None  # if the study has one population


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    def add_goal(own: Assessment, rows: pd.DataFrame, found: Standing) -> None:
        past = goal.PastCounts.of(rows, found.counts.total, analysis.study.get("goal", {}))
        goal.decide(own, goal_from_counts(past.percentiles), found, past)
        if Assumed.NO_HATCHERY in assumed(rows):
            own.assume(
                "All spawners are taken to be wild. If some were not, give `p_HOS`.", Assumed.NO_HATCHERY
            )

    return Evidence(populations.assess(assessment, analysis, analysis.data["fish"], False, add_goal))
