"""Next year's return has one forecast, and every future starts from it."""

from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws

LEVELS = np.linspace(0.0025, 0.9975, 399)  # the tails beyond these would swamp a mean catch


@dataclass(frozen=True)
class FirstRun:
    fish: Draws  # the forecast's quantiles, at `LEVELS`
    left_out: tuple[int, ...] = ()  # the places of any ages that are not in its total

    def factors(self, by_age: Draws) -> Draws:
        """What gives a model's returns (age, future) the forecast's distribution, and keeps their order."""
        total = np.delete(by_age, self.left_out, axis=0).sum(axis=0)
        levels = (total.argsort().argsort() + 0.5) / len(total)
        return np.divide(
            np.interp(levels, LEVELS, self.fish), total, out=np.ones(len(total)), where=total > 0
        )
