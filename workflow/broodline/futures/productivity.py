"""The productivity at which futures run: which broods it is taken from, and how it drifts from theirs."""

from typing import Literal

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.project.files import Json, seed_for

Period = Literal["recent", "long_run"] | tuple[int, int]  # or the first and last of some brood years

DRIFTING_BROODS = 10  # drift has been tried on real stocks only so far ahead
DRIFT_KEPT = 0.9  # from one brood to the next, after those


def period_of(study: Json) -> Period:
    stated = study.get("future", {}).get("productivity", "recent")
    return (stated[0], stated[1]) if isinstance(stated, list) else stated


class Drift:
    """Of log productivity about its `level`: a random walk for ten broods, which then dies away.

    The draws also give its first value, `drift`, and the SD of a step, `drift_sd`. Populations with one seed
    have the share `synchrony` of a step's variance in common.
    """

    def __init__(self, draws: Posterior, seed: int, name: str = "", synchrony: Draws | float = 0.0) -> None:
        self.level, self.drift, self.sd = draws["level"], draws["drift"], draws["drift_sd"]
        self.seed, self.synchrony, self.broods = seed, synchrony, 0
        self.rng = np.random.default_rng(seed_for(seed, name, "drift"))

    def next_level(self, year: int) -> Draws:
        """That of the next brood, which is spawned in this year."""
        self.broods += 1
        if self.broods > DRIFTING_BROODS:
            self.drift = DRIFT_KEPT * self.drift
        else:
            shared = np.random.default_rng([self.seed, year, 4]).standard_normal(len(self.sd))
            own = self.rng.standard_normal(len(self.sd))
            self.drift = self.drift + self.sd * in_synchrony(shared, own, self.synchrony)
        return self.level + self.drift


def in_synchrony(shared: Draws, own: Draws, synchrony: Draws | float) -> Draws:
    """One standard normal from two. Those that have the same `shared` have the correlation `synchrony`."""
    return np.sqrt(synchrony) * shared + np.sqrt(1 - synchrony) * own
