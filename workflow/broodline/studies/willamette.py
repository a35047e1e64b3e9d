"""Willamette spring Chinook (Scheuerell 2019)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.studies.replication import Check, judged, with_limits

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis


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
