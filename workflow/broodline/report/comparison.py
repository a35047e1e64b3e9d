"""The model comparison, in words, a table and a figure."""

import numpy as np
import pandas as pd

from broodline.assessment.comparison import Ranking
from broodline.compare.loo import HIGH_K
from broodline.compare.ranking import SMALL_DIFFERENCE
from broodline.outputs.analysis import Analysis
from broodline.project.text import sentence, slug
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

MOST_PLOTTED = 50
HEADINGS = {
    "model": "Model",
    "looic": "LOOIC",
    "d_looic": "ΔLOOIC",
    "se_diff": "SE of Δ",
    "mcse": "Monte Carlo error",
    "weight": "Stacking weight",
    "n_bad_k": f"Points left with k > {HIGH_K}",
    "n_refits": "Points scored by refits",
    "looic_plain": "Plain LOOIC",
    "n_bad_k_plain": f"Plain k > {HIGH_K}",
    "converged": "Converged",
}


def present(page: Page, analysis: Analysis, ranking: Ranking) -> None:
    name, table = ranking.name, analysis.table("comparison")
    table = table[table["model"].isin(list(ranking.standing))]
    points = analysis.table("points")
    points = points[points["model"].isin(table["model"])]
    page.section(f"Model comparison{f': {name}' if name else ''}", supports=["conditions"])
    folds = max(analysis.inputs["folds"].values())
    if len(table) == 1 and not folds:
        page.say(
            "There is one model, so nothing is ranked. Its LOOIC in tables/model_comparison.csv is rough."
        )
        return
    page.say(
        f"{ranking.verdict} LOOIC measures how well a model predicts each observation when fitted to the "
        f"others; lower is better. A model counts as worse only if it is over {SMALL_DIFFERENCE:.0f} points "
        "and two standard errors behind. A model's weight is its share in every result of this report. It"
        " grows with how well the model predicts, allowing for the luck of which years were observed"
        " (pseudo-BMA+)."
    )
    if table["n_bad_k_plain"].median() >= 1:
        page.say(
            "Plain importance sampling, which is widely reported, fails its own check (Pareto k over"
            f" {HIGH_K}) at a median of {table['n_bad_k_plain'].median():.0f} of the"
            f" {len(points) // len(table)} points here. Where it fails it is too optimistic; it is shown only"
            " for comparison with other work."
        )
    if folds:
        page.say(
            f"LOOIC here is from grouped {folds}-fold cross-validation, which refits each model {folds}"
            " times."
        )
    parts = {f"looic_{kind}": f"LOOIC, {kind}" for kind in points["kind"].unique()}
    parts = {**(parts if len(parts) > 1 else {}), **({"waic": "WAIC"} if "waic" in table else {})}
    parts |= {"at_bound": "Prior bound that binds"} if "at_bound" in table else {}
    shown = table[[*list(HEADINGS)[:6], *parts, *list(HEADINGS)[6:]]].rename(columns={**HEADINGS, **parts})
    flagged = ~table["converged"] | (table["n_bad_k"] > 0)
    standing = table["model"].map(ranking.standing)
    deciding = shown[["LOOIC", "ΔLOOIC", "SE of Δ"]].assign(Weight=table["average_weight"], Verdict=standing)
    deciding.insert(0, "Model", [sentence(names.model(model, short=True)) for model in table["model"]])
    doubtful = table[table["converged"] & (table["n_bad_k"] > 0)]
    caption = f"Candidate models, {'best first' if doubtful.empty else 'by a LOOIC that is unreliable'}."
    if flagged.any():
        caption += " A shaded row is not to be trusted."
    places = {**dict.fromkeys(shown, 1), "Monte Carlo error": 2}
    page.table(deciding, caption, "model_comparison", list(flagged), places, ["Weight"])
    rest = shown.drop(columns=["ΔLOOIC", "SE of Δ", "Converged"])
    page.table(
        rest,
        "Each one's name in the files, its LOOIC and how that was found.",
        "model_comparison",
        list(flagged),
        places,
        ["Stacking weight"],
        folded=True,
    )
    if table["converged"].sum() > 1:
        caption = (
            "(a) Each model's LOOIC less the lowest, with two standard errors of that difference; orange"
            " models are clearly worse. (b) The Pareto k of every point and model, which should be under the"
            " line."
        )
        page.further_figure(
            f"model_comparison_{slug(name)}" if name else "model_comparison",
            lambda: _figure(table, points),
            caption,
        )


def _figure(table: pd.DataFrame, points: pd.DataFrame) -> plots.Figure:
    ranked = table[table["converged"]].head(MOST_PLOTTED)
    figure = plots.blank(max(plots.forest_height(len(ranked)), 2.8))
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    gap, error = ranked["d_looic"], 2 * ranked["se_diff"]
    colours = np.where(ranked["worse_than_best"], plots.ORANGE, plots.BLUE)
    plots.forest(
        left,
        [names.model(model, short=True) for model in ranked["model"]],
        gap - error,
        gap,
        gap + error,
        colours,
    )
    left.axvline(0, color=plots.GREY, linewidth=0.8)
    left.set(title="(a)", xlabel="ΔLOOIC (lower is better)")
    for column, label, colour in (("k_plain", "plain", plots.GREY), ("k", "as used", plots.BLUE)):
        values = points[column].dropna().clip(-0.5, 2)
        right.hist(
            values, bins=50, range=(-0.5, 2), color=colour, alpha=0.6, histtype="stepfilled", label=label
        )
    right.axvline(HIGH_K, color=plots.ORANGE, linestyle="--")
    right.set(title="(b)", xlabel="Pareto k", ylabel="Points")
    right.legend()
    return figure
