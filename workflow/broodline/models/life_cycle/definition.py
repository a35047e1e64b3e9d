"""All that decides one model's fit, as it is saved with the fit."""

from typing import Any, NotRequired, TypedDict

from broodline.project.files import Json
from broodline.project.records import WithCovariates


class Counts(TypedDict):
    """The surveys at one spatial scale."""

    units: list[str]
    first_year: int
    redds: list[list[float]]  # (unit, year)
    groups: list[str]
    group_of: list[int]
    carcasses: list[list[list[float]]]  # (group, year, age)


class Definition(Counts, WithCovariates):
    passage: dict[str, list[Any]]  # by column
    barge_survival: float
    priors: Json
    return_lag: int
    tag_scale: float
    published_mean: float | None  # of the hindcast; None for a candidate
    overdispersed_ages: NotRequired[bool]
    count_year_effect: NotRequired[bool]
