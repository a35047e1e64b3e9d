"""A population's status in its latest year."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Status:
    pass
