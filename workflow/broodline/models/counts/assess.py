"""The answers of a study of counts alone."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.choose_goal import goal_from_counts
from broodline.advice.standing import Standing
from broodline.advice.stock_facts import StockFacts
from broodline.assessment import goal, populations
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.tables.stock.assumptions import Assumed, assumed

UNKNOWN_ORIGIN = (
    "The spawners are of unknown origin, so hatchery fish could hide a fall in wild ones. If some spawned,"
    " give `p_HOS`."
)


@dataclass
class Evidence:
    lone: Standing | None  # if the study has one population


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    def add_goal(own: Assessment, rows: pd.DataFrame, found: Standing) -> None:
        past = goal.PastCounts.of(rows, found.counts.total, analysis.study.get("goal", {}))
        facts = StockFacts.of(found, rows, analysis.study)
        goal.decide(own, goal_from_counts(facts, past.percentiles), found, past)
        if Assumed.NO_HATCHERY in assumed(rows):
            own.assume(UNKNOWN_ORIGIN, Assumed.NO_HATCHERY)

    return Evidence(populations.assess(assessment, analysis, analysis.data["fish"], False, add_goal))
