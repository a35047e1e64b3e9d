"""Skagit River steelhead (Scheuerell, Ruff, Anderson and Beamer 2020)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.draws import INTERVAL, Data, Draws
from broodline.studies.replication import Check, judged, sd_from, with_limits

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

EFFECTS = {"winter_flow": -0.11, "summer_flow": 0.08, "npgo": 0.09, "hatchery_releases": -0.20}
EFFECT_SDS = {"summer_flow": sd_from(0.08, -0.09, 0.25), "npgo": sd_from(0.09, -0.08, 0.27)}
SMOLT_AGE = 2


def tidy(paths: dict[str, Path]) -> Data:
    counts = pd.read_csv(paths["escapement"]).rename(columns={"escapement": "S_obs"})
    ages = pd.read_csv(paths["ages"], index_col="year").rename(columns="n_{}_obs".format).reset_index()
    return {"fish": counts.merge(ages).merge(pd.read_csv(paths["catch"]))}


def against_hatchery_survival(analysis: "Analysis", lag: int = SMOLT_AGE) -> tuple[pd.Series, Draws, Draws]:
    """Hatchery marine survival, the process errors of the broods that left with them, and the correlation."""
    survival = pd.read_csv(analysis.file("hatchery_survival"), index_col="out_yr")["SAR"]
    broods = pd.Index(analysis.inputs["years"]).get_indexer(survival.index - lag)
    survival, errors = (
        survival[broods >= 0],
        analysis.posterior("as_published")["process_error"][:, broods[broods >= 0]],
    )
    scores = (errors - errors.mean(axis=1, keepdims=True)) / errors.std(axis=1, keepdims=True)
    return (
        survival,
        errors,
        scores @ ((survival - survival.mean()) / survival.std(ddof=0)).to_numpy() / len(survival),
    )


def replicate(analysis: "Analysis") -> list[Check]:
    draws = analysis.posterior("as_published")
    alpha, capacity = (np.quantile(draws[name], [0.025, 0.5, 0.975]) for name in ("alpha", "K"))
    effects = zip(
        analysis.definition("as_published")["covariates"], np.median(draws["gamma"], axis=0), strict=True
    )
    matched, unlagged = (np.median(against_hatchery_survival(analysis, lag)[2]) for lag in (SMOLT_AGE, 0))
    note = (
        "Each brood is paired with the hatchery fish that left with it, two years on. Pairing brood year"
        f" with outmigration year instead, which we tried after seeing the gap, gives {unlagged:.2f}."
    )
    return [
        *with_limits("alpha", (1.5, 6.8, 44), alpha, digit=0.1),
        *with_limits("K", (6100, 7400, 10900), capacity, digit=100),
        *(
            judged(f"effect of {name}", EFFECTS[name], ours, digit=0.01, sd=EFFECT_SDS.get(name))
            for name, ours in effects
            if name in EFFECTS
        ),
        judged(
            "correlation of process errors with hatchery survival",
            0.29,
            matched,
            digit=0.01,
            sd=sd_from(0.29, 0.03, 0.50),
            note=note,
        ),
    ]


@dataclass
class Evidence:
    survival: pd.Series  # of hatchery fish at sea
    errors: Draws  # of the broods that left with them: (lower, median and upper; brood)
    correlation: Draws


def assess(assessment: "Assessment", analysis: "Analysis") -> Evidence:
    from broodline.assessment.notes import Rank

    rows = analysis.table("parameters").set_index(["model", "parameter"])
    pair = [(model, "gamma[hatchery_releases]") for model in ("as_published", "beverton_holt-all")]
    if all(key in rows.index for key in pair):
        independent, correlated = (
            "{:+.0%} ({:+.0%} to {:+.0%})".format(
                *np.expm1(rows.loc[key, ["median", "lower", "upper"]].astype(float))
            )
            for key in pair
        )
        spans = rows.loc[pair[1], "lower"] < 0 < rows.loc[pair[1], "upper"]
        assessment.add_finding(
            f"Each SD more hatchery releases changes recruits by {independent} with the independent errors of"
            f" the paper's code. With the AR(1) errors of its equations the change is {correlated}, which"
            f" {'includes' if spans else 'excludes'} zero.",
            Rank.LEADING,
        )
    survival, errors, correlation = against_hatchery_survival(analysis)
    return Evidence(survival, np.quantile(errors, INTERVAL, axis=0), correlation)
