"""The escapement goal and the status of a fitted stock."""

from dataclasses import dataclass, replace

import numpy as np

from broodline.advice import goals
from broodline.advice.choose_goal import CurveFacts, goal_from_fit
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import NoGoal, RangeGoal
from broodline.advice.goal_history import present_goal
from broodline.advice.percentile_goal import Percentiles
from broodline.advice.standing import Standing
from broodline.advice.stock_facts import StockFacts
from broodline.assessment import goal as goal_words
from broodline.assessment import goal_history
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_recruit.assess import cycles, review, stated_capacity, status, yield_zones
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.tables.stock.assumptions import Assumed
from broodline.words.doubts import DOUBTS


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
    stated, rows = analysis.study.get("goal", {}), analysis.data["fish"]
    long_run = AveragedCurves.for_benchmarks(analysis)
    for_goal = AveragedCurves.for_goal(analysis) if stated.get("period") == "recent" else long_run
    best, past = for_goal.mixed("S_MSY"), np.median(view.broods.spawners, axis=0)
    profiles, converged = _profiles(assessment, stated, for_goal, past), for_goal.average.converged

    unidentified = goals.why_unidentified(long_run.mixed("S_MSY"), past) if converged else None
    overfished = converged and goals.may_be_overfished(
        long_run.mixed("S_MSY"), long_run.mixed("U_MSY"), past_rate, past
    )
    doubt = goals.why_unidentified(best, past) if converged else None
    if overfished and doubt != "may_not_replace":
        doubt = "overfished"
    lines = cycles.by_line(analysis, long_run, status.criteria_for(analysis))
    judging, unsound = (lines[0].curves, lines[0].doubt) if lines else (long_run, unidentified)
    standing = status.standing(analysis, stock, judging, not unsound, overfished)

    facts = StockFacts.of(standing, rows, analysis.study)
    if not unidentified and converged:  # a cyclic stock's benchmarks are for its dominant year alone
        s_gen = float(np.median(long_run.mixed("S_gen")))
        facts.floors["lower_benchmark"] = s_gen if lines else max(s_gen, facts.floors["lower_benchmark"])
    growing = recent.after(lines[0].line.earlier) if lines and standing.is_under_lower else recent
    counts = goal_words.PastCounts.of(rows, standing.counts.total, stated)
    if overfished:
        counts = replace(counts, percentiles=Percentiles(counts.percentiles.contrast, obstacle="harvest"))
    goal = goal_from_fit(
        facts, CurveFacts(converged, doubt, best, profiles, past, growing.growth_at), counts.percentiles
    )
    if isinstance(goal, NoGoal) and standing.criteria and standing.criteria.cyclic and not lines:
        goal = replace(goal, least=None)  # a curve with no lags overstates it for such a stock
    goal_words.decide(assessment, goal, standing, counts, profiles)
    if isinstance(goal, RangeGoal) and Assumed.NO_HARVEST in view.assumed:
        answer = assessment.answer_to("goal")
        answer.note = f"It assumes that the stock was not fished. {answer.note}".strip()
    if converged and not doubt and (present := present_goal(stated)) is not None:
        assessment.answer(replace(goal_words.judge_present(profiles, present), is_detail=facts.is_red))
    status.decide(assessment, analysis, standing)
    _state(assessment, stated, doubt, "capacity" in view.definition["priors"])
    stated_capacity.assess(assessment, analysis)

    reviewed = review.assess(assessment, analysis, view, for_goal, profiles, doubt)
    goal_history.assess(assessment, stated, standing.counts.total)
    status.tabulate(assessment, analysis, standing)
    benchmarks = cycles.assess(assessment, analysis, long_run, lines, standing.criteria)
    zones = yield_zones.assess(assessment, analysis, stock, judging, standing, not (unsound or overfished))
    return GoalEvidence(doubt, facts, profiles, standing, reviewed, benchmarks, zones)


def _profiles(assessment: Assessment, stated: Json, curves: AveragedCurves, past: Draws) -> goals.Profiles:
    standard = goals.Standard(**{key: stated[key] for key in ("yield_share", "chance") if key in stated})
    present = present_goal(stated)
    top = goals.top_of_profile(curves.mixed("S_MSY"), past, 0 if present is None else present[1])
    profiles = goals.Profiles.of(curves.sample(goals.DRAWS), top, standard)
    assessment.add_table("profiles", profiles.table)
    assessment.add_table("goals", profiles.ranges)
    return profiles


def _state(assessment: Assessment, stated: Json, doubt: Doubt | None, has_capacity: bool) -> None:
    kind = "mean recruitment" if stated.get("recruitment") == "mean" else "a median year"
    if doubt:
        text = (
            f"The fit gives no S_MSY and no range for yield, because {DOUBTS[doubt]}. The capacity and any"
            " harvest rule's risk are in doubt for the same reason."
        )
        if doubt != "may_not_replace" and not has_capacity:
            text += " If habitat surveys give a capacity in spawners, state it under `priors` as `capacity`."
        assessment.warn(text, Harm.PRIOR, topic=f"the curve is not identified: {doubt}")
    elif stated.get("period") == "recent":
        assessment.assume(
            f"The range for yield is for {kind} at recent productivity. The benchmarks are for the long run."
        )
    else:
        assessment.assume(f"The range for yield and the benchmarks are for {kind}, at long-run productivity.")
