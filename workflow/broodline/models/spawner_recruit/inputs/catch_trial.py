"""A trial fit that decides whether a catch can be taken as exact.

An exact catch lets a fit smooth the run by moving the spawners away from their counts. Where the trial does
that, every model of the study takes the catch as a harvest rate, so that they stay comparable.
"""

from broodline.compare.count_bias import count_bias
from broodline.draws import Draws
from broodline.models.spawner_recruit.candidates import stated_priors
from broodline.models.spawner_recruit.capacity import apart
from broodline.models.spawner_recruit.definition import StockData
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.project.files import Json
from broodline.project.study import Study

LEAST_CATCH = 0.1  # of the run; a smaller one leaves too little room to move the spawners
LEVEL = 0.05  # looser than the report's own check, so that a model near the line is switched too


def is_in_doubt(own: StockData) -> bool:
    """Whether a stock has an exact catch of some size, and the study has not said how to take it."""
    stock = stock_of(own)
    exact = (stock.catch * ~stock.harvest.latent)[stock.count > 0].sum()
    return "catch_as" not in own and exact > LEAST_CATCH * (exact + stock.count[stock.count > 0].sum())


def plain_model(study: Study, errors: str) -> Json:
    """The trial's options. They are the same whatever the candidates, so that adding one refits no other."""
    priors = apart(stated_priors(study, "ricker"))
    return {"recruitment": "ricker", "errors": errors, "covariates": {}, "priors": priors}


def changes(own: StockData, spawners: Draws) -> Json:
    """What the trial's spawners (draw, year) call for."""
    return (
        {"catch_as": "rate"} if is_in_doubt(own) and count_bias(spawners, stock_of(own).count, LEVEL) else {}
    )
