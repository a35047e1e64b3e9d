"""Hindcasts: how the models' one-year-ahead forecasts would have done against simple rules."""

import pandas as pd

from broodline.compare.forecast_skill import COVERAGE
from broodline.models.spawner_recruit.assess.skill import Hindcasts
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis, found: Hindcasts) -> None:
    skill = found.skill
    page.section("Hindcasts", supports=["forecast"])
    if found.verdict:
        page.say(found.verdict)
    text = (
        "Each model was refitted to the data before each year, with nothing from later, and asked for that"
        " year's observed return. CRPS is an error in fish that rewards honest intervals; lower is better."
    )
    if len(analysis.verdict["leading"]) > 1:
        text += (
            " The leading models were picked on all the data, which flatters them; the one with no covariate"
            " was not."
        )
    page.say(text)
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
    page.further_figure(
        "hindcasts",
        lambda: _figure(found.forecasts),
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
