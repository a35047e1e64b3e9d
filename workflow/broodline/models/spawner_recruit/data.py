"""From a model's definition to its priors and the data of spawner_recruit.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior, with_stated
from broodline.dynamics.recruitment import CURVES
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.stock import Stock, stock_of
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
    }


def default_priors(stock: Stock) -> dict[str, Prior]:
    """Weak priors that know the data only through a typical count, so that units do not matter."""
    return {
        **recruitment_priors(stock.scale),
        "sigma_obs": Prior("lognormal", median=0.2, sd_log=0.7),
        "age_shares": Prior("dirichlet", weights=(1.0,) * len(stock.table_ages), fixed_form=True),
        "age_precision": Prior("lognormal", median=30, sd_log=1),
        "early_returns": Prior("lognormal", median=stock.scale / len(stock.ages), sd_log=2, fixed_form=True),
    }


def priors_of(definition: Definition, stock: Stock) -> dict[str, Prior]:
    priors = with_stated(default_priors(stock), definition["priors"])
    by_age = dict(zip(stock.table_ages, priors["age_shares"].weights, strict=True))
    return {
        **priors,
        "age_shares": Prior("dirichlet", weights=tuple(by_age.get(age, 1.0) for age in stock.ages)),
    }


def recruitment_data(definition: Definition, priors: dict[str, Prior], scale: float) -> Json:
    """The choice of curve and errors, and their priors, as a program takes them."""
    return {
        "curve": CURVES[definition["recruitment"]],
        "errors": ERRORS[definition["errors"]],
        "n_covariates": len(definition["covariates"]),
        "prior_alpha": priors["alpha"].for_stan(),
        "prior_inverse_beta": priors["inverse_beta"].for_stan(scale),
        "prior_sigma_process": priors["sigma_process"].for_stan(),
        "prior_gamma": [priors["gamma"].mean, priors["gamma"].sd],
        "prior_phi": [priors["phi"].a, priors["phi"].b],
    }


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    stock = stock_of(definition)
    priors, scale = priors_of(definition, stock), stock.scale
    counted = np.select([stock.count > 0, stock.count == 0], [1, 2], 0)
    uses_sigma = ((counted > 0) & (stock.known_sd == 0)).any()
    aged = stock.aged.copy()
    shares = aged.sum(axis=0) + 0.5
    for point in stock.points().iloc[list(held_out)].itertuples():
        (counted if point.kind == "abundance" else aged)[point.row] = 0
    rows = np.arange(len(counted))
    data = {
        "n_years": len(rows),
        "n_ages": len(stock.ages),
        "ages": stock.lags,
        "common_age": shares.argmax() + 1,
        **recruitment_data(definition, priors, scale),
        "X": design_matrix(definition, stock.n_broods),
        "counted": counted,
        "log_count": np.interp(rows, rows[counted > 0], stock.log_count[counted > 0] - np.log(scale)),
        "known_sd": stock.known_sd,
        "fit_sigma_obs": int(uses_sigma),
        "n_aged": aged,
        "rough_shares": shares / shares.sum(),
        "harvest_rate": stock.harvest_rate,
        "caught": stock.catch / scale,
        "broodstock": stock.broodstock / scale,
        "log_area": np.log(stock.area[: stock.n_broods]),
        "n_mixed": stock.mixed.sum(),
        "mixed_year": rows[stock.mixed] + 1,
        "n_hatchery": stock.n_hatchery[stock.mixed],
        "n_wild": stock.n_wild[stock.mixed],
        "prior_sigma_obs": priors["sigma_obs"].for_stan(),
        "prior_age_precision": priors["age_precision"].for_stan(),
        "prior_early_returns": priors["early_returns"].for_stan(scale)[1:],
        "prior_age_shares": priors["age_shares"].weights,
    }
    return rounded(data)


def rounded(data: Json) -> Json:
    """Rounding removes the last trace of the unit of abundance, so that it cannot change the draws."""
    return {name: np.round(value, 10) + 0 for name, value in data.items()}
