"""Willamette spring Chinook (Scheuerell 2019)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.project.text import count
from broodline.studies import conclusions
from broodline.studies.replication import Check, judged, with_limits
from broodline.words.summaries import signed_percent

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

BEST = "smolt2_feb_apr_max"  # the candidate with the paper's best measure of flow
STUCK = 403  # the least of the paper's LOOICs that seem to come from stuck chains


def tidy(paths: dict[str, Path]) -> Data:
    counts = pd.read_csv(paths["escapement"]).query("group == 'total'")
    ages = pd.read_csv(paths["ages"]).rename(
        columns=lambda name: name.replace("age_", "n_age") + "_obs" if "_" in name else name
    )
    harvest = pd.read_csv(paths["harvest"]).rename(columns={"harvest": "catch"})
    fish = counts[["year", "unmarked"]].rename(columns={"unmarked": "S_obs"})
    return {"fish": fish.merge(ages, how="left").merge(harvest, how="left")}


def replicate(analysis: "Analysis") -> list[Check]:
    draws, scored = analysis.posterior("as_published"), analysis.scored("as_published")
    (flow,) = analysis.definition("as_published")["covariates"].values()
    effect = 1000 * draws["gamma"][:, 0] / np.std(flow["values"], ddof=1)
    alpha, capacity, gamma = (
        np.quantile(x, [0.025, 0.5, 0.975]) for x in (draws["alpha"], draws["K"], effect)
    )
    replacing = (np.median(draws["R"] / draws["S"][:, : draws["R"].shape[1]], axis=0) >= 1).sum()
    table = analysis.table("comparison")
    below = (
        f"{(draws['alpha'] < 1).mean():.0%} of draws have alpha under 1, and so a negative K; we keep them."
    )
    stuck = "The paper's 16 values of 403-482 appear to come from stuck chains."
    return [
        *with_limits("alpha", (0.91, 1.6, 3.2), alpha, digit=0.01),
        *with_limits("K", (1800, 9000, 14000), capacity, digit=100, note=below),
        *with_limits("flow effect per 1000 ft3/s", (-0.022, -0.0095, 0), gamma, digit=0.0001),
        judged("broods at or above replacement", 4, replacing, digit=1),
        judged(
            "plain LOOIC of the paper's best model", 339.4, -2 * scored.points["elpd_plain"].sum(), digit=0.1
        ),
        judged("highest plain LOOIC of any model", 481.9, table["looic_plain"].max(), digit=0.1, note=stuck),
    ]


@dataclass
class Evidence:
    lowest_looic: float  # plain, as in the paper
    highest_looic: float


def assess(assessment: "Assessment", analysis: "Analysis") -> Evidence:
    plain = analysis.table("comparison")["looic_plain"]
    return Evidence(plain.min(), plain.max())


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    found = (
        "Scheuerell (2019) ranked 32 measures of flow. The best predictor was the peak flow of February to"
        " April, when two-year-old smolts leave: higher flows went with fewer recruits, though the interval"
        " reached zero. He warned that the measures are alike, and that many predict about as well."
    )
    checks, ours = conclusions.checks_of(analysis), []
    if slope := checks.get("flow effect per 1000 ft3/s, median"):
        ours.append(
            f"Our fit of his model {conclusions.verdict(slope)}: 10,000 more cubic feet a second changes"
            f" recruits by {_change(slope.ours)}, where his slope gives {_change(slope.published)}."
        )
    table = analysis.table("comparison")
    ranked = table[table["converged"]].reset_index(drop=True)
    if not (his := ranked[ranked["model"] == BEST]).empty:
        ours.append(
            f"That measure is number {his.index[0] + 1} of our {len(ranked)} models, of which"
            f" {ranked['worse_than_best'].sum() or 'none'} can be shown to predict worse than the best."
        )
        if unsound := int(his["n_bad_k_plain"].iloc[0]):
            ours.append(
                "The rankings can differ because his score uses a shortcut that fails its own check at"
                f" {count(unsound, 'observation')} here, which ours corrects."
            )
    if (highest := checks.get("highest plain LOOIC of any model")) and highest.ours < STUCK:
        ours.append(
            f"His 16 worst scores ({STUCK} to {highest.published:.0f}) appear to come from fits that did not"
            f" converge: by his method our worst is {highest.ours:.0f}."
        )
    return [found, " ".join(ours)]


def _change(slope: float) -> str:
    """For ten times the flow that the slope is for."""
    return signed_percent(100 * np.expm1(10 * slope))
