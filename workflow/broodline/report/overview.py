"""The page over several populations that each have a report."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import EnsembleForecast
from broodline.advice.decisions.interval import Interval
from broodline.assessment import saving, withheld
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
    present_forecasts(page, parts)
    table = withheld.blanked(page.assessment.tables["overview"])
    table = table[table["quantity"].isin(OF_THE_CURVE)].reset_index(drop=True)
    page.section("Estimates by population", answers=["goal"], supports=["status"])
    if table["converged"].any():
        caption = "Each population's estimates, where the data identify them: medians and 95% intervals."
        page.figure("overview", _figure(table), caption)
    shown = table.drop(columns=["lower", "median", "upper"]).dropna(axis=1, how="all")
    estimates = [
        worded(row, form_of(row["quantity"])) if row["converged"] else "" for row in table.to_dict("records")
    ]
    shown.insert(4, "estimate", estimates)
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
    if made := _labelled_forecasts(parts):
        page.sketches["forecast"] = sketches.intervals("the largest returns", made, form=names.fish)


def _labelled_forecasts(parts: Parts) -> dict[str, Interval]:
    """Largest first. Where their years differ, each label has its own."""
    made = forecasts_of(parts)
    has_one_year = len({forecast.year for forecast in made.values()}) == 1
    return {
        name if has_one_year else f"{forecast.year}, {name}": forecast.fish for name, forecast in made.items()
    }


def present_forecasts(
    page: Page, parts: Parts, figure_name: str = "forecasts", last_returns: Mapping[str, float] | None = None
) -> None:
    if not (made := forecasts_of(parts)):
        return
    page.section("Forecasts by population", answers=["forecast"])
    shown = pd.DataFrame(
        {
            "Population": name,
            "Year": str(own.year),
            "Forecast": worded(own.fish, names.fish),
            "Last return": names.fish(last_returns[name]) if last_returns else None,
            "Typically out by a factor of": np.exp(own.log_error)
            if isinstance(own, EnsembleForecast) and own.log_error is not None
            else np.nan,
        }
        for name, own in made.items()
    )
    caption = "Each forecast with its 95% interval, and how far out its past forecasts were."
    places = {"Typically out by a factor of": 2}
    file = "overview" if "overview" in page.assessment.tables else "next_year"
    page.table(shown.dropna(axis=1, how="all"), caption, file, places=places)
    largest = pd.DataFrame(_labelled_forecasts(parts)).T.head(MOST_PLOTTED)
    figure, axes = plots.single(plots.forest_height(len(largest)))
    plots.forest(axes, list(largest.index), largest["lower"], largest["median"], largest["upper"])
    axes.set(xlabel="Forecast return", xscale="log")
    plots.plain_ticks(axes.xaxis)
    page.figure(figure_name, figure, "The forecasts: medians and 95% intervals.")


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
    table = table[table["converged"]]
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
