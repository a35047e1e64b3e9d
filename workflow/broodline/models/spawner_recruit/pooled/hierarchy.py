"""What every pool has, whether of ages or of pairs: the data of stan/include/pool_*.stan, and their draws."""

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from broodline.densities.priors import Prior, with_stated
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit import capacity, gaps
from broodline.models.spawner_recruit.definition import Definition, Pooled
from broodline.project.files import Json

SPREADS = ("spread_alpha", "spread_capacity", "spread_process")
PRIORS = {
    **dict.fromkeys(SPREADS, Prior("lognormal", median=0.3, sd_log=0.7)),
    "spread_capacity": Prior("lognormal", median=0.8, sd_log=0.7),
    "spread_gamma": Prior("lognormal", median=0.1, sd_log=0.7),
    "correlation": Prior("beta", a=2, b=2),
    "rho_year": Prior("beta", a=2, b=2),
    "sigma_year": Prior("lognormal", median=0.35, sd_log=0.7),
    "sigma_group_year": Prior("lognormal", median=0.2, sd_log=0.7),
}
LEAST_SIGMA_PROCESS = 0.15  # the default prior falls away under this. One that is stated has no limit.
# Each variable's axes after chain and draw.
AXES = {
    **gaps.AXES,
    **{name: ["pop"] for name in ("alpha", "beta", "K", "sigma_process")},
    **{name: ["covariate"] for name in ("gamma", "spread_gamma")},
    "gamma_group": ["group", "covariate"],
    "gamma_pop": ["pop", "covariate"],
    "lag_shares": ["pop", "lag"],
    "process_error": ["brood_year"],
    "year_effect": ["pooled_year"],
    "group_year_effect": ["group", "pooled_year"],
}
OF_SLOPES_AND_GROUPS = ("gamma_group", "gamma_pop", "spread_gamma", "sigma_group_year")
OF_POOLED_PRODUCTIVITY = ("mean_alpha", "spread_alpha", "correlation")
OF_POOLED_BETA = ("mean_inverse_beta", "spread_capacity", "correlation")
OF_THE_POOL = ("gap", "mean_", "spread_", "correlation", "gamma_", "group_year_effect", "sigma_group_year")


class Members(Protocol):
    """The populations of a pool."""

    names: list[str]
    groups: list[str]  # of each, and all blank in a study that has none

    @property
    def brood_years(self) -> range: ...

    @property
    def log_sizes(self) -> np.ndarray: ...

    @property
    def scale(self) -> float: ...

    def owners(self) -> dict[str, np.ndarray]: ...

    def definition_of(self, definition: Pooled, name: str) -> Definition: ...


def group_names(pool: Members) -> list[str]:
    return sorted(set(pool.groups))


def _group_numbers(pool: Members) -> NDArray[np.int64]:
    return np.array(list(map(group_names(pool).index, pool.groups)))


def shared_priors(definition: Pooled, pool: Members, defaults: dict[str, Prior]) -> dict[str, Prior]:
    """The defaults, or what the study states in their place. A capacity is each population's own."""
    priors = with_stated(defaults, {name: x for name, x in definition["priors"].items() if name in defaults})
    if _all_have_capacities(definition, pool):
        priors["inverse_beta"] = capacity.for_failing_draws(priors["inverse_beta"])
    return priors


def _all_have_capacities(definition: Pooled, pool: Members) -> bool:
    return "capacity" in definition["priors"] and all(
        capacity.used_prior(pool.definition_of(definition, name)) for name in pool.names
    )


def pool_data(
    definition: Pooled,
    pool: Members,
    priors: dict[str, Prior],
    spreads: Sequence[str],
    years: NDArray[np.int64],
    owners: NDArray[np.int64],
) -> Json:
    """`years` and `owners` give each brood's year, and the number of its population."""
    span = pool.brood_years
    rows, grid = (years - span.start) // span.step, np.full((len(span), len(pool.names)), len(years))
    grid[rows, owners] = np.arange(len(years))
    return {
        "pools_alpha": int(not definition.get("independent_productivity")),
        "n_span": len(span),
        "own_slopes": int("slopes" in definition),
        "n_pop_groups": len(group_names(pool)),
        "pop_group": _group_numbers(pool) + 1,
        "brood_span": rows + 1,
        "span_brood": grid.ravel("F") + 1,
        "log_size": pool.log_sizes - np.log(pool.scale),
        "n_spreads": len(spreads),
        "prior_spread": [priors[name].for_stan() for name in spreads],
        **{f"prior_{x}": priors[x].for_stan() for x in ("spread_gamma", "sigma_year", "sigma_group_year")},
        **{f"prior_{x}": [priors[x].a, priors[x].b] for x in ("rho_year", "correlation")},
        "least_sigma_process": 0.0 if "sigma_process" in definition["priors"] else LEAST_SIGMA_PROCESS,
    }


def natural(definition: Pooled, pool: Members, stan: Posterior, scales: Draws) -> Posterior:
    """From Stan's draws (chain, draw, ...). `scales` has each population's typical count."""
    shape = stan["rho_year"].shape
    draws = {
        "mean_alpha": np.exp(stan["mean_log_alpha"]),
        "mean_inverse_beta": pool.scale * np.exp(stan["mean_log_inverse_beta"]),
        "mean_sigma_process": np.exp(stan["mean_log_process"]),
        **{name: np.exp(stan["log_spread"][..., k]) for k, name in enumerate(SPREADS)},
        "sigma_year": np.exp(stan["log_sigma_year"]),
        **{name: stan[name] for name in ("correlation", "rho_year", "year_effect")},
        **_slopes(pool, stan),
        "alpha": np.exp(stan["log_alpha"]),
        "beta": np.exp(stan["log_beta"]) / scales,
        "sigma_process": np.exp(stan["log_sigma_process"]),
    }
    if "phi" in stan:
        draws["phi"] = stan["phi"][..., 0]
    if "lag_ratio" in stan:
        draws["lag_shares"] = stan["lag_shares"]
    if "group_year_effect" in stan:
        draws["group_year_effect"] = stan["group_year_effect"].reshape(*shape, -1, len(pool.brood_years))
        draws["sigma_group_year"] = np.exp(stan["log_sigma_group_year"][..., 0])
    unpooled = [
        *(OF_POOLED_PRODUCTIVITY if definition.get("independent_productivity") else ()),
        *(OF_POOLED_BETA if _all_have_capacities(definition, pool) else ()),
    ]
    return {name: x for name, x in draws.items() if name not in unpooled}


def _slopes(pool: Members, stan: Posterior) -> Posterior:
    """Where they differ, `gamma` is the mean of the groups' means, each weighed by its populations."""
    if "gamma_pop" not in stan:
        return {"gamma": stan["gamma"]} if "gamma" in stan else {}
    shape = stan["log_spread_gamma"].shape
    means, own = (stan[name].reshape(*shape, -1).swapaxes(-1, -2) for name in ("gamma", "gamma_pop"))
    found = {
        "gamma": np.average(means, axis=-2, weights=np.bincount(_group_numbers(pool))),
        "gamma_pop": own,
        "spread_gamma": np.exp(stan["log_spread_gamma"]),
    }
    return found | ({"gamma_group": means} if any(pool.groups) else {})


def coordinates(definition: Pooled, pool: Members) -> Json:
    return {
        "pop": pool.names,
        "group": group_names(pool),
        "covariate": list(definition["covariates"]),
        "pooled_year": pool.brood_years,
    }


def with_owners(pool: Members, posterior: xr.Dataset) -> xr.Dataset:
    """An axis that runs through all the populations says whose each entry is: `year` has `year_pop`."""
    names, owners = np.array(pool.names), pool.owners()
    return posterior.assign_coords(
        {f"{axis}_pop": (axis, names[owner]) for axis, owner in owners.items() if axis in posterior.dims}
    )


def member_draws(pool: Members, posterior: Posterior, name: str, axes: Mapping[str, list[str]]) -> Posterior:
    """One population's, from draws whose chains are joined."""
    k = pool.names.index(name)
    places: dict[str, int | slice] = {
        "pop": k,
        "group": _group_numbers(pool)[k],
        **{axis: slice(*np.searchsorted(owner, [k, k + 1])) for axis, owner in pool.owners().items()},
    }
    return _as_its_own(
        {
            key: x[:, places[axis]] if (axis := axes.get(key, [""])[0]) in places else x
            for key, x in posterior.items()
        }
    )


def member_variables(own: Definition, draws: xr.Dataset) -> dict[str, tuple[list[str], Draws]]:
    """The same from a saved fit, by its labels, with the names of each variable's further axes."""
    name = own["pooled_as"]
    shared = [axis for axis in draws.dims if f"{axis}_pop" in draws.coords]
    part = draws.sel(pop=name).isel({axis: draws[f"{axis}_pop"].to_numpy() == name for axis in shared})
    if "group" in part.dims:
        part = part.sel(group=own["group"])
    axes = {str(key): list(map(str, x.dims[2:])) for key, x in part.items()}
    found = _as_its_own({str(key): x.to_numpy().astype(float) for key, x in part.items()})
    return {key: (axes.get(key, []), x) for key, x in found.items()}


def _as_its_own(draws: Posterior) -> Posterior:
    """Its slopes are `gamma`. Its year effect includes its group's, which has the same autocorrelation."""
    own = {name: x for name, x in draws.items() if x.size and not name.startswith(OF_THE_POOL)}
    if "gamma_pop" in draws:
        own["gamma"] = draws["gamma_pop"]
    if "group_year_effect" in draws:
        own["year_effect"] = draws["year_effect"] + draws["group_year_effect"]
        own["sigma_year"] = np.hypot(draws["sigma_year"], draws["sigma_group_year"])
        own["group_share"] = (draws["sigma_group_year"] / own["sigma_year"]) ** 2
    return own
