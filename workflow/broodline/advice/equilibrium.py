"""What a stock sustains in the long run, draw by draw."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from broodline.draws import Draws
from broodline.dynamics.life_history import LifeHistory
from broodline.dynamics.recruitment import capacity, equilibrium_of, recruits, reference_points

STEPS = 30  # of each search over harvest rates


@dataclass
class Curve:
    """A recruitment curve, and what becomes of its recruits. Arrays have the draw on their last axis."""

    form: str
    alpha: Draws
    beta: Draws
    life: LifeHistory = field(default_factory=LifeHistory)
    shares: Draws = field(default_factory=lambda: np.ones((1, 1)))  # of a brood, by age
    kelt_survival: Draws | float = 0.0
    lag_shares: Draws = field(default_factory=lambda: np.ones((1, 1)))  # of beta, by years since spawning

    def __post_init__(self) -> None:
        equilibrium_of(self.form)  # refuses a curve that is unknown, or has no reference points

    def times(self, log_factor: Draws | float) -> "Curve":
        """With productivity changed by that factor."""
        return replace(self, alpha=self.alpha * np.exp(log_factor))

    def after(self, earlier: Sequence[float]) -> "Curve":
        """The curve of one brood, given the spawners of the years before it, latest first.

        Otherwise those years are taken to have as many spawners as the brood's own.
        """
        own, *shares = self.lag_shares
        crowded = self.times(-self.beta * sum(map(np.multiply, shares, earlier)))
        return replace(crowded, beta=self.beta * own, lag_shares=np.ones((1, 1)))

    def thinned(self, most: int) -> "Curve":
        return self.picked(np.arange(0, len(self.alpha), -(-len(self.alpha) // most)))

    def picked(self, draws: np.ndarray) -> "Curve":
        kept = {name: x[..., draws] for name, x in vars(self).items() if np.shape(x)[-1:] == self.alpha.shape}
        return replace(self, **kept)

    def recruits(self, spawners: Draws) -> Draws:
        return recruits(self.form, self.alpha, self.beta, spawners)

    def spawners_per_recruit(self, rate: Draws | float) -> Draws:
        """Over a lifetime, so that a repeat spawner counts each time."""
        life = self.life
        maidens = life.spawners(self.shares) - rate * life.spawners(life.selected(self.shares))
        return maidens / (1 - self.kelt_survival * (1 - rate * life.repeat_selectivity))

    def growth_at(self, spawners: float) -> Draws:
        """The spawners that each of so many leaves, with no fishing."""
        return self.recruits(np.array(spawners)) / spawners * self.spawners_per_recruit(0.0)

    def yield_per_recruit(self, rate: Draws) -> Draws:
        repeats = self.spawners_per_recruit(rate) * self.kelt_survival * self.life.repeat_selectivity
        return rate * (self.life.selected(self.shares).sum(axis=0) + repeats)

    def spawners_at(self, rate: Draws | float) -> Draws:
        """Negative where the stock cannot bear that rate."""
        return capacity(self.form, self.alpha * self.spawners_per_recruit(rate), self.beta)

    def yield_at(self, spawners: Draws) -> Draws:
        """The catch that holds the stock at so many spawners; none where it cannot replace them."""
        made = self.recruits(spawners)
        if not self.life.by_class:
            return np.maximum(made - spawners, 0)
        needed = spawners / np.maximum(made, 1e-300)
        life, kelts = self.life, self.kelt_survival
        # `spawners_per_recruit`, solved for the rate
        spare = life.spawners(self.shares) - needed * (1 - kelts)
        cost = life.spawners(life.selected(self.shares)) + needed * kelts * life.repeat_selectivity
        return made * self.yield_per_recruit(np.clip(spare, 0, cost) / np.maximum(cost, 1e-300))

    def most_recruits(self) -> Draws:
        """A Beverton-Holt curve only nears this."""
        return self.alpha / self.beta * equilibrium_of(self.form).most_recruits

    def points(self) -> dict[str, Draws]:
        """Only a curve with a peak has an S_max. Where the stock cannot replace itself, S_gen is zero too."""
        points = (
            self._searched() if self.life.by_class else reference_points(self.form, self.alpha, self.beta)
        )
        best, growth = points["S_MSY"], self.alpha * self.spawners_per_recruit(0.0)
        closed = equilibrium_of(self.form)
        if closed.peak:
            points["S_max"] = closed.peak / self.beta
        points["S_gen"] = closed.parents(growth, self.beta * best) / self.beta
        return {**points, "S_MSY_80": 0.8 * best}

    def _searched(self) -> dict[str, Draws]:
        def catch(rate: Draws) -> Draws:
            return self.recruits(np.maximum(self.spawners_at(rate), 0)) * self.yield_per_recruit(rate)

        most = _last_true(lambda rate: self.spawners_at(rate) > 0, self.alpha)
        best = most * _last_true(lambda x: catch(most * x) > catch(most * (x - 1e-7)), most)
        spawners = np.maximum(self.spawners_at(best), 0)
        return {
            "K": self.spawners_at(0.0),
            "S_MSY": spawners,
            "MSY": catch(best),
            "U_MSY": best,
            "U_max": most,
        }


def _last_true(holds: Callable[[Draws], np.ndarray], like: Draws) -> Draws:
    """The point from 0 to 1 up to which something holds, by bisection."""
    low = np.zeros_like(like)
    for step in range(1, STEPS + 1):
        low = low + 0.5**step * holds(low + 0.5**step)
    return low
