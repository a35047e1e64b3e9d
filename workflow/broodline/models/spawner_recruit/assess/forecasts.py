"""Model-averaged forecasts, and scenarios."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import ModelForecast, NoForecast
from broodline.assessment import future
from broodline.assessment.average import AVERAGE, average_of
from broodline.assessment.forecast import decide, return_before_harvest
from broodline.assessment.record import Assessment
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
from broodline.words import names
from broodline.words.summaries import interval

FUTURES = 8000


@dataclass
class Forecasts:
    averaged: pd.DataFrame  # the rows of forecast.csv that are from the weighted average of the models
    changes: pd.DataFrame | None  # from the baseline, in percent, if there are scenarios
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
    for model, own in _scenario_models(assessment, analysis, scenarios).items():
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
    changes = _changes(runs) if len(scenarios) > 1 else None
    if changes is not None:
        assessment.add_table("scenarios", changes.assign(year=years[-1], units="percent change"))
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


def _scenario_models(
    assessment: Assessment, analysis: Analysis, scenarios: dict[str, Scenario]
) -> dict[str, dict[str, Scenario]]:
    """The best model with each changed covariate: in the average, its effect may have no weight."""
    ranked = list(analysis.table("comparison").query("converged")["model"])
    found: dict[str, dict[str, Scenario]] = {}
    for name, scenario in scenarios.items():
        for covariate in scenario.covariates:
            model = next((m for m in ranked if covariate in analysis.definition(m)["covariates"]), None)
            if model:
                found.setdefault(model, {})[name] = scenario
            else:
                assessment.warn(
                    f'The scenario "{name}" changes {names.covariate(covariate)}, which is in no ranked'
                    " model, so that has no effect.",
                    topic=f"{name} changes {covariate}, which is in no model",
                )
    return found


def _changes(runs: dict[str, dict[str, Draws]]) -> pd.DataFrame:
    """In the last year. A scenario that changes nothing is left out."""
    rows = [
        {
            "scenario": name,
            "model": model,
            "quantity": quantity,
            **interval(100 * (values[:, -1, q] / by_scenario[BASELINE][:, -1, q] - 1)),
        }
        for model, by_scenario in runs.items()
        for name, values in by_scenario.items()
        for q, quantity in ((-2, "return"), (-1, "spawners"))
        if not np.array_equal(values, by_scenario[BASELINE])
    ]
    columns = ["scenario", "model", "quantity", "lower", "median", "upper"]
    return pd.DataFrame(rows, columns=columns).sort_values("scenario", kind="stable")
