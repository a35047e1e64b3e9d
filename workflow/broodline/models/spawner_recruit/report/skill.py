"""Hindcasts: how the models' one-year-ahead forecasts would have done against simple rules."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting.scores import mean_scores
from broodline.compare.forecast_skill import COVERAGE, rule_forecast, score, simple_rules
from broodline.models.spawner_recruit.forecasting.hindcast import known_before
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, year_list
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names


def hindcast_table(analysis: Analysis, stock: Stock) -> pd.DataFrame:
    rows, models = [], analysis.verdict["leading"]
    for year in analysis.inputs["hindcasts"] if models else []:
        observed = stock.observed_run()[stock.years == year][0]
        for model in models:
            made = analysis.refit(model, year)
            rows.append(
                {
                    "method": model,
                    "kind": "model",
                    "year": year,
                    **score(np.array(made["draws"]), observed),
                    "converged": not made["faults"],
                }
            )
        past = stock_of(known_before(analysis.definition(models[0]), year))
        totals, sampled = past.observed_run(), past.aged.sum(axis=1, keepdims=True)
        by_age = totals[:, None] * past.aged / np.where(sampled > 0, sampled, np.nan)
        for name, rule in simple_rules(list(past.lags)).items():
            if (draws := rule_forecast(rule, totals, by_age)) is not None:
                rows.append(
                    {
                        "method": name,
                        "kind": "rule",
                        "year": year,
                        **score(draws, observed),
                        "converged": True,
                    }
                )
    return pd.DataFrame(rows)


def write(page: Page, analysis: Analysis, stock: Stock, cheap: pd.DataFrame | None = None) -> None:
    """`cheap` has the rows of the ensemble and of other methods that need no refit, over all years."""
    refitted = hindcast_table(analysis, stock)
    table = pd.concat([refitted, cheap])
    if table.empty:
        return
    table = table.drop_duplicates(["kind", "method", "year"])
    none = table["year"].isin(stock.years[(stock.count == 0) & (stock.catch + stock.broodstock == 0)])
    page.assessment.add_table("hindcasts", table.assign(observed=table["observed"].mask(none, 0)))
    if refitted.empty:
        return
    table = table[table["year"].isin(refitted["year"]) & ~table["kind"].isin(["member", "official"])]
    years = table["year"].nunique()
    table = table[
        table.groupby(["kind", "method"])["year"].transform("size") == years
    ]  # scored on the same years
    skill = mean_scores(table)
    page.assessment.add_table("hindcast_skill", skill)
    if not table["converged"].all():
        page.assessment.warn(
            "Some refits to earlier years did not converge, in"
            f" {names.models(table['method'][~table['converged']].unique())}. Their part in the table of"
            " hindcasts is unreliable, and next year's forecast leaves them out."
        )
    model, rule = (skill[skill["kind"] == kind].head(1).squeeze() for kind in ("model", "rule"))
    page.section("Hindcasts")
    if not rule.empty:
        outcome = "better" if model["crps"] < rule["crps"] else "worse"
        (page.assessment.add_finding if cheap is None else page.say)(
            f"Forecasting {year_list(table['year'])} a year ahead, the best model tried"
            f" ({names.model(model['method'])}) did {outcome} than the best simple rule ({rule['method']}):"
            f" mean CRPS {names.fish(model['crps'])} against {names.fish(rule['crps'])} fish. That is only"
            f" {count(years, 'year')} of evidence."
        )
    picked = (
        " The leading models were picked on all the data, which flatters them; the one with no covariate was"
        " not."
    )
    page.say(
        "Each model was refitted to the data before each year, with nothing from later, and asked for that"
        " year's observed return. CRPS is an error in fish that rewards honest intervals; lower is better."
        + picked
        * (len(analysis.verdict["leading"]) > 1)
    )
    headings = [
        "Method",
        "CRPS",
        "Mean error",
        "Mean absolute error",
        "Mean absolute error, %",
        f"Share in {COVERAGE:.0%} interval",
    ]
    page.table(
        skill.assign(
            method=[_name(*pair) for pair in zip(skill["kind"], skill["method"], strict=True)],
            coverage=skill["coverage"].map("{:.0%}".format),
        )
        .drop(columns="kind")
        .set_axis(headings, axis=1),
        "One-year-ahead skill.",
        "hindcasts",
        places=dict.fromkeys(headings[1:4], "fish"),
    )
    page.figure(
        "hindcasts",
        _figure(table),
        f"One-year-ahead forecasts with {COVERAGE:.0%} intervals, and what was observed.",
    )


def _figure(table: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.single(3.6)
    methods = table.groupby(["kind", "method"], sort=False)
    for i, ((kind, name), part) in enumerate(methods):
        x = part["year"] + 0.8 / len(methods) * (i - (len(methods) - 1) / 2)
        spread = [part["median"] - part["lower"], part["upper"] - part["median"]]
        axes.errorbar(
            x,
            part["median"],
            spread,
            fmt="o" if kind == "model" else "s",
            markersize=4,
            linewidth=1.2,
            label=plots.short(_name(kind, name), 34),
        )
    seen = table.drop_duplicates("year")
    axes.hlines(seen["observed"], seen["year"] - 0.4, seen["year"] + 0.4, color="black", label="observed")
    axes.set(xlabel="Year", ylabel="Return", ylim=(0, None))
    plots.year_ticks(axes)
    plots.plain_ticks(axes.yaxis)
    plots.legend_above(figure, axes, 3)
    return figure


def _name(kind: str, method: str) -> str:
    return names.model(method, short=True) if kind == "model" else method
