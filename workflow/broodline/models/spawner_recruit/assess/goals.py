"""The escapement goal and the status of a fitted stock."""

from dataclasses import dataclass

import numpy as np

from broodline.advice import goals
from broodline.advice.choose_goal import goal_from_fit
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import RangeGoal
from broodline.advice.goal_history import present_goal
from broodline.advice.standing import Standing
from broodline.assessment import goal as goal_words
from broodline.assessment import goal_history
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.assess import cycles, review, status, yield_zones
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.tables.stock.assumptions import Assumed
from broodline.words.doubts import DOUBTS


@dataclass
class GoalEvidence:
    doubt: Doubt | None
    profiles: goals.Profiles
    standing: Standing
    reviewed: review.Review | None
    lines: list[cycles.LineBenchmarks]
    zones: yield_zones.Zones


def assess(assessment: Assessment, analysis: Analysis, view: Shown, stock: Stock | None) -> GoalEvidence:
    stated, averaged = analysis.study.get("goal", {}), AveragedCurves.for_goal(analysis)
    standard = goals.Standard(**{key: stated[key] for key in ("yield_share", "chance") if key in stated})
    present, converged = present_goal(stated), averaged.average.converged
    best, past = averaged.mixed("S_MSY"), np.median(view.broods.spawners, axis=0)
    top = goals.top_of_profile(best, past, 0 if present is None else present[1])
    profiles = goals.Profiles.of(averaged.sample(goals.DRAWS), top, standard)
    assessment.add_table("profiles", profiles.table)
    assessment.add_table("goals", profiles.ranges)

    doubt = goals.why_unidentified(best, past) if converged else None
    lines = cycles.by_line(analysis, averaged, status.criteria_for(analysis))
    judging, unsound = (lines[0].curves, lines[0].doubt) if lines else (averaged, doubt)
    standing = status.standing(analysis, stock, judging, not unsound)
    counts = goal_words.PastCounts.of(analysis.data["fish"], standing.counts.total, stated)
    goal = goal_from_fit(converged, doubt, best, profiles, counts.percentiles)
    if doubt:
        assessment.warn(
            f"The fit gives no goal, S_MSY or benchmarks, because {DOUBTS[doubt]}. They would rest on the"
            " prior, and so do the capacity and any harvest rule's risk. If habitat surveys give a capacity,"
            " state it as the prior for `inverse_beta`.",
            Harm.PRIOR,
            topic=f"the curve is not identified: {doubt}",
        )
    goal_words.decide(assessment, goal, standing, counts, profiles)
    if isinstance(goal, RangeGoal) and Assumed.NO_HARVEST in view.assumed:
        answer = assessment.answer_to("goal")
        answer.note = f"It assumes that the stock was not fished. {answer.note}".strip()
    if converged and not doubt and present is not None:
        assessment.answer(goal_words.judge_present(profiles, present))
    status.decide(assessment, analysis, standing)
    if not doubt:
        kind = "mean recruitment" if stated.get("recruitment") == "mean" else "a median year"
        level = "recent" if stated.get("period") == "recent" else "long-run"
        assessment.assume(f"The goal and the benchmarks are for {kind}, at {level} productivity.")

    reviewed = review.assess(assessment, analysis, view, averaged, profiles, doubt)
    goal_history.assess(assessment, stated, standing.counts.total)
    status.tabulate(assessment, analysis, standing)
    benchmarks = cycles.assess(assessment, analysis, lines, standing.criteria)
    zones = yield_zones.assess(assessment, analysis, stock, judging, standing, not unsound)
    return GoalEvidence(doubt, profiles, standing, reviewed, benchmarks, zones)
