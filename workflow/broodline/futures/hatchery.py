"""A hatchery in the years to come: the wild fish that it takes, and its own that spawn in the river."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.futures.cohorts import Spawners
from broodline.futures.programmes import Programmes
from broodline.futures.scenarios import Programme, Scenario, side_by_side

RECENT = 5  # runs whose harvest and hatchery go on, unless a scenario says otherwise
SIZED_BY = 10  # runs, the largest of which a hatchery does not outgrow


@dataclass(frozen=True)
class HatcheryRecord:
    """What a fish table shows of a hatchery, by run."""

    has_origin: NDArray[np.bool_]  # in other runs, a fit's hatchery share is only a guess
    has_hatchery_fish: NDArray[np.bool_]
    broodstock: Draws

    def latest(self, n: int) -> NDArray[np.int64]:
        """The runs of known origin among the last n or, if there are none, the n latest that there are."""
        runs = np.arange(len(self.has_origin))
        known = runs[self.has_origin] if self.has_origin.any() else runs
        recent = known[known >= len(runs) - n]
        return recent if len(recent) else known[-n:]

    @property
    def has_spawners(self) -> bool:
        """A fit allows for some even where the samples found none, but those are no hatchery to carry on."""
        return bool(self.has_hatchery_fish[self.latest(RECENT)].any())

    @property
    def is_running(self) -> bool:
        return self.has_spawners or bool(self.broodstock[-RECENT:].any())


@dataclass(frozen=True)
class Today:
    """Today's hatchery in fish, as far as a table shows it: it has no hatchery fish in the broodstock."""

    broodstock: float  # wild fish, a run
    most_taken: float  # their greatest share of the wild fish that escaped
    spawners: float  # hatchery fish in the river, in a median run that had some
    before_harvest: float  # those spawners

    @classmethod
    def of(cls, record: HatcheryRecord, spawners: Draws, p_hos: Draws, harvest_rate: float) -> "Today | None":
        """The past `spawners`, and their hatchery share, are (future, run)."""
        if not record.is_running:
            return None
        wild, supplied = (np.median(spawners * share, axis=0) for share in (1 - p_hos, p_hos))
        shares = record.broodstock / np.maximum(wild + record.broodstock, 1e-100)
        runs = [run for run in record.latest(RECENT) if record.has_hatchery_fish[run]]
        usual = float(np.median(supplied[runs])) if runs else 0.0
        taken, most = float(record.broodstock[-RECENT:].mean()), float(shares[-SIZED_BY:].max())
        return cls(taken, most, usual, usual / (1 - harvest_rate))

    @property
    def programme(self) -> Programme | None:
        if not (self.broodstock and self.spawners):
            return None
        return Programme(self.broodstock, self.before_harvest / self.broodstock, most_taken=self.most_taken)


class Hatchery:
    """A population's hatchery under each scenario: today's, or a programme that is stated in fish.

    Today's keeps its shares of a run that shrinks, since it is bred from that run, but it has a size. Without
    one, a hatchery that makes 80% of the spawners would multiply any recovery by five.

    The past `spawners`, and their hatchery share, are (future, run). `ages` are the shares of a brood that
    return after so many runs, and `success` is a hatchery spawner's worth as a parent. Each year to come
    calls `spawners`, and then `release`.
    """

    def __init__(
        self,
        record: HatcheryRecord,
        spawners: Draws,
        p_hos: Draws,
        scenarios: Sequence[Scenario],
        ages: Mapping[int, Draws | float],
        success: float = 1.0,
    ) -> None:
        self.scenarios, self.success = scenarios, success
        self.programmes = Programmes(scenarios, ages, record.has_spawners)
        wild, broodstock = spawners * (1 - p_hos), record.broodstock
        usual = p_hos[:, record.latest(RECENT)].mean(axis=1) if record.has_spawners else np.zeros(len(wild))
        most_supplied = (spawners * p_hos)[:, record.latest(SIZED_BY)].max(axis=1)
        matched = np.divide(most_supplied, _odds(usual), out=np.full(len(usual), np.inf), where=usual > 0)
        shares = broodstock[-RECENT:] / np.maximum(wild[:, -RECENT:] + broodstock[-RECENT:], 1e-100)
        self.usual_taken = shares.mean(axis=1)  # the broodstock's share of the wild fish that escape
        self.most_taken = broodstock[-SIZED_BY:].max()
        self.usual_odds = _odds(usual)  # hatchery spawners for each wild one
        self.most_matched = np.minimum(matched, wild[:, -SIZED_BY:].max(axis=1))  # more wild ones bring none

    def spawners(self, escaped: Draws, escaping: Draws, year: int) -> Spawners:
        """From the wild fish that escaped the fishery, and the share `escaping` of the run that they are."""
        now = [scenario.in_year(year) for scenario in self.scenarios]
        share = side_by_side((0.0 if x.closes_hatchery else None for x in now), self.usual_taken)
        odds = side_by_side((None if x.p_HOS is None else _odds(x.p_HOS) for x in now), self.usual_odds)
        wild = escaped - np.minimum(share * escaped, self.most_taken)
        of_hatchery = odds * np.minimum(wild, self.most_matched)
        if not (rows := self.programmes.rows):
            return Spawners.of(wild, of_hatchery)
        season = self.programmes.season(escaped, escaping, now)
        wild[rows] = np.where(season.is_open, escaped[rows] - season.wild_taken, wild[rows])
        of_hatchery[rows] = season.left_of_today * of_hatchery[rows] + season.strays
        influence = np.full(wild.shape, np.nan)
        influence[rows] = _natural_influence(season.pNOB, wild[rows], self.success * of_hatchery[rows])
        return Spawners(wild, of_hatchery, influence)

    def release(self, luck: Draws) -> None:
        """`luck` is (scenario, future) or (future): the brood's survival, relative to a median one's."""
        if self.programmes.rows:
            self.programmes.release(luck)


def _natural_influence(pNOB: Draws, wild: Draws, of_hatchery: Draws) -> Draws:
    """PNI. Hatchery spawners are counted by their worth as parents, and wild ones alone give 1."""
    pHOS = of_hatchery / np.maximum(wild + of_hatchery, 1e-100)
    return np.divide(pNOB, pNOB + pHOS, out=np.where(wild > 0, 1.0, 0.0), where=pNOB + pHOS != 0)


def _odds(share: Draws | float) -> Any:
    return share / np.maximum(1 - share, 1e-9)
