"""Hatcheries that scenarios state in fish: their broodstock, and the adults that come back from it."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from broodline.draws import Draws
from broodline.futures.scenarios import Scenario


class Season(NamedTuple):
    """A year of each programme, as (programme, future)."""

    is_open: np.ndarray  # whether it is the programme, and not today's hatchery, that takes broodstock
    wild_taken: Draws
    pNOB: Draws  # the wild share of the broodstock, or NaN if there is none
    strays: Draws
    left_of_today: Draws  # the share of today's hatchery spawners that still come


class Programmes:
    """Those of some scenarios, side by side. Each year has a `season`, and then a `release`.

    `ages` are the shares of a brood that return after so many runs. Until a programme's own fish are back,
    those of today's hatchery still come, and if it `has_fish` they make up the hatchery part of a broodstock.
    """

    def __init__(
        self, scenarios: Sequence[Scenario], ages: Mapping[int, Draws | float], has_fish: bool
    ) -> None:
        self.rows = [k for k, scenario in enumerate(scenarios) if scenario.hatchery]
        terms = np.array([astuple(x.hatchery) for x in scenarios if x.hatchery], float).reshape(-1, 5)
        self.size, self.returns_each, self.stray, self.wild_share, self.most_taken = terms.T[..., None]
        self.ages, self.has_fish = ages, has_fish
        none = np.zeros((len(self.rows), 1))
        self.adults = deque([none] * max(ages), maxlen=max(ages))  # of each of the latest broods
        self.of_today = deque([none + 1] * max(ages), maxlen=max(ages))  # 1 if it was today's hatchery's
        self.taken = none

    def season(self, wild: Draws, escaping: Draws, now: Sequence[Scenario]) -> Season:
        """`wild` fish have escaped the fishery, and the share `escaping` of hatchery fish do so too.

        A shortfall of either kind in the broodstock is made up with the other, as far as `most_taken` allows.
        """
        is_open = np.array([[now[k].hatchery is not None] for k in self.rows])
        wild, size = wild[self.rows], self.size * is_open
        back, left_of_today = escaping[self.rows] * self._due(self.adults), self._due(self.of_today)
        from_today = left_of_today * size if self.has_fish else 0.0
        wanted = np.maximum(self.wild_share * size, size - back - from_today)
        wild_taken = np.minimum(wanted, self.most_taken * wild)
        others_taken = np.minimum(size - wild_taken, back + from_today)
        strays = np.minimum(self.stray * back, back - np.maximum(others_taken - from_today, 0))
        self.taken = wild_taken + others_taken
        self.of_today.append(1.0 - is_open)
        pNOB = np.divide(wild_taken, self.taken, out=np.full(wild.shape, np.nan), where=self.taken > 0)
        return Season(is_open, wild_taken, pNOB, np.maximum(strays, 0), left_of_today)

    def release(self, luck: Draws) -> None:
        """`luck` is (scenario, future) or (future): the brood's survival, relative to a median one's."""
        own = luck[self.rows] if luck.ndim == 2 and len(luck) > 1 else luck
        self.adults.append(self.taken * self.returns_each * own)

    def _due(self, broods: Sequence[Draws]) -> Draws:
        return sum((share * broods[-lag] for lag, share in self.ages.items()), np.zeros(1))
