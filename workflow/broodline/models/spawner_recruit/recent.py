"""How a stock's latest broods have done, beside what its curve expects of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from broodline.advice.productivity import MOSTLY_BACK, RECENT_SPELLS, cautious_shift, recent_shift
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import log_crowding
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.models.spawner_recruit.posterior import parents_of
from broodline.outputs.analysis import Analysis

NEEDED = ("alpha", "beta", "lag_shares", "S_outside", "S", "R", "p_HOS", "age_shares")


def departures(definition: Definition, draws: Posterior) -> tuple[NDArray[np.int64], Draws]:
    """The broods that are mostly back, and their log recruits less the long-run curve's, as (draw, brood).

    These hold all that made a brood strong or weak: covariates, drift, a pool's year effect and chance.
    """
    if "recruits" in definition["fish"]:
        pairs = pairs_of(definition)
        years, parents, recruits, area = pairs.years, draws["S"], pairs.recruits, pairs.area
        crowders, n = lags.crowders(parents, draws, pairs.rows), len(years)
    else:
        stock = stock_of(definition)
        years, parents = stock.years, parents_of(stock, draws)[:, : stock.n_broods]
        recruits, area, crowders = draws["R"], stock.area[: stock.n_broods], lags.crowders(parents, draws)
        back = np.cumsum(draws["age_shares"].mean(axis=0)) if "age_shares" in draws else np.ones(1)
        n = len(years) - stock.lags[np.argmax(back >= MOSTLY_BACK)]
    crowding = log_crowding(definition["recruitment"], draws["beta"][:, None] * crowders / area)
    return years[:n], (np.log(recruits / parents / draws["alpha"][:, None]) + crowding)[:, :n]


@dataclass
class RecentProductivity:
    """Shifts of log productivity from the long run, by model."""

    broods: tuple[int, int]  # the first and last of the latest ten
    share: float  # their productivity, over the long run's
    shifts: dict[str, Draws]  # as `recent_shift`
    cautious_shifts: dict[str, Draws]

    @classmethod
    def of(cls, analysis: Analysis, curves: AveragedCurves) -> "RecentProductivity":
        found, n = {}, max(RECENT_SPELLS)
        for name in curves.average.models:
            years, found[name] = departures(analysis.definition(name), analysis.some(name, NEEDED))
        level = curves.average.mix({name: x[:, -n:].mean(axis=1) for name, x in found.items()})
        return cls(
            (int(years[-n:][0]), int(years[-1])),
            float(np.exp(np.median(level))),
            {name: recent_shift(x) for name, x in found.items()},
            {name: cautious_shift(x) for name, x in found.items()},
        )
