"""An escapement goal, or why there is none."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Goal:
    pass
