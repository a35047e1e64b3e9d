"""The escapement goal and the status of a fitted stock."""

import numpy as np

from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.advice.goal_history import present_goal
from broodline.assessment.average import average_of, basis
from broodline.models.spawner_recruit.assess.goals import GoalEvidence
from broodline.models.spawner_recruit.report import cycles, goal_figures, review, yield_zones
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.report import goal, goal_history, goal_picker, status, trends
from broodline.report.page import Page
from broodline.words.doubts import DOUBTS


def present(page: Page, analysis: Analysis, view: Shown, found: GoalEvidence) -> None:
    counts, criteria = found.standing.counts.total, found.standing.criteria
    if isinstance(page.assessment.goal, PercentileGoal):
        goal.sketch(page, counts.index, counts)
    elif average_of(analysis).converged:
        goal.sketch(page, *view.spawners)
    _profiles(page, analysis, view, found)
    if found.reviewed:
        review.present(page, view, found.reviewed)
    goal_history.present(page, counts)
    status.present(page, found.standing)
    trends.present(page, found.standing)
    if found.lines:
        cycles.present(page, found.lines, basis(average_of(analysis)))
    if found.zones.identified:
        yield_zones.present(page, found.zones, bool(criteria and criteria.cyclic))


def _profiles(page: Page, analysis: Analysis, view: Shown, found: GoalEvidence) -> None:
    profiles, chosen, average = found.profiles, found.profiles.stated, average_of(analysis)
    in_force, past = present_goal(analysis.study.get("goal", {})), np.median(view.broods.spawners, axis=0)
    page.section("Escapement goal")
    if found.doubt:
        page.say(f"What follows is not advice, because {DOUBTS[found.doubt]}.")
    elif not isinstance(given := page.assessment.goal, RangeGoal) or given.floor:
        page.say("What follows looks at yield alone, and takes no account of how few spawners are safe.")
    page.say(
        f"These rest on {basis(average)}. The standard is at least a {chosen['chance']:.0%} chance of"
        f" {chosen['share']:.0%} of the maximum sustained yield (MSY). `goal` in the study file changes"
        " it, and refits nothing."
    )
    page.figure(
        "goal_profiles",
        goal_figures.profiles(profiles.table, past, (chosen["lower"], chosen["upper"]), in_force),
        "By escapement: the chance of (a) at least a share of MSY, (b) at least a share of the most recruits,"
        " and (c) falling short of that share of MSY for want of spawners; (d) sustained yield, with its 95%"
        " interval. Ticks are past escapements.",
    )
    shown = profiles.ranges.query("of == 'yield'").drop(columns=["of", "stated"])
    headings = ["Share of MSY", "Least chance", "From", "To", "Best escapement", "Its chance"]
    page.table(
        shown.set_axis(headings, axis=1),
        "Escapements that meet each standard; blank where none does.",
        "goals",
        places=dict.fromkeys(headings[2:5], "fish"),
        chances=[*headings[:2], headings[5]],
    )
    if average.converged and not found.doubt:
        goal_picker.show(page, profiles, in_force)
