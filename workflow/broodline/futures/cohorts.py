"""What a family with cohorts hands to the driver: the fish arrive, some are taken, and the rest breed.

Scenarios run side by side, so arrays end in (scenario, future). The first of those axes may have length 1
where the scenarios do not differ. A random number is drawn for a future and never for a scenario, so every
scenario meets the same good and bad years, whichever others it is run with.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.futures.first_run import FirstRun
from broodline.futures.scenarios import Scenario


class Arrivals(NamedTuple):
    """A year's natural-origin fish before harvest."""

    by_age: Draws  # with any repeat spawners as a last age
    fish: Draws  # those that would count as spawners
    available: Draws  # the part of those that a rate of 1 would take
    catchable: Draws  # the fish of any age that it would take

    @classmethod
    def alike(cls, by_age: Draws) -> "Arrivals":
        """Of fish that can all be caught, and would all spawn."""
        total = by_age.sum(axis=0)
        return cls(by_age, total, total, total)

    def times(self, factors: Draws) -> "Arrivals":
        return Arrivals(*(fish * factors for fish in self))


class Spawners(NamedTuple):
    """A year's fish that spawn in the river."""

    wild: Draws  # of natural origin
    of_hatchery: Draws
    PNI: Draws  # the proportionate natural influence, or NaN where no hatchery has a stated broodstock

    @classmethod
    def of(cls, wild: Draws, of_hatchery: Draws | float = 0.0) -> "Spawners":
        return cls(wild, np.broadcast_to(of_hatchery, wild.shape), np.broadcast_to(np.nan, wild.shape))


class Cohorts(Protocol):
    """One population's dynamics, with a future for each of some draws. A step is one run."""

    lags: Sequence[int]  # steps from a brood to its return at each age
    usual_rate: Draws  # (future): the harvest rate, unless a scenario sets one

    def at_sea(self) -> list[Draws]:
        """The fish still to come, by age, from each brood that the fit has estimated. The oldest is first."""

    def unbred(self) -> list[Draws]:
        """The spawners of the years since those broods."""

    def arrive(self, returns: Draws) -> Arrivals:
        """From the fish that return for the first time, by age."""

    def spawners(self, escaped: Draws, escaping: Draws, step: int) -> Spawners:
        """From the natural-origin fish that escaped the fishery, the share `escaping` of their run."""

    def breed(self, spawners: Draws, step: int) -> Draws:
        """A brood's recruits by age. The step is 0 for the first run after the data, and negative before.

        A scenario's productivity and capacity are those of the year of spawning, from step 0 on.
        """


@dataclass(frozen=True)
class Sample:
    """Some of one model's draws for one population, and how futures start from them, given a seed."""

    draws: Posterior
    start: Callable[[Posterior, Sequence[Scenario], int], Cohorts]
    last_year: int  # of the data
    step: int = 1  # years from one run to the next
    vulnerability: float = 1.0  # its harvest rate, relative to the fishery's
    first_run: FirstRun | None = None  # the forecast of the next run, if that is not the model's own

    @property
    def size(self) -> int:
        return len(next(iter(self.draws.values())))

    def picked(self, rows: np.ndarray) -> "Sample":
        return replace(self, draws={name: values[rows] for name, values in self.draws.items()})

    def steps_in(self, years: int) -> int:
        """The fewest runs that cover so many years."""
        return -(-years // self.step)
