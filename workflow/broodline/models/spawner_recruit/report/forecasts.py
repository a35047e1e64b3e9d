"""Model-averaged forecasts, and scenarios."""

import numpy as np
import pandas as pd

from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import AVERAGE, UNCONVERGED, average_of, basis
from broodline.draws import Draws
from broodline.models.spawner_recruit.forecasting.forecast import RECENT, Future, Scenario
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.posterior import total_return
from broodline.models.spawner_recruit.report.next_year import WHAT
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.next_year import answer
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import interval, worded

BASELINE = "baseline"
FUTURES = 8000


def futures(
    analysis: Analysis, weights: dict[str, float], scenarios: dict[str, Scenario], steps: int
) -> dict[str, Draws]:
    """By scenario, (future, year, quantity): returns at each age, the whole return, then spawners."""
    parts: dict[str, list[Draws]] = {name: [] for name in scenarios}
    for model, weight in weights.items():
        if size := round(weight * FUTURES):
            definition, posterior, seed = (
                analysis.definition(model),
                analysis.posterior(model),
                analysis.seed("forecast", model),
            )
            rows = np.resize(np.random.default_rng(seed).permutation(len(posterior["alpha"])), size)
            chosen = {name: values[rows] for name, values in posterior.items()}
            for name, scenario in scenarios.items():
                years = Future(definition, chosen, analysis.covariates, scenario, seed).run(steps)
                parts[name].append(
                    np.array([[*returns, returns.sum(axis=0), spawners] for returns, spawners in years])
                )
    return {name: np.concatenate(arrays, axis=2).transpose(2, 0, 1) for name, arrays in parts.items()}


def write(page: Page, analysis: Analysis, view: View, ensemble: pd.DataFrame | None = None) -> None:
    """`ensemble` has rows for forecast.csv. With it, next year's return is not these models' to give."""
    stock, ranked = view.stock, analysis.table("comparison").query("converged")
    page.section("Forecast")
    if ranked.empty:
        page.say("No candidate model converged, so there is no forecast from them.")
        if ensemble is None:
            page.assessment.answer(Answer("forecast", "Forecast", UNCONVERGED, NO_ANSWER))
        else:
            page.assessment.add_table("forecast", ensemble)
        return
    horizon = analysis.study.get("forecast_years", max(5, stock.ages[-1] + 2))
    years = stock.years[-1] + stock.step * np.arange(1, -(-horizon // stock.step) + 1)
    scenarios = {
        BASELINE: Scenario(),
        **{name: Scenario(**s) for name, s in own_scenarios(analysis.study).items()},
    }
    average = average_of(analysis)
    weights = average.weights
    runs = {AVERAGE: futures(analysis, weights, scenarios, len(years))}
    for model, own in _scenario_models(page, analysis, list(ranked["model"]), scenarios).items():
        runs[model] = futures(analysis, {model: 1}, {BASELINE: Scenario(), **own}, len(years))
    quantities = [
        *(f"age_{age}" for age in stock.ages),
        *["repeats"] * stock.life.has_repeats,
        "return",
        "spawners",
    ]
    table = pd.DataFrame(
        {"model": model, "scenario": name, "year": year, "quantity": quantity, **interval(values[:, t, q])}
        for model, by_scenario in runs.items()
        for name, values in by_scenario.items()
        for t, year in enumerate(years)
        for q, quantity in enumerate(quantities)
    )
    page.assessment.add_table("forecast", pd.concat([table, ensemble]))

    baseline = runs[AVERAGE][BASELINE]
    if ensemble is None:
        page.assessment.answer(
            answer(stock.years, stock.observed_run(), int(years[0]), interval(baseline[:, 0, -2]), WHAT)
        )
    page.say(
        f"{'Further ahead, the' if ensemble is not None else 'The'} forecast is from {basis(average)}."
        " It carries the uncertainty in parameters, in future recruitment and in the fish"
        " still at sea, but not that of a future count. Harvest and the hatchery fraction stay at their"
        f" means of the last {RECENT} years. Covariates are as measured where they have been, and otherwise"
        " as in a past year picked at random."
        + " These returns are of all ages, and not only `forecast_ages`."
        * ("forecast_ages" in analysis.study)
    )
    page.figure(
        "forecast",
        _figure(view, years, runs[AVERAGE]),
        "Past returns and the model-averaged forecast, with 95% intervals; dashed lines are the medians of"
        " scenarios.",
    )
    later = slice(0 if ensemble is None else 1, None)  # next year has its answer already
    cells = {
        name.replace("_", " ").capitalize(): [
            worded(interval(x), plain.fish) for x in baseline[:, later, q].T
        ]
        for q, name in enumerate(quantities)
    }
    if len(years[later]):
        caption = "Forecast returns by age: medians and 95% intervals."
        page.table(pd.DataFrame({"Year": years[later], **cells}), caption, "forecast")
    if len(scenarios) > 1:
        _scenario_table(page, runs, years)


def _scenario_models(
    page: Page, analysis: Analysis, ranked: list[str], scenarios: dict[str, Scenario]
) -> dict[str, dict[str, Scenario]]:
    """The best model with each changed covariate: in the average, its effect may have no weight."""
    found: dict[str, dict[str, Scenario]] = {}
    for name, scenario in scenarios.items():
        for covariate in scenario.covariates:
            model = next((m for m in ranked if covariate in analysis.definition(m)["covariates"]), None)
            if model:
                found.setdefault(model, {})[name] = scenario
            else:
                page.assessment.warn(
                    f'The scenario "{name}" changes {plain.covariate(covariate)}, which is in no'
                    " ranked model, so that has no"
                    " effect."
                )
    return found


def _scenario_table(page: Page, runs: dict[str, dict[str, Draws]], years: np.ndarray) -> None:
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
    table = pd.DataFrame(
        rows, columns=["scenario", "model", "quantity", "lower", "median", "upper"]
    ).sort_values("scenario", kind="stable")
    page.assessment.add_table("scenarios", table.assign(year=years[-1], units="percent change"))
    caption = (
        f"Percent change from the baseline in {years[-1]}, under the same random numbers. Scenarios start"
        " after the last year of fish data. One that changes a covariate is also shown in the best model"
        " that has it, and one that changes nothing is left out."
    )
    page.table(
        table.assign(model=[plain.model(name, short=True) for name in table["model"]]).rename(
            columns=str.capitalize
        ),
        caption,
        "scenarios",
        places={"Lower": 1, "Median": 1, "Upper": 1},
    )


def _figure(view: View, years: np.ndarray, by_scenario: dict[str, Draws]) -> plots.Figure:
    figure, axes = plots.single(3.6)
    plots.band(axes, view.stock.years[-30:], total_return(view.draws)[:, -30:], plots.GREY, "estimate")
    plots.dots(axes, view.stock.years[-30:], view.stock.observed_run()[-30:])
    plots.band(axes, years, by_scenario[BASELINE][..., -2], label="forecast")
    axes.vlines(
        years[0], *np.quantile(by_scenario[BASELINE][:, 0, -2], [0.025, 0.975]), color=plots.BLUE, linewidth=1
    )
    for colour, (name, values) in zip(plots.PALETTE[1:], list(by_scenario.items())[1:], strict=False):
        axes.plot(years, np.median(values[..., -2], axis=0), "--", color=colour, label=plots.short(name))
    axes.set(xlabel="Year", ylabel="Natural-origin return", ylim=(0, None))
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes, 2 if len(by_scenario) > 1 else 4)
    return figure
