"""All that decides one model's fit, as it is saved with the fit."""

from typing import Any, NotRequired, TypedDict

from broodline.project.files import Json
from broodline.project.records import WithCovariates


class StockData(TypedDict):
    """A fish table by column, and the study's keys that say how to take it."""

    fish: dict[str, list[Any]]
    ages: NotRequired[list[int]]
    detection_limit: NotRequired[float]
    catch_as: NotRequired[str]
    indices: NotRequired[Json]
    selectivity: NotRequired[dict[str, float]]
    non_spawning_ages: NotRequired[list[int]]
    hatchery_success: NotRequired[float]
    ages_of: NotRequired[str]
    pooled_ages: NotRequired[list[int]]  # those of all the populations that it is fitted with
    group: NotRequired[str]  # such as its region, in a pool that has `groups`
    vulnerable: NotRequired[float]  # its vulnerability, where it shares a fishery with them
    data_alone: NotRequired[list[float]]  # a `capacity.DataAlone`, where the study states a capacity


class Definition(StockData, WithCovariates):
    recruitment: str
    errors: str
    priors: Json
    productivity: NotRequired[str]  # absent if constant
    age_drift: NotRequired[bool]
    overdispersed_ages: NotRequired[bool]
    for_capacity: NotRequired[bool]  # of a trial fit: it is also to find `data_alone`
    pooled_as: NotRequired[str]  # its name, where it is one population of a pooled fit
    pooled_from: NotRequired[int]  # the year of that fit's first year effect


class Pooled(WithCovariates):
    """Covariates run from the first brood year of any population to the last."""

    populations: dict[str, StockData]
    recruitment: str
    errors: str
    priors: Json
    overdispersed_ages: NotRequired[bool]
    for_capacity: NotRequired[bool]
    slopes: NotRequired[str]  # absent if they are shared
    shared_count_error: NotRequired[bool]
    independent_productivity: NotRequired[bool]  # each has a lone stock's prior, and all else is pooled
