"""Stan's draws in natural units, and the likelihood of each observation."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from scipy.special import expit, softmax

from broodline.densities.likelihood import (
    dirichlet_multinomial_likelihood,
    log_positive,
    multinomial_likelihood,
    normal_likelihood,
)
from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.dynamics.recruitment import capacity
from broodline.models.candidates import covariate_scaling
from broodline.models.spawner_recruit import options
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, gap_variables
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.models.spawner_recruit.states import loose_indices

Variables = dict[str, tuple[list[str], Draws]]  # each with the names of its axes after chain and draw
ALONG = {"q": ["index"], "sigma_index": ["loose_index"]}  # the options' parameters that are vectors


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    stock = stock_of(definition)
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    variables = {**recruitment_variables(definition, stan, stock.scale), **state_variables(stock, stan)}
    variables |= gap_variables([Broods.every(definition, stock.brood_years)], stan)
    if len(stock.ages) > 1:
        variables["age_shares"] = (["age"], stan["age_shares"])
    if stock.life.has_repeats:
        variables["kelt_survival"] = ([], expit(stan["logit_kelt"][..., 0]))
    if "walk" in stan:
        variables["walk"] = (["brood_year"], stan["walk"])
    if "z_drift" in stan:
        variables["brood_shares"] = (["brood_year", "age"], shifted(stan["age_shares"], stan["share_shift"]))
    return groups_of(definition, stock, variables)


def shifted(shares: Draws, shift: Draws) -> Draws:
    """Each brood's mean age shares, from the stock's and a shift of their logs (..., brood, age)."""
    return softmax(np.log(shares)[..., None, :] + shift, axis=-1)


def state_variables(
    stock: Stock, stan: dict[str, Draws], scales: Mapping[str, Draws] | None = None
) -> Variables:
    """Fish in natural units, and the parameters of how they are observed.

    In a pool, `stock` is any one, and `scales` gives the unit of each entry along each axis of years.
    """

    def fish(name: str, axis: str) -> tuple[list[str], Draws]:
        return [axis], (scales[axis] if scales else stock.scale) * np.exp(stan[name])

    by_age = stan["log_N"].reshape(*stan["log_S"].shape[:2], len(stock.ages), -1)
    variables: Variables = {
        "S": fish("log_S", "year"),
        "N": (
            ["year", "age"],
            ((scales["year"] if scales else stock.scale) * np.exp(by_age)).swapaxes(-1, -2),
        ),
        "R": fish("log_R", "brood_year"),
    }
    for name in ("sigma_obs", "age_precision", "sigma_kelt", *options.PARAMETERS):
        if f"log_{name}" in stan:
            axes, values = ALONG.get(name, []), np.exp(stan[f"log_{name}"])
            variables[name] = (axes, values if axes else values[..., 0])
    if len(stock.ages) > 1:
        variables["at_sea"] = fish("log_at_sea", "open_brood_year")
    if "p_HOS" in stan:
        variables["p_HOS"] = (["mixed_year"], stan["p_HOS"])
    if "logit_harvest" in stan:
        variables["harvest_rate"] = (["harvest_year"], expit(stan["logit_harvest"]))
    if stock.life.has_repeats:
        variables["repeats"] = fish("log_repeats", "year")
    return variables


def groups_of(
    definition: Definition, stock: Stock, variables: Variables, **more: range
) -> dict[str, xr.Dataset]:
    coords = {
        "year": stock.years,
        "age": stock.ages,
        "brood_year": stock.brood_years,
        "open_brood_year": stock.brood_years[len(stock.years) - stock.lags[-1] :],
        "mixed_year": stock.years[stock.mixed],
        "harvest_year": stock.years[stock.harvest.latent],
        "covariate": list(definition["covariates"]),
        "index": list(stock.indices),
        "loose_index": loose_indices(stock),
        **more,
    }
    flat = {name: values.reshape(-1, *values.shape[2:]) for name, (_, values) in variables.items()}
    if stock.life.by_class:  # the spawners that replace themselves then turn on more than the curve
        replacing = curve_of(definition, flat).spawners_at(0.0)
        variables = {**variables, "K": ([], replacing.reshape(variables["K"][1].shape))}
    pointwise = log_likelihood(stock, flat).reshape(*variables["S"][1].shape[:2], -1)
    observed = {"S_obs": ("year", stock.count), "n_age_obs": (("year", "age"), stock.aged)}
    labels = ["kind", "year", "series"] if stock.indices else ["kind", "year"]
    groups = {
        "posterior": labelled(variables, coords),
        "log_likelihood": point_dataset(pointwise, stock.points()[labels]),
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
    if "lag_ratio" in stan:
        variables["lag_shares"] = (["lag"], stan["lag_shares"][..., 0, :])
        variables["S_outside"] = (["outside_year"], scale * np.exp(stan["log_outside"]))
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


def parents_of(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): spawners as they count toward recruitment."""
    return posterior["S"] * stock.life.worth(hatchery_fraction(stock, posterior))


def harvest_rates(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): the rate on fully selected fish, as stated or as estimated. An exact catch is apart."""
    rates = np.tile(stock.harvest_rate, (len(posterior["S"]), 1))
    rates[:, stock.harvest.latent] = posterior.get("harvest_rate", 0)
    return rates


def total_return(posterior: Posterior) -> Draws:
    """(draw, year): natural-origin fish before harvest, repeats included."""
    return posterior["N"].sum(axis=2) + posterior.get("repeats", 0)


def harvested(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): the fish that the harvest rate takes."""
    life = stock.life
    open_to_it = posterior["N"] @ np.array(life.selectivity) + life.repeat_selectivity * posterior.get(
        "repeats", 0
    )
    return harvest_rates(stock, posterior) * open_to_it


class Seen(NamedTuple):
    """What one year's observations depend on. Draws are on the last axis."""

    log_spawners: Draws
    log_shares: Draws  # (age, ...) of the maiden fish that samples are drawn from
    repeat_odds: Draws | float = 0.0  # their log, among those fish


def seen_in(
    stock: Stock, log_spawners: Draws, returns: Draws, repeats: Draws | float, rate: Draws | float
) -> Seen:
    if stock.life.by_class and not stock.ages_of_run:
        returns, repeats = (
            stock.life.escaping(returns, rate),
            repeats * (1 - rate * stock.life.repeat_selectivity),
        )
    total = returns.sum(axis=0)
    return Seen(log_spawners, log_positive(returns / total), log_positive(repeats / total))


def index_sd(stock: Stock, posterior: Posterior, name: str, row: int) -> Draws:
    if known := stock.indices[name].known_sd[row]:
        return np.full(len(posterior["alpha"]), known)
    return posterior["sigma_index"][:, loose_indices(stock).index(name)]


def reading(stock: Stock, posterior: Posterior, point: Any) -> tuple[Draws, Draws]:
    """A count or an index as the log of spawners, and its SD."""
    if point.kind == "abundance":
        sd = count_sd(stock, posterior, point.row)
        return np.full_like(sd, stock.log_count[point.row]), sd
    q = posterior["q"][:, list(stock.indices).index(point.series)]
    value = stock.indices[point.series].values[point.row]
    return np.log(value / q), index_sd(stock, posterior, point.series, point.row)


def point_likelihood(stock: Stock, posterior: Posterior, point: Any, seen: Seen) -> Draws:
    """Of a row of `stock.points()`."""
    aged = stock.aged[point.row]
    if point.kind == "abundance":
        return count_likelihood(stock, point.row, seen.log_spawners, count_sd(stock, posterior, point.row))
    if point.kind == "index":
        value, sd = reading(stock, posterior, point)
        return normal_likelihood(value, seen.log_spawners, sd)
    if point.kind == "repeats":
        logs = np.stack(np.broadcast_arrays(seen.repeat_odds, 0)) - np.logaddexp(0, seen.repeat_odds)
        return multinomial_likelihood(np.array([stock.repeats_aged[point.row], aged.sum()]), logs)
    if "sample_precision" in posterior:
        weights = posterior["sample_precision"] * np.exp(np.maximum(seen.log_shares, -600))
        return dirichlet_multinomial_likelihood(aged, weights)
    return multinomial_likelihood(aged, seen.log_shares)


def log_likelihood(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, point), given the latent states."""
    rates, repeats = harvest_rates(stock, posterior), posterior.get("repeats", 0 * posterior["S"])
    years = [
        seen_in(
            stock, np.log(posterior["S"][:, row]), posterior["N"][:, row].T, repeats[:, row], rates[:, row]
        )
        for row in range(len(stock.years))
    ]
    return np.column_stack(
        [point_likelihood(stock, posterior, point, years[point.row]) for point in stock.points().itertuples()]
    )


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
