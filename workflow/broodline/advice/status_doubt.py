"""A status whose benchmarks are from a fit: how sure its colour is, and when green is withheld."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.rapid_status import (
    BUFFER,
    LONG_RISE,
    RULES,
    UNDETERMINED,
    Criteria,
    running_means,
    runs_of,
    step_of,
)
from broodline.draws import Draws

SURE_OF_GREEN = 0.9  # the chance of being over the upper benchmark
CONFIDENCES = {"high": 0.9, "medium": 0.7, "low": 0}  # the least chance of the colour


@dataclass(frozen=True)
class FittedBenchmarks:
    """Draws, which are paired. Where a draw cannot replace itself, both benchmarks are zero."""

    lower: Draws
    upper: Draws
    may_be_low: bool = False  # because the stock may always have been overfished
    spawners: pd.DataFrame | None = None  # with a row a draw and a column a year; else the counts are exact

    @property
    def medians(self) -> tuple[float, float]:
        return float(np.median(self.lower)), float(np.median(self.upper))


def with_doubt(
    table: pd.DataFrame, counts: pd.Series, criteria: Criteria, fit: FittedBenchmarks
) -> pd.DataFrame:
    """`table` is the status by year, at the median benchmarks. It gains the `chance` of each colour."""
    level, judged = table["spawners"].to_numpy(), table["judged"].to_numpy()
    if fit.spawners is not None:
        logs = np.log(fit.spawners.reindex(columns=counts.index).to_numpy())
        level = np.exp(running_means(logs, runs_of(criteria, step_of(counts))))
        judged = fit.spawners.reindex(columns=table["judged_year"]).to_numpy() if criteria.cyclic else level
        level, judged = (
            np.where(np.isnan(x), table[name], x) for x, name in ((level, "spawners"), (judged, "judged"))
        )
    lower, upper = fit.lower[:, None], fit.upper[:, None]
    least_amber, least_green = criteria.limits if criteria.absolute else (0, 0)
    red = (judged < lower) | (upper == 0) | (level < least_amber)
    green = ~red & (judged >= BUFFER * upper) & (level >= least_green)
    over_upper = (~red & (judged >= upper)).mean(axis=0)

    is_green = table["zone"] == "green"
    has_risen = table["long_trend"] >= LONG_RISE  # which is green with no benchmarks at all
    guards = {
        "overfished": is_green & fit.may_be_low & ~has_risen,
        "unsure": is_green & (over_upper < SURE_OF_GREEN),
    }
    rule = np.select(list(guards.values()), list(guards), table["rule"])
    zone = np.array([RULES[name].zone for name in rule])
    chances = {"red": red, "amber": ~red & ~green, "green": green}
    chance = np.select([zone == name for name in chances], [x.mean(axis=0) for x in chances.values()], np.nan)
    confidence = np.select([chance >= least for least in CONFIDENCES.values()], list(CONFIDENCES), "")
    return table.assign(
        rule=rule,
        zone=zone,
        confidence=np.where(rule == "none_seen", "high", confidence),
        chance=chance,
        over_upper=np.where(zone == UNDETERMINED, np.nan, over_upper),
    )
