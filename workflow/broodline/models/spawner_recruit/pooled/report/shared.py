"""The section on what pooled populations share."""

import numpy as np
import pandas as pd

from broodline.advice.equilibrium import Curve
from broodline.draws import Draws
from broodline.models.spawner_recruit.curves import typical_curve
from broodline.models.spawner_recruit.pooled.broods import NEEDED, FittedBroods
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names as plain

MOST_PLOTTED = 60


def present(page: Page, analysis: Analysis, pooling: pd.DataFrame) -> None:
    model = analysis.verdict["featured"]
    page.section("What the populations share")
    page.say(f"Figures show {plain.model(model)}, with medians and 95% intervals.")
    effect = analysis.posterior(model, ["year_effect"])["year_effect"]
    caption = "The shared effect of each brood year on recruits."
    page.figure(
        "year_effect",
        _year_effect(page.assessment.tables["year_effect"]["brood_year"].to_numpy(), effect),
        caption,
    )
    fitted = {
        population: _fitted(Analysis(analysis.folder.population(population)), model)
        for population in analysis.populations[:MOST_PLOTTED]
    }
    caption = "Each population's curve in an average year, and its broods. Scales differ."
    page.figure("curves", _curves(fitted), caption)
    caption = (
        "How far pooling moved each population: beside the pooled estimate, a regression on its own broods"
        " under a lone stock's default priors. Both take the broods as the pooled fit estimates them."
    )
    page.figure("pooling", _moved(pooling), caption)


def _fitted(part: Analysis, model: str) -> tuple[Curve, Draws, Draws]:
    """A population's curve, with the median parents and recruits of its broods."""
    definition, draws = part.definition(model), part.some(model, NEEDED)
    broods = FittedBroods.of(definition, draws)
    return typical_curve(definition, draws), np.median(broods.parents, 0), np.median(broods.recruits, 0)


def _year_effect(years: np.ndarray, draws: Draws) -> plots.Figure:
    figure, axes = plots.single(2.8)
    plots.band(axes, years, np.exp(draws))
    axes.axhline(1, color="black", linestyle="--", linewidth=0.8)
    axes.set(xlabel="Brood year", ylabel="Factor on recruits (log scale)", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    return figure


def _curves(found: dict[str, tuple[Curve, Draws, Draws]]) -> plots.Figure:
    figure, axes = plots.panels(len(found), 3 if len(found) < 10 else 5, 1.7)
    for panel, (name, (curve, parents, recruits)) in zip(axes, found.items(), strict=True):
        grid = np.linspace(0, 1.05 * parents.max(), 40)
        plots.band(panel, grid, curve.thinned(500).recruits(grid[:, None]).T)
        plots.dots(panel, parents, recruits, size=1.8)
        panel.axline((0, 0), slope=1, color=plots.GREY, linestyle="--", linewidth=0.8)
        panel.set(xlim=(0, grid[-1]), ylim=(0, 1.05 * recruits.max()))
        panel.set_title(plots.short(name, 20), fontsize=8.5)
        panel.tick_params(labelsize=7)
        for axis in (panel.xaxis, panel.yaxis):
            plots.plain_ticks(axis, 2)
    figure.supxlabel("Spawners", size=9.5)
    figure.supylabel("Recruits", size=9.5)
    return figure


def _moved(table: pd.DataFrame) -> plots.Figure:
    names = list(table["pop"].unique())[:MOST_PLOTTED]
    figure, axes = plots.panels(2, 2, 1 + 0.26 * len(names), sharey=True)
    for panel, (quantity, rows) in zip(axes, table.groupby("quantity", sort=False), strict=True):
        for shift, colour, (fit, part) in zip(
            (-0.17, 0.17), (plots.BLUE, plots.GREY), rows.groupby("fit", sort=False), strict=True
        ):
            bounds = part.head(MOST_PLOTTED)[["lower", "median", "upper"]].to_numpy().T
            panel.errorbar(
                bounds[1],
                np.arange(len(names)) + shift,
                xerr=np.diff(bounds, axis=0),
                fmt="o",
                color=colour,
                markersize=3,
                linewidth=1,
                label=fit,
            )
        positive = rows["median"][rows["median"] > 0]
        if len(positive):
            panel.set(xscale="log", xlim=(positive.min() / 3, positive.max() * 4))
        panel.set_xlabel(f"{quantity} (log scale)")
        plots.plain_ticks(panel.xaxis, 4)
    axes[0].set_yticks(range(len(names)), map(plots.short, names), fontsize=8.5)
    axes[0].set_ylim(len(names) - 0.4, -0.6)
    plots.legend_above(figure, axes[0])
    return figure
