"""From a model's definition to its priors and the data of spawner_recruit.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior
from broodline.draws import Draws
from broodline.dynamics.recruitment import CURVES, FORMS
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags, options
from broodline.models.spawner_recruit.capacity import capacity_data, with_capacity
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, Gaps
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.models.spawner_recruit.states import states_data
from broodline.project.files import Json

ERRORS = {"ar1": 1, "ma1": 2, "independent": 3}


def recruitment_priors(scale: float) -> dict[str, Prior]:
    """The default priors of the curve and its errors, given a typical count."""
    return {
        "alpha": Prior("lognormal", median=3, sd_log=1.2),
        "inverse_beta": Prior("lognormal", median=scale, sd_log=2),
        "gamma": Prior("normal", sd=0.5, signed=True),
        "phi": Prior("beta", a=2, b=2),
        "sigma_process": Prior("lognormal", median=0.5, sd_log=0.6),
        "lag_shares": Prior("dirichlet", weights=(1.0,) * (FORMS["larkin"].lags + 1), fixed_form=True),
    }


def default_priors(stock: Stock) -> dict[str, Prior]:
    """Weak priors that know the data only through a typical count, so that units do not matter."""
    return {
        **recruitment_priors(stock.scale),
        "sigma_obs": Prior("lognormal", median=0.2, sd_log=0.7),
        "age_shares": Prior("dirichlet", weights=(1.0,) * len(stock.table_ages), fixed_form=True),
        "age_precision": Prior("lognormal", median=30, sd_log=1),
        "early_returns": _early_returns(stock),
        **options.PRIORS,
        "logit_kelt_survival": Prior("normal", mean=-1.5, sd=1.5, signed=True),
        "sigma_kelt": Prior("lognormal", median=0.5, sd_log=0.6),
    }


def _early_returns(stock: Stock) -> Prior:
    """A shared fishery carries each population back to years in which it may have no count.

    Nothing else would keep its first runs to a size that it could have had.
    """
    rate, sd = (float(np.median(stock.harvest_rate)), 0.8) if stock.fishery else (0.0, 2)
    return Prior("lognormal", median=stock.scale / (1 - rate) / len(stock.ages), sd_log=sd, fixed_form=True)


def priors_of(definition: Definition, stock: Stock) -> dict[str, Prior]:
    priors = with_capacity(default_priors(stock), definition["priors"], definition)
    by_age = dict(zip(stock.table_ages, priors["age_shares"].weights, strict=True))
    return {
        **priors,
        "age_shares": Prior("dirichlet", weights=tuple(by_age.get(age, 1.0) for age in stock.ages)),
    }


def recruitment_data(
    definition: Definition, priors: dict[str, Prior], scale: float, broods: Sequence[lags.Series]
) -> Json:
    """The choice of curve and errors, and their priors, as a program takes them."""
    return {
        "curve": CURVES[definition["recruitment"]],
        **lags.lag_data(definition["recruitment"], broods, priors["lag_shares"]),
        "errors": ERRORS[definition["errors"]],
        "n_covariates": len(definition["covariates"]),
        "prior_alpha": priors["alpha"].for_stan(),
        "prior_inverse_beta": priors["inverse_beta"].for_stan(scale),
        "prior_sigma_process": priors["sigma_process"].for_stan(),
        "prior_gamma": [priors["gamma"].mean, priors["gamma"].sd],
        "prior_phi": [priors["phi"].a, priors["phi"].b],
    }


def brood_series(stocks: Sequence[Stock], states: Json) -> list[lags.Series]:
    """`states` is from `states_data`, so that a count which is held out plays no part."""
    counts = np.split(states["log_count"], np.cumsum([len(stock.years) for stock in stocks])[:-1])
    return [
        lags.Series(np.arange(stock.n_broods), dict(enumerate(own)), {})
        for stock, own in zip(stocks, counts, strict=True)
    ]


def walk_basis(n: int) -> tuple[Draws, Draws]:
    """Cosines (step, wave) whose independent weights, of these SDs, make a random walk less its mean."""
    k = np.arange(1, n)
    return np.sqrt(2 / n) * np.cos(np.pi * np.outer(np.arange(n) + 0.5, k) / n), 0.5 / np.sin(
        np.pi * k / (2 * n)
    )


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    stock = stock_of(definition)
    priors, n_ages = priors_of(definition, stock), len(stock.ages)
    walks, drifts = (
        definition.get("productivity") == "random_walk",
        definition.get("age_drift", False) and n_ages > 1,
    )
    n_waves = stock.n_broods - 1 if walks or drifts else 0
    waves, sizes = walk_basis(stock.n_broods)
    states = states_data([stock], [priors], [held_out], drifts, definition.get("overdispersed_ages", False))
    data = {
        **states,
        **recruitment_data(definition, priors, stock.scale, brood_series([stock], states)),
        **capacity_data([definition], [stock.scale]),
        "X": design_matrix(definition, stock.n_broods),
        **Gaps.of([Broods.every(definition, stock.brood_years)]).stan_data(),
        "has_walk": int(walks),
        "has_drift": int(drifts),
        "n_waves": n_waves,
        "waves": waves[:, :n_waves],
        "wave_size": sizes[:n_waves],
        "contrasts": walk_basis(n_ages)[0],
        "prior_logit_kelt": [priors["logit_kelt_survival"].mean, priors["logit_kelt_survival"].sd],
        "prior_age_shares": priors["age_shares"].weights,
    }
    return rounded(data)


def rounded(data: Json) -> Json:
    """Rounding removes the last trace of the unit of abundance, so that it cannot change the draws."""
    return {name: np.round(value, 10) + 0 for name, value in data.items()}
