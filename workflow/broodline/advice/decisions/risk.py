"""The risk of quasi-extinction."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Risk:
    pass
