"""The page over several populations that each have a report."""

import numpy as np
import pandas as pd

from broodline.assessment import saving
from broodline.assessment.overview import OF_THE_CURVE, Parts, forecasts_of, form_of, goals_of
from broodline.outputs.analysis import Analysis
from broodline.report import plots, roster, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import worded

MOST_PLOTTED = 60
YIELD_ZONES = {
    "red": ("under S_gen", plots.PURPLE),
    "amber": ("between", plots.SKY),
    "green": ("over 80% of S_MSY", plots.BLUE),
}


def present(page: Page, analysis: Analysis) -> None:
    parts = saving.load_populations(analysis.folder, analysis.populations)
    page.key_figure = "overview"
    _sketch_goals(page, parts)
    roster.present(page, parts)
    sketch_forecasts(page, parts)
    table = page.assessment.tables["overview"]
    page.section("Estimates by population", answers=["goal", "forecast"], supports=["status"])
    page.figure("overview", _figure(table), "Each population's estimates: medians and 95% intervals.")
    shown = table.drop(columns=["lower", "median", "upper"]).dropna(axis=1, how="all")
    shown.insert(4, "estimate", [worded(row, form_of(row["quantity"])) for row in table.to_dict("records")])
    page.table(
        shown.rename(columns=str.capitalize),
        "The same in figures.",
        "overview",
        list(~table["converged"]),
        folded=True,
    )
    curves = {name: own.curve for name, own in parts.items() if own.curve}
    if zones := {name: x.yield_zones for name, x in curves.items() if x.yield_zones and not x.doubt}:
        caption = (
            "Zones of yield, where the data identify them: the chance that spawners are under S_gen, over"
            " 80% of S_MSY, or between. This is not the status, which also looks at how few the fish are."
        )
        page.figure("status", _zones_figure(pd.DataFrame(zones).T), caption)


def _sketch_goals(page: Page, parts: Parts) -> None:
    ranges = {
        name: {"lower": goal.lower, "upper": goal.upper}
        for name, goal in goals_of(parts).items()
        if np.isfinite(goal.upper)
    }
    if ranges:
        page.sketches["goal"] = sketches.intervals("the largest goals", ranges, form=names.fish)


def sketch_forecasts(page: Page, parts: Parts) -> None:
    if made := {name: forecast.fish for name, forecast in forecasts_of(parts).items()}:
        page.sketches["forecast"] = sketches.intervals("the largest returns", made, form=names.fish)


def _zones_figure(zones: pd.DataFrame) -> plots.Figure:
    shown = zones.sort_values(["red", "amber"], ascending=False).head(MOST_PLOTTED)
    figure, axes = plots.single(plots.forest_height(len(shown)))
    for zone, (label, colour) in YIELD_ZONES.items():
        left = shown.cumsum(axis=1)[zone] - shown[zone]
        axes.barh(range(len(shown)), shown[zone], left=left, color=colour, label=label)
    axes.set_yticks(range(len(shown)), map(plots.short, shown.index), fontsize=8.5)
    axes.set(xlabel="Chance", xlim=(0, 1), ylim=(len(shown) - 0.4, -0.6))
    plots.legend_above(figure, axes)
    return figure


def _figure(table: pd.DataFrame) -> plots.Figure:
    table = table.assign(
        quantity=table["quantity"].where(table["quantity"].isin(OF_THE_CURVE), "Next return")
    )
    groups, order = table.groupby("quantity", sort=False), table["pop"].unique()[:MOST_PLOTTED]
    height = plots.forest_height(min(table["pop"].nunique(), MOST_PLOTTED))
    figure, axes = plots.panels(len(groups), 6, height, sharey=True)
    for panel, (quantity, part) in zip(axes, groups, strict=True):
        part = part.set_index("pop").reindex(order)
        plots.forest(panel, list(order), part["lower"], part["median"], part["upper"])
        panel.set_xlabel(quantity)
        if part["lower"].min() > 0 and part["upper"].max() > 30 * part["lower"].min():
            panel.set_xscale("log")
        plots.plain_ticks(panel.xaxis, 2)
        panel.tick_params("x", labelrotation=45, labelsize=8)
    return figure
