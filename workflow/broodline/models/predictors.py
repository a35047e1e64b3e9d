"""Covariates that serve only next year's forecast: which year each is tied to, and whether that can work."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting.members import BROOD, OCEAN_ENTRY, RETURN, Predictor
from broodline.covariates.build import Covariate
from broodline.draws import Data
from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.documents import schema
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import year_list
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.fish_columns import is_pairs

LARGE_PART = 0.2  # of the run: jacks are seldom so many


def years_for(study: Study, name: str, data: Data) -> range:
    """Those for which a value could be of use."""
    if "forecast_ages" not in schema(study.family)["properties"] or is_pairs(data["fish"]):
        raise InputError(
            study.where("covariates", name).problem(
                "`tied_to` and `abundance` serve the forecast of returns by age, which this study does not"
                " have. Remove them."
            )
        )
    years = data["fish"]["year"]
    return range(years.min() - _oldest(study.values, data["fish"]), years.max() + 3)


def predictors_of(
    study: Json, covariates: Mapping[str, Covariate], fish: pd.DataFrame
) -> dict[str, Predictor]:
    """With no ages, a covariate is tied to the year of return unless it says otherwise."""
    found, usual = {}, BROOD if _classes(study, fish) else RETURN
    for name, covariate in covariates.items():
        entry, values = study["covariates"][name], pd.Series(covariate.values, dtype=float)
        found[name] = Predictor(
            np.log(values.where(values > 0)) if entry.get("abundance") and not covariate.logged else values,
            entry.get("tied_to", usual),
            covariate.known_after,
            bool(entry.get("abundance")),
            study.get("ocean_entry_age"),
        )
    return found


def check(study: Study, covariate: Covariate, fish: pd.DataFrame, notes: list[Note]) -> None:
    name, classes = covariate.name, _classes(study.values, fish)
    one, place = predictors_of(study.values, {name: covariate}, fish)[name], study.where("covariates", name)
    if one.tied_to != RETURN and not classes:
        raise InputError(
            place.problem(
                f"the table has no ages, so {name} can be tied only to the `return`. If all the fish return"
                " at one age, give it, as in `ages: [3]`.",
                plain="the table has no ages, so the years can be counted only from the return.",
            )
        )
    if one.tied_to == OCEAN_ENTRY and one.entry_age is None and all(x.freshwater is None for x in classes):
        raise InputError(
            place.problem(
                "the ages do not show when the fish went to sea. Give the years from the brood year to that"
                " one, as in `ocean_entry_age: 2` for yearlings.",
                plain="the ages do not show when the fish went to sea. First give the years until then, among"
                " the study's further choices.",
            )
        )
    if all(one.lead(age) is None for age in classes or [Age(1)]):
        raise InputError(
            place.problem(
                f"{name} is measured too late to forecast any age. Give a smaller `lag`.",
                plain="it is measured too late to forecast any age. Take it from an earlier year.",
            )
        )
    if (
        one.tied_to == RETURN
        and one.known_after == 0
        and _is_part_of_run(study.covariates[name], covariate, fish)
    ):
        raise InputError(
            place.problem(
                f"{name} looks like a count of that year's own run, which cannot be known before the season."
                " Give the daily counts under `in_season` (docs/in-season.md). If it was counted a"
                " year earlier,"
                " list it under that year and add `lag: -1`.",
                plain="it looks like a count of that year's own run, which cannot be known before the season."
                " Add it as daily counts, or take it from the year before.",
            )
        )
    none = [year for year, x in covariate.values.items() if x <= 0 and not covariate.logged]
    if one.is_abundance and none:
        text = f" is not above zero in {year_list(none)}, which has no log and was not used."
        notes.append(Note.on_covariate("an abundance of zero", name, text))
    if one.tied_to == RETURN and one.known_after == 0:
        text = (
            " is listed under the year of return, and is taken to be known before that year's run. If it is"
            " not, the record of past forecasts is too good: add `lag: -1`."
        )
        notes.append(Note.on_covariate("known before the run", name, text))


def _is_part_of_run(entry: Json, covariate: Covariate, fish: pd.DataFrame) -> bool:
    """It is never over the run and rises with it, and is a large part of it or a count of some days."""
    values = pd.Series(covariate.values, dtype=float)
    runs = fish.groupby("year")[fish.columns.intersection(["run", "S_obs"])].sum(min_count=1).max(axis=1)
    both = pd.concat([np.exp(values) if covariate.logged else values, runs], axis=1).dropna()
    both = both[(both > 0).all(axis=1)].to_numpy()
    if len(both) < 5 or np.mean(both[:, 0] <= both[:, 1]) < 0.95:
        return False
    if entry.get("abundance") and "begin" in entry:
        return True
    is_so_far = re.search(
        r"cum|so.?far|to.?date|passed|through|thru", f"{covariate.name} {entry.get('column', '')}".casefold()
    )
    return (
        bool(is_so_far or np.median(both[:, 0] / both[:, 1]) > LARGE_PART)
        and np.corrcoef(np.log(both).T)[0, 1] > 0.3
    )


def _classes(study: Json, fish: pd.DataFrame) -> list[Age]:
    return list(age_classes(fish.columns).values()) or [Age(age) for age in study.get("ages", [])]


def _oldest(study: Json, fish: pd.DataFrame) -> int:
    return max((age.total for age in _classes(study, fish)), default=0)
