"""Which models can be told apart, and whether their ranking is to be trusted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing, sentence
from broodline.words import names

BOUNDS = {
    "alpha_min": "lower limit on productivity",
    "alpha_max": "upper limit on productivity",
    "beta_max": "upper limit on density dependence",
    "sigma_max": "upper limit on the SD of recruitment",
}


@dataclass
class Ranking:
    name: str  # of the group of models, in a study whose models have different data
    verdict: str
    standing: dict[str, str]  # in a word or two, by model, best first


def assess(
    assessment: Assessment, analysis: Analysis, table: pd.DataFrame | None = None, name: str = ""
) -> Ranking:
    """`table` and `name` pick out one group, in a study whose models have different data."""
    table = analysis.table("comparison") if table is None else table
    featured = analysis.verdict["featured"]
    if (table["worse_than_best"] & (table["model"] == featured)).any():
        assessment.warn(
            "The model that the full report shows in detail predicts clearly worse than another, but it has"
            " little part in the answers.",
            for_analyst=f"The figures and the model checks are of that one, {names.model(featured)}.",
            topic=f"{names.model(featured)} is shown, but predicts worse",
        )
    doubtful = table[table["converged"] & (table["n_bad_k"] > 0)]
    if not doubtful.empty and table["converged"].sum() > 1:
        folded = any(analysis.inputs["folds"].values())
        assessment.warn(
            "The score that ranks the models is unreliable here, so all the models are weighed alike.",
            for_analyst=f"LOOIC is unreliable for {names.models(doubtful['model'])}: up to"
            f" {count(doubtful['n_bad_k'].max(), 'observation')} could not be scored soundly. "
            + ("Try more `draws` under `sampler`." if folded else "Try `folds: 5` in the study file."),
            topic="LOOIC is unreliable for "
            + (names.models(doubtful["model"]) if len(doubtful) <= names.MOST_NAMED else "many models"),
        )
    standing = np.select(
        [~table["converged"], table["n_bad_k"] > 0, table["worse_than_best"]],
        ["did not converge", "unreliable", "worse"],
        "cannot be ruled out" if (table["converged"] & ~table["worse_than_best"]).sum() > 1 else "best",
    )
    return Ranking(name, verdict(table), dict(zip(table["model"], standing.tolist(), strict=True)))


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
    named = f": {names.models(close['model'])}" if len(close) <= 3 else ""
    return (
        f"{len(close)} of the {len(ranked)} models cannot be told apart by how well they predict{named}."
        " The rest predict worse."
    )
