"""Forecasting a past year from only what was known the year before."""

from collections.abc import Callable

import numpy as np

from broodline.covariates.build import Covariate
from broodline.covariates.gaps import FEWEST_MEASURED
from broodline.draws import Draws, Posterior
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.hatchery import RECENT
from broodline.futures.scenarios import Scenario
from broodline.models.candidates import with_values
from broodline.models.spawner_recruit.curves import NEEDED
from broodline.models.spawner_recruit.definition import Definition, StockData
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import Stock, check_length, stock_of
from broodline.models.spawner_recruit.posterior import index_sd
from broodline.project.files import Json
from broodline.project.records import CovariateValues, WithCovariates


def rows_before(definition: StockData, year: int) -> dict[str, list]:
    rows = sum(row_year < year for row_year in definition["fish"]["year"])
    return {name: column[:rows] for name, column in definition["fish"].items()}


def covariates_before(definition: WithCovariates, broods: range, year: int) -> dict[str, CovariateValues]:
    """With NaN for each value that was measured in this year or later."""

    def known(entry: CovariateValues) -> CovariateValues:
        is_known = np.array(broods) + entry["known_after"] < year
        return with_values(entry, lambda values: np.where(is_known, values, np.nan).tolist())

    return {name: known(entry) for name, entry in definition.get("covariates", {}).items()}


def known_before(definition: Definition, year: int) -> Definition:
    """A definition without anything measured in this year or later.

    Scaling, default priors and interpolation are all derived from the definition, so none can leak. A
    covariate with gaps is left out if too few of its years had been measured by then.
    """
    covariates = covariates_before(definition, stock_of(definition).brood_years, year)
    past: Definition = {**definition, "fish": rows_before(definition, year)}
    past["covariates"] = {
        name: entry
        for name, entry in covariates.items()
        if not entry.get("estimated")
        or np.isfinite(entry["values"][: stock_of(past).n_broods]).sum() >= FEWEST_MEASURED
    }
    return past


def hindcast_years(definition: StockData, wanted: int) -> list[int]:
    """The last years with an observed return and enough data before them."""
    stock, years = stock_of(definition), []
    for year in stock.years[np.isfinite(stock.observed_run())][::-1][:wanted]:
        try:
            earlier = stock_of({**definition, "fish": rows_before(definition, year)})
            check_length(earlier)
        except InputError:
            break
        if earlier.step == stock.step:
            years.append(int(year))
    return sorted(years)


def look_back(definition: Definition, year: int, fit: Callable[[Definition], Posterior], seed: int) -> Json:
    past = known_before(definition, year)
    posterior, covariates = fit(past), measured(past["covariates"], stock_of(definition).brood_years)
    return {"draws": next_return(past, posterior, covariates, seed), "curve": curve_draws(posterior)}


def measured(covariates: dict[str, CovariateValues], broods: range) -> dict[str, Covariate]:
    return {
        name: Covariate(name, {b: v for b, v in zip(broods, entry["values"], strict=True) if np.isfinite(v)})
        for name, entry in covariates.items()
    }


def curve_draws(posterior: Posterior) -> Posterior:
    """What a review needs of a fit, to six digits."""
    kept = {name: posterior[name] for name in NEEDED if name in posterior}
    return {name: x.round(5 - int(np.log10(np.abs(x).mean()))) for name, x in kept.items()}


def next_return(past: Definition, posterior: Posterior, covariates: dict[str, Covariate], seed: int) -> Draws:
    """As it will be counted."""
    returns = (
        follow([sample_of(past, posterior, covariates)], [Scenario()], 1, seed).returns[0, :, 0].sum(axis=0)
    )
    noise = np.random.default_rng(seed).standard_normal(len(returns))
    return returns * np.exp(_counting_sd(stock_of(past), posterior) * noise)


def _counting_sd(stock: Stock, posterior: Posterior) -> Draws | float:
    """Of the next year's count, or of the index that has lately stood in for one."""
    weights = stock.readings()[1]
    last = np.flatnonzero(weights.sum(axis=0))[-1]
    if not stock.count[last] > 0:
        return index_sd(stock, posterior, list(stock.indices)[weights[:, last].argmax()], last)
    known = stock.known_sd[(stock.known_sd > 0) & np.isfinite(stock.count)][-RECENT:]
    return known.mean() if stock.known_sd[last] or "sigma_obs" not in posterior else posterior["sigma_obs"]
