"""A lone population's reference points, goal, status and harvest rate, from its two stages together."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import RangeGoal
from broodline.advice.decisions.harvest import Harvest
from broodline.advice.goals import MOST_DOUBT, Profiles
from broodline.advice.harvest_rate import advised_rate
from broodline.advice.productivity import RECENT_SPELLS, cautious_shift, recent_shift
from broodline.advice.standing import Counts, Standing, criteria_of, name_of, standing_of
from broodline.advice.status_doubt import FittedBenchmarks
from broodline.advice.stock_facts import StockFacts
from broodline.advice.weighted_curves import WeightedCurves
from broodline.assessment import fitted_goal, goal_history, harvest, status, trends
from broodline.assessment.answers import Answer
from broodline.assessment.average import warn
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.dynamics.recruitment import LIMITED
from broodline.models.spawner_smolt.history import History
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.tables.stock.assumptions import Assumed, assumed
from broodline.words import names
from broodline.words.summaries import interval, whole_percent, worded

UNFISHED = "It assumes that the stock was not fished."


@dataclass
class GoalEvidence:
    standing: Standing
    profiles: Profiles
    doubt: Doubt | None
    past: Draws  # the spawners of each brood


def curves_of(average: Average, fits: dict[str, History], mean: bool = False) -> WeightedCurves | None:
    """Of the models that have a limit, and so reference points, if any do."""
    limited = [name for name in average.models if fits[name].definition["recruitment"] in LIMITED]
    if not limited:
        return None
    return WeightedCurves(average.among(limited), {name: fits[name].curve(mean) for name in limited})


def assess(
    assessment: Assessment, analysis: Analysis, average: Average, fits: dict[str, History]
) -> GoalEvidence | None:
    """`fits` has the population in each model of the `average`. With no limit in any, nothing is added."""
    stated, rows = analysis.study.get("goal", {}), analysis.data["fish"]
    usual, long_run = curves_of(average, fits), curves_of(average, fits, stated.get("recruitment") == "mean")
    if not (usual and long_run):
        return None
    fits, mix = {name: fits[name] for name in usual.curves}, usual.average.mix
    spawners = mix({name: fit.parents[:, : -fit.basin.smolt_age] for name, fit in fits.items()})
    past_rate = mix({name: fit.removal_rates.mean(axis=1) for name, fit in fits.items()})
    grounds = fitted_goal.weigh(assessment, stated, long_run, long_run, spawners, past_rate)
    unlimited = sum(weight for name, weight in average.weights.items() if name not in fits)
    if unlimited > MOST_DOUBT / 2:  # in those models S_MSY is infinite
        unidentified = grounds.unidentified or "no_bend"
        grounds = replace(grounds, unidentified=unidentified, doubt=grounds.doubt or unidentified)

    standing = _standing(analysis, grounds, fits)
    departures = {name: fit.departures() for name, fit in fits.items()}
    recent = usual.times({name: recent_shift(x) for name, x in departures.items()})
    is_unfished = Assumed.NO_HARVEST in assumed(rows.drop(columns="recruits", errors="ignore"))
    facts = fitted_goal.decide(assessment, analysis, grounds, standing, recent, is_unfished)
    status.decide(assessment, standing)
    assessment.answer(replace(trends.answer(standing), is_detail=True))
    status.tabulate(assessment, analysis.study, standing, rows)
    fitted_goal.state(assessment, stated, grounds.doubt, asks_capacity=False)
    goal_history.assess(assessment, stated, standing.counts.total)
    if average.converged:
        brood_years = next(iter(fits.values())).brood_years
        _harvest(assessment, usual, departures, brood_years, facts, is_unfished)
        _reference_points(assessment, grounds)
    else:
        harvest.decide(assessment, None, [])
    return GoalEvidence(standing, grounds.profiles, grounds.doubt, grounds.past)


def _standing(analysis: Analysis, grounds: fitted_goal.Grounds, fits: dict[str, History]) -> Standing:
    rows, curves = analysis.data["fish"], grounds.long_run
    estimates = fitted = None
    if curves.average.converged:
        is_wild = Counts.of(rows).is_wild
        spawners = curves.average.mix({name: x.wild if is_wild else x.spawners for name, x in fits.items()})
        draws = pd.DataFrame(spawners, columns=next(iter(fits.values())).years)
        estimates = draws.median()
        if not grounds.unidentified:
            fitted = FittedBenchmarks(
                curves.mixed("S_gen"), curves.mixed("S_MSY_80"), grounds.overfished, draws
            )
    criteria = criteria_of(rows, analysis.study, absolute=True)
    return standing_of(rows, criteria, analysis.seed("trends", name_of(rows)), fitted, estimates)


def _harvest(
    assessment: Assessment,
    curves: WeightedCurves,
    departures: dict[str, Draws],
    brood_years: np.ndarray,
    facts: StockFacts,
    is_unfished: bool,
) -> None:
    n = max(RECENT_SPELLS)
    cautious = curves.times({name: cautious_shift(x) for name, x in departures.items()})
    level = curves.average.mix({name: x[:, -n:].mean(axis=1) for name, x in departures.items()})
    advised = Harvest(
        *advised_rate(cautious.mixed("U_MSY"), facts),
        (int(brood_years[-n:][0]), int(brood_years[-1])),
        float(np.exp(np.median(level))),
        interval(curves.mixed("U_MSY")),
        None,
    )
    notes = [UNFISHED] if is_unfished else []
    if advised.rate and isinstance(assessment.goal, RangeGoal):
        notes.append("Use the rate only where the fishery cannot be managed to the goal.")
    harvest.decide(assessment, advised, notes)


def _reference_points(assessment: Assessment, grounds: fitted_goal.Grounds) -> None:
    curves = grounds.for_goal
    best, rate = interval(curves.mixed("S_MSY")), interval(curves.mixed("U_MSY"))
    if grounds.doubt:
        text = "The data do not show how many spawners give the most yield."
        assessment.answer(Answer("S_MSY", "S_MSY", text, is_detail=True))
    else:
        text = f"The most yield comes from {worded(best, names.fish)} spawners."
        leads = isinstance(assessment.goal, RangeGoal)
        assessment.answer(Answer("S_MSY", "S_MSY", text, bounds=best, is_detail=not leads))
        warn(assessment, curves.average, "the spawners for the most yield", curves.each("S_MSY"), names.fish)
    text = (
        f"The harvest rate for the most yield is {worded(rate, whole_percent)}. That is a reference point,"
        " and not the advised rate."
    )
    assessment.answer(Answer("U_MSY", "U_MSY", text, bounds=rate, is_detail=True))
    if (below := float(np.mean(curves.mixed("alpha") < 1))) >= 0.025:
        assessment.warn(
            f"The chance that the stock cannot replace itself, even with no fishing, is {percent(below)}.",
            topic="the stock may not replace itself",
        )
