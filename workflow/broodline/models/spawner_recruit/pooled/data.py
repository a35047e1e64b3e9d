"""From a pooled model's definition to its priors and the data of spawner_recruit_pooled.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import capacity
from broodline.models.spawner_recruit import data as alone
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.gaps import Broods, Gaps
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.pooled import hierarchy
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.states import states_data
from broodline.project.files import Json

OWN_SPREADS = ("spread_obs", "spread_ages", "spread_kelt")
SPREADS = (*hierarchy.SPREADS, *OWN_SPREADS)
SPREAD = Prior("lognormal", median=0.3, sd_log=0.7)
OWN_PRIORS = {**dict.fromkeys(SPREADS, SPREAD), **hierarchy.PRIORS, "sigma_age_year": SPREAD}
# In a shared fishery, a stock with a wide SD of its own can be given any size in its uncounted years.
ONE_SD = Prior("lognormal", median=0.01, sd_log=0.1)
MOST_AGE_PRECISION = 150  # the default prior falls away over this. One that is stated has no limit.


def default_priors(pool: Pool) -> dict[str, Prior]:
    """Those of a lone stock are here the priors of the common means."""
    own = OWN_PRIORS | ({"spread_process": ONE_SD} if pool.stocks[0].fishery else {})
    return {**alone.default_priors(pool.stocks[0]), **alone.recruitment_priors(pool.scale), **own}


def priors_of(definition: Pooled, pool: Pool) -> dict[str, Prior]:
    """Those that the populations share. A capacity is each one's own."""
    first = alone.priors_of(pool.definition_of(definition, pool.names[0]), pool.stocks[0])
    return hierarchy.shared_priors(definition, pool, default_priors(pool)) | {
        "age_shares": first["age_shares"]
    }


def broods_of(definition: Pooled, pool: Pool) -> list[Broods]:
    return [
        Broods.every(pool.definition_of(definition, name), stock.brood_years)
        for name, stock in zip(pool.names, pool.stocks, strict=True)
    ]


def stan_data(definition: Pooled, held_out: Sequence[int] = ()) -> Json:
    pool = Pool.of(definition["populations"])
    priors, stocks = priors_of(definition, pool), pool.stocks
    unseen = pool.points().iloc[list(held_out)] if len(held_out) else None
    parts = [pool.definition_of(definition, name) for name in pool.names]
    own = [alone.priors_of(part, stock) for part, stock in zip(parts, stocks, strict=True)]
    years, pop = np.concatenate([stock.brood_years for stock in stocks]), pool.owners()["brood_year"]
    later = np.flatnonzero(np.diff(pop, prepend=-1) == 0)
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
        **hierarchy.pool_data(definition, pool, priors, SPREADS, years, pop),
        "X": np.vstack([design_matrix(x, stock.n_broods) for x, stock in zip(parts, stocks, strict=True)]),
        **Gaps.of(broods_of(definition, pool)).stan_data(),
        "pop_weight": np.ones(len(stocks)),
        "first_brood": np.flatnonzero(np.diff(pop, prepend=-1)) + 1,
        "later_brood": later + 1,
        "earlier_brood": later,
        "contrasts": alone.walk_basis(len(stocks[0].ages))[0],
        "prior_logit_kelt": [priors["logit_kelt_survival"].mean, priors["logit_kelt_survival"].sd],
        **_own_shares(stocks),
        "prior_age_shares": priors["age_shares"].weights,
        "prior_sigma_age_year": priors["sigma_age_year"].for_stan(),
        "most_age_precision": 0.0 if "age_precision" in definition["priors"] else MOST_AGE_PRECISION,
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
