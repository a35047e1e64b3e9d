"""From fitted curves to an escapement goal, through the guards that every family's goal must pass."""

from dataclasses import dataclass, replace

import numpy as np

from broodline.advice import goal_history, goals
from broodline.advice.choose_goal import CurveFacts, goal_from_fit
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import NoGoal, RangeGoal
from broodline.advice.judge_goal import judge
from broodline.advice.percentile_goal import Percentiles
from broodline.advice.standing import Standing
from broodline.advice.stock_facts import StockFacts
from broodline.advice.weighted_curves import WeightedCurves
from broodline.assessment import goal as goal_words
from broodline.assessment import stated_goals
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.words.doubts import DOUBTS


@dataclass(frozen=True)
class Grounds:
    """What the curves show, and how far they can be trusted."""

    long_run: WeightedCurves  # for the benchmarks
    for_goal: WeightedCurves
    past: Draws  # the spawners of each brood
    profiles: goals.Profiles
    unidentified: Doubt | None  # why there are no benchmarks
    overfished: bool
    doubt: Doubt | None  # why there is no range for yield


def weigh(
    assessment: Assessment,
    stated: Json,
    long_run: WeightedCurves,
    for_goal: WeightedCurves,
    spawners: Draws,
    past_rate: Draws,
) -> Grounds:
    """`spawners` are (draw, brood), and `past_rate` is the mean share of the run that was taken."""
    past, converged = np.median(spawners, axis=0), for_goal.average.converged
    profiles = _profiles(assessment, stated, for_goal, past)
    unidentified = goals.why_unidentified(long_run.mixed("S_MSY"), past) if converged else None
    overfished = converged and goals.may_be_overfished(
        long_run.mixed("S_MSY"), long_run.mixed("U_MSY"), past_rate, past
    )
    doubt = goals.why_unidentified(for_goal.mixed("S_MSY"), past) if converged else None
    if overfished and doubt != "may_not_replace":
        doubt = "overfished"
    return Grounds(long_run, for_goal, past, profiles, unidentified, overfished, doubt)


def decide(
    assessment: Assessment,
    analysis: Analysis,
    grounds: Grounds,
    standing: Standing,
    recent: WeightedCurves,
    is_unfished: bool,
    has_lines: bool = False,
) -> StockFacts:
    """Add the goal, and judge any that the study states. `recent` are the curves at recent productivity.

    A stock `is_unfished` if its table has no harvest, and `has_lines` if each cycle line has benchmarks.
    """
    stated, rows = analysis.study.get("goal", {}), analysis.data["fish"]
    converged, doubt, profiles = grounds.for_goal.average.converged, grounds.doubt, grounds.profiles
    facts = StockFacts.of(standing, rows, analysis.study)
    if not grounds.unidentified and converged:  # a cyclic stock's benchmarks are for its dominant year alone
        s_gen = float(np.median(grounds.long_run.mixed("S_gen")))
        facts.floors["lower_benchmark"] = s_gen if has_lines else max(s_gen, facts.floors["lower_benchmark"])
    counts = goal_words.PastCounts.of(rows, standing.counts.total, stated)
    if grounds.overfished:
        counts = replace(counts, percentiles=Percentiles(counts.percentiles.contrast, obstacle="harvest"))
    best = grounds.for_goal.mixed("S_MSY")
    curve = CurveFacts(converged, doubt, best, profiles, grounds.past, recent.growth_at)
    goal = goal_from_fit(facts, curve, counts.percentiles)
    if isinstance(goal, NoGoal) and standing.criteria and standing.criteria.cyclic and not has_lines:
        goal = replace(goal, least=None)  # a curve with no lags overstates it for such a stock
    goal_words.decide(assessment, goal, standing, counts, profiles)
    if isinstance(goal, RangeGoal) and is_unfished:
        answer = assessment.answer_to("goal")
        answer.note = f"It assumes that the stock was not fished. {answer.note}".strip()
    judged = [
        judge(kind, ends, facts, standing.counts.total, _reaching(grounds, stated, ends[1]))
        for kind, ends in goal_history.stated_goals(stated).items()
    ]
    stated_goals.decide(assessment, judged, facts.is_red)
    return facts


def _reaching(grounds: Grounds, stated: Json, spawners: float) -> goals.Profiles | None:
    """Sound profiles that go this far. A proposal does not stretch those that give the advised goal."""
    if grounds.doubt or not grounds.for_goal.average.converged:
        return None
    if spawners <= grounds.profiles.table["spawners"].max():
        return grounds.profiles
    return goals.Profiles.of(grounds.for_goal.sample(goals.DRAWS), spawners, _standard(stated))


def _standard(stated: Json) -> goals.Standard:
    return goals.Standard(**{key: stated[key] for key in ("yield_share", "chance") if key in stated})


def _profiles(assessment: Assessment, stated: Json, curves: WeightedCurves, past: Draws) -> goals.Profiles:
    present = goal_history.present_goal(stated)
    top = goals.top_of_profile(curves.mixed("S_MSY"), past, 0 if present is None else present[1])
    profiles = goals.Profiles.of(curves.sample(goals.DRAWS), top, _standard(stated))
    assessment.add_table("profiles", profiles.table)
    assessment.add_table("goals", profiles.ranges)
    return profiles


def state(assessment: Assessment, stated: Json, doubt: Doubt | None, asks_capacity: bool) -> None:
    """With `asks_capacity`, a doubtful curve comes with the advice to state the habitat's capacity."""
    kind = "mean recruitment" if stated.get("recruitment") == "mean" else "a median year"
    if doubt:
        text = (
            f"The data do not show how many spawners give the most yield, because {DOUBTS[doubt]}. The"
            " capacity and any harvest rule's risk are in doubt for the same reason."
        )
        advice = "The fit gives no S_MSY and no range for yield."
        if doubt != "may_not_replace" and asks_capacity:
            advice += (
                " If habitat surveys give a capacity in spawners, state it under `priors` as `capacity`."
            )
        assessment.warn(text, Harm.PRIOR, topic=f"the curve is not identified: {doubt}", for_analyst=advice)
    elif stated.get("period") == "recent":
        assessment.assume(
            f"The range for yield is for {kind} at recent productivity. The benchmarks are for the long run."
        )
    else:
        assessment.assume(f"The range for yield and the benchmarks are for {kind}, at long-run productivity.")
