"""From a model's definition to its priors and the data of spawner_recruit_pooled_pairs.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit.capacity import capacity_data
from broodline.models.spawner_recruit.data import recruitment_data, recruitment_priors, rounded
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.gaps import Broods, Gaps
from broodline.models.spawner_recruit.pairs.data import lag_series, spawner_priors
from broodline.models.spawner_recruit.pooled import hierarchy
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool
from broodline.project.files import Json


def default_priors(scale: float) -> dict[str, Prior]:
    """Those of lone pairs are here the priors of the common means."""
    return recruitment_priors(scale) | hierarchy.PRIORS


def priors_of(definition: Pooled, pool: PairsPool) -> dict[str, Prior]:
    return hierarchy.shared_priors(definition, pool, default_priors(pool.scale))


def broods_of(definition: Pooled, pool: PairsPool) -> list[Broods]:
    return [
        Broods(pool.definition_of(definition, name), pairs.brood_years, pairs.rows)
        for name, pairs in zip(pool.names, pool.stocks, strict=True)
    ]


def stan_data(definition: Pooled, held_out: Sequence[int] = ()) -> Json:
    """A pair that is held out loses its recruits, and keeps its count."""
    pool = PairsPool.in_model(definition)
    priors, owners = priors_of(definition, pool), pool.owners()["year"]
    parts = [pool.definition_of(definition, name) for name in pool.names]
    members = list(zip(parts, pool.stocks, strict=True))
    years, counts, recruits, areas = (
        np.concatenate([getattr(pairs, name) for pairs in pool.stocks])
        for name in ("years", "count", "recruits", "area")
    )
    seen, units = np.setdiff1d(np.arange(len(years)), np.array(held_out, int)), pool.scales[owners]
    design = np.vstack([design_matrix(part, len(pairs.brood_years))[pairs.rows] for part, pairs in members])
    data = {
        "n_pops": len(parts),
        "n_pairs": len(years),
        "log_count": np.log(counts / units),
        "n_broods": len(seen),
        "brood_pair": seen + 1,
        "brood_pop": owners[seen] + 1,
        "log_recruits": np.log(recruits / units)[seen],
        "log_area": np.log(areas[seen]),
        "X": design[seen],
        **Gaps.of(broods_of(definition, pool)).stan_data(seen),
        "pop_weight": _weights(pool),
        **_errors(pool, seen),
        **_noisy_counts(pool),
        **recruitment_data(parts[0], priors, pool.scale, [lag_series(*member) for member in members]),
        **capacity_data(parts, pool.scales.tolist()),
        **hierarchy.pool_data(definition, pool, priors, hierarchy.SPREADS, years[seen], owners[seen]),
    }
    return rounded(data)


def _weights(pool: PairsPool) -> np.ndarray:
    """For the sampler: a steady population says more of a year than an erratic one does."""
    variances = np.array([np.log(pairs.recruits / pairs.count).var() + 0.1 for pairs in pool.stocks])
    return np.exp(np.log(variances).mean()) / variances


def _errors(pool: PairsPool, seen: np.ndarray) -> Json:
    owners = pool.owners()["brood_year"]
    is_first = np.diff(owners, prepend=-1) > 0
    firsts, later = np.flatnonzero(is_first), np.flatnonzero(~is_first)
    known = np.concatenate([first + pairs.rows for first, pairs in zip(firsts, pool.stocks, strict=True)])
    others = np.setdiff1d(np.arange(len(owners)), known[seen])
    return {
        "n_errors": len(owners),
        "place": np.argsort(np.concatenate([known[seen], others])) + 1,
        "first_error": firsts + 1,
        "later_error": later + 1,
        "earlier_error": later,
    }


def _noisy_counts(pool: PairsPool) -> Json:
    known_sd, owners = np.concatenate([pairs.known_sd for pairs in pool.stocks]), pool.owners()
    return {
        "n_noisy_pops": len(owners["noisy"]),
        "n_noisy": len(owners["noisy_year"]),
        "noisy_pair": np.flatnonzero(known_sd) + 1,
        "noisy_pop": np.searchsorted(owners["noisy"], owners["noisy_year"]) + 1,
        "known_sd": known_sd[known_sd > 0],
        **{f"prior_{name}": prior.for_stan() for name, prior in spawner_priors(1).items()},
    }
