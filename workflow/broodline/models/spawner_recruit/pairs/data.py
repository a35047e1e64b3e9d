"""From a model's definition to its priors and the data of spawner_recruit_pairs.stan."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from broodline.advice.rapid_status import logs_of
from broodline.densities.priors import Prior
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.capacity import capacity_data, with_capacity
from broodline.models.spawner_recruit.data import recruitment_data, recruitment_priors, rounded
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, Gaps
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_of
from broodline.project.files import Json


def priors_of(definition: Definition, pairs: Pairs) -> dict[str, Prior]:
    defaults = recruitment_priors(pairs.scale)
    stated = {name: prior for name, prior in definition["priors"].items() if name in defaults}
    return with_capacity(defaults, stated, definition) | spawner_priors(pairs.scale)


def spawner_priors(scale: float) -> dict[str, Prior]:
    """Of the true spawners, where the counts have an error."""
    return {
        "spawners_median": Prior("lognormal", median=scale, sd_log=2),
        "spawners_sd": Prior("lognormal", median=0.6, sd_log=0.7),
    }


def lag_series(definition: Definition, pairs: Pairs) -> lags.Series:
    """A year with a count but no recruits still crowds the broods after it."""
    fish, years = pd.DataFrame(definition["fish"]), pairs.brood_years
    fish = fish[(fish["S_obs"] >= 0) & ((fish["year"] - years.start) % years.step == 0)]
    rows, logs = (fish["year"] - years.start) // years.step, logs_of(fish["S_obs"].to_numpy(float))
    counts = dict(zip(rows, logs - np.log(pairs.scale), strict=True))
    return lags.Series(pairs.rows, counts, dict.fromkeys(counts, float(np.median(pairs.known_sd))))


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    """A pair that is held out loses its recruits, and keeps its count."""
    pairs = pairs_of(definition)
    priors, scale, n_broods = priors_of(definition, pairs), pairs.scale, len(pairs.brood_years)
    seen = np.setdiff1d(np.arange(len(pairs.years)), np.array(held_out, int))
    unseen_rows = np.setdiff1d(np.arange(n_broods), pairs.rows[seen])
    data = {
        "n_broods": n_broods,
        "n_pairs": len(pairs.years),
        **recruitment_data(definition, priors, scale, [lag_series(definition, pairs)]),
        **capacity_data([definition], [scale]),
        "X": design_matrix(definition, n_broods)[pairs.rows],
        **Gaps.of([Broods(definition, pairs.brood_years, pairs.rows)]).stan_data(),
        "log_count": np.log(pairs.count / scale),
        "noisy": int(pairs.noisy),
        "known_sd": pairs.known_sd,
        "log_area": np.log(pairs.area),
        "n_seen": len(seen),
        "seen": seen + 1,
        "log_recruits": np.log(pairs.recruits[seen] / scale),
        "place": np.argsort(np.concatenate([pairs.rows[seen], unseen_rows])) + 1,
        "prior_spawners_median": priors["spawners_median"].for_stan(scale),
        "prior_spawners_sd": priors["spawners_sd"].for_stan(),
    }
    return rounded(data)
