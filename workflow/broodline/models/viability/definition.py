"""All that decides one model's fit, as it is saved with the fit."""

from typing import Any, NotRequired, TypedDict


class Definition(TypedDict):
    broods: dict[str, list[Any]]  # pop, year, spawners and recruits
    recruitment: str
    shared: str
    bounds: dict[str, float]
    errors: NotRequired[str]
