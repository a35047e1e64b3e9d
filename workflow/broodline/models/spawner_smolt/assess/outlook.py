"""Forecasts and reference points, from the weighted average of the models."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.decisions.forecast import ModelForecast, NoForecast
from broodline.assessment.answers import Answer
from broodline.assessment.average import AVERAGE, average_of, disagreement, warn
from broodline.assessment.forecast import decide
from broodline.assessment.record import Assessment
from broodline.covariates.wording import words
from broodline.draws import Draws
from broodline.models.spawner_smolt.forecast import Future, forecast
from broodline.models.spawner_smolt.posterior import MILLION
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number, percent, sentence
from broodline.words import names
from broodline.words.summaries import in_words, interval

HORIZON = 5
SURVIVALS = {"mu_EM": "egg-to-smolt survival", "mu_MS": "marine survival"}
SURVIVAL_TEXTS = {
    "mu_EM": "This share of eggs become smolts in a typical year.",
    "mu_MS": "This share of smolts return as adults in a typical year.",
}
EGG_LIMIT = "egg limit (millions)"
TOTAL = "Total"

ByModel = dict[str, Draws]


@dataclass
class Quantities:
    """The draws of each model that has weight."""

    spawners: dict[tuple[str, int], ByModel] = field(default_factory=dict)  # the population "" is the total
    survivals: dict[str, ByModel] = field(default_factory=dict)  # in percent, by the keys of SURVIVALS
    egg_limits: dict[str, ByModel] = field(default_factory=dict)  # by population, in the models with a limit


@dataclass
class Outlook:
    """Where no model converged there are only the forecasts of one that stands in, for the figure."""

    forecasts: dict[str, pd.DataFrame]  # each population's rows of forecast.csv; "" is the total
    across_models: pd.DataFrame | None = None
    reference_points: pd.DataFrame | None = None


def future_of(analysis: Analysis, model: str) -> Future:
    horizon = analysis.study.get("forecast_years", HORIZON)
    definition, draws = analysis.definition(model), analysis.posterior(model)
    return Future(definition, draws, analysis.covariates, horizon, analysis.seed("forecast"))


def assess(assessment: Assessment, analysis: Analysis) -> Outlook:
    average = average_of(analysis)
    found = _quantities(analysis, average.models)
    forecasts = _forecasts(average, found)
    assessment.add_table("forecast", pd.concat(forecasts.values()))
    answers(assessment, average, found)
    if not average.converged:
        return Outlook(forecasts)
    across_models = pd.DataFrame(
        {"pop": population or TOTAL, "year": year, **_row(average, draws, names.fish)}
        for (population, year), draws in found.spawners.items()
    )
    points = {(f"{SURVIVALS[name]} (%)", ""): draws for name, draws in found.survivals.items()}
    points |= {(EGG_LIMIT, population): draws for population, draws in found.egg_limits.items()}
    reference_points = pd.DataFrame(
        {"quantity": name, "pop": population, **_row(average, draws, number)}
        for (name, population), draws in points.items()
    )
    assessment.add_table("forecast_across_models", across_models)
    assessment.add_table("reference_points", reference_points)
    return Outlook(forecasts, across_models, reference_points)


def _quantities(analysis: Analysis, models: list[str]) -> Quantities:
    found = Quantities()
    for model in models:
        future = future_of(analysis, model)
        for population, (years, by_year) in forecast(future).items():
            for year, draws in zip(years, by_year.T, strict=True):
                found.spawners.setdefault((population, year), {})[model] = draws
        for name in SURVIVALS:
            found.survivals.setdefault(name, {})[model] = 100 * future.draws[name]
        if "Emax" in future.draws:
            for population, draws in zip(future.basin.pops, future.draws["Emax"].T, strict=True):
                found.egg_limits.setdefault(population, {})[model] = draws / MILLION
    return found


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
    decide(assessment, ModelForecast(first, interval(average.mix(totals[first])), "wild_spawners"))
    for year in dict.fromkeys([first, max(totals)]):
        warn(assessment, average, f"the spawners in {year}", totals[year], names.fish)
    for name, draws in found.survivals.items():
        what, bounds = SURVIVALS[name], interval(average.mix(draws))
        assessment.answer(Answer.estimate(name, sentence(what), SURVIVAL_TEXTS[name], bounds, in_percent))
        warn(assessment, average, what, draws, in_percent)
    if found.egg_limits:
        assessment.add_finding(_egg_limit(average, found.egg_limits))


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
