"""Forecasts and reference points, from the weighted average of the models."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, average_of, basis, disagreement, warn
from broodline.covariates.wording import words
from broodline.draws import Draws
from broodline.models.spawner_smolt.forecast import Future, forecast
from broodline.models.spawner_smolt.posterior import MILLION
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number, percent, sentence
from broodline.report import sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import in_words, interval

HORIZON = 5
SURVIVALS = {"mu_EM": "egg-to-smolt survival (%)", "mu_MS": "marine survival (%)"}
SURVIVAL_TEXTS = (
    "This share of eggs become smolts in a typical year.",
    "This share of smolts return as adults in a typical year.",
)
CAPACITY = "capacity (millions of eggs)"
TOTAL = "Total"

ByModel = dict[str, Draws]


def future_of(analysis: Analysis, model: str) -> Future:
    horizon = analysis.study.get("forecast_years", HORIZON)
    definition, draws = analysis.definition(model), analysis.posterior(model)
    return Future(definition, draws, analysis.covariates, horizon, analysis.seed("forecast"))


def write(page: Page, analysis: Analysis) -> dict[str, tuple[range, Draws]]:
    """The summary and its tables. Returns the averaged forecast, by population; "" is the total."""
    average = average_of(analysis)
    spawners: dict[str, ByModel] = {}
    years: dict[str, range] = {}
    points: dict[tuple[str, str], ByModel] = {}
    for model in average.models:
        future = future_of(analysis, model)
        for pop, (years[pop], values) in forecast(future).items():
            spawners.setdefault(pop, {})[model] = values
        for name, label in SURVIVALS.items():
            points.setdefault((label, ""), {})[model] = 100 * future.draws[name]
        for pop, draws in zip(future.basin.pops, future.draws.get("Emax", np.empty((0, 0))).T, strict=False):
            points.setdefault((CAPACITY, pop), {})[model] = draws / MILLION
    mixed = {pop: (years[pop], average.mix(by_model)) for pop, by_model in spawners.items()}
    if not average.converged:
        page.assessment.answer(Answer("forecast", "Forecast", UNCONVERGED, NO_ANSWER))
        return mixed
    yearly = {
        (pop, year): {model: x[:, t] for model, x in by_model.items()}
        for pop, by_model in spawners.items()
        for t, year in enumerate(years[pop])
    }
    answers(page, average, yearly, points)

    page.section("Forecast and survival")
    page.say(
        f"These are from {basis(average)}. Each draw is carried forward with no broodstock and no hatchery"
        " fish. Populations share their good and bad years, so the total, which is summed draw by draw, is"
        " nearly as uncertain as its parts. Capacity is for a unit of area, where the fish table gives areas."
    )
    forecasts = pd.DataFrame(
        {"pop": pop or TOTAL, "year": year, **_row(average, draws, plain.fish)}
        for (pop, year), draws in yearly.items()
    )
    references = pd.DataFrame(
        {"quantity": name, "pop": pop, **_row(average, draws, number)}
        for (name, pop), draws in points.items()
    )
    page.assessment.add_table("forecast_across_models", forecasts)
    page.assessment.add_table("reference_points", references)
    shown = forecasts[(forecasts["year"] == years[""][0]) | (forecasts["pop"] == TOTAL)]
    page.table(
        shown.rename(columns=str.capitalize),
        "Forecast wild spawners, with 95% intervals.",
        "forecast_across_models",
        places=dict.fromkeys(("Lower", "Median", "Upper"), "fish"),
    )
    page.table(references.rename(columns=str.capitalize), "Survivals and capacities.", "reference_points")
    return mixed


def _row(average: Average, draws: ByModel, form: Callable[[float], str]) -> dict[str, float | str]:
    return {**interval(average.mix(draws)), "disagreement": disagreement(average, draws, form)}


def answers(
    page: Page,
    average: Average,
    spawners: dict[tuple[str, int], ByModel],
    points: dict[tuple[str, str], ByModel],
) -> None:
    """The population "" is the total, or the mean."""
    totals = {year: interval(average.mix(draws)) for (pop, year), draws in spawners.items() if not pop}
    first = min(totals)
    picture = sketches.intervals("wild spawners", {str(year): x for year, x in totals.items()}, 0, plain.fish)
    text = "These are the wild spawners of all the populations together."
    page.assessment.answer(
        Answer.estimate(
            "forecast", f"Forecast for {first}", text, totals[first], plain.fish, "spawners", picture
        )
    )
    for year in dict.fromkeys([first, max(totals)]):
        warn(page.assessment, average, f"the spawners in {year}", spawners["", year], plain.fish)
    for (name, label), text in zip(SURVIVALS.items(), SURVIVAL_TEXTS, strict=True):
        draws, what = points[label, ""], label.removesuffix(" (%)")
        bounds = interval(average.mix(draws))
        picture = sketches.intervals(what, {"typical year": bounds}, 0, _percent)
        page.assessment.answer(Answer.estimate(name, sentence(what), text, bounds, _percent, picture=picture))
        warn(page.assessment, average, what, draws, _percent)
    capacities = {pop: draws for (name, pop), draws in points.items() if name == CAPACITY}
    if capacities:
        page.assessment.add_finding(_capacity(average, capacities))


def _percent(value: float) -> str:
    return f"{number(value, 2)}%"


def _capacity(average: Average, capacities: dict[str, ByModel]) -> str:
    mixed = {pop: average.mix(draws) for pop, draws in capacities.items()}
    order = sorted(mixed, key=lambda pop: np.median(mixed[pop]))
    extremes = (f"{in_words(mixed[pop])} for {words(pop)}" for pop in dict.fromkeys([order[0], order[-1]]))
    text = f"Capacity, in millions of eggs, is {'from ' * (len(order) > 1)}{' to '.join(extremes)}."
    if apart := [pop for pop, draws in capacities.items() if average.disagreement(draws)]:
        text += f" The models disagree on it for {listing(map(words, apart))}."
    if unlimited := [name for name in average.models if name not in capacities[order[0]]]:
        weight = percent(sum(average.weights[name] for name in unlimited))
        text += (
            f" That leaves out {plain.models(unlimited)}, with no limit at all and {weight} of the weight."
        )
    return text
