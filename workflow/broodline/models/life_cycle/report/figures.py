"""Figures of a life-cycle study. `by_scale` holds one fit for each spatial scale."""

from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from broodline.covariates.build import Covariate
from broodline.draws import Draws
from broodline.models.life_cycle.data import SMOLT_AGE
from broodline.models.life_cycle.growth import Growth
from broodline.report import plots
from broodline.report.plots import Figure
from broodline.words import names as plain
from broodline.words.summaries import hdi

MOST_UNITS = 60


def _bounds(draws: Draws, mass: float) -> Draws:
    """(lower, median, upper) for each column."""
    return np.array([list(hdi(column, mass).values()) for column in draws.T]).T


def _caterpillar(axes: Axes, names: Sequence[str], draws: Draws) -> None:
    plots.forest(axes, names, *_bounds(draws, 0.95))
    lower, _, upper = _bounds(draws, 0.9)
    axes.hlines(range(len(names)), lower, upper, colors=plots.BLUE, linewidth=3, alpha=0.6)


def counts(by_scale: dict[str, Growth]) -> Figure:
    figure, axes = plots.panels(2 * len(by_scale), 2, 2.1, width_ratios=[3, 1])
    for series, pairs, (name, growth) in zip(axes[::2], axes[1::2], by_scale.items(), strict=True):
        network, redds = growth.network, np.nan_to_num(growth.network.redds)
        colours = mpl.colormaps["viridis"](np.linspace(0, 0.95, len(redds)))
        series.stackplot(
            network.surveys, redds, labels=network.units, colors=colours, linewidth=0.2, edgecolor="white"
        )
        series.set(title=name, xlabel="Year", ylabel="Redds")
        if len(redds) <= 8:
            series.legend(ncols=4, fontsize=7, loc="upper right")
        plots.year_ticks(series)
        plots.plain_ticks(series.yaxis, 4)
        with np.errstate(invalid="ignore"):
            correlations = np.atleast_2d(np.corrcoef(redds))[np.triu_indices(len(redds), 1)]
        pairs.hist(correlations, bins=20, range=(-1, 1), color=plots.SKY)
        pairs.set(xlabel="Correlation", ylabel="Pairs")
        pairs.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return figure


def survival(growth: Growth, covariates: dict[str, Covariate]) -> Figure:
    network, n = growth.network, len(growth.broods)
    figure, axes = plots.panels(
        1 + len(covariates), 1, 1.7, sharex=True, height_ratios=[2] + [1] * len(covariates)
    )
    years, tags = np.array(network.years[-n:]), network.passage[-n:]
    for mass, width in ((0.95, 0.8), (0.9, 2.5)):
        lower, median, upper = _bounds(100 * growth.draws["sar"][:, -n:], mass)
        axes[0].vlines(years, lower, upper, color=plots.BLUE, linewidth=width)
    axes[0].plot(years, median, "o", color=plots.BLUE, label="estimate")
    axes[0].plot(
        years,
        100 * tags["adults_returned"] / tags["smolts_tagged"],
        "x",
        color=plots.ORANGE,
        label="tagged fish",
    )
    axes[0].set(ylabel="Smolt-to-adult return (%)", yscale="log")
    plots.plain_ticks(axes[0].yaxis)
    for panel, covariate in zip(axes[1:], covariates.values(), strict=True):
        panel.plot(years, covariate.at(years - SMOLT_AGE), "o-", markersize=3, color=plots.GREY)
        panel.set_title(
            plots.short(plain.covariate(covariate.name), 80)
            + (f" ({covariate.fitted_units})" if covariate.fitted_units else "")
        )
    axes[-1].set_xlabel("Smolt year")
    plots.year_ticks(axes[-1])
    plots.legend_above(figure, axes[0])
    return figure


def scales(by_scale: dict[str, Growth]) -> Figure:
    figure, axes = plots.panels(3, 3, 0.9 + 0.3 * len(by_scale), sharey=True)
    for row, (name, growth) in enumerate(by_scale.items()):
        for panel, draws in zip(
            axes, (growth.draws["b"], growth.draws["sigma_b"], growth.basin()), strict=True
        ):
            lower, median, upper = hdi(draws, 0.95).values()
            panel.errorbar(
                median, row, xerr=[[median - lower], [upper - median]], fmt="o", color=plots.BLUE, label=name
            )
    axes[0].set_yticks(range(len(by_scale)), list(by_scale))
    axes[0].set(xlabel="Smolts a redd", ylim=(len(by_scale) - 0.5, -0.5))
    axes[1].set_xlabel("Log SD among units")
    axes[2].set_xlabel("Growth rate")
    axes[2].axvline(1, color=plots.GREY, linestyle="--", linewidth=0.8)
    return figure


def units(by_scale: dict[str, Growth]) -> Figure:
    sizes = [min(len(growth.network.units), MOST_UNITS) for growth in by_scale.values()]
    figure = plots.blank(plots.forest_height(sum(sizes) + 2 * len(sizes)))
    grid = figure.subplots(
        len(sizes), 2, height_ratios=[size + 1 for size in sizes], sharex="col", squeeze=False
    )
    for (left, right), (name, growth) in zip(grid, by_scale.items(), strict=True):
        order = np.argsort(-np.median(growth.draws["b_unit"], axis=0))[:MOST_UNITS]
        names = [growth.network.units[i] for i in order]
        _caterpillar(left, names, growth.draws["b_unit"][:, order])
        _caterpillar(right, names, growth.by_unit()[:, order])
        right.axvline(1, color=plots.GREY, linestyle="--", linewidth=0.8)
        left.set_title(name)
    left.set_xlabel("Smolts a redd")
    right.set_xlabel("Growth rate (redds a redd)")
    return figure


def over_time(by_scale: dict[str, Growth]) -> Figure:
    figure, axes = plots.single(3.2)
    for k, (name, growth) in enumerate(by_scale.items()):
        bounds = _bounds(growth.draws["b"][:, None] * growth.survival(), 0.9)
        x = growth.broods + 0.2 * (k - (len(by_scale) - 1) / 2)
        axes.errorbar(
            x, bounds[1], np.diff(bounds, axis=0), fmt="os^D"[k % 4], markersize=4, linewidth=1, label=name
        )
    axes.axhline(1, color=plots.GREY, linestyle="--", linewidth=0.8)
    axes.set(xlabel="Brood year", ylabel="Redds a redd (log scale)", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure


def by_start_year(table: pd.DataFrame, models: list[str]) -> Figure:
    figure, (left, right) = plots.panels(2, 2, 2.9)
    for k, name in enumerate(models):
        rows = table[table["model"] == name]
        x, bounds = rows["first_brood"] + 0.15 * k, rows[["lower", "median", "upper"]].to_numpy().T
        left.errorbar(
            x,
            bounds[1],
            np.diff(bounds, axis=0),
            fmt="os^D"[k % 4],
            markersize=4,
            label=plain.model(name, short=True),
        )
        right.plot(x, rows["units_growing"], "os^D"[k % 4], markersize=4)
    left.axhline(1, color=plots.GREY, linestyle="--", linewidth=0.8)
    for panel, label in ((left, "Redds a redd"), (right, "Units above replacement")):
        panel.set(xlabel="First brood in the average", ylabel=label)
        plots.year_ticks(panel)
    plots.legend_above(figure, left)
    return figure


def dam_removal(growth: Growth, removals: Sequence[int]) -> Figure:
    figure, axes = plots.panels(len(removals), 5, 3, sharey=True, sharex=True)
    possible = np.arange(len(growth.network.units) + 1)
    for panel, removed in zip(axes, removals, strict=True):
        growing = growth.growing(removed)
        panel.barh(possible, np.bincount(growing, minlength=len(possible)) / len(growing), color=plots.SKY)
        panel.plot(0, growing.mean(), "o", color="black", clip_on=False)
        panel.set(title=f"{removed} removed", xlabel="Probability")
    axes[0].set_ylabel("Units above replacement")
    return figure
