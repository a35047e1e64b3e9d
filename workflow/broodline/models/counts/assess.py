"""The answers of a study of counts alone."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice import goal_history
from broodline.advice.choose_goal import goal_from_counts
from broodline.advice.judge_goal import judge
from broodline.advice.standing import Standing, name_of
from broodline.advice.stock_facts import StockFacts
from broodline.assessment import goal, populations, stated_goals
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.stated_goals import of_population
from broodline.tables.stock import fish_columns
from broodline.tables.stock.assumptions import Assumed, assumed

UNKNOWN_ORIGIN = "The spawners are of unknown origin, so hatchery fish could hide a fall in wild ones."


@dataclass
class Evidence:
    lone: Standing | None  # if the study has one population


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    everyone = list(fish_columns.populations(analysis.data["fish"]))

    def add_goal(own: Assessment, rows: pd.DataFrame, found: Standing) -> None:
        past = goal.PastCounts.of(rows, found.counts.total, analysis.study.get("goal", {}))
        facts = StockFacts.of(found, rows, analysis.study)
        goal.decide(own, goal_from_counts(facts, past.percentiles), found, past)
        stated = goal_history.stated_goals(
            of_population(analysis.inputs["study"].get("goal", {}), name_of(rows), everyone)
        )
        judged = [judge(kind, ends, facts, found.counts.total, None) for kind, ends in stated.items()]
        stated_goals.decide(own, judged, facts.is_red)
        if Assumed.NO_HATCHERY in assumed(rows):
            own.assume(UNKNOWN_ORIGIN, Assumed.NO_HATCHERY, for_analyst="If some spawned, give `p_HOS`.")

    return Evidence(populations.assess(assessment, analysis, analysis.data["fish"], False, add_goal))
