"""Skagit River steelhead (Scheuerell, Ruff, Anderson and Beamer 2020)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.draws import INTERVAL, Data, Draws
from broodline.project.text import listing
from broodline.studies import conclusions
from broodline.studies.replication import Check, judged, sd_from, with_limits
from broodline.words.summaries import signed_percent, worded

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

EFFECTS = {"winter_flow": -0.11, "summer_flow": 0.08, "npgo": 0.09, "hatchery_releases": -0.20}
EFFECT_SDS = {"summer_flow": sd_from(0.08, -0.09, 0.25), "npgo": sd_from(0.09, -0.08, 0.27)}
NAMES = {
    "winter_flow": "winter flow",
    "summer_flow": "summer flow",
    "npgo": "the Gyre Oscillation",
    "hatchery_releases": "hatchery releases",
}
WITH_RUNS = "beverton_holt-all"  # the paper's model, but for its AR(1) errors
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
    survival, errors, correlation = against_hatchery_survival(analysis)
    return Evidence(survival, np.quantile(errors, INTERVAL, axis=0), correlation)


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    found = (
        "Scheuerell and others (2020) found four effects. Recruits fell with peak winter flow (by 11% for"
        " each standard deviation) and with hatchery releases (18%), and rose with summer flow (8%) and with"
        " the North Pacific Gyre Oscillation (9%). Their intervals for the last two included zero."
    )
    checks = conclusions.checks_of(analysis)
    ours = []
    if effects := [checks[key] for name in EFFECTS if (key := f"effect of {name}") in checks]:
        ours.append(
            f"Fitted as their code fits it, our model matches {sum(x.agrees for x in effects)} of those"
            f" {len(effects)}."
        )
    ours += _with_runs(analysis)
    kept = [NAMES.get(name, name) for name in conclusions.supported(assessment)]
    ours.append(
        "We also ask more of an effect: it must be clear after allowing for the number tried, and must"
        " improve prediction."
    )
    ours.append(f"That holds for {listing(kept)}." if kept else "None passes both, though they may be real.")
    return [found, " ".join(ours)]


def _with_runs(analysis: "Analysis") -> list[str]:
    """What becomes of the effects in the paper's model once its errors are AR(1)."""
    table, rows = analysis.table("comparison"), analysis.table("parameters")
    if WITH_RUNS not in set(table["model"][table["converged"]]):
        return []
    rows = rows[rows["model"] == WITH_RUNS].set_index("parameter")
    effects = {name: rows.loc[key] for name in EFFECTS if (key := f"gamma[{name}]") in rows.index}
    clear = [NAMES[name] for name, row in effects.items() if not row["lower"] < 0 < row["upper"]]
    said = [
        "But that code takes each year's survival as independent. We let good and bad years come in runs, as"
        " the paper's equations do, and then the 95% interval excludes zero for"
        f" {listing(clear) if clear else 'none of them'}{' alone' if len(clear) == 1 else ''}."
    ]
    if (row := effects.get("hatchery_releases")) is not None:
        change = 100 * np.expm1(row[["lower", "median", "upper"]].astype(float))
        said.append(f"The hatchery effect becomes {worded(change.to_dict(), signed_percent)}.")
    return said
