"""Today's hatchery, carried on: the wild fish that it takes, and its own that spawn in the river."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.futures.scenarios import Scenario, side_by_side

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
class Hatchery:
    """It keeps its shares of a run that shrinks, since it is bred from that run, but it has a size.

    Without one, a hatchery that makes 80% of the spawners would multiply any recovery by five.
    """

    taken: Draws  # (scenario, future): the broodstock's share of the wild fish that escape
    most_taken: Draws
    odds: Draws  # (scenario, future): hatchery spawners for each wild one
    most_matched: Draws  # wild spawners beyond these bring no more hatchery fish

    @classmethod
    def of(
        cls, record: HatcheryRecord, spawners: Draws, p_hos: Draws, scenarios: Sequence[Scenario]
    ) -> "Hatchery":
        """The past `spawners`, and their hatchery share, are (future, run)."""
        wild, broodstock = spawners * (1 - p_hos), record.broodstock
        usual = p_hos[:, record.latest(RECENT)].mean(axis=1) if record.has_spawners else np.zeros(len(wild))
        most_supplied = (spawners * p_hos)[:, record.latest(SIZED_BY)].max(axis=1)
        matched = np.divide(most_supplied, _odds(usual), out=np.full(len(usual), np.inf), where=usual > 0)
        shares = broodstock[-RECENT:] / np.maximum(wild[:, -RECENT:] + broodstock[-RECENT:], 1e-100)
        return cls(
            side_by_side((0.0 if x.closes_hatchery else None for x in scenarios), shares.mean(axis=1)),
            broodstock[-SIZED_BY:].max(),
            _odds(side_by_side((x.p_HOS for x in scenarios), usual)),
            np.minimum(matched, wild[:, -SIZED_BY:].max(axis=1)),
        )

    def spawners(self, escaped: Draws) -> tuple[Draws, Draws]:
        """The wild spawners and the hatchery ones, given the wild fish that escaped the fishery."""
        wild = escaped - np.minimum(self.taken * escaped, self.most_taken)
        return wild, self.odds * np.minimum(wild, self.most_matched)


def _odds(share: Draws) -> Draws:
    return share / np.maximum(1 - share, 1e-9)
