"""The escapement goal and the status of a fitted stock."""

from dataclasses import dataclass

from broodline.advice import goals
from broodline.advice.decisions.curve import Doubt
from broodline.advice.standing import Standing
from broodline.advice.stock_facts import StockFacts
from broodline.assessment import fitted_goal, goal_history
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_recruit.assess import cycles, review, stated_capacity, status, yield_zones
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.tables.stock.assumptions import Assumed


@dataclass
class GoalEvidence:
    doubt: Doubt | None
    facts: StockFacts
    profiles: goals.Profiles
    standing: Standing
    reviewed: review.Review | None
    lines: list[cycles.LineBenchmarks]
    zones: yield_zones.Zones


def assess(
    assessment: Assessment,
    analysis: Analysis,
    view: Shown,
    stock: Stock | None,
    recent: AveragedCurves,
    past_rate: Draws,
) -> GoalEvidence:
    """`recent` are the curves at recent productivity, and `past_rate` is the mean share of the run taken."""
    stated = analysis.study.get("goal", {})
    long_run = AveragedCurves.for_benchmarks(analysis)
    for_goal = AveragedCurves.for_goal(analysis) if stated.get("period") == "recent" else long_run
    found = fitted_goal.weigh(assessment, stated, long_run, for_goal, view.broods.spawners, past_rate)
    profiles, doubt, overfished = found.profiles, found.doubt, found.overfished
    lines = cycles.by_line(analysis, long_run, status.criteria_for(analysis))
    judging, unsound = (lines[0].curves, lines[0].doubt) if lines else (long_run, found.unidentified)
    standing = status.standing(analysis, stock, judging, not unsound, overfished)
    growing = recent.after(lines[0].line.earlier) if lines and standing.is_under_lower else recent
    is_unfished = Assumed.NO_HARVEST in view.assumed
    facts = fitted_goal.decide(assessment, analysis, found, standing, growing, is_unfished, bool(lines))
    status.decide(assessment, analysis, standing)
    fitted_goal.state(assessment, stated, doubt, "capacity" not in view.definition["priors"])
    stated_capacity.assess(assessment, analysis)

    reviewed = review.assess(assessment, analysis, view, for_goal, profiles, doubt)
    goal_history.assess(assessment, stated, standing.counts.total)
    status.tabulate(assessment, analysis, standing)
    benchmarks = cycles.assess(assessment, analysis, long_run, lines, standing.criteria)
    zones = yield_zones.assess(assessment, analysis, stock, judging, standing, not (unsound or overfished))
    return GoalEvidence(doubt, facts, profiles, standing, reviewed, benchmarks, zones)
