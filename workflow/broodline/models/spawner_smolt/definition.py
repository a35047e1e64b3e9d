"""All that decides one model's fit, as it is saved with the fit."""

from typing import Any, NotRequired, TypedDict

from broodline.project.files import Json
from broodline.project.records import WithCovariates


class BasinData(TypedDict):
    fish: dict[str, list[Any]]  # by column
    fecundity: list[list[float]] | None  # by age: the age, females, mean eggs and their sum of squares
    smolt_age: int
    ages: list[int] | None
    upstream: dict[str, list[str]]
    moved: dict[str, list[Any]] | None
    catch_as: NotRequired[str]


class Definition(BasinData, WithCovariates):
    recruitment: str
    as_published: bool
    priors: Json
