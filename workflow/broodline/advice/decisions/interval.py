"""An estimate with its doubt."""

from typing import TypedDict


class Interval(TypedDict):
    """A median and its 95% interval."""

    lower: float
    median: float
    upper: float
