"""The model comparison, in words, a table and a figure."""

import numpy as np
import pandas as pd

from broodline.compare.loo import HIGH_K
from broodline.compare.ranking import SMALL_DIFFERENCE
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing, sentence, slug
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

MOST_PLOTTED = 50
BOUNDS = {
    "alpha_min": "lower limit on productivity",
    "alpha_max": "upper limit on productivity",
    "beta_max": "upper limit on density dependence",
    "sigma_max": "upper limit on the SD of recruitment",
}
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


def verdict(table: pd.DataFrame) -> str:
    """Which models can be told apart. A winner is named only if it beats every other."""
    ranked = table[table["converged"]]
    if len(ranked) < 2:
        return "No model converged, so none is ranked." if ranked.empty else "There is one model to rank."
    best, second, close = ranked["model"].iloc[0], ranked.iloc[1], ranked[~ranked["worse_than_best"]]
    if ranked["n_bad_k"].any():
        return f"The ranking of the {len(ranked)} models is unreliable, so none is named as the best."
    if "at_bound" in ranked and close["recruitment"].nunique() > 1 and (ranked["at_bound"] != "").any():
        bounds = sorted({key for keys in ranked["at_bound"] if keys for key in keys.split(", ")})
        return (
            "There is no verdict between the curves, because the LOOIC of some fits is set by the prior's"
            f" {listing(BOUNDS.get(key, key) for key in bounds)}. {len(close)} of the {len(ranked)} models"
            " count as tied."
        )
    if len(close) == 1:
        return (
            f"{sentence(names.model(best))} predicts better than every other model. The next,"
            f" {names.model(second['model'])}, is "
            f"{second['d_looic']:.1f} LOOIC behind (standard error {second['se_diff']:.1f})."
        )
    if len(close) == len(ranked):
        return (
            f"The {len(ranked)} models cannot be told apart by how well they predict: all lie within "
            f"{ranked['d_looic'].max():.1f} LOOIC of the lowest, and no gap is clear of its error."
        )
    return (
        f"{len(close)} of the {len(ranked)} models cannot be told apart by how well they predict"
        + f": {names.models(close['model'])}" * (len(close) <= 3)
        + ". The rest predict worse."
    )


def write(page: Page, analysis: Analysis, table: pd.DataFrame | None = None, name: str = "") -> None:
    """`table` and `name` pick out one group, in a study whose models have different data."""
    table = analysis.table("comparison") if table is None else table
    points = analysis.table("points")
    points = points[points["model"].isin(table["model"])]
    page.section(f"Model comparison{f': {name}' if name else ''}")
    folds = max(analysis.inputs["folds"].values())
    if len(table) == 1 and not folds:
        page.say(
            "There is one model, so nothing is ranked. Its LOOIC in tables/model_comparison.csv is rough."
        )
        return
    page.say(
        f"{verdict(table)} LOOIC measures how well a model predicts each observation when fitted to the "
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
    if (table["worse_than_best"] & (table["model"] == analysis.verdict["featured"])).any():
        page.assessment.warn(
            f"The model shown in detail, {names.model(analysis.verdict['featured'])}, predicts clearly worse"
            " than another. The figures and the model checks are of that model, but it has little part in the"
            " summary."
        )
    doubtful = table[table["converged"] & (table["n_bad_k"] > 0)]
    if not doubtful.empty and table["converged"].sum() > 1:
        page.assessment.warn(
            f"LOOIC, the score that ranks the models, is unreliable for {names.models(doubtful['model'])}. Up"
            f" to {count(doubtful['n_bad_k'].max(), 'observation')} could not be scored soundly, so all the"
            " models are weighed alike. "
            + ("Try more `draws` under `sampler`." if folds else "Try `folds: 5` in the study file.")
        )
    parts = {f"looic_{kind}": f"LOOIC, {kind}" for kind in points["kind"].unique()}
    parts = {**(parts if len(parts) > 1 else {}), **({"waic": "WAIC"} if "waic" in table else {})}
    parts |= {"at_bound": "Prior bound that binds"} if "at_bound" in table else {}
    shown = table[[*list(HEADINGS)[:6], *parts, *list(HEADINGS)[6:]]].rename(columns={**HEADINGS, **parts})
    flagged = ~table["converged"] | (table["n_bad_k"] > 0)
    standing = np.select(
        [~table["converged"], table["n_bad_k"] > 0, table["worse_than_best"]],
        ["did not converge", "unreliable", "worse"],
        "cannot be ruled out" if (table["converged"] & ~table["worse_than_best"]).sum() > 1 else "best",
    )
    deciding = shown[["ΔLOOIC", "SE of Δ"]].assign(Weight=table["average_weight"], Verdict=standing)
    deciding.insert(0, "Model", [sentence(names.model(model, short=True)) for model in table["model"]])
    caption = f"Candidate models, {'best first' if doubtful.empty else 'by a LOOIC that is unreliable'}."
    caption += " A shaded row is not to be trusted." * bool(flagged.any())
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
        page.figure(
            f"model_comparison_{slug(name)}" if name else "model_comparison", _figure(table, points), caption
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
