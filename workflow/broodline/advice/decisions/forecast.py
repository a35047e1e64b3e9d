"""Next year's return, or why there is no forecast."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Forecast:
    pass
