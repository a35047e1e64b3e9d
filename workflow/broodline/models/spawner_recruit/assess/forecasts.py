"""Model-averaged forecasts, and scenarios."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import ModelForecast, NoForecast
from broodline.assessment import future
from broodline.assessment.average import AVERAGE, average_of
from broodline.assessment.forecast import decide, return_before_harvest
from broodline.assessment.record import Assessment
from broodline.assessment.scenarios import Changes, by_best_model, compare
from broodline.assessment.support import Support
from broodline.draws import Draws
from broodline.futures.driver import follow
from broodline.futures.hatchery import RECENT
from broodline.futures.productivity import period_of
from broodline.futures.scenarios import BASELINE, Scenario
from broodline.models.spawner_recruit.forecasting.forecast import has_hatchery
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.outputs.analysis import Analysis
from broodline.words.summaries import interval

FUTURES = 8000


@dataclass
class Forecasts:
    averaged: pd.DataFrame  # the rows of forecast.csv that are from the weighted average of the models
    changes: Changes | None  # from the baseline, if there are scenarios
    recent_runs: int = RECENT  # whose harvest rate the baseline keeps


def assess(
    assessment: Assessment, analysis: Analysis, stock: Stock, ensemble: pd.DataFrame | None
) -> Forecasts | None:
    """`ensemble` has rows for forecast.csv. With it, next year's return is not these models' to give."""
    average = average_of(analysis)
    if not average.converged:
        if ensemble is None:
            decide(assessment, NoForecast("unconverged"))
        else:
            assessment.add_table("forecast", ensemble)
        return None
    horizon = analysis.study.get("forecast_years", max(5, stock.ages[-1] + 2))
    years = stock.years[-1] + stock.step * np.arange(1, -(-horizon // stock.step) + 1)
    scenarios, start = scenarios_of(analysis.study), StartingPoint(analysis, assessment)
    future.state(assessment, period_of(analysis.study), has_hatchery(stock))
    runs = {AVERAGE: _futures(start, average.weights, scenarios, horizon)}
    for model, own in by_best_model(scenarios, Support(analysis).of_each(scenarios)).items():
        runs[model] = _futures(start, {model: 1}, {BASELINE: Scenario(), **own}, horizon)
    quantities = [f"age_{age}" for age in stock.ages]
    if stock.life.has_repeats:
        quantities.append("repeats")
    quantities += ["return", "spawners"]
    table = pd.DataFrame(
        {"model": model, "scenario": name, "year": year, "quantity": quantity, **interval(values[:, t, q])}
        for model, by_scenario in runs.items()
        for name, values in by_scenario.items()
        for t, year in enumerate(years)
        for q, quantity in enumerate(quantities)
    )
    if ensemble is not None:
        whole = ensemble["quantity"] == "return"
        table = _as_forecast(table, ensemble[~whole] if "forecast_ages" in analysis.study else ensemble)
    assessment.add_table("forecast", pd.concat([table, ensemble]))
    if ensemble is None:
        fish = interval(runs[AVERAGE][BASELINE][:, 0, -2])
        decide(assessment, ModelForecast(int(years[0]), fish, return_before_harvest(analysis.data["fish"])))
    samples = partial(start.samples, total=FUTURES)
    changes = compare(assessment, analysis, scenarios, samples, horizon, int(stock.ages[-1]))
    return Forecasts(table[table["model"] == AVERAGE], changes)


def _as_forecast(table: pd.DataFrame, ensemble: pd.DataFrame) -> pd.DataFrame:
    """With the ensemble's own figures for next year's returns, from which the futures were drawn.

    A scenario that changes those returns moves them by as much as it moves the simulated median.
    """
    bounds, keys = ["lower", "median", "upper"], ["model", "year", "quantity"]
    stated = table[["year", "quantity"]].merge(ensemble, "left")[bounds]
    baseline = table[keys].merge(table[table["scenario"] == BASELINE], "left")["median"]
    moved = stated.mul((table["median"] / baseline).fillna(1), axis=0)
    return table.assign(**{name: moved[name].fillna(table[name]) for name in bounds})


def _futures(
    start: StartingPoint, weights: dict[str, float], scenarios: dict[str, Scenario], years: int
) -> dict[str, Draws]:
    """By scenario, (future, year, quantity): returns at each age, the whole return, then spawners."""
    samples = start.samples(weights, FUTURES)
    found = follow(samples, list(scenarios.values()), years, start.analysis.seed("forecast"))
    quantities = [found.returns, found.returns.sum(axis=1, keepdims=True), found.spawners[:, None]]
    return dict(zip(scenarios, np.concatenate(quantities, axis=1).transpose(2, 3, 0, 1), strict=True))
