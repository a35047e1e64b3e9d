"""What a stock can yield, and at what rate."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Harvest:
    pass
