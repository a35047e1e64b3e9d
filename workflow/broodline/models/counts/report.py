"""The report of a study of counts alone."""

import pandas as pd

from broodline.advice.standing import Standing
from broodline.outputs.analysis import Analysis
from broodline.report import percentile_goal, populations
from broodline.report.page import Page
from broodline.tables.stock.assumptions import NO_HATCHERY, assumed


def present(page: Page, analysis: Analysis) -> None:
    def goal(own: Page, rows: pd.DataFrame, found: Standing) -> None:
        percentile_goal.answer(own, rows, found.counts.total, analysis.study.get("goal", {}))
        percentile_goal.check_against(own, found)
        if NO_HATCHERY in assumed(rows):
            own.assessment.assume(
                "All spawners are taken to be wild. If some were not, give `p_HOS`.", NO_HATCHERY
            )

    populations.write(page, analysis, analysis.data["fish"], False, goal)
