"""A pool of pairs as it would have been fitted in an earlier year."""

import contextlib
from collections.abc import Callable

import numpy as np

from broodline.draws import Posterior
from broodline.errors import InputError
from broodline.models.candidates import with_values
from broodline.models.spawner_recruit.definition import Pooled, StockData
from broodline.models.spawner_recruit.forecasting.hindcast import curve_draws, rows_before
from broodline.models.spawner_recruit.pairs.series import FEWEST_PAIRS, Pairs, pairs_of
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool
from broodline.models.spawner_recruit.pooled_pairs.posterior import population_draws
from broodline.project.files import Json


def possible_years(pairs: Pairs) -> list[int]:
    """Those up to which a population has pairs enough, and after which it has more."""
    varies = int(np.argmax(pairs.count != pairs.count[0]))
    return list(range(pairs.years[max(FEWEST_PAIRS - 1, varies)], pairs.years[-1]))


def populations_before(populations: dict[str, StockData], year: int) -> dict[str, StockData]:
    """Those that had pairs enough by then."""
    found: dict[str, StockData] = {}
    for name, own in populations.items():
        with contextlib.suppress(InputError):
            earlier: StockData = {**own, "fish": rows_before(own, year)}
            pairs_of(earlier)
            found[name] = earlier
    return found


def known_before(definition: Pooled, year: int) -> Pooled:
    """Rows are broods, so their covariates are all known."""
    past = populations_before(definition["populations"], year)
    rows = list(map(PairsPool.in_model(definition).brood_years.index, PairsPool.of(past).brood_years))
    covariates = {
        name: with_values(entry, lambda values: [values[row] for row in rows])
        for name, entry in definition["covariates"].items()
    }
    return {**definition, "populations": past, "covariates": covariates}


def look_back(definition: Pooled, year: int, fit: Callable[[Pooled], Posterior], seed: int) -> Json:
    """What `Analysis.refit` reads for each population."""
    past = known_before(definition, year)
    pool, posterior = PairsPool.in_model(past), fit(past)
    members = {name: {"curve": curve_draws(population_draws(pool, posterior, name))} for name in pool.names}
    return {"members": members, "curve": {}}
