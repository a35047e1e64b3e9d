"""A pool as it would have been fitted in an earlier year, for hindcasts and reviews."""

from collections.abc import Callable

import numpy as np

from broodline.draws import Posterior
from broodline.errors import InputError
from broodline.models.candidates import as_met_by, with_values
from broodline.models.spawner_recruit.definition import Pooled, StockData
from broodline.models.spawner_recruit.forecasting import hindcast
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.pooled.posterior import population_draws
from broodline.project.files import Json

SHARED = ("year_effect", "rho_year", "sigma_year", "phi")  # saved once, and not for each population


def is_pooled_before(own: StockData, year: int) -> bool:
    """Whether a population's rows before a year have a count and a complete brood."""
    rows = hindcast.rows_before(own, year)
    return len(rows["year"]) > own["pooled_ages"][-1] and any(count > 0 for count in rows["S_obs"])


def populations_before(populations: dict[str, StockData], year: int) -> dict[str, StockData]:
    found: dict[str, StockData] = {
        name: {**own, "fish": hindcast.rows_before(own, year)}
        for name, own in populations.items()
        if is_pooled_before(own, year)
    }
    if len(found) < (len(populations) if any("vulnerable" in own for own in populations.values()) else 2):
        raise InputError("too few of the populations have a count and a complete brood by then.")
    return found


def observed_years(own: StockData) -> list[int]:
    """Those whose return a hindcast could be scored on."""
    stock = stock_of(own)
    return [
        int(year) for year in stock.years[np.isfinite(stock.observed_run())] if is_pooled_before(own, year)
    ]


def hindcast_years(populations: dict[str, StockData], wanted: int) -> list[int]:
    """The last years in which any population has an observed return, and the pool enough data before them."""
    years = []
    for year in sorted({year for own in populations.values() for year in observed_years(own)})[::-1][:wanted]:
        try:
            Pool.of(populations_before(populations, year))
        except InputError:
            break
        years.append(year)
    return sorted(years)


def known_before(definition: Pooled, year: int) -> Pooled:
    """Its covariates begin with the first brood of the populations that are left."""
    broods, past = (
        Pool.of(definition["populations"]).brood_years,
        populations_before(definition["populations"], year),
    )
    skipped = Pool.of(past).brood_years.start - broods.start
    covariates = {
        name: with_values(entry, lambda values: values[skipped:])
        for name, entry in hindcast.covariates_before(definition, broods, year).items()
    }
    return {**definition, "populations": past, "covariates": covariates}


def look_back(definition: Pooled, year: int, fit: Callable[[Pooled], Posterior], seed: int) -> Json:
    """What `Results.refit` reads for each population."""
    past, broods = known_before(definition, year), Pool.of(definition["populations"]).brood_years
    pool = Pool.of(past["populations"])
    known, years = past["covariates"], range(pool.brood_years.start, broods.stop)
    past["covariates"] = {
        key: with_values(entry, lambda values: values[: len(pool.brood_years)])
        for key, entry in known.items()
    }
    posterior, members = fit(past), {}
    common = ("phi",) if "group_year_effect" in posterior else SHARED
    for name in pool.names:
        draws = population_draws(pool, posterior, name)
        covariates = hindcast.measured({key: as_met_by(entry, name) for key, entry in known.items()}, years)
        members[name] = {
            "draws": hindcast.next_return(pool.definition_of(past, name), draws, covariates, seed),
            "curve": hindcast.curve_draws({key: x for key, x in draws.items() if key not in common}),
        }
    shared = hindcast.curve_draws({key: x for key, x in posterior.items() if key in common})
    return {"members": members, "curve": shared, "pooled_from": pool.brood_years.start}
