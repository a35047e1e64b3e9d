"""The escapement goal and the status of a fitted stock."""

import numpy as np

from broodline.advice.decisions.goal import PercentileGoal
from broodline.assessment.average import average_of, basis
from broodline.models.spawner_recruit.assess.goals import GoalEvidence
from broodline.models.spawner_recruit.report import cycles, review, yield_zones
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.report import goal, goal_history, goal_profiles, status, trends
from broodline.report.page import Page


def present(page: Page, analysis: Analysis, view: Shown, found: GoalEvidence) -> None:
    counts, criteria = found.standing.counts.total, found.standing.criteria
    if isinstance(page.assessment.goal, PercentileGoal):
        goal.sketch(page, counts.index, counts)
    elif average_of(analysis).converged:
        goal.sketch(page, *view.spawners)
    past = np.median(view.broods.spawners, axis=0)
    goal_profiles.present(page, analysis, found.profiles, found.doubt, past)
    if found.reviewed:
        review.present(page, view, found.reviewed)
    goal_history.present(page, counts)
    status.present(page, found.standing)
    trends.present(page, found.standing)
    if found.lines:
        cycles.present(page, found.lines, basis(average_of(analysis)))
    if found.zones.identified:
        yield_zones.present(page, found.zones, bool(criteria and criteria.cyclic))
