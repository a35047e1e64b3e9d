"""All that decides one model's fit, as it is saved with the fit."""

from typing import Any, NotRequired, TypedDict

from broodline.project.files import Json
from broodline.project.records import WithCovariates


class StockData(TypedDict):
    fish: dict[str, list[Any]]  # by column
    ages: NotRequired[list[int]]
    detection_limit: NotRequired[float]
    catch_as: NotRequired[str]


class Definition(StockData, WithCovariates):
    recruitment: str
    errors: str
    priors: Json
