"""A fit's recruitment curve on each basis: a median or a mean year, the long run or recent years."""

import numpy as np

from broodline.advice.averaging import Average
from broodline.advice.equilibrium import Curve
from broodline.advice.productivity import latest_regime, mean_correction
from broodline.advice.weighted_curves import WeightedCurves
from broodline.draws import Posterior
from broodline.dynamics.recruitment import form_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.outputs.analysis import Analysis

NEEDED = (
    "alpha",
    "beta",
    "lag_shares",
    "phi",
    "sigma_process",
    "age_shares",
    "kelt_survival",
    "walk",
    "rho_year",
    "sigma_year",
    "year_effect",
)
RECENT_BROODS = 5  # the last complete ones
# By the ending of a reference point's name: whether it is for mean recruitment, and at recent productivity.
BASES = {"": (False, False), "_mean": (True, False), "_recent": (False, True), "_mean_recent": (True, True)}


def recent_broods(definition: Definition, draws: Posterior) -> range:
    """The complete broods that stand for recent productivity; none in a model where it is constant.

    A random walk is a lasting level, so its last few values serve. A pool's year effect swings from year to
    year, so it is averaged since its last lasting shift.
    """
    if "walk" in draws:
        stock = stock_of(definition)
        return stock.brood_years[: len(stock.years) - stock.lags[-1]][-RECENT_BROODS:]
    if "year_effect" not in draws:
        return range(0)
    if "recruits" in definition["fish"]:  # it has the effects of its own brood years
        return pairs_of(definition).brood_years[latest_regime(draws["year_effect"].mean(axis=0)) :]
    ages, first = stock_of(definition).ages, definition["pooled_from"]
    complete = draws["year_effect"].shape[1] - (ages[-1] - ages[0])
    return range(first + latest_regime(draws["year_effect"][:, :complete].mean(axis=0)), first + complete)


def curve_of(definition: Definition, draws: Posterior, mean: bool = False, recent: bool = False) -> Curve:
    curve = Curve(definition["recruitment"], draws["alpha"], draws["beta"])
    curve.lag_shares = draws.get("lag_shares", curve.lag_shares).T
    if "recruits" not in definition["fish"]:
        stock = stock_of(definition)
        if stock.life.by_class:
            curve.life, curve.kelt_survival = stock.life, draws.get("kelt_survival", 0.0)
            curve.shares = draws["age_shares"].T if "age_shares" in draws else curve.shares
        if recent and (years := recent_broods(definition, draws)):
            first = definition.get("pooled_from", stock.years[0])
            level = draws["walk"] if "walk" in draws else draws["year_effect"]
            step = 1 if "pooled_from" in definition else stock.step
            curve = curve.times(level[:, (np.array(years) - first) // step].mean(axis=1))
    elif recent and (years := recent_broods(definition, draws)):
        curve = curve.times(draws["year_effect"][:, -len(years) :].mean(axis=1))
    return curve.times(mean_correction(definition["errors"], draws)) if mean else curve


def typical_curve(definition: Definition, draws: Posterior) -> Curve:
    """To draw through the broods: any earlier years that crowd them are at the mean escapement."""
    return curve_of(definition, draws).after([draws["S"].mean()] * form_of(definition["recruitment"]).lags)


def every_point(analysis: Analysis, model: str) -> Posterior:
    """By the names of reference_points.csv."""
    definition, draws = analysis.definition(model), analysis.some(model, NEEDED)
    drifts = any(entry["about"].get("productivity") == "random_walk" for entry in analysis.models.values())
    drifts |= "year_effect" in draws
    found: Posterior = {}
    for suffix, (mean, recent) in BASES.items():
        if drifts or not recent:
            curve = curve_of(definition, draws, mean, recent)
            points = {**curve.points(), **({"alpha": curve.alpha} if suffix else {})}
            found |= {name + suffix: x for name, x in points.items() if not (suffix and name == "S_max")}
    return found


class AveragedCurves(WeightedCurves):
    """Those of a spawner-recruit study, on each basis."""

    @classmethod
    def of(
        cls, analysis: Analysis, mean: bool = False, recent: bool = False, average: Average | None = None
    ) -> "AveragedCurves":
        """`average` picks other models than those on which the results rest."""
        average = average or Average.of(analysis.table("comparison"))
        curves = {
            name: curve_of(analysis.definition(name), analysis.some(name, NEEDED), mean, recent)
            for name in average.models
        }
        return cls(average, curves)

    @classmethod
    def for_goal(cls, analysis: Analysis, average: Average | None = None) -> "AveragedCurves":
        """On the basis that the study's `goal` asks for."""
        goal = analysis.study.get("goal", {})
        return cls.of(analysis, goal.get("recruitment") == "mean", goal.get("period") == "recent", average)

    @classmethod
    def for_benchmarks(cls, analysis: Analysis) -> "AveragedCurves":
        """These never follow productivity down."""
        return cls.of(analysis, analysis.study.get("goal", {}).get("recruitment") == "mean")
