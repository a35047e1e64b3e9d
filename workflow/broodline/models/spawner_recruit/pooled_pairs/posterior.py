"""The draws of a pool of pairs in natural units, and each population's part of them."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.dynamics.recruitment import capacity
from broodline.models.spawner_recruit.definition import Definition, Pooled
from broodline.models.spawner_recruit.gaps import gap_draws
from broodline.models.spawner_recruit.pairs import likelihood
from broodline.models.spawner_recruit.pairs.posterior import groups_of
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_of
from broodline.models.spawner_recruit.pooled import hierarchy
from broodline.models.spawner_recruit.pooled_pairs.data import broods_of
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool
from broodline.models.spawner_recruit.pooled_pairs.year_effects import without_each

OF_TRUE_SPAWNERS = ("spawners_median", "spawners_sd")
AXES = {
    **hierarchy.AXES,
    **{name: ["noisy"] for name in OF_TRUE_SPAWNERS},
    "S": ["noisy_year"],  # counts that are taken as exact have no draws
    "S_outside": ["outside_year"],
}


def label(definition: Pooled, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    pool = PairsPool.in_model(definition)
    draws = _natural(definition, pool, {str(name): values.to_numpy() for name, values in raw.items()})
    if "gap" in raw:
        draws |= gap_draws(broods_of(definition, pool), raw["gap"].to_numpy())
    flat = {name: x.reshape(-1, *x.shape[2:]) for name, x in draws.items()}
    pointwise = np.hstack(
        [
            likelihood.log_likelihood(pool.definition_of(definition, x), population_draws(pool, flat, x))
            for x in pool.names
        ]
    )
    members = dict(zip(pool.names, pool.stocks, strict=True))
    coords = {
        **hierarchy.coordinates(definition, pool),
        "brood_year": [f"{name} {year}" for name, x in members.items() for year in x.brood_years],
        "noisy": [name for name, x in members.items() if x.noisy],
        "noisy_year": [f"{name} {year}" for name, x in members.items() if x.noisy for year in x.years],
    }
    observed = {
        "S_obs": ("year", np.concatenate([x.count for x in pool.stocks])),
        "recruits": ("year", np.concatenate([x.recruits for x in pool.stocks])),
    }
    years = [f"{name} {year}" for name, x in members.items() for year in x.years]
    whole = labelled({name: (AXES.get(name, []), x) for name, x in draws.items()}, coords)
    return {
        "posterior": hierarchy.with_owners(pool, whole),
        "log_likelihood": point_dataset(
            pointwise.reshape(*draws["rho_year"].shape, -1), pool.points()[["kind", "pop", "year"]]
        ),
        "observed_data": xr.Dataset(observed, {"year": years}),
    }


def _natural(definition: Pooled, pool: PairsPool, stan: Posterior) -> Posterior:
    draws, owners = hierarchy.natural(definition, pool, stan, pool.scales), pool.owners()
    draws["K"] = capacity(definition["recruitment"], draws["alpha"], draws["beta"])
    draws["process_error"] = stan["error_in_sds"] * draws["sigma_process"][..., owners["brood_year"]]
    if "log_outside" in stan:
        draws["S_outside"] = pool.scales[owners["outside_year"]] * np.exp(stan["log_outside"])
    if "log_true_spawners" in stan:
        draws["S"] = pool.scales[owners["noisy_year"]] * np.exp(stan["log_true_spawners"])
        draws["spawners_median"] = pool.scales[owners["noisy"]] * np.exp(stan["log_spawners_median"])
        draws["spawners_sd"] = np.exp(stan["log_spawners_sd"])
    return draws


def _as_if_alone(pairs: Pairs, draws: Posterior, rows: np.ndarray) -> Posterior:
    """With its spawners, and the year effects of its own brood years, which are at these rows."""
    own = draws | {name: draws[name][..., 0] for name in OF_TRUE_SPAWNERS if name in draws}
    if not pairs.noisy:
        own["S"] = np.tile(pairs.count, (*draws["alpha"].shape, 1))
    return own | {"year_effect": draws["year_effect"][..., rows]}


def population_draws(pool: PairsPool, posterior: Posterior, name: str) -> Posterior:
    """From draws whose chains are joined."""
    own = hierarchy.member_draws(pool, posterior, name, AXES)
    return _as_if_alone(pool.stocks[pool.names.index(name)], own, pool.rows_of(name))


def population_fit(definition: Pooled, own: Definition, draws: xr.Dataset) -> dict[str, xr.Dataset]:
    pairs, found = pairs_of(own), hierarchy.member_variables(own, draws)
    rows = np.searchsorted(draws["pooled_year"].to_numpy(), pairs.brood_years)
    axes = {name: x for name, (x, _) in found.items() if name not in OF_TRUE_SPAWNERS}
    axes |= {"S": ["year"], "year_effect": ["brood_year"]}
    values = _as_if_alone(pairs, {name: x for name, (_, x) in found.items()}, rows)
    return groups_of(own, pairs, {name: (axes.get(name, []), x) for name, x in values.items()})


def integrated_likelihood(
    definition: Pooled, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    """Given the year effects and the common means, each population is a lone one.

    A fit that lacked these points has year effects that owe nothing to them, and those serve as drawn.
    """
    pool = PairsPool.in_model(definition)
    wanted = pool.points().iloc[list(points)].reset_index(drop=True)
    values = np.empty((len(posterior["alpha"]), len(wanted)))
    as_drawn: dict[str, Posterior] = {name: {} for name in pool.names}
    for name, years in as_drawn.items() if held_out else without_each(pool, posterior):
        if len(own := wanted["own"][wanted["pop"] == name]):
            part, draws = (
                pool.definition_of(definition, name),
                population_draws(pool, posterior, name) | years,
            )
            values[:, own.index] = likelihood.integrated_likelihood(part, draws, list(own), held_out, seed)
    return values
