"""Figures of a spawner-smolt fit, a panel or a line a population."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy import stats

from broodline.draws import INTERVAL, Draws, Posterior
from broodline.dynamics.recruitment import recruits
from broodline.models.spawner_smolt.assess.scatter import MOST_SHOWN
from broodline.models.spawner_smolt.basin import Basin
from broodline.models.spawner_smolt.history import History, eggs
from broodline.models.spawner_smolt.posterior import MILLION, states_and_sds
from broodline.report import plots
from broodline.report.plots import Figure


def production(basin: Basin, draws: Posterior, curve: str) -> Figure:
    crowded = "Emax" in draws
    figure, axes = plots.panels(4 if crowded else 3, 2, 2.7)
    per_spawner = (draws["q"] * draws["mu_E"][:, None]).sum(axis=2) / 2
    density = np.median(draws["S"], axis=0) / basin.rows["A"].to_numpy()
    grid = np.linspace(1e-3, 1, 100) * np.quantile(density, 0.98)
    unlimited = np.full(len(per_spawner), np.inf)
    lines = [
        (per_spawner[:, basin.pop == j].mean(axis=1), draws["Emax"][:, j] if crowded else unlimited)
        for j in range(len(basin.pops))
    ]
    lines.append((per_spawner.mean(axis=1), MILLION * np.exp(draws["mu_Emax"]) if crowded else unlimited))
    for j, (alpha, egg_limit) in enumerate(lines):
        laid, mean = eggs(curve, alpha[:, None] * grid, egg_limit[:, None]), j == len(basin.pops)
        for panel, values in ((axes[0], laid / MILLION), (axes[1], laid / grid)):
            if mean:
                plots.band(panel, grid, values)
            panel.plot(
                grid,
                np.median(values, axis=0),
                color=plots.BLUE if mean else plots.GREY,
                linewidth=2.5 if mean else 0.7,
            )
        for panel, values in zip(axes[2:], (alpha, np.log10(egg_limit / MILLION)), strict=False):
            x = np.linspace(np.quantile(values, 0.001), np.quantile(values, 0.999), 100)
            panel.plot(
                x,
                stats.gaussian_kde(values)(x),
                color=plots.BLUE if mean else plots.GREY,
                linewidth=2.5 if mean else 0.7,
            )
    spawners = "Spawners" + (" a unit of area" if basin.rows["A"].ne(1).any() else "")
    axis_labels = [
        (spawners, "Eggs (millions)"),
        (spawners, "Eggs a spawner"),
        ("Eggs a spawner, uncrowded", "Density"),
        ("Egg limit (log10 of millions)", "Density"),
    ]
    for panel, letter, (x_label, y_label) in zip(axes, "abcd", axis_labels, strict=False):
        panel.set(title=f"({letter})", xlabel=x_label, ylabel=y_label, ylim=(0, None))
        plots.plain_ticks(panel.xaxis, 5)
    return figure


def smolt_production(histories: dict[str, History]) -> Figure:
    shown = dict(list(histories.items())[:MOST_SHOWN])
    figure, axes = plots.panels(len(shown), 3, 3.2 if len(shown) == 1 else 1.9)
    for panel, (name, history) in zip(axes, shown.items(), strict=True):
        lag = history.basin.smolt_age
        parents, smolts = np.median(history.parents, axis=0), np.median(history.smolts, axis=0)
        grid = np.linspace(0, 1.1 * parents.max(), 100)
        made = recruits(history.definition["recruitment"], *history.smolt_curve(), grid[:, None])
        plots.band(panel, grid, made.T)
        plots.dots(panel, parents[:-lag], smolts[lag:])
        panel.set(title=plots.short(name, 26) if len(shown) > 1 else "", xlim=(0, grid[-1]), ylim=(0, None))
        plots.plain_ticks(panel.xaxis, 4)
        plots.plain_ticks(panel.yaxis, 4)
    figure.supxlabel("Spawners", size=9.5)
    figure.supylabel("Smolts", size=9.5)
    return figure


def marine_survival(history: History) -> Figure:
    survivals = 100 * history.adults.sum(axis=2) / history.smolts[:, : history.adults.shape[1]]
    figure, axes = plots.single(2.8)
    plots.band(axes, history.years[: survivals.shape[1]], survivals)
    axes.set(xlabel="Year of outmigration", ylabel="Marine survival (%)", ylim=(0, None))
    plots.year_ticks(axes)
    return figure


def _by_population(basin: Basin, label: str) -> tuple[Figure, list[tuple[Axes, str, np.ndarray]]]:
    names = basin.pops[:MOST_SHOWN]
    figure, axes = plots.panels(len(names), 3, 1.75, sharex=True)
    for panel, name in zip(axes, names, strict=True):
        panel.set_title(plots.short(name, 26), size=9)
        plots.year_ticks(panel, 4)
    figure.supylabel(label, size=9.5)
    figure.supxlabel(
        "Year" + (f" (the first {MOST_SHOWN} populations)" if names != basin.pops else ""), size=9.5
    )
    return figure, [
        (panel, name, np.flatnonzero(basin.pop == j))
        for j, (panel, name) in enumerate(zip(axes, names, strict=True))
    ]


def abundance(
    basin: Basin,
    draws: Posterior,
    stage: int,
    scatter: dict[str, Draws],
    forecasts: dict[str, pd.DataFrame] | None = None,
) -> Figure:
    """Stage 0 is spawners and 1 is smolts. `scatter` is where each population's counts could fall."""
    figure, parts = _by_population(basin, ("Spawners", "Smolts")[stage] + " (log scale)")
    states, _ = states_and_sds(basin, draws)
    for panel, name, rows in parts:
        at, years = rows + stage * len(basin.rows), basin.rows["year"].to_numpy()[rows]
        panel.fill_between(years, *scatter[name], color=plots.BLUE, alpha=0.12, linewidth=0)
        plots.band(panel, years, np.exp(states[:, at]))
        counts = np.where(basin.counts[at] > 0, basin.counts[at], np.nan)
        panel.scatter(
            years,
            counts,
            s=11,
            c=np.where(np.isnan(basin.known_sd[at]), "white", "black"),
            edgecolors="black",
            linewidths=0.7,
            zorder=3,
        )
        if forecasts:
            ahead, latest = forecasts[name], np.quantile(draws["S"][:, rows[-1]], INTERVAL)
            bounds = np.vstack([latest, ahead[["lower", "median", "upper"]]]).T
            plots.ribbon(panel, [years[-1], *ahead["year"]], bounds, plots.ORANGE)
        panel.set_yscale("log")
        plots.plain_ticks(panel.yaxis, 3)
        panel.tick_params(labelsize=8)
    return figure


def observation_error(basin: Basin, draws: Posterior) -> Figure:
    figure, axes = plots.panels(2, 2, 2.5)
    for panel, known, letter, name in zip(
        axes, basin.known_sd.reshape(2, -1), "SM", ("Spawners", "Smolts"), strict=True
    ):
        edges = np.log(np.geomspace(np.nanmin([0.01, *known]), np.nanmax([1, *known]), 21))
        if np.isfinite(known).any():
            panel.stairs(
                np.histogram(np.log(known), edges, density=True)[0],
                np.exp(edges),
                fill=True,
                color=plots.GREY,
                alpha=0.4,
            )
        grid = np.linspace(edges[0], edges[-1], 100)
        plots.band(
            panel,
            np.exp(grid),
            stats.norm.pdf(
                grid, np.log(draws[f"mu_tau_{letter}"])[:, None], draws[f"sigma_tau_{letter}"][:, None]
            ),
        )
        panel.set(title=name, xlabel="SD of the log count", ylabel="Density", xscale="log")
        plots.plain_ticks(panel.xaxis, 4)
    return figure


def age_composition(basin: Basin, draws: Posterior) -> Figure:
    figure, parts = _by_population(basin, "Share of wild spawners")
    for panel, _, rows in parts:
        years, sampled = basin.rows["year"].to_numpy()[rows], basin.aged[rows].sum(axis=1) > 0
        aged = basin.aged[rows][sampled]
        total = aged.sum(axis=1)
        for a, age in enumerate(basin.ages):
            colour, seen = plots.PALETTE[a % len(plots.PALETTE)], aged[:, a]
            plots.band(panel, years, draws["q"][:, rows, a], colour, f"age {age}")
            panel.vlines(
                years[sampled],
                *stats.beta.interval(0.9, seen + 0.5, total - seen + 0.5),
                color=colour,
                linewidth=0.6,
            )
            panel.plot(years[sampled], seen / total, "o", color=colour, markersize=2)
        panel.set_ylim(0, 1)
    plots.legend_above(figure, parts[0][0], 8)
    return figure
