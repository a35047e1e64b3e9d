"""What a goal and a harvest rate must respect, whatever the method that sets them."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.decisions.goal import Floor
from broodline.advice.rapid_status import LONG_DECLINE
from broodline.advice.standing import Standing
from broodline.futures import extinction
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import is_in_fish

FEWEST_FISH = 50


@dataclass(frozen=True)
class StockFacts:
    """`level` is the geometric mean of the last generation's counts."""

    floors: dict[Floor, float]
    most_seen: float
    level: float
    is_red: bool = False
    leaves_red_at: float | None = None
    is_collapsed: bool = False
    is_mostly_hatchery: bool = False
    is_under_lower: bool = False

    @classmethod
    def of(cls, standing: Standing, rows: pd.DataFrame, study: Json) -> "StockFacts":
        """`rows` are the population's part of the fish table."""
        seen = standing.counts.total[standing.counts.total > 0]
        floors: dict[Floor, float] = {"least_count": float(min(seen, default=0))}
        if standing.criteria and standing.criteria.benchmarks:
            floors["lower_benchmark"] = standing.criteria.benchmarks[0]
        if "viability" in study:
            floors["threshold"] = study["viability"].get(
                "quasi_extinction", extinction.Criteria.quasi_extinction
            )
        if is_in_fish(rows):
            floors["fewest_fish"] = FEWEST_FISH
        if standing.criteria and standing.criteria.absolute:
            floors["red_limit"] = standing.criteria.limits[0]
        is_red = (last := standing.last_judged) is not None and last.zone == "red"
        return cls(
            floors,
            float(max(seen, default=0)),
            standing.level,
            is_red,
            _leaves_red_at(standing) if is_red else None,
            standing.is_collapsed,
            standing.hatchery_share() > 0.5,
            standing.is_under_lower,
        )

    @property
    def threshold(self) -> float:
        """The spawners under which the population could be lost."""
        return max(self.floors.get("threshold", 0), self.floors.get("fewest_fish", 0))


def _leaves_red_at(standing: Standing) -> float | None:
    """The greatest of the levels that the stock is under."""
    criteria, last = standing.criteria, standing.last_judged
    assert criteria and last is not None
    levels = [criteria.limits[0]] if criteria.absolute and last.spawners < criteria.limits[0] else []
    if criteria.benchmarks and standing.is_under_lower:
        levels.append(criteria.benchmarks[0])
    elif not criteria.benchmarks and last.spawners > 0 and last.long_trend < LONG_DECLINE:
        levels.append(last.spawners * LONG_DECLINE / max(last.long_trend, 0.5))
    return float(max(levels)) if levels else None
