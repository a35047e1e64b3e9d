"""A fit's recruitment curve on each basis: a median or a mean year, the long run or recent years."""

import numpy as np

from broodline.advice.equilibrium import Curve
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.stock import stock_of
from broodline.outputs.results import Results

NEEDED = (
    "alpha",
    "beta",
    "phi",
    "sigma_process",
    "age_shares",
    "kelt_survival",
    "walk",
    "rho_year",
    "sigma_year",
)
RECENT_BROODS = 5  # the last complete ones
MOST_VARIANCE = 20  # a draw with phi next to 1 would overflow


def variance(errors: str, draws: Posterior) -> Draws:
    """Of log recruits about the curve, in the long run."""
    phi = draws.get("phi", 0)
    own = draws["sigma_process"] ** 2 * (1 + phi**2 if errors == "ma1" else 1 / (1 - phi**2))
    return np.minimum(
        own + draws.get("sigma_year", 0) ** 2 / (1 - draws.get("rho_year", 0) ** 2), MOST_VARIANCE
    )


def curve_of(definition: Definition, draws: Posterior, mean: bool = False, recent: bool = False) -> Curve:
    curve = Curve(definition["recruitment"], draws["alpha"], draws["beta"])
    if "recruits" not in definition["fish"]:
        stock = stock_of(definition)
        if stock.life.by_class:
            curve.life, curve.kelt_survival = stock.life, draws.get("kelt_survival", 0.0)
            curve.shares = draws["age_shares"].T if "age_shares" in draws else curve.shares
        if recent and "walk" in draws:
            complete = len(stock.years) - stock.lags[-1]
            curve = curve.times(draws["walk"][:, :complete][:, -RECENT_BROODS:].mean(axis=1))
    return curve.times(variance(definition["errors"], draws) / 2) if mean else curve


def every_point(results: Results, model: str) -> Posterior:
    """By the names of reference_points.csv."""
    definition, draws = results.definition(model), results.some(model, NEEDED)
    drifts = any(entry["about"].get("productivity") == "random_walk" for entry in results.models.values())
    found: Posterior = {}
    for recent in (False, True)[: 1 + drifts]:
        for mean in (False, True):
            curve, suffix = curve_of(definition, draws, mean, recent), "_mean" * mean + "_recent" * recent
            points = {**curve.points(), **({"alpha": curve.alpha} if suffix else {})}
            found |= {name + suffix: x for name, x in points.items() if not (suffix and name == "S_max")}
    return found
