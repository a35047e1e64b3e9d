"""How the advice served each stock."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from benchmarks.advice_trial.advice import Advice
from benchmarks.advice_trial.stock import Ricker, Stock


def scored(stock: Stock, advice: Advice) -> dict[str, float]:
    """A score is left out where it does not apply, so that each mean is over the stocks that it is about."""
    scores, later = dict[str, float](), Ricker(stock.later_alpha, 1)
    if np.isfinite(advice.rate):
        scores["unbearable rates"] = advice.rate > later.u_max
        scores["yield forgone"] = 1 - later.share_of_msy(advice.rate)
    scores["given a goal"] = np.isfinite(advice.lower)
    if not (truth := stock.truth):
        return scores
    scores["rate / U_MSY"] = advice.rate / truth.curve.u_msy
    if np.isfinite(advice.lower):
        scores["goals under S_gen"] = advice.upper < truth.curve.s_gen
    if np.isfinite(advice.least_best):
        scores["least S_MSY held"] = advice.least_best <= truth.curve.s_msy
    if truth.is_red:
        scores["red called green"] = advice.is_green
    if truth.is_green:
        scores["green called green"] = advice.is_green
    return scores


def summary(stocks: Sequence[Stock], scores: Sequence[dict[str, float]]) -> pd.DataFrame:
    """A row for each kind and one for all: each score in percent, and of how many stocks."""
    table = pd.DataFrame(scores, [stock.kind for stock in stocks], dtype=float)
    groups = pd.concat([table, table.set_axis(["all"] * len(table))]).groupby(level=0, sort=False)
    means, counts = groups.mean(), groups.count()
    cells = means.map("{:.0%}".format) + " of " + counts.astype(str)
    return cells.where(counts > 0, "")
