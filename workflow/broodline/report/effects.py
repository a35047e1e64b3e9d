"""Covariates: which matter, by how much, and how alike they are."""

import numpy as np
import pandas as pd

from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Rank
from broodline.compare.ranking import claim_level
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import count, number, sentence
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import signed_percent

MOST_PLOTTED = 50
ALIKE = 0.8  # a correlation over which one covariate can stand in for another


def effect_rows(analysis: Analysis) -> pd.DataFrame:
    """The gamma rows of the candidates that converged."""
    table, rows = analysis.table("comparison"), analysis.table("parameters")
    rows = rows[
        rows["parameter"].str.startswith("gamma[") & rows["model"].isin(table["model"][table["converged"]])
    ]
    return rows.assign(covariate=rows["parameter"].str[6:-1])


def correlations(analysis: Analysis) -> pd.DataFrame:
    years = np.array(analysis.inputs["years"])
    return pd.DataFrame({name: covariate.at(years) for name, covariate in analysis.covariates.items()}).corr()


def in_own_units(analysis: Analysis, rows: pd.DataFrame) -> pd.DataFrame:
    """The percent change for a round `step` of each covariate, near its SD."""
    years = np.array(analysis.inputs["years"])
    sd = rows["covariate"].map(lambda name: np.nanstd(analysis.covariates[name].at(years), ddof=1))
    step = sd.map(lambda x: float(f"{x:.2g}"))
    changes = {
        f"percent_{key}": 100 * np.expm1(rows[key] * step / sd) for key in ("lower", "median", "upper")
    }
    return rows.assign(
        units=[analysis.covariates[name].units for name in rows["covariate"]], sd=sd, step=step, **changes
    )


def _size(row: pd.Series, on: str) -> str:
    name = plain.covariate(row["covariate"])
    rise = f"each rise of {f'{number(row.step, 2)} {row.units}'.strip()} in {name}{',' * (',' in name)}"
    lower, median, upper = row["percent_lower"], row["percent_median"], row["percent_upper"]
    if upper < 0:
        return f"{rise} costs {-median:.0f}% of {on} ({-upper:.0f} to {-lower:.0f}%)"
    if lower > 0:
        return f"{rise} adds {median:.0f}% to {on} ({lower:.0f} to {upper:.0f}%)"
    return f"{rise} changes {on} by {median:+.0f}% ({lower:+.0f} to {upper:+.0f}%)"


def _in_sentences(analysis: Analysis, on: str) -> list[str]:
    rows, supported, tried = effect_rows(analysis), analysis.verdict["effects"], len(analysis.covariates)
    if rows.empty:
        return ["No effect of a covariate was estimated in a model that converged."]
    rows = in_own_units(analysis, rows)
    if not supported:
        nearest = _size(rows.loc[rows["p_other_sign"].idxmin()], on)
        return [
            "No covariate has an effect that the data support"
            + (f", allowing for the {tried} that were tried." if tried > 1 else "."),
            f"{'Of the covariates, this comes nearest to an effect' if tried > 1 else 'At face value'}:"
            f" {nearest}.",
        ]
    indexed = rows.set_index(["covariate", "model"], drop=False)
    together = [pair for pair in supported if pair[1] == supported[0][1]][:3]  # others do not add to these
    texts = [f"{sentence(_size(indexed.loc[tuple(pair)], on))}." for pair in together]
    if others := [plain.covariate(pair[0]) for pair in supported if pair not in together]:
        more = (
            f"an effect of {others[0]}" if len(others) == 1 else f"effects of {len(others)} more covariates"
        )
        texts.append(f"The data also support {more}.")
    return texts


def _twins(analysis: Analysis) -> str:
    """A sentence on the covariates that could stand in for the one whose effect is clearest."""
    if not analysis.verdict["effects"]:
        return ""
    first = analysis.verdict["effects"][0][0]
    likeness = correlations(analysis)[first].drop(first).abs()
    twins = list(likeness.index[likeness > ALIKE])
    alike = "another covariate" if len(twins) == 1 else f"{len(twins)} other covariates"
    return f"It moves closely with {alike}, so the cause is not shown." * bool(twins)


def finding(analysis: Analysis, on: str = "recruits") -> str:
    first, *rest = _in_sentences(analysis, on)
    return " ".join(filter(None, [first, _twins(analysis), *rest]))


def write_answer(page: Page, analysis: Analysis, on: str = "recruits") -> None:
    """The clearest effect that the data support, from the best model that has it."""
    rows, supported, (text, *rest) = (
        effect_rows(analysis),
        analysis.verdict["effects"],
        _in_sentences(analysis, on),
    )
    answer = Answer(
        "effect", "River and ocean conditions", text, NO_ANSWER if rows.empty else "No clear effect"
    )
    if not rows.empty:
        rows = in_own_units(analysis, rows).sort_values("p_other_sign")
        rows = rows.set_index(["covariate", "model"]).filter(like="percent_")
        rows = rows.rename(columns=lambda name: name.removeprefix("percent_"))
        bars: dict[str, dict[str, float]] = {}
        for pair in [*map(tuple, supported), *rows.index]:
            bars.setdefault(plain.covariate(pair[0], short=True), rows.loc[pair].to_dict())
        label = f"change in {on.removeprefix('the ')}"
        picture = sketches.intervals(label, dict(list(bars.items())[:3]), 0, signed_percent)
        if supported:
            bounds = next(iter(bars.values()))
            answer = Answer.estimate(
                "effect", answer.title, text, bounds, signed_percent, on.removeprefix("the ")
            )
            answer.note = _twins(analysis)
        answer.picture = picture
    page.assessment.answer(answer)
    if rest:
        page.assessment.add_finding(" ".join(rest), Rank.LEADING)


def _table(page: Page, analysis: Analysis, rows: pd.DataFrame, on: str) -> None:
    rows = in_own_units(analysis, rows).sort_values("p_other_sign")
    chosen = set(map(tuple, analysis.verdict["effects"]))
    rows = rows.assign(
        label=rows["covariate"].map(plain.covariate),
        supported=[pair in chosen for pair in zip(rows["covariate"], rows["model"], strict=True)],
    )
    kept = ["model", "covariate", "label", "units", "sd", "step", *rows.filter(like="percent_"), "supported"]
    page.assessment.add_table("effects", rows[kept])
    shown = pd.DataFrame(
        {
            "Covariate": rows["label"].map(sentence),
            "Model": [plain.model(name, short=True) for name in rows["model"]],
            "A rise of": [f"{number(row.step, 2)} {row.units}" for row in rows.itertuples()],
            "Change, %": rows["percent_median"],
            "From": rows["percent_lower"],
            "To": rows["percent_upper"],
            "Supported": rows["supported"],
        }
    )
    shown = shown if rows["covariate"].duplicated().any() else shown.drop(columns="Model")
    caption = f"Each covariate's effect on {on} in its own units, clearest first, with 95% intervals."
    page.table(shown, caption, "effects", places=dict.fromkeys(shown, 0), folded=len(shown) > 12)


def write(page: Page, analysis: Analysis, truth: Json, on: str = "recruits", by_age: bool = True) -> None:
    rows = effect_rows(analysis)
    blunt = (
        " LOOIC is a blunt test of a covariate, because the other years' returns already show how strong a"
        " brood was."
    )
    page.section("Covariates")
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
        page.figure("effects", _effects(rows, analysis.verdict["effects"], truth, on), caption)
        _table(page, analysis, rows, on)
    if len(analysis.covariates) > 1:
        caption = (
            "Correlations among the covariates over the brood years. The data cannot separate alike"
            " covariates."
        )
        page.figure("covariate_correlation", _correlation(correlations(analysis)), caption)


def _effects(rows: pd.DataFrame, supported: list[tuple[str, str]], truth: Json, on: str) -> plots.Figure:
    rows = rows.nsmallest(MOST_PLOTTED, "p_other_sign").sort_index()
    repeated = rows["covariate"].duplicated().any()
    labels = [plain.covariate(name, short=True) for name in rows["covariate"]]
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
            ylabel=plots.short(covariate.units, 24),
        )
        plots.year_ticks(series)
        plots.plain_ticks(series.yaxis, 4)
        plots.histogram(
            effect, gamma[:, k], "Effect per SD", truth.get(f"gamma[{name}]", 0) if truth else None
        )
        effect.axvline(0, color=plots.GREY, linewidth=0.8)
    return figure
