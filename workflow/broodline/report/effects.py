"""Covariates: which matter, by how much, and how alike they are."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.interval import Interval
from broodline.advice.effects import percent_change
from broodline.assessment.effects import Estimates, step_in_words
from broodline.compare.ranking import claim_level
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import count, sentence
from broodline.report import curved_response, plots, sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import signed_percent

MOST_PLOTTED = 50


def _is_curved(rows: pd.DataFrame) -> pd.Series:
    return rows.reindex(columns=["fall_median"])["fall_median"].notna()


def _sketch(rows: pd.DataFrame, supported: list[tuple[str, str]], on: str) -> Json:
    rows = rows.sort_values("p_other_sign").set_index(["covariate", "model"])
    bars: dict[str, Interval] = {}
    for pair in [*map(tuple, supported), *rows.index]:
        bars.setdefault(plain.covariate(pair[0], short=True), percent_change(rows.loc[pair]))
    return sketches.intervals(f"change in {on}", dict(list(bars.items())[:3]), 0, signed_percent)


def _table(page: Page, rows: pd.DataFrame, on: str) -> None:
    rows = rows.sort_values("p_other_sign")
    shown = pd.DataFrame(
        {
            "Covariate": rows["label"].map(sentence),
            "Model": [plain.model(name, short=True) for name in rows["model"]],
            "A rise of": [
                step_in_words(row.step, row.units) + (" from its mean" if is_curved else "")
                for row, is_curved in zip(rows.itertuples(), _is_curved(rows), strict=True)
            ],
            "Change, %": rows["percent_median"],
            "From": rows["percent_lower"],
            "To": rows["percent_upper"],
            "Supported": rows["supported"],
        }
    )
    shown = shown if rows["covariate"].duplicated().any() else shown.drop(columns="Model")
    caption = f"Each covariate's effect on {on} in its own units, clearest first, with 95% intervals."
    page.table(shown, caption, "effects", places=dict.fromkeys(shown, 0), folded=len(shown) > 12)


def present(page: Page, analysis: Analysis, found: Estimates, truth: Json, by_age: bool = True) -> None:
    rows, on = found.rows, found.on.label
    blunt = (
        " LOOIC is a blunt test of a covariate, because the other years' returns already show how strong a"
        " brood was."
    )
    page.section("Covariates", answers=["conditions"])
    page.say(
        f"With {count(len(analysis.covariates), 'covariate')} tried, an effect is called supported only if"
        f" its {1 - claim_level(len(analysis.covariates)):.1%} interval excludes zero and its model predicts"
        " better than the same one with no covariate. An effect that is not supported may still be real:"
        f" short series can detect only large ones.{blunt if by_age else ''}"
    )
    if not rows.empty:
        cut = f" The {MOST_PLOTTED} clearest are shown." if len(rows) > MOST_PLOTTED else ""
        caption = (
            f"The effect of each covariate: medians and 95% intervals. Supported effects are orange.{cut}"
        )
        page.further_figure(
            "effects", lambda: _effects(rows, analysis.verdict["effects"], truth, on), caption
        )
        _table(page, rows, on)
        if (curved := _is_curved(rows)).any():  # one bar cannot stand for a curve
            curved_response.present(page, analysis, rows[curved])
        else:
            page.sketches["effect"] = _sketch(rows, analysis.verdict["effects"], on)
    if len(analysis.covariates) > 1:
        page.section("How alike the covariates are")
        caption = (
            "Correlations among the covariates over the brood years. The data cannot separate alike"
            " covariates."
        )
        page.further_figure("covariate_correlation", lambda: _correlation(found.correlations), caption)


def _effects(rows: pd.DataFrame, supported: list[tuple[str, str]], truth: Json, on: str) -> plots.Figure:
    rows = rows.nsmallest(MOST_PLOTTED, "p_other_sign").sort_index()
    repeated = rows["covariate"].duplicated().any()
    labels = [plain.covariate(name, short=True) for name in rows["covariate"]]
    labels = [
        f"{label}, at its mean" if is_curved else label
        for label, is_curved in zip(labels, _is_curved(rows), strict=True)
    ]
    if repeated:
        labels = [
            f"{plots.short(label, 28)}; {plain.model(name, short=True)}"
            for label, name in zip(labels, rows["model"], strict=True)
        ]
    figure, axes = plots.single(plots.forest_height(len(rows)))
    colours = np.where(rows["covariate"].isin([name for name, _ in supported]), plots.ORANGE, plots.BLUE)
    plots.forest(axes, list(labels), rows["lower"], rows["median"], rows["upper"], colours)
    if truth:
        true = [truth.get(name, 0) for name in rows["parameter"]]
        axes.plot(true, range(len(rows)), "x", color="black", markersize=5, label="true effect")
        plots.legend_above(figure, axes)
    axes.axvline(0, color=plots.GREY, linewidth=0.8)
    axes.set_xlabel(f"Effect on log {on} per SD of the covariate")
    return figure


def _correlation(matrix: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.single(min(7.6, 3 + 0.15 * len(matrix)))
    image = axes.imshow(matrix, cmap="RdBu_r", vmin=-1, vmax=1)
    if len(matrix) <= MOST_PLOTTED:
        labels = [plots.short(plain.covariate(name, short=True), 36) for name in matrix]
        axes.set_xticks(range(len(matrix)), labels, rotation=90, fontsize=7.5)
        axes.set_yticks(range(len(matrix)), labels, fontsize=7.5)
    if len(matrix) <= 8:
        for (i, j), value in np.ndenumerate(matrix.to_numpy()):
            axes.text(
                j, i, f"{value:.2f}", ha="center", va="center", color="white" if abs(value) > 0.6 else "black"
            )
    figure.colorbar(image, label="Correlation", shrink=0.6)
    return figure


def covariates_and_effects(analysis: Analysis, names: list[str], gamma: Draws, truth: Json) -> plots.Figure:
    """Each covariate over time, beside the posterior of its effect."""
    names, years = names[:12], np.array(analysis.inputs["years"])
    figure, axes = plots.panels(2 * len(names), 2, 2.0, width_ratios=[2, 1])
    for k, name in enumerate(names):
        covariate, series, effect = analysis.covariates[name], axes[2 * k], axes[2 * k + 1]
        series.plot(years, covariate.at(years), "o-", markersize=3)
        series.set(
            title=plots.short(sentence(plain.covariate(name)), 72),
            xlabel="Brood year",
            ylabel=plots.short(covariate.fitted_units, 24),
        )
        plots.year_ticks(series)
        plots.plain_ticks(series.yaxis, 4)
        plots.histogram(
            effect,
            gamma[:, k],
            "Slope at its mean" if covariate.curved else "Effect per SD",
            truth.get(f"gamma[{name}]", 0) if truth else None,
        )
        effect.axvline(0, color=plots.GREY, linewidth=0.8)
    return figure
