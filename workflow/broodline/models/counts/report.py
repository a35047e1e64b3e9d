"""The report of a study of counts alone."""

import pandas as pd

from broodline.advice.assessment import Assessment
from broodline.outputs.results import Results
from broodline.report import percentile_goal, populations
from broodline.report.page import Page
from broodline.tables.stock.assumptions import NO_HATCHERY, assumed


def write(page: Page, results: Results) -> None:
    def goal(own: Page, rows: pd.DataFrame, found: Assessment) -> None:
        percentile_goal.answer(own, rows, found.counts.total, results.study.get("goal", {}))
        percentile_goal.check_against(own, found)
        if NO_HATCHERY in assumed(rows):
            own.assume("All spawners are taken to be wild. If some were not, give `p_HOS`.", NO_HATCHERY)

    populations.write(page, results, results.data["fish"], False, goal)
