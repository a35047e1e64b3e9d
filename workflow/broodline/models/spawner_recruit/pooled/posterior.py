"""A pooled fit's draws in natural units, and each population's part of them."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from scipy.special import expit

from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.data import walk_basis
from broodline.models.spawner_recruit.definition import Definition, Pooled
from broodline.models.spawner_recruit.gaps import gap_draws
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.models.spawner_recruit.pooled import hierarchy
from broodline.models.spawner_recruit.pooled.data import OWN_SPREADS, SPREADS, broods_of
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.posterior import (
    ALONG,
    groups_of,
    harvested,
    log_likelihood,
    shifted,
    state_variables,
)
from broodline.models.spawner_recruit.scoring import loo
from broodline.models.spawner_recruit.scoring.conditional import Conditional
from broodline.models.spawner_recruit.states import loose_indices, uses_sigma_obs
from broodline.project.files import seed_for

# Each variable's axes after chain and draw. Those that `Pool.owners` knows run through every population.
AXES = {
    **hierarchy.AXES,
    **{name: ["pop"] for name in ("sigma_obs", "kelt_survival")},
    **{name: ["year"] for name in ("S", "repeats")},
    "R": ["brood_year"],
    "age_shares": ["pop", "age"],
    "S_outside": ["pop", "outside_year"],
    "mean_age_shares": ["age"],
    "N": ["year", "age"],
    "at_sea": ["open_brood_year"],
    "p_HOS": ["mixed_year"],
    "harvest_rate": ["harvest_year"],
    "age_effect": ["pooled_year", "age"],
    "fishery_rate": ["fished_year"],
    **ALONG,
}


def label(definition: Pooled, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    pool = Pool.of(definition["populations"])
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    draws, shape = _natural(definition, pool, stan), stan["rho_year"].shape
    if "gap" in raw:
        draws |= gap_draws(broods_of(definition, pool), raw["gap"].to_numpy())
    flat = {name: x.reshape(-1, *x.shape[2:]) for name, x in draws.items()}
    own = [cut(pool, flat, name) for name in pool.names]
    replacing = [
        curve_of(pool.definition_of(definition, name), x).spawners_at(0.0)
        for name, x in zip(pool.names, own, strict=True)
    ]
    draws["K"] = np.column_stack(replacing).reshape(*shape, -1)
    pointwise = np.hstack([log_likelihood(stock, x) for stock, x in zip(pool.stocks, own, strict=True)])
    rows = [(name, stock) for name, stock in zip(pool.names, pool.stocks, strict=True)]
    coords = {
        **hierarchy.coordinates(definition, pool),
        "age": pool.stocks[0].ages,
        "year": [f"{name} {year}" for name, stock in rows for year in stock.years],
        "brood_year": [f"{name} {year}" for name, stock in rows for year in stock.brood_years],
        "index": [f"{name} {index}" for name, stock in rows for index in stock.indices],
        "loose_index": [f"{name} {index}" for name, stock in rows for index in loose_indices(stock)],
        "fished_year": pool.stocks[0].years[pool.stocks[0].harvest.latent],
    }
    counts = np.concatenate([stock.count for stock in pool.stocks])
    whole = labelled({name: (AXES.get(name, []), x) for name, x in draws.items()}, coords)
    labels = ["kind", "pop", "year", "series"] if "q" in draws else ["kind", "pop", "year"]
    return {
        "posterior": hierarchy.with_owners(pool, whole),
        "log_likelihood": point_dataset(
            pointwise.reshape(*shape, -1),
            pool.points()[labels],
        ),
        "observed_data": xr.Dataset({"S_obs": ("year", counts)}, {"year": coords["year"]}),
    }


def _natural(definition: Pooled, pool: Pool, stan: Posterior) -> Posterior:
    scales, first = np.array([stock.scale for stock in pool.stocks]), pool.stocks[0]
    unit = {axis: scales[owner] for axis, owner in pool.owners().items()}
    draws: Posterior = {
        **hierarchy.natural(definition, pool, stan, scales),
        **{name: values for name, (_, values) in state_variables(first, stan, unit).items()},
        "process_error": stan["w"],
    }
    if "lag_ratio" in stan:
        outside = np.exp(stan["log_outside"]).reshape(*stan["log_alpha"].shape, -1)
        draws["S_outside"] = scales[:, None] * outside
    if "mean_log_obs" in stan:
        draws |= {"mean_sigma_obs": np.exp(stan["mean_log_obs"][..., 0]), "sigma_obs": stan["obs_sd"]}
    if len(first.ages) > 1:
        draws |= {"mean_age_shares": stan["age_shares"], "age_shares": stan["mean_shares"]}
        draws["age_effect"] = stan["age_effect"] @ walk_basis(len(first.ages))[0].T
        draws["sigma_age_year"] = np.exp(stan["log_sigma_age_year"][..., 0])
    if first.fishery and "harvest_rate" in draws:
        draws["fishery_rate"] = rate = draws["harvest_rate"]
        own = [stock.fishery.vulnerability * rate for stock in pool.stocks if stock.fishery]
        draws["harvest_rate"] = np.concatenate(own, axis=-1)
    if first.life.has_repeats:
        draws |= {
            "mean_kelt_survival": expit(stan["mean_logit_kelt"][..., 0]),
            "kelt_survival": expit(stan["logit_kelt"]),
        }
    used = dict(zip(OWN_SPREADS, ("z_obs" in stan, len(first.ages) > 1, first.life.has_repeats), strict=True))
    return draws | {x: np.exp(stan["log_spread"][..., k]) for k, x in enumerate(SPREADS) if used.get(x)}


def is_own(stock: Stock, variable: str) -> bool:
    """Whether a population has this variable, as it would alone, or shares in it."""
    return uses_sigma_obs(stock) if variable == "sigma_obs" else variable != "fishery_rate"


def population_draws(pool: Pool, posterior: Posterior, name: str) -> Posterior:
    """From draws whose chains are joined."""
    own = cut(pool, posterior, name)
    if "age_effect" not in own:
        return own
    rows = np.array(pool.stocks[pool.names.index(name)].brood_years) - pool.brood_years.start
    shift = own["age_effect"] - own["age_effect"].mean(axis=-2, keepdims=True)
    return own | {"brood_shares": shifted(own["age_shares"], shift[..., rows, :])}


def cut(pool: Pool, posterior: Posterior, name: str) -> Posterior:
    """As `population_draws`, but without working out each brood's age shares."""
    stock, own = pool.stocks[pool.names.index(name)], hierarchy.member_draws(pool, posterior, name, AXES)
    return {key: x for key, x in own.items() if is_own(stock, key)}


def population_fit(definition: Pooled, own: Definition, draws: xr.Dataset) -> dict[str, xr.Dataset]:
    """Each population has a job for this, so it goes by the fit's labels and not by the whole pool."""
    if "year_pop" not in draws.coords:  # it was saved by a release that had none
        draws = hierarchy.with_owners(Pool.of(definition["populations"]), draws)
    stock, found = stock_of(own), hierarchy.member_variables(own, draws)
    variables = {key: entry for key, entry in found.items() if is_own(stock, key)}
    years = range(own["pooled_from"], own["pooled_from"] + draws.sizes["pooled_year"])
    axes = {"pooled_year": years}
    if "age_effect" in variables:  # a forecast needs only their mean, and those of broods still to return
        effects = variables["age_effect"][1]
        n_open = variables["at_sea"][1].shape[-1]
        axes["late_brood_year"] = late = range(stock.brood_years[-n_open], years.stop)
        variables["usual_age_effect"] = (["age"], effects.mean(axis=2))
        variables["age_effect"] = (["late_brood_year", "age"], effects[:, :, -len(late) :])
    return groups_of(own, stock, variables, **axes)


def shared_catches(pool: Pool, posterior: Posterior) -> dict[str, Draws]:
    """What a shared fishery takes from each population, by (draw, year)."""
    return {
        name: harvested(stock, cut(pool, posterior, name))
        for name, stock in zip(pool.names, pool.stocks, strict=True)
        if stock.fishery
    }


def integrated_likelihood(
    definition: Pooled, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    """Given the year effects and the common means, each population is a lone stock."""
    pool = Pool.of(definition["populations"])
    wanted = pool.points().iloc[list(points)].reset_index(drop=True)
    values = np.empty((len(posterior["alpha"]), len(wanted)))

    def model_of(name: str) -> Conditional:
        unseen = list(wanted["own"][wanted["pop"] == name]) if held_out else []
        return Conditional(
            pool.definition_of(definition, name), population_draws(pool, posterior, name), unseen
        )

    fished = {name: model_of(name) for name in pool.names} if pool.stocks[0].fishery else {}
    for name, own in wanted.groupby("pop", sort=False)["own"]:
        model = fished[name] if fished else model_of(name)
        others = [other for other in fished.values() if other is not model]
        values[:, own.index] = loo.of_stock(model, list(own), seed_for(seed, name), others)
    return values
