"""The ensemble's record of each stock of a spawner-recruit study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.members import History
from broodline.draws import Data
from broodline.models.histories import as_asked, history_of
from broodline.models.official_forecasts import with_official
from broodline.models.protocols import Population
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_definition, stock_of
from broodline.project.files import Json
from broodline.project.study import Study

Table = tuple[Population, Stock]  # of one population


def histories(tables: Mapping[str, Table], study: Json, before: int | None = None) -> dict[str, History]:
    """Indices stand in for missing counts, at the scales that the years `before` give them."""
    found = {}
    for name, (population, stock) in tables.items():
        fish = population.data["fish"]
        rows = fish[fish["year"].isin(stock.years) & (fish["year"] < (before or np.inf))]
        if stock.indices and (rows["S_obs"] > 0).any():
            own = stock_of(
                stock_definition(
                    rows[["year", "S_obs", *rows.filter(like="index_")]],
                    {"ages": [1], "indices": study["indices"]},
                )
            )
            rows = rows.assign(S_obs=pd.Series(own.observed_spawners(), rows.index).fillna(rows["S_obs"]))
        if len(rows):
            plain = history_of(
                rows, stock.ages.tolist(), stock.step, population.covariates, study.get("detection_limit")
            )
            found[name] = as_asked(plain, study, population.predictors, rows)
    return found


def records_of(tables: Mapping[str, Table], study: Json) -> dict[str, pd.DataFrame]:
    """As `shared_errors.records`.

    An index's scale changes every earlier row, so then each year is worked afresh.
    """
    whole = shared_errors.records(histories(tables, study))
    if not study.get("indices"):
        return whole
    years = sorted({year for record in whole.values() for year in record.index})
    then = {year: shared_errors.records(found) for year in years if (found := histories(tables, study, year))}
    for name, record in whole.items():
        rows = [
            made[name].loc[year] for year, made in then.items() if name in made and year in made[name].index
        ]
        whole[name] = pd.DataFrame(rows).reindex(record.index).assign(observed=record["observed"])
    return whole


def saved_records(study: Study, data: Data, populations: Mapping[str, Population]) -> dict[str, Json]:
    """Each population's record by column, with the official forecasts if there are any."""
    tables = {
        name: (population, stock_of(population.models[0].definition))
        for name, population in populations.items()
    }
    records = with_official(records_of(tables, study.values), data)
    return {name: record.reset_index().to_dict("list") for name, record in records.items()}
