"""A tidy table as the returns that are forecast. No row rests on a later one, so nothing leaks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting import members, shared_errors
from broodline.advice.forecasting.members import History
from broodline.covariates.build import Covariate
from broodline.draws import Data
from broodline.models.conventions import detection_limits
from broodline.models.family import Part
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_definition, stock_of
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.conversions import EFFECTIVE_SIZE
from broodline.tables.stock.fish_columns import REPEATS, values_of

PRIOR_FISH = 10
Table = tuple[pd.DataFrame, Stock, dict[str, Covariate]]  # of one population


def history_of(
    fish: pd.DataFrame,
    ages: list[int],
    step: int,
    covariates: dict[str, Covariate],
    detection_limit: float | None = None,
) -> History:
    """`ages` serve where there is only one. Rows are `step` years apart.

    Forecasts are made in logs, so a zero stands as half the detection limit.
    """
    years = np.arange(fish["year"].iloc[0], fish["year"].iloc[-1] + step + 1, step)
    rows = fish.set_index("year").reindex(years)
    few = (detection_limit or detection_limits(rows["S_obs"])) / 2
    totals, spawners = (x.mask(x == 0, few) for x in (_returns(rows), rows["S_obs"]))
    classes = age_classes(rows.columns)
    classes = {name: age for name, age in classes.items() if age.freshwater is not None} or classes
    classes |= {REPEATS: Age(step, members.REPEATS)} if REPEATS in rows else {}
    shares = age_shares(rows[list(classes)].fillna(0))
    by_class = {age: (totals * shares[name]).to_numpy() for name, age in classes.items()}
    if len(classes) < 2:
        by_class = {Age(ages[0]): totals.to_numpy()}
    known = {name: (covariate.at(years), covariate.known_after) for name, covariate in covariates.items()}
    return History(years, step, totals.to_numpy(), by_class, spawners.to_numpy(), known)


def age_shares(aged: pd.DataFrame) -> pd.DataFrame:
    """Each year's sample, with a few more fish in the shares of all the earlier samples.

    A small sample then moves the shares little. Ages that came with no sample size, as the whole run or as
    shares, are taken as they are.
    """
    size, earlier = aged.sum(axis=1), aged.cumsum().shift(1)
    usual = earlier.div(earlier.sum(axis=1), axis=0).fillna(0)
    no_sample = np.isclose(size, EFFECTIVE_SIZE) & (aged % 1 > 0).any(axis=1)
    fish = aged + usual.mul(PRIOR_FISH * ~no_sample, axis=0)
    return fish.div(fish.sum(axis=1), axis=0)


def histories(tables: Mapping[str, Table], study: Json, before: int | None = None) -> dict[str, History]:
    """Indices stand in for missing counts, at the scales that the years `before` give them."""
    found = {}
    for name, (fish, stock, covariates) in tables.items():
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
            found[name] = history_of(
                rows, stock.ages.tolist(), stock.step, covariates, study.get("detection_limit")
            )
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


def saved_records(study: Study, data: Data, parts: Mapping[str, Part]) -> dict[str, Json]:
    """Each population's record by column, with the official forecasts if there are any."""
    tables = {
        name: (part.data["fish"], stock_of(part.models[0].definition), part.covariates)
        for name, part in parts.items()
    }
    official, found = data.get("official"), {}
    for name, record in records_of(tables, study.values).items():
        if official is not None:
            own = official[official["pop"] == name] if name else official
            record["official"] = own.set_index("year")["forecast"]
        found[name] = record.reset_index().to_dict("list")
    return found


def _returns(rows: pd.DataFrame) -> pd.Series:
    """Natural-origin, before harvest.

    A blank is none until the table has given a figure, and then unknown.
    """
    column = {
        name: values_of(rows, name)
        for name in ("catch", "F_rate", "B_take_obs", "n_H_obs", "n_W_obs", "p_HOS")
    }
    sampled = (column["n_H_obs"] / (column["n_H_obs"] + column["n_W_obs"])).fillna(column["p_HOS"])
    hatchery = sampled.mask(sampled.isna() & (values_of(rows, "fit_p_HOS") == 0), 0).ffill().fillna(0)
    fished = (column["catch"].fillna(0) + column["F_rate"].fillna(0) > 0).cummax()
    known = column["catch"].notna() | column["F_rate"].notna() | ~fished
    escaped = rows["S_obs"] * (1 - hatchery) + column["B_take_obs"].fillna(0)
    built = (escaped / (1 - column["F_rate"].fillna(0)) + column["catch"].fillna(0)).where(known)
    return (values_of(rows, "run") * (1 - hatchery)).fillna(built)
