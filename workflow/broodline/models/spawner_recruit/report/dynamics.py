"""The population's past: abundance, recruitment, process errors and ages."""

from dataclasses import replace

import numpy as np

from broodline.assessment.forecast import return_name
from broodline.draws import INTERVAL
from broodline.dynamics.recruitment import FORMS, capacity, recruits, reference_points
from broodline.models.spawner_recruit.curves import typical_curve
from broodline.models.spawner_recruit.posterior import total_return
from broodline.models.spawner_recruit.view import Shown, View
from broodline.outputs.analysis import Analysis
from broodline.report import plots
from broodline.report.page import Page
from broodline.report.plots import Figure
from broodline.words import names as plain

ERRORS = {"ar1": "AR(1)", "ma1": "MA(1)", "independent": "independent"}


def present(page: Page, analysis: Analysis, view: View) -> None:
    introduce(page, view)
    figure = population(view, return_name(analysis.data["fish"]))
    page.figure("population", figure, "Estimated abundance, and the counts (dots).")
    show_recruitment(page, view)
    if len(view.stock.ages) > 1:
        page.further_figure(
            "age_composition",
            lambda: age_composition(view),
            "Each age's share of the year's return, and of the fish aged (dots).",
        )
    ranked = analysis.table("comparison")["model"]
    if walking := next((name for name in ranked if "productivity" in analysis.definition(name)), None):
        drifting = replace(view, draws=analysis.posterior(walking, ["alpha", "walk"]))
        caption = (
            f"Productivity at low abundance as it drifts in {plain.model(walking)}; the dashed line is the"
            " long run."
        )
        page.further_figure("productivity", lambda: productivity(drifting), caption)


def introduce(page: Page, view: Shown) -> None:
    page.section("The population")
    page.say(
        f"Figures show {plain.model(view.model)}. It has"
        f" {ERRORS[view.definition['errors']]} process errors. Being shown does not make it the best model."
        " Estimates are medians with 95% intervals."
    )


def show_recruitment(page: Page, view: Shown) -> None:
    caption = (
        "(a) Recruits against spawners, with the curve at mean covariate values; on the dashed line a brood"
        " replaces itself. (b, c) Productivity and capacity. Arrows mark the median and 95% interval, and the"
        " end bars hold all draws beyond them."
    )
    if "lag_shares" in view.draws:
        caption += " The curve takes the years before a brood at the mean escapement."
    page.figure("spawner_recruit", spawner_recruit(view), caption)
    page.further_figure(
        "recruits_per_spawner",
        lambda: recruits_per_spawner(view),
        "Recruits per spawner. Above the dashed line a brood more than replaced itself.",
    )
    page.further_figure(
        "process_errors",
        lambda: process_errors(view),
        "Productivity left unexplained by density and covariates, on the log scale.",
    )


def productivity(view: Shown) -> Figure:
    figure, axes = plots.single(2.8)
    plots.band(axes, view.brood_years, view.draws["alpha"][:, None] * np.exp(view.draws["walk"]))
    axes.axhline(float(np.median(view.draws["alpha"])), color="black", linestyle="--", linewidth=0.8)
    axes.set(xlabel="Brood year", ylabel="Recruits a spawner", ylim=(0, None))
    plots.year_ticks(axes)
    return figure


def curves(names: list[str]) -> Figure:
    """What the parameters mean, on curves scaled to K = 1."""
    figure, axes = plots.panels(len(names), 2, 2.9, sharey=True)
    spawners, alpha = np.linspace(0, 1.4, 200), np.array(4.0)
    for panel, curve in zip(axes, names, strict=True):
        beta = capacity(curve, alpha, np.array(1.0))
        best = reference_points(curve, alpha, beta)
        panel.plot(spawners, recruits(curve, alpha, beta, spawners), linewidth=2)
        panel.plot(spawners, spawners, "--", color=plots.GREY, label="replacement")
        panel.plot([0, 0.25], [0, 1], ":", color="black", label="slope α")
        panel.vlines(
            best["S_MSY"],
            best["S_MSY"],
            best["S_MSY"] + best["MSY"],
            color=plots.ORANGE,
            label="maximum sustainable yield",
        )
        panel.vlines([float(best["S_MSY"]), 1], 0, [float(best["S_MSY"]), 1], color=plots.GREY, linewidth=0.6)
        panel.set(
            title=f"{FORMS[curve].title}: {FORMS[curve].formula}",
            xlabel="Spawners",
            ylabel="Recruits",
            xlim=(0, 1.4),
            ylim=(0, 1.3),
        )
        panel.set_xticks([0, float(best["S_MSY"]), 1], ["0", "S_MSY", "K"])
        panel.set_yticks([0, 1], ["0", "K"])
    plots.legend_above(figure, axes[0])
    return figure


def population(view: View, returns: str) -> Figure:
    stock, draws = view.stock, view.draws
    run = total_return(draws)
    differs = not np.allclose(run[0], draws["S"][0])
    figure, axes = plots.panels(2 if differs else 1, 1, 2.4 if differs else 3, sharex=True)
    plots.band(axes[0], stock.years, draws["S"], label="estimate")
    plots.dots(axes[0], stock.years, stock.count, "count")
    for k, (name, index) in enumerate(stock.indices.items()):
        scaled, colour = index.values / np.median(draws["q"][:, k]), plots.PALETTE[1 + k % 5]
        axes[0].plot(stock.years, scaled, "s^D"[k % 3], color=colour, markersize=3.5, label=f"{name}, scaled")
    if "S" in view.truth:
        axes[0].plot(stock.years, view.truth["S"], "x", color=plots.ORANGE, label="truth")
    axes[0].set_ylabel("Spawners")
    if differs:
        plots.band(axes[1], stock.years, run, plots.GREEN)
        plots.dots(axes[1], stock.years, stock.observed_run())
        axes[1].set_ylabel(f"{returns},\nbefore harvest")
    for panel in axes:
        panel.set_ylim(bottom=0)
        plots.plain_ticks(panel.yaxis)
    axes[-1].set_xlabel("Year")
    plots.year_ticks(axes[-1])
    plots.legend_above(figure, axes[0])
    return figure


def spawner_recruit(view: Shown) -> Figure:
    broods, draws = view.broods, view.draws
    figure = plots.blank(4.6)
    axes = figure.subplot_mosaic("ab;ac", width_ratios=[3, 2])
    main = axes["a"]
    s, r = (np.quantile(x, INTERVAL, axis=0) for x in (broods.spawners, broods.recruits))
    grid = np.linspace(0, np.clip(s[2].max(), 1.03 * s[1].max(), 1.5 * s[1].max()), 100)
    plots.band(main, grid, typical_curve(view.definition, draws).recruits(grid[:, None]).T, plots.GREY)
    for rows, colour, label, marker in (
        (broods.complete, plots.BLUE, "complete brood", "o"),
        (~broods.complete, plots.PURPLE, "fish still at sea", "s"),
    ):
        if rows.any():
            x_error, y_error = (np.diff(q[:, rows], axis=0) for q in (s, r))
            main.errorbar(
                s[1, rows],
                r[1, rows],
                y_error,
                x_error,
                fmt=marker,
                color=colour,
                markersize=4,
                elinewidth=0.5,
                label=label,
            )
    main.axline((0, 0), slope=1, color="black", linestyle="--", linewidth=0.8)
    main.set(
        title="(a)",
        xlabel="Spawners",
        ylabel="Recruits",
        xlim=(0, grid[-1]),
        ylim=(0, min(1.05 * r[2].max(), 2 * r[1].max())),
    )
    main.legend(loc="upper left")
    plots.plain_ticks(main.xaxis, 5)
    plots.plain_ticks(main.yaxis)
    plots.histogram(axes["b"], draws["alpha"], "Productivity α (recruits a spawner)", view.truth.get("alpha"))
    plots.histogram(axes["c"], draws["K"], "Capacity K (spawners)", view.truth.get("K"))
    axes["b"].set_title("(b)")
    axes["c"].set_title("(c)")
    return figure


def recruits_per_spawner(view: Shown) -> Figure:
    figure, axes = plots.single(3)
    broods = view.broods
    ratios = np.full((len(broods.spawners), len(view.brood_years)), np.nan)  # a gap breaks the line
    ratios[:, np.isin(view.brood_years, broods.years)] = broods.recruits / broods.spawners
    plots.band(axes, view.brood_years, ratios)
    axes.lines[-1].set_marker(".")
    axes.axhline(1, color="black", linestyle="--", linewidth=0.8)
    axes.set(xlabel="Brood year", ylabel="Recruits per spawner (log scale)", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    return figure


def process_errors(view: Shown) -> Figure:
    correlated = "phi" in view.draws
    widths = [2, 1] if correlated else [2]
    figure, axes = plots.panels(len(widths), 2, 2.6, width_ratios=widths)
    plots.band(axes[0], view.brood_years, view.draws["process_error"])
    axes[0].axhline(0, color="black", linestyle="--", linewidth=0.8)
    axes[0].set(xlabel="Brood year", ylabel="Process error")
    plots.year_ticks(axes[0])
    if correlated:
        label = f"{ERRORS[view.definition['errors']]} coefficient φ"
        plots.histogram(axes[1], view.draws["phi"], label, view.truth.get("phi"), limits=(-1, 1))
    return figure


def age_composition(view: View) -> Figure:
    stock, returns = view.stock, view.draws["N"]
    total = stock.aged.sum(axis=1)
    observed = stock.aged / np.where(total > 0, total, np.nan)[:, None]
    figure, axes = plots.panels(len(stock.ages), 2, 1.8, sharex=True)
    for a, panel in enumerate(axes):
        plots.band(panel, stock.years, returns[..., a] / returns.sum(axis=2))
        plots.dots(panel, stock.years, observed[:, a], size=3)
        panel.set(title=f"Age {stock.ages[a]}", ylim=(0, None))
        plots.year_ticks(panel, 5)
    figure.supylabel("Share of the return", size=9.5)
    figure.supxlabel("Year", size=9.5)
    return figure
