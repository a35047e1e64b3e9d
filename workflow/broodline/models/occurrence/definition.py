"""All that decides one model's fit, as it is saved with the fit."""

from typing import TypedDict

from broodline.project.files import Json


class Definition(TypedDict):
    """A batch of models."""

    variables: list[str]
    logged: list[str]
    groups: list[str]
    records: str  # a checksum
    models: Json
