"""From a pooled model's definition to its priors and the data of spawner_recruit_pooled.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior, with_stated
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import capacity
from broodline.models.spawner_recruit import data as alone
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.states import states_data
from broodline.project.files import Json

SPREADS = tuple(f"spread_{name}" for name in ("alpha", "capacity", "process", "obs", "ages", "kelt"))
OWN_PRIORS = {
    **dict.fromkeys(SPREADS, Prior("lognormal", median=0.3, sd_log=0.7)),
    "spread_capacity": Prior("lognormal", median=0.8, sd_log=0.7),
    "correlation": Prior("beta", a=2, b=2),
    "rho_year": Prior("beta", a=2, b=2),
    "sigma_year": Prior("lognormal", median=0.35, sd_log=0.7),
    "sigma_age_year": Prior("lognormal", median=0.3, sd_log=0.7),
}
# In a shared fishery, a stock with a wide SD of its own can be given any size in its uncounted years.
ONE_SD = Prior("lognormal", median=0.01, sd_log=0.1)
# Where the default priors fall away. A prior that the study states has no such limit.
SOFT_LIMITS = {"sigma_process": ("least", 0.15), "age_precision": ("most", 150)}


def default_priors(pool: Pool) -> dict[str, Prior]:
    """Those of a lone stock are here the priors of the common means."""
    own = OWN_PRIORS | ({"spread_process": ONE_SD} if pool.stocks[0].fishery else {})
    return {**alone.default_priors(pool.stocks[0]), **alone.recruitment_priors(pool.scale), **own}


def priors_of(definition: Pooled, pool: Pool) -> dict[str, Prior]:
    """Those that the populations share. A capacity is each one's own."""
    parts = [pool.definition_of(definition, name) for name in pool.names]
    priors = with_stated(default_priors(pool), capacity.apart(definition["priors"]))
    if all(map(capacity.used_prior, parts)):
        priors["inverse_beta"] = capacity.for_failing_draws(priors["inverse_beta"])
    return {**priors, "age_shares": alone.priors_of(parts[0], pool.stocks[0])["age_shares"]}


def stan_data(definition: Pooled, held_out: Sequence[int] = ()) -> Json:
    pool = Pool.of(definition["populations"])
    priors, stocks, span = priors_of(definition, pool), pool.stocks, pool.brood_years
    unseen = pool.points().iloc[list(held_out)] if len(held_out) else None
    parts = [pool.definition_of(definition, name) for name in pool.names]
    own = [alone.priors_of(part, stock) for part, stock in zip(parts, stocks, strict=True)]
    year, pop = (
        np.concatenate([stock.brood_years for stock in stocks]) - span.start,
        pool.owners()["brood_year"],
    )
    later = np.flatnonzero(np.diff(pop, prepend=-1) == 0)
    grid = np.full((len(span), len(stocks)), len(year))
    grid[year, pop] = np.arange(len(year))
    states = states_data(
        stocks,
        own,
        [[] if unseen is None else list(unseen["own"][unseen["pop"] == name]) for name in pool.names],
        drift=len(stocks[0].ages) > 1,
        overdispersed=definition.get("overdispersed_ages", False),
    )
    data = {
        **states,
        **alone.recruitment_data(parts[0], priors, pool.scale, alone.brood_series(stocks, states)),
        **capacity.capacity_data(parts, [stock.scale for stock in stocks]),
        "own_obs": int(not definition.get("shared_count_error")),
        "pools_alpha": int(not definition.get("independent_productivity")),
        "n_span": len(span),
        "X": design_matrix(definition, len(span)),
        "brood_span": year + 1,
        "span_brood": grid.ravel("F") + 1,
        "first_brood": np.flatnonzero(np.diff(pop, prepend=-1)) + 1,
        "later_brood": later + 1,
        "earlier_brood": later,
        "log_size": pool.log_sizes - np.log(pool.scale),
        "contrasts": alone.walk_basis(len(stocks[0].ages))[0],
        "prior_logit_kelt": [priors["logit_kelt_survival"].mean, priors["logit_kelt_survival"].sd],
        **_own_shares(stocks),
        "prior_age_shares": priors["age_shares"].weights,
        "prior_spread": [priors[name].for_stan() for name in SPREADS],
        **{f"prior_{name}": priors[name].for_stan() for name in ("sigma_year", "sigma_age_year")},
        **{f"prior_{name}": [priors[name].a, priors[name].b] for name in ("rho_year", "correlation")},
        **{
            f"{end}_{name}": 0.0 if name in definition["priors"] else x
            for name, (end, x) in SOFT_LIMITS.items()
        },
    }
    return alone.rounded(data)


def _own_shares(stocks: Sequence[Stock]) -> Json:
    """In a shared fishery, a population with no age samples has the common shares.

    Its few counts say next to nothing of its ages, and shares of its own would mix slowly.
    """
    own = np.array([stock.aged.any() or not stock.fishery for stock in stocks])
    own |= ~own.any()
    return {
        "n_own_shares": own.sum(),
        "own_shares": np.flatnonzero(own) + 1,
        "shares_row": np.where(own, own.cumsum(), own.sum() + 1),
    }
