"""Fish tables drawn from the model, with their true states."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from broodline.draws import Draws
from broodline.dynamics.projection import Recruitment, dirichlet, project
from broodline.tables.stock.fish_columns import age_column


@dataclass(frozen=True)
class Truth:
    alpha: float
    beta: float
    phi: float
    sigma_process: float
    sigma_obs: float
    ages: tuple[int, ...]
    age_shares: tuple[float, ...]
    age_precision: float
    recruitment: str = "ricker"
    lag_shares: tuple[float, ...] = (1.0,)  # four of them for Larkin's curve


def simulate(
    truth: Truth,
    years: range,
    effect: Draws,
    early: Draws,
    n_aged: ArrayLike,
    rng: np.random.Generator,
    harvest_rate: float = 0.0,
) -> tuple[pd.DataFrame, Draws]:
    """A fish table with AR(1) errors, and the true spawners.

    `effect` is each brood's covariate effect, `early` (brood, age) the returns from the broods
    before the series, and `n_aged` each year's sample size.
    """
    first_error = rng.normal(0, truth.sigma_process / np.sqrt(1 - truth.phi**2))
    alpha, beta, sigma = (np.array(value) for value in (truth.alpha, truth.beta, truth.sigma_process))
    recruitment = Recruitment(truth.recruitment, alpha, beta, sigma, ar=truth.phi, error=first_error)
    recruitment.lag_shares = truth.lag_shares
    recruitment.earlier = list(np.resize(early.sum(axis=1)[::-1], len(truth.lag_shares) - 1))
    weights = truth.age_precision * np.array(truth.age_shares)

    def breed(spawners: Draws, step: int) -> Draws:
        known = effect[step] if step < len(effect) else 0.0
        return recruitment.draw(spawners, rng.standard_normal(()), known) * dirichlet(weights, rng)

    def escape(returns: Draws, step: int) -> Draws:
        return returns.sum() * (1 - harvest_rate)

    history = list(project(truth.ages, early, [], breed, escape, len(years)))
    returns, spawners = (np.array(part) for part in zip(*history, strict=True))
    samples = rng.multinomial(np.asarray(n_aged, int), returns / returns.sum(axis=1, keepdims=True))
    table = pd.DataFrame({"year": years, "S_obs": spawners * rng.lognormal(0, truth.sigma_obs, len(years))})
    table[[age_column(age) for age in truth.ages]] = samples
    return (table.assign(F_rate=harvest_rate) if harvest_rate else table), spawners
