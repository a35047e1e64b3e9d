"""Falcy's projection of one population."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import Recruitment
from broodline.futures.cohorts import Arrivals, Sample
from broodline.futures.scenarios import Scenario
from broodline.models.viability.posterior import autocorrelation, parameters, residuals
from broodline.models.viability.reconstruction import Reconstruction


def sample_of(run: Reconstruction, name: str, curve: str, posterior: Posterior, failure: float) -> Sample:
    """Errors go on from the last residual, with the model's own sigma and rho where it has a rho.

    Otherwise they take the variance and autocorrelation of each draw's residuals. A shared year effect
    is part of sigma, and does not otherwise change one population's future.
    """
    rows, broods = (table[table["pop"] == name] for table in (run.table, run.broods))
    alpha, beta, spread = parameters(posterior, list(run.table["pop"].unique()).index(name))
    errors = residuals(curve, alpha, beta, broods)
    if "rho" in posterior:
        rho = posterior["rho"]
    else:
        rho, spread = autocorrelation(errors, broods["year"].to_numpy()), errors.std(axis=1, ddof=1)
    sigma = spread * np.sqrt(1 - rho**2)
    draws = {"alpha": alpha, "beta": beta, "sigma": sigma, "rho": rho, "error": errors[:, -1]}
    return Sample(draws, partial(Future, run, rows, curve, failure), int(rows["year"].iloc[-1]))


class Future:
    """A population's `Cohorts`. Each brood takes the age composition of a past one, picked at random."""

    def __init__(
        self,
        run: Reconstruction,
        rows: pd.DataFrame,
        curve: str,
        failure: float,
        draws: Posterior,
        scenarios: Sequence[Scenario],
        seed: int,
    ) -> None:
        self.rng, self.size = np.random.default_rng(seed), len(draws["alpha"])
        self.lags: Sequence[int] = list(run.ages)
        self.compositions, self.counts = run.compositions.T, rows["spawners"].tail(run.ages[-1])
        self.usual_rate = np.full(self.size, rows["harvest_rate"].dropna().iloc[-1])
        self.recruitment = Recruitment(
            curve,
            draws["alpha"],
            draws["beta"],
            draws["sigma"],
            ar=draws["rho"],
            error=draws["error"],
            failure=failure,
        )

    def at_sea(self) -> list[Draws]:
        return []

    def unbred(self) -> list[Draws]:
        return [np.full(self.size, count) for count in self.counts]

    def arrive(self, returns: Draws) -> Arrivals:
        return Arrivals.alike(returns)

    def spawners(self, wild: Draws) -> Draws:
        return wild

    def breed(self, spawners: Draws, step: int) -> Draws:
        total = self.recruitment.draw(spawners, self.rng.standard_normal(self.size))
        return (
            total * self.compositions[:, None, self.rng.integers(self.compositions.shape[1], size=self.size)]
        )
