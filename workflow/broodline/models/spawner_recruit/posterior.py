"""Stan's draws in natural units, and the likelihood of each observation."""

import numpy as np
import xarray as xr

from broodline.densities.likelihood import log_positive, multinomial_likelihood, normal_likelihood
from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.dynamics.recruitment import capacity
from broodline.models.candidates import covariate_scaling
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.stock import Stock, stock_of


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    stock = stock_of(definition)
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    shape = stan["log_alpha"].shape
    returns = stock.scale * np.exp(stan["log_N"]).reshape(*shape, len(stock.ages), -1).swapaxes(-1, -2)
    variables: dict[str, tuple[list[str], Draws]] = {
        **recruitment_variables(definition, stan, stock.scale),
        "S": (["year"], stock.scale * np.exp(stan["log_S"])),
        "N": (["year", "age"], returns),
        "R": (["brood_year"], stock.scale * np.exp(stan["log_R"])),
    }
    if "log_sigma_obs" in stan:
        variables["sigma_obs"] = ([], np.exp(stan["log_sigma_obs"][..., 0]))
    if len(stock.ages) > 1:
        variables["age_shares"] = (["age"], stan["age_shares"])
        variables["age_precision"] = ([], np.exp(stan["log_age_precision"][..., 0]))
        variables["at_sea"] = (["open_brood_year"], stock.scale * np.exp(stan["log_at_sea"]))
    if stock.mixed.any():
        variables["p_HOS"] = (["mixed_year"], stan["p_HOS"])
    coords = {
        "year": stock.years,
        "age": stock.ages,
        "brood_year": stock.brood_years,
        "open_brood_year": stock.brood_years[len(stock.years) - stock.lags[-1] :],
        "mixed_year": stock.years[stock.mixed],
        "covariate": list(definition["covariates"]),
    }
    flat = {name: values.reshape(-1, *values.shape[2:]) for name, (_, values) in variables.items()}
    pointwise = log_likelihood(stock, flat).reshape(*shape, -1)
    observed = {"S_obs": ("year", stock.count), "n_age_obs": (("year", "age"), stock.aged)}
    groups = {
        "posterior": labelled(variables, coords),
        "log_likelihood": point_dataset(pointwise, stock.points()[["kind", "year"]]),
        "observed_data": xr.Dataset(observed, {name: coords[name] for name in ("year", "age")}),
    }
    return groups | covariate_group(definition, stock.brood_years)


def recruitment_variables(
    definition: Definition, stan: dict[str, Draws], scale: float
) -> dict[str, tuple[list[str], Draws]]:
    """The curve and its errors, each with the names of its axes after chain and draw."""
    alpha, beta = np.exp(stan["log_alpha"]), np.exp(stan["log_beta"]) / scale
    variables: dict[str, tuple[list[str], Draws]] = {
        "alpha": ([], alpha),
        "beta": ([], beta),
        "K": ([], capacity(definition["recruitment"], alpha, beta)),
        "sigma_process": ([], np.exp(stan["log_sigma_process"])),
        "process_error": (["brood_year"], stan["w"]),
    }
    if "gamma" in stan:
        variables["gamma"] = (["covariate"], stan["gamma"])
    if "phi" in stan:
        variables["phi"] = ([], stan["phi"][..., 0])
    if "z_first_shock" in stan:
        variables["first_shock"] = ([], stan["z_first_shock"][..., 0] * variables["sigma_process"][1])
    return variables


def covariate_group(definition: Definition, brood_years: range) -> dict[str, xr.Dataset]:
    """The covariates in natural units, if there are any."""
    if not definition["covariates"]:
        return {}
    values = {"X": (("brood_year", "covariate"), covariate_scaling(definition, len(brood_years))[0])}
    coords = {"brood_year": brood_years, "covariate": list(definition["covariates"])}
    return {"constant_data": xr.Dataset(values, coords)}


def count_sd(stock: Stock, posterior: Posterior, row: int) -> Draws:
    known = stock.known_sd[row]
    return np.full(len(posterior["alpha"]), known) if known else posterior["sigma_obs"]


def hatchery_fraction(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year), zero in years without hatchery fish."""
    fraction = np.zeros_like(posterior["S"])
    fraction[:, stock.mixed] = posterior.get("p_HOS", 0)
    return fraction


def count_likelihood(stock: Stock, row: int, log_spawners: Draws, sd: Draws) -> Draws:
    return normal_likelihood(stock.log_count[row], log_spawners, sd, below=stock.count[row] == 0)


def log_likelihood(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, point), given the latent states."""
    columns = []
    for point in stock.points().itertuples():
        if point.kind == "abundance":
            log_spawners = np.log(posterior["S"][:, point.row])
            columns.append(
                count_likelihood(stock, point.row, log_spawners, count_sd(stock, posterior, point.row))
            )
        else:
            returns = posterior["N"][:, point.row].T
            columns.append(
                multinomial_likelihood(stock.aged[point.row], log_positive(returns / returns.sum(axis=0)))
            )
    return np.column_stack(columns)


def shocks(errors: str, posterior: Posterior) -> Draws:
    """(draw, brood): the independent normal innovations behind the process errors."""
    w = posterior["process_error"]
    if errors == "independent":
        return w
    phi = posterior["phi"]
    if errors == "ar1":
        return np.column_stack([w[:, 0] * np.sqrt(1 - phi**2), w[:, 1:] - phi[:, None] * w[:, :-1]])
    columns = [posterior["first_shock"]]
    for error in w.T:
        columns.append(error - phi * columns[-1])
    return np.column_stack(columns[1:])
