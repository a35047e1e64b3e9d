"""From a model's definition to its priors and the data of spawner_recruit.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.errors import InputError
from broodline.files import Json
from broodline.models.family import Draws
from broodline.models.priors import POSITIVE, Prior
from broodline.models.recruitment import CURVES
from broodline.models.spawner_recruit.stock import Stock, stock_of

ERRORS = {"ar1": 1, "ma1": 2, "independent": 3}
ALLOWED = {
    "gamma": ("normal",),
    "phi": ("uniform", "beta"),
    "age_shares": ("dirichlet",),
    "early_returns": ("lognormal",),
}


def default_priors(stock: Stock) -> dict[str, Prior]:
    """Weak priors that know the data only through a typical count, so that units do not matter."""
    return {
        "alpha": Prior("lognormal", median=3, sd_log=1.2),
        "inverse_beta": Prior("lognormal", median=stock.scale, sd_log=2),
        "gamma": Prior("normal", sd=0.5, signed=True),
        "phi": Prior("beta", a=2, b=2),
        "sigma_process": Prior("lognormal", median=0.5, sd_log=0.6),
        "sigma_obs": Prior("lognormal", median=0.2, sd_log=0.7),
        "age_shares": Prior("dirichlet", weights=(1.0,) * len(stock.ages)),
        "age_precision": Prior("lognormal", median=30, sd_log=1),
        "early_returns": Prior("lognormal", median=stock.scale / len(stock.ages), sd_log=2),
    }


def stated_prior(stock: Stock, name: str, stated: Json) -> Prior:
    if name == "age_shares" and "weights" in stated:
        if len(stated["weights"]) != len(stock.table_ages):
            raise InputError(f"it needs {len(stock.table_ages)} weights, one for each age in the fish table.")
        by_age = dict(zip(stock.table_ages, stated["weights"], strict=True))
        stated = {**stated, "weights": [by_age.get(age, 1.0) for age in stock.ages]}
    return default_priors(stock)[name].replaced(stated, ALLOWED.get(name, POSITIVE), name.startswith("sigma"))


def priors_of(definition: Json, stock: Stock) -> dict[str, Prior]:
    stated = {name: stated_prior(stock, name, prior) for name, prior in definition["priors"].items()}
    return {**default_priors(stock), **stated}


def covariate_scaling(definition: Json, n_broods: int) -> tuple[Draws, Draws, Draws]:
    """Covariates (brood, covariate) in natural units, with their means and SDs over the fitted broods."""
    columns = [entry["values"][:n_broods] for entry in definition["covariates"].values()]
    values = np.array(columns, dtype=float).reshape(-1, n_broods).T
    if not columns:
        return values, np.zeros(0), np.ones(0)
    sd = np.nanstd(values, axis=0, ddof=1)
    return values, np.nanmean(values, axis=0), np.where(sd > 0, sd, 1)


def design_matrix(definition: Json, n_broods: int) -> Draws:
    """Standardised covariates. One not yet known, as in a hindcast, is at its mean."""
    values, mean, sd = covariate_scaling(definition, n_broods)
    return np.nan_to_num((values - mean) / sd)


def stan_data(definition: Json, held_out: Sequence[int] = ()) -> Json:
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
        "curve": CURVES[definition["recruitment"]],
        "errors": ERRORS[definition["errors"]],
        "n_covariates": len(definition["covariates"]),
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
        "prior_alpha": priors["alpha"].for_stan(),
        "prior_inverse_beta": priors["inverse_beta"].for_stan(scale),
        "prior_sigma_process": priors["sigma_process"].for_stan(),
        "prior_sigma_obs": priors["sigma_obs"].for_stan(),
        "prior_age_precision": priors["age_precision"].for_stan(),
        "prior_gamma": [priors["gamma"].mean, priors["gamma"].sd],
        "prior_phi": [priors["phi"].a, priors["phi"].b],
        "prior_early_returns": priors["early_returns"].for_stan(scale)[1:],
        "prior_age_shares": priors["age_shares"].weights,
    }
    # Rounding removes the last trace of the unit of abundance, so that it cannot change the draws.
    return {name: np.round(value, 10) + 0 for name, value in data.items()}
