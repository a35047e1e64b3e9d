"""What a manager asks of a fitted curve: the reference points, the goal, the status and the harvest rate."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.decisions.curve import FittedCurve
from broodline.advice.decisions.goal import RangeGoal, Rebuild
from broodline.advice.decisions.harvest import Harvest
from broodline.advice.harvest_rate import advised_rate
from broodline.advice.productivity import departs
from broodline.assessment import harvest
from broodline.assessment.answers import Answer
from broodline.assessment.average import warn
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.futures.hatchery import RECENT
from broodline.models.spawner_recruit.assess import goals, reference_points
from broodline.models.spawner_recruit.assess.reference_points import ReferencePoints
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, removal_rates
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.recent import RecentProductivity
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import percent
from broodline.tables.stock.assumptions import Assumed
from broodline.words.names import fish
from broodline.words.summaries import in_words, interval, whole_percent, worded


@dataclass
class Management:
    points: ReferencePoints
    goal: goals.GoalEvidence


def assess(assessment: Assessment, analysis: Analysis, view: Shown, stock: Stock | None = None) -> Management:
    """With a `stock`, the share of each year's run that was removed is set against the reference points."""
    averaged, rates = AveragedCurves.of(analysis), None
    average = averaged.average
    if stock:
        rates = average.mix(
            {name: removal_rates(stock, analysis.some(name, FISHED)) for name in average.models}
        )
    points = reference_points.assess(assessment, analysis, view, averaged, rates)
    recent = RecentProductivity.of(analysis, averaged)
    if rates is None:  # recruits hold the catch
        spawners = average.mix({name: analysis.posterior(name, ["S"])["S"] for name in average.models})
        past_rate = 1 - np.exp(np.log(spawners / view.broods.recruits[0]).mean(axis=1))
    else:
        past_rate = rates.mean(axis=1)
    goal = goals.assess(assessment, analysis, view, stock, averaged.times(recent.shifts), past_rate)
    assessment.curve = curve = FittedCurve(
        average.models,
        average.converged,
        goal.doubt,
        interval(averaged.mixed("alpha")),
        None if goal.doubt else points.estimates["K"],
        None if goal.doubt else points.estimates["S_MSY"],
        goal.zones.chances if average.converged else None,
        list(view.assumed),
    )
    if not average.converged:
        harvest.decide(assessment, None, [])
        return Management(points, goal)
    stated = analysis.study.get("goal", {})
    has_shifted = bool(points.recent_years) and (
        stated.get("period") == "recent"
        or departs(points.estimates["alpha_recent"]["median"], curve.alpha["median"])
    )
    best_rates = averaged.times(recent.cautious_shifts).mixed("U_MSY")
    advised = Harvest(
        *advised_rate(best_rates, goal.facts),
        recent.broods,
        recent.share,
        points.estimates["U_MSY"],
        points.estimates["U_MSY_recent"] if has_shifted else None,
    )
    harvest.decide(assessment, advised, _harvest_notes(assessment, analysis, view, advised, rates))
    _reference_points(assessment, stated, points, has_shifted, not goal.doubt)
    _findings(assessment, averaged, curve, rates)
    return Management(points, goal)


def _harvest_notes(
    assessment: Assessment, analysis: Analysis, view: Shown, advised: Harvest, rates: Draws | None
) -> list[str]:
    notes = []
    if Assumed.NO_HARVEST in view.assumed:
        notes.append("It assumes that the stock was not fished.")
    elif rates is not None and (removed := float(np.median(rates[:, -RECENT:].mean(axis=1)))) >= 0.005:
        notes.append(f"In the last {RECENT} runs, {whole_percent(removed)} was removed before spawning.")
    if advised.rate and isinstance(assessment.goal, Rebuild):
        notes.append("The rate was cut by at least half, because any catch slows a red stock's recovery.")
    if advised.rate and fished_together(analysis.study):
        notes.append("It is for this stock alone. The overview has the rate for all that are fished with it.")
    elif advised.rate and isinstance(assessment.goal, RangeGoal):
        notes.append("Use the rate only where the fishery cannot be managed to the goal.")
    return notes


def _reference_points(
    assessment: Assessment, goal: Json, points: ReferencePoints, has_shifted: bool, identified: bool
) -> None:
    """S_MSY and U_MSY on each basis that matters. Only a goal's own S_MSY is in the summary."""
    is_mean, is_recent = goal.get("recruitment") == "mean", goal.get("period") == "recent"
    starts, of_goal = {"": "In the long run, the" if has_shifted else "The"}, ""
    if is_mean and not is_recent:
        starts[of_goal := "_mean"] = "For mean recruitment, which the goal uses, the"
    if has_shifted and is_recent:
        of_goal = "_mean_recent" if is_mean else "_recent"
        starts[of_goal] = f"At the productivity of the {points.recent_years} broods, which the goal uses, the"
    elif has_shifted:
        starts["_recent"] = f"At the productivity of the {points.recent_years} broods, the"
    for suffix, start in starts.items():
        spawners, rate = points.estimates[f"S_MSY{suffix}"], points.estimates[f"U_MSY{suffix}"]
        if identified:
            text = f"{start} most yield comes from {worded(spawners, fish)} spawners."
            leads = suffix == of_goal and isinstance(assessment.goal, RangeGoal)
            assessment.answer(
                Answer(f"S_MSY{suffix}", f"S_MSY{suffix}", text, bounds=spawners, is_detail=not leads)
            )
        elif not suffix:
            text = "The data do not show how many spawners give the most yield."
            assessment.answer(Answer("S_MSY", "S_MSY", text, is_detail=True))
        text = (
            f"{start} harvest rate for the most yield is {worded(rate, whole_percent)}. That is a reference"
            " point, and not the advised rate."
        )
        assessment.answer(Answer(f"U_MSY{suffix}", f"U_MSY{suffix}", text, bounds=rate, is_detail=True))


def _findings(
    assessment: Assessment, averaged: AveragedCurves, curve: FittedCurve, rates: Draws | None
) -> None:
    average, alpha = averaged.average, averaged.mixed("alpha")
    capacity = f", and the capacity is {worded(curve.K, fish)} spawners" if curve.K else ""
    assessment.add_finding(
        f"Productivity at low abundance is {in_words(alpha, 2)} recruits a spawner{capacity}.",
        Rank.SUPPORTING,
    )
    if rates is not None and (recent := rates[:, -RECENT:].mean(axis=1)).max() > 1e-9:
        assessment.add_finding(
            f"The chance that the last {RECENT} runs were fished at over the long-run rate for the most"
            f" yield is {percent(float(np.mean(recent > averaged.mixed('U_MSY'))))}.",
            Rank.IMPORTANT,
        )
    if (below := float(np.mean(alpha < 1))) >= 0.025:
        assessment.warn(
            f"The chance that the stock cannot replace itself, even with no fishing, is {percent(below)}. No"
            " harvest would then be sustainable, so an interval may reach down to zero, or for capacity below"
            " it.",
            topic="the stock may not replace itself",
        )
    if not curve.doubt:
        warn(assessment, average, "the spawners for the most yield", averaged.each("S_MSY"), fish)
    warn(assessment, average, "the harvest rate for the most yield", averaged.each("U_MSY"), whole_percent)
