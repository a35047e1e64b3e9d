"""A tidy table as the returns that are forecast. No row rests on a later one, so nothing leaks."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from broodline.advice.forecasting import members
from broodline.advice.forecasting.members import History
from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.models.conventions import detection_limits
from broodline.models.predictors import predictors_of
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import listing
from broodline.tables.read.age_samples import EFFECTIVE_SIZE
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.fish_columns import REPEATS, ages_in, values_of

PRIOR_FISH = 10


def history_of(
    fish: pd.DataFrame,
    ages: list[int],
    step: int,
    covariates: dict[str, Covariate],
    detection_limit: float | None = None,
) -> History:
    """`ages` serve where there is only one, and may be empty. Rows are `step` years apart.

    Forecasts are made in logs, so a zero stands as half the detection limit.
    """
    years = np.arange(fish["year"].iloc[0], fish["year"].iloc[-1] + step + 1, step)
    rows = fish.set_index("year").reindex(years)
    returns = returns_of(rows)
    few = (detection_limit or detection_limits(rows["S_obs"]).fillna(detection_limits(returns))) / 2
    totals, spawners = (x.mask(x == 0, few) for x in (returns, rows["S_obs"]))
    classes = age_classes(rows.columns)
    classes = {name: age for name, age in classes.items() if age.freshwater is not None} or classes
    classes |= {REPEATS: Age(step, members.REPEATS)} if REPEATS in rows else {}
    shares = age_shares(rows[list(classes)].fillna(0))
    by_class = {age: (totals * shares[name]).to_numpy() for name, age in classes.items()}
    if len(classes) < 2:
        by_class = {Age(ages[0]) if ages else Age(step, members.UNAGED): totals.to_numpy()}
        spawners = spawners if ages else spawners * np.nan
    known = {name: (covariate.at(years), covariate.known_after) for name, covariate in covariates.items()}
    return History(years, step, totals.to_numpy(), by_class, spawners.to_numpy(), known)


def age_shares(aged: pd.DataFrame) -> pd.DataFrame:
    """Each year's sample, with a few more fish in the shares of all the earlier samples.

    A small sample then moves the shares little. Ages that came with no sample size, as the whole run or as
    shares, are taken as they are.
    """
    size, earlier = aged.sum(axis=1), aged.cumsum().shift(1)
    usual = earlier.div(earlier.sum(axis=1), axis=0).fillna(0)
    no_sample = np.isclose(size, EFFECTIVE_SIZE) & (aged % 1 > 0).any(axis=1).cummax()
    fish = aged + usual.mul(PRIOR_FISH * ~no_sample, axis=0)
    return fish.div(fish.sum(axis=1), axis=0)


def as_asked(
    history: History, study: Json, covariates: Mapping[str, Covariate], fish: pd.DataFrame
) -> History:
    """With the study's predictors, and with only its `forecast_ages` in the total."""
    history = replace(history, predictors=predictors_of(study, covariates, fish))
    if not (ages := study.get("forecast_ages")):
        return history
    counted = {
        age: x
        for age, x in history.by_class.items()
        if age.total in ages or age.freshwater == members.REPEATS
    }
    totals = np.sum(list(counted.values()), axis=0)
    few = detection_limits(pd.Series(totals)).to_numpy() / 2
    return replace(
        history,
        totals=np.where(totals == 0, few, totals),
        by_class=counted,
        uncounted={age: x for age, x in history.by_class.items() if age not in counted},
    )


def check_forecast_ages(study: Study, fish: pd.DataFrame) -> None:
    ages = ages_in(fish.columns) or study.get("ages", [])
    if absent := [age for age in study.get("forecast_ages", []) if age not in ages]:
        known = f"Its total ages are {listing(ages, 12)}." if ages else "It has no ages."
        raise InputError(
            study.where("forecast_ages").problem(f"the table has no age {listing(absent)}. {known}")
        )


def returns_of(rows: pd.DataFrame) -> pd.Series:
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
