"""The broods of one population of a pool, as its fit has them, whether it has ages or is of pairs."""

from typing import NamedTuple

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.curves import NEEDED as FOR_THE_CURVE
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.models.spawner_recruit.posterior import parents_of

NEEDED = (*FOR_THE_CURVE, "S", "R", "S_outside", "p_HOS", "gamma", "X_filled")


class FittedBroods(NamedTuple):
    """The first three are (draw, brood)."""

    parents: Draws
    recruits: Draws
    crowders: Draws
    area: Draws
    covariates: Draws  # (brood, covariate), standardised; by draw too, if some years are estimated
    scale: float  # a typical count

    @classmethod
    def of(cls, definition: Definition, draws: Posterior) -> "FittedBroods":
        if "recruits" in definition["fish"]:
            pairs, parents = pairs_of(definition), draws["S"]
            recruits, crowders = (
                np.tile(pairs.recruits, (len(parents), 1)),
                lags.crowders(parents, draws, pairs.rows),
            )
            covariates = draws.get("X_filled", design_matrix(definition, len(pairs.brood_years)))[
                ..., pairs.rows, :
            ]
            return cls(parents, recruits, crowders, pairs.area, covariates, pairs.scale)
        stock = stock_of(definition)
        parents, area = parents_of(stock, draws)[:, : stock.n_broods], stock.area[: stock.n_broods]
        covariates = draws.get("X_filled", design_matrix(definition, stock.n_broods))
        return cls(parents, draws["R"], lags.crowders(parents, draws), area, covariates, stock.scale)
