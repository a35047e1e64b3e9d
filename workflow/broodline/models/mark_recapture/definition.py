"""All that decides one model's fit, as it is saved with the fit."""

from typing import TypedDict

from broodline.project.files import Json
from broodline.project.records import WithCovariates


class Records(TypedDict):
    years: list[int]
    effort: list[float]
    ids: list[str]
    first: list[int]
    sex: list[int]
    outcomes: list[list[int]]  # (fish, year)


class Definition(Records, WithCovariates):
    as_published: bool
    priors: Json
