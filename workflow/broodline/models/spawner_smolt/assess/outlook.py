"""Forecasts and reference points, from the weighted average of the models."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.decisions.forecast import Counted, ModelForecast, NoForecast
from broodline.advice.weighted_curves import WeightedCurves
from broodline.assessment.answers import Answer
from broodline.assessment.average import AVERAGE, disagreement, warn
from broodline.assessment.forecast import decide
from broodline.assessment.record import Assessment
from broodline.covariates.wording import words
from broodline.draws import Draws
from broodline.dynamics.recruitment import form_of
from broodline.futures.productivity import period_of
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_smolt.assess.goal import curves_of
from broodline.models.spawner_smolt.history import History
from broodline.models.spawner_smolt.posterior import MILLION
from broodline.models.spawner_smolt.samples import sample_of, wild_spawners
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number, percent, sentence
from broodline.words import names
from broodline.words.summaries import in_words, interval, worded

HORIZON = 5
SURVIVALS = {"mu_EM": "egg-to-smolt survival", "mu_MS": "marine survival"}
SURVIVAL_TEXTS = {
    "mu_EM": "This share of eggs become smolts in a typical year.",
    "mu_MS": "This share of smolts return as adults in a typical year.",
}
EGG_LIMIT = "egg limit (millions)"
OF_THE_CURVE = ("alpha", "K", "S_MSY", "MSY", "U_MSY", "U_max", "S_gen")
TOTAL = "Total"

ByModel = dict[str, Draws]


@dataclass
class Quantities:
    """The draws of each model that has weight."""

    spawners: dict[tuple[str, int], ByModel] = field(default_factory=dict)  # the population "" is the total
    survivals: dict[str, ByModel] = field(default_factory=dict)  # in percent, by the keys of SURVIVALS
    egg_limits: dict[str, ByModel] = field(default_factory=dict)  # by population, in the models with a limit
    smolt_limits: dict[str, ByModel] = field(default_factory=dict)  # likewise
    productivities: dict[str, ByModel] = field(default_factory=dict)  # in fresh water, by population


@dataclass
class Outlook:
    """Where no model converged there are only the forecasts of one that stands in, for the figure."""

    forecasts: dict[str, pd.DataFrame]  # each population's rows of forecast.csv; "" is the total
    across_models: pd.DataFrame | None = None
    reference_points: pd.DataFrame | None = None


def assess(
    assessment: Assessment, analysis: Analysis, average: Average, fits: dict[str, dict[str, History]]
) -> Outlook:
    """`fits` has the populations of each model that has weight."""
    found = _quantities(analysis, fits)
    forecasts = _forecasts(average, found)
    assessment.add_table("forecast", pd.concat(forecasts.values()))
    answers(assessment, average, found)
    if not average.converged:
        return Outlook(forecasts)
    across_models = pd.DataFrame(
        {"pop": population or TOTAL, "year": year, **_row(average, draws, names.fish)}
        for (population, year), draws in found.spawners.items()
    )
    lone = {model: history for model, own in fits.items() for history in own.values() if len(own) == 1}
    reference_points = _points(average, found, curves_of(average, lone) if lone else None)
    assessment.add_table("forecast_across_models", across_models)
    assessment.add_table("reference_points", reference_points)
    return Outlook(forecasts, across_models, reference_points)


def _quantities(analysis: Analysis, fits: dict[str, dict[str, History]]) -> Quantities:
    found, horizon = Quantities(), analysis.study.get("forecast_years", HORIZON)
    for model, histories in fits.items():
        samples = {
            name: sample_of(history, analysis.covariates, period_of(analysis.study))
            for name, history in histories.items()
        }
        for key, draws in wild_spawners(samples, Scenario(), horizon, analysis.seed("forecast")).items():
            found.spawners.setdefault(key, {})[model] = draws
        first = next(iter(histories.values()))
        for name in (name for name in SURVIVALS if name in first.draws):
            found.survivals.setdefault(name, {})[model] = 100 * first.draws[name]
        for population, history in histories.items():
            alpha, beta = history.smolt_curve()
            found.productivities.setdefault(population, {})[model] = alpha
            if limit := form_of(history.definition["recruitment"]).equilibrium:
                found.smolt_limits.setdefault(population, {})[model] = limit.most_recruits * alpha / beta
            if limit and history.basin.has_fecundity:
                egg_limit = history.draws["Emax"][:, history.pop]
                found.egg_limits.setdefault(population, {})[model] = egg_limit / MILLION
    return found


def _points(average: Average, found: Quantities, curves: WeightedCurves | None) -> pd.DataFrame:
    """A lone population has `curves`."""
    points = {(f"{SURVIVALS[name]} (%)", ""): draws for name, draws in found.survivals.items()}
    by_population = {
        EGG_LIMIT: found.egg_limits,
        "smolts a spawner, with no crowding": found.productivities,
        "smolt limit": found.smolt_limits,
    }
    for quantity, own in by_population.items():
        points |= {(quantity, population): draws for population, draws in own.items()}
    if curves:
        (population,) = found.productivities
        points |= {(quantity, population): curves.each(quantity) for quantity in OF_THE_CURVE}
    return pd.DataFrame(
        {"quantity": name, "pop": population, **_row(average, draws, number)}
        for (name, population), draws in points.items()
    )


def _forecasts(average: Average, found: Quantities) -> dict[str, pd.DataFrame]:
    rows: dict[str, list[dict[str, object]]] = {}
    for (population, year), by_model in found.spawners.items():
        draws = average.mix(by_model)
        rows.setdefault(population, []).append(
            {
                "model": AVERAGE,
                "pop": population or TOTAL,
                "year": year,
                **interval(draws),
                "lower_90": np.quantile(draws, 0.05),
                "upper_90": np.quantile(draws, 0.95),
            }
        )
    return {population: pd.DataFrame(own) for population, own in rows.items()}


def _row(average: Average, draws: ByModel, form: Callable[[float], str]) -> dict[str, object]:
    return {**interval(average.mix(draws)), "disagreement": disagreement(average, draws, form)}


def answers(assessment: Assessment, average: Average, found: Quantities) -> None:
    if not average.converged:
        decide(assessment, NoForecast("unconverged"))
        return
    totals = {year: draws for (population, year), draws in found.spawners.items() if not population}
    first = min(totals)
    counted: Counted = "own_wild_spawners" if len(found.productivities) == 1 else "wild_spawners"
    decide(assessment, ModelForecast(first, interval(average.mix(totals[first])), counted))
    for year in dict.fromkeys([first, max(totals)]):
        warn(assessment, average, f"the spawners in {year}", totals[year], names.fish)
    for name, draws in found.survivals.items():
        what, bounds = SURVIVALS[name], interval(average.mix(draws))
        made = Answer.estimate(name, sentence(what), SURVIVAL_TEXTS[name], bounds, in_percent)
        assessment.answer(replace(made, is_detail=name == "mu_EM" and assessment.goal is not None))
        warn(assessment, average, what, draws, in_percent)
    if len(found.productivities) == 1:
        assessment.add_finding(_fresh_water(average, found))
    if found.egg_limits:
        assessment.add_finding(_egg_limit(average, found.egg_limits))


def _fresh_water(average: Average, found: Quantities) -> str:
    """Of a lone population."""
    (productivity,) = found.productivities.values()
    text = f"With no crowding, a spawner makes {in_words(average.mix(productivity))} smolts."
    for limits in found.smolt_limits.values():
        text += (
            f" In a median year the river makes at most {worded(interval(average.mix(limits)), names.fish)}."
        )
    return text


def in_percent(survival: float) -> str:
    return f"{number(survival, 2)}%"


def _egg_limit(average: Average, egg_limits: dict[str, ByModel]) -> str:
    mixed = {name: average.mix(draws) for name, draws in egg_limits.items()}
    order = sorted(mixed, key=lambda name: np.median(mixed[name]))
    least, most = (f"{in_words(mixed[name])} for {words(name)}" for name in (order[0], order[-1]))
    span = f"from {least} to {most}" if len(order) > 1 else least
    text = f"The egg limit, in millions, is {span}."
    if apart := [name for name, draws in egg_limits.items() if average.disagreement(draws)]:
        text += f" The models disagree on it for {listing(map(words, apart))}."
    if unlimited := [model for model in average.models if model not in egg_limits[order[0]]]:
        weight = percent(sum(average.weights[model] for model in unlimited))
        text += (
            f" That leaves out {names.models(unlimited)}, with no limit at all and {weight} of the weight."
        )
    return text
