"""What a manager asks of a fitted curve: the reference points, the goal, the status and the harvest rate."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.decisions.curve import FittedCurve
from broodline.advice.decisions.harvest import Harvest
from broodline.advice.productivity import departs
from broodline.assessment.answers import Answer
from broodline.assessment.average import warn
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_recruit.assess import goals, reference_points
from broodline.models.spawner_recruit.assess.reference_points import ReferencePoints
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, RECENT, removal_rates
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import percent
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
    goal = goals.assess(assessment, analysis, view, stock)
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
    stated = analysis.study.get("goal", {})
    has_shifted = (
        average.converged
        and bool(points.recent_years)
        and (
            stated.get("period") == "recent"
            or departs(points.estimates["alpha_recent"]["median"], curve.alpha["median"])
        )
    )
    recent = points.estimates["U_MSY_recent"] if has_shifted else None
    assessment.harvest = Harvest(points.estimates["U_MSY"], recent)
    if average.converged:
        _answers(assessment, stated, points, has_shifted, not goal.doubt)
        _findings(assessment, averaged, curve, rates)
    return Management(points, goal)


def _answers(
    assessment: Assessment, goal: Json, points: ReferencePoints, has_shifted: bool, identified: bool
) -> None:
    """S_MSY and U_MSY, and again on any other basis that the goal has, or that would change a decision."""
    is_mean, is_recent = goal.get("recruitment") == "mean", goal.get("period") == "recent"
    starts = {"": "In the long run, the" if has_shifted else "The"}
    if is_mean and not is_recent:
        starts["_mean"] = "For mean recruitment, which the goal uses, the"
    if has_shifted:
        used = ", which the goal uses" if is_recent else ""
        suffix = "_mean_recent" if is_mean and is_recent else "_recent"
        starts[suffix] = f"At the productivity of the {points.recent_years} broods{used}, the"
    for suffix, start in starts.items():
        spawners, rate = points.estimates[f"S_MSY{suffix}"], points.estimates[f"U_MSY{suffix}"]
        if identified:
            text = f"{start} most yield comes from {worded(spawners, fish)} spawners."
            assessment.answer(Answer(f"S_MSY{suffix}", f"S_MSY{suffix}", text, bounds=spawners))
        elif not suffix:
            text = "The data do not show how many spawners give the most yield."
            assessment.answer(Answer("S_MSY", "S_MSY", text))
        text = f"{start} harvest rate for the most yield is {worded(rate, whole_percent)}."
        assessment.answer(Answer(f"U_MSY{suffix}", f"U_MSY{suffix}", text, bounds=rate))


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
            f"Recent removals took {np.median(recent):.0%} of the run. The chance that this is over the rate"
            f" for the most yield is {percent(float(np.mean(recent > averaged.mixed('U_MSY'))))}.",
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
