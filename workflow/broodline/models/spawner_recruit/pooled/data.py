"""From a pooled model's definition to its priors and the data of spawner_recruit_pooled.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior, with_stated
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import data as alone
from broodline.models.spawner_recruit.definition import Pooled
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
}


def default_priors(pool: Pool) -> dict[str, Prior]:
    """Those of a lone stock are here the priors of the common means."""
    return {**alone.default_priors(pool.stocks[0]), **alone.recruitment_priors(pool.scale), **OWN_PRIORS}


def priors_of(definition: Pooled, pool: Pool) -> dict[str, Prior]:
    shares = alone.priors_of(pool.member(definition, pool.names[0]), pool.stocks[0])["age_shares"]
    return {**with_stated(default_priors(pool), definition["priors"]), "age_shares": shares}


def stan_data(definition: Pooled, held_out: Sequence[int] = ()) -> Json:
    pool = Pool.of(definition["populations"])
    priors, stocks, span = priors_of(definition, pool), pool.stocks, pool.brood_years
    unseen = pool.points().iloc[list(held_out)] if len(held_out) else None
    own = [
        alone.priors_of(pool.member(definition, name), stock)
        for name, stock in zip(pool.names, stocks, strict=True)
    ]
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
        overdispersed=definition.get("overdispersed_ages", False),
    )
    first = pool.member(definition, pool.names[0])
    data = {
        **states,
        **alone.recruitment_data(first, priors, pool.scale, alone.brood_series(stocks, states)),
        "own_obs": int(not definition.get("shared_count_error")),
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
        "prior_age_shares": priors["age_shares"].weights,
        "prior_spread": [priors[name].for_stan() for name in SPREADS],
        "prior_sigma_year": priors["sigma_year"].for_stan(),
        **{f"prior_{name}": [priors[name].a, priors[name].b] for name in ("rho_year", "correlation")},
    }
    return alone.rounded(data)
