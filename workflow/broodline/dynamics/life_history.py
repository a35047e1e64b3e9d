"""How harvest falls on the ages of a run, and which of its fish spawn."""

from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws


@dataclass(frozen=True)
class LifeHistory:
    """The default takes all ages alike, and has every fish spawn once.

    Arrays have age on their first axis.
    """

    selectivity: tuple[float, ...] = (1.0,)  # each age's harvest rate, relative to the highest
    spawning: tuple[float, ...] = (1.0,)  # 0 for an age that does not count as spawners
    has_repeats: bool = False
    repeat_selectivity: float = 1.0
    hatchery_success: float = 1.0

    @property
    def by_class(self) -> bool:
        """Whether the spawners differ from the run by more than a factor."""
        return self.has_repeats or min(*self.selectivity, *self.spawning) < 1

    def selected(self, fish: Draws) -> Draws:
        """The fish at each age that a harvest rate of 1 would take."""
        return fish * _column(self.selectivity, fish)

    def escaping(self, fish: Draws, rate: Draws | float) -> Draws:
        return fish - rate * self.selected(fish)

    def before_harvest(self, escaped: Draws, rate: Draws | float) -> Draws:
        return escaped / (1 - rate * _column(self.selectivity, escaped))

    def spawners(self, escaped: Draws) -> Draws:
        return (escaped * _column(self.spawning, escaped)).sum(axis=0)

    def worth(self, p_hos: Draws | float) -> Draws | float:
        """Of a spawner, as a parent, given the hatchery fraction."""
        return 1 + (self.hatchery_success - 1) * p_hos


def _column(values: tuple[float, ...], like: Draws) -> Draws:
    return np.reshape(values, (-1,) + (1,) * (like.ndim - 1))
