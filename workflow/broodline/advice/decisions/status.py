"""A population's status in its latest year, or why it has none."""

from dataclasses import dataclass, field
from typing import Literal

UNDETERMINED = "undetermined"


@dataclass(frozen=True)
class RapidStatus:
    year: int
    zone: str  # red, amber, green or undetermined
    confidence: str  # low, medium or high; empty if it is undetermined
    rule: str  # a key of `rapid_status.RULES`
    spawners: float  # the geometric mean of the last generation; NaN if a count is missing
    trend: float | None  # the change a year, as a share
    decline: float | None  # the chance of a fall of over 30% in three generations
    is_wild: bool = False  # whether origin is known, so that these are wild spawners
    generation: int = 4
    limits: tuple[float, float] | None = None  # for red and for green, if all the spawners were counted
    by_year: dict[int, float] = field(default_factory=dict)  # spawners, with a model's estimates in the gaps
    kind: Literal["rapid"] = "rapid"

    @property
    def is_by_limit(self) -> bool:
        """Whether a fixed limit on spawners set the colour."""
        return self.rule in ("very_few", "few", "few_and_steady")


@dataclass(frozen=True)
class NoStatus:
    reason: Literal["no_counts", "no_generation"]
    trend: float | None = None
    decline: float | None = None
    zone: str = UNDETERMINED
    kind: Literal["none"] = "none"


Status = RapidStatus | NoStatus
