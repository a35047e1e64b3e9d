"""How broods are made, and how they come back at their ages."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from broodline.draws import Draws
from broodline.dynamics.recruitment import improved, log_crowding

Step = Callable[[Draws, int], Draws]


def project(
    lags: Sequence[int],
    broods: Iterable[Draws],
    unbred: Sequence[Draws],
    breed: Step,
    escape: Step,
    steps: int,
) -> Iterator[tuple[Draws, Draws]]:
    """Yield each step's returns (age first) and spawners, holding one generation in memory.

    The last `max(lags)` past broods are given oldest first: `broods` as recruits by age, then
    `unbred` as spawners whose recruits are yet to be drawn. `breed` turns spawners into recruits by
    age, and `escape` turns returns into spawners; each is told the step, negative in the past.
    """
    pending = Pending(lags, broods, unbred, breed)
    for step in range(steps):
        returns = pending.returns()
        spawners = escape(returns, step)
        yield returns, spawners
        pending.spawn(spawners, step)


class Pending:
    """The broods that are still to return. The arguments are those of `project`.

    With one each, several populations can be stepped together through a fishery that they share.
    """

    def __init__(
        self, lags: Sequence[int], broods: Iterable[Draws], unbred: Sequence[Draws], breed: Step
    ) -> None:
        self.lags, self.breed, self.broods = lags, breed, deque(broods, maxlen=int(max(lags)))
        for step, spawners in enumerate(unbred, -len(unbred)):
            self.spawn(spawners, step)

    def returns(self) -> Draws:
        return np.stack(np.broadcast_arrays(*(self.broods[-lag][age] for age, lag in enumerate(self.lags))))

    def spawn(self, spawners: Draws, step: int) -> None:
        self.broods.append(self.breed(spawners, step))


@dataclass
class Recruitment:
    """A spawner-recruit curve with ARMA(1, 1) errors, which it carries from brood to brood."""

    curve: str
    alpha: Draws
    beta: Draws
    sigma: Draws
    ar: Draws | float = 0.0
    ma: Draws | float = 0.0
    error: Draws | float = 0.0
    shock: Draws | float = 0.0
    failure: float = 0.0  # fewer spawners than this have no recruits
    lag_shares: Sequence[Draws | float] = (
        1.0,
    )  # of beta: for a brood's own spawners, then each earlier year's
    earlier: Sequence[Draws] = ()  # those years' spawners, latest first

    def draw(
        self,
        spawners: Draws,
        noise: Draws,
        effect: Draws | float = 0.0,
        area: Draws | float = 1.0,
        productivity: Draws | float = 1.0,
    ) -> Draws:
        """The next brood's recruits, given standard normal noise and an effect on log recruits.

        `area` multiplies the curve's capacity, and `productivity` its slope at the origin.
        """
        alpha, beta = improved(self.curve, self.alpha, self.beta, productivity, area)
        shock = self.sigma * noise
        self.error, self.shock = self.ar * self.error + self.ma * self.shock + shock, shock
        recent = [spawners, *self.earlier]
        crowders, self.earlier = sum(map(np.multiply, self.lag_shares, recent)), recent[:-1]
        crowding = log_crowding(self.curve, beta * crowders)
        made = alpha * np.exp(effect + self.error) * spawners * np.exp(-crowding)
        return made * (spawners >= self.failure)


def dirichlet(weights: Draws, rng: np.random.Generator) -> Draws:
    """A draw for each set of weights along the first axis; safe for tiny weights, and zero for zero."""
    with np.errstate(divide="ignore"):
        logs = np.log(rng.standard_gamma(weights + 1)) - rng.standard_exponential(weights.shape) / weights
    shares = np.exp(logs - logs.max(axis=0))
    return shares / shares.sum(axis=0)


def quick_dirichlet(weights: Draws, rng: np.random.Generator) -> Draws:
    """The same in half the time, from other random numbers than the simulated examples were made with."""
    if weights.max(axis=0).min() < 1:  # a sum could underflow
        return dirichlet(weights, rng)
    shares = rng.standard_gamma(weights)
    return shares / shares.sum(axis=0)
