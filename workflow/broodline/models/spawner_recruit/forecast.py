"""Forecasts from a fit: parameter and process uncertainty, and the fish still at sea."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import Recruitment, dirichlet, project
from broodline.models.candidates import changed, covariate_scaling
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.posterior import hatchery_fraction, shocks
from broodline.models.spawner_recruit.stock import Stock, stock_of

RECENT = 5  # years whose harvest and hatchery fraction go on, unless a scenario says otherwise


@dataclass
class Scenario:
    """Changes that start after the last year of fish data."""

    harvest_rate: float | None = None
    mortality: float = 0.0  # of returning adults, beyond harvest
    p_HOS: float | None = None
    covariates: dict[str, dict[str, float]] = field(default_factory=dict)


def removal_rates(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): the share of the natural-origin run taken as harvest or broodstock."""
    wild = posterior["S"] * (1 - hatchery_fraction(stock, posterior))
    return 1 - wild / stock.run(wild, 0)


class Future:
    """One future a draw. Two with the same seed share their random numbers."""

    def __init__(
        self,
        definition: Definition,
        posterior: Posterior,
        covariates: dict[str, Covariate],
        scenario: Scenario,
        seed: int,
        failure: float = 0.0,
    ) -> None:
        self.definition, self.posterior, self.covariates, self.scenario = (
            definition,
            posterior,
            covariates,
            scenario,
        )
        self.stock = stock = stock_of(definition)
        self.rng = np.random.default_rng(seed)
        self.size = len(posterior["alpha"])
        self.history, self.mean, self.sd = covariate_scaling(definition, stock.n_broods)
        self.weights = posterior["age_precision"] * posterior["age_shares"].T if len(stock.ages) > 1 else None
        errors = definition["errors"]
        self.recruitment = Recruitment(
            definition["recruitment"],
            posterior["alpha"],
            posterior["beta"],
            posterior["sigma_process"],
            ar=posterior["phi"] if errors == "ar1" else 0.0,
            ma=posterior["phi"] if errors == "ma1" else 0.0,
            error=posterior["process_error"][:, -1],
            shock=shocks(errors, posterior)[:, -1],
            failure=failure,
        )
        recent_rate = removal_rates(stock, posterior)[:, -RECENT:].mean(axis=1)
        recent_fraction = hatchery_fraction(stock, posterior)[:, -RECENT:].mean(axis=1)
        self.removal = recent_rate if scenario.harvest_rate is None else scenario.harvest_rate
        self.p_hos = recent_fraction if scenario.p_HOS is None else scenario.p_HOS

    def run(self, steps: int) -> Iterator[tuple[Draws, Draws]]:
        """Each coming year's returns (age, draw) and spawners."""
        return project(list(self.stock.lags), self.at_sea(), self.unbred(), self.breed, self.escape, steps)

    def at_sea(self) -> list[Draws]:
        """Each incomplete brood's fish still to come, divided among the ages that it has yet to reach."""
        if self.weights is None:
            return []
        lags = self.stock.lags
        return [
            fish * dirichlet(self.weights * (lags >= lags[-1] - i)[:, None], self.rng)
            for i, fish in enumerate(self.posterior["at_sea"].T)
        ]

    def unbred(self) -> list[Draws]:
        return list(self.posterior["S"].T[self.stock.n_broods :])

    def breed(self, spawners: Draws, step: int) -> Draws:
        area = self.stock.area[step] if step < 0 else 1.0
        noise = self.rng.standard_normal(self.size)
        recruits = self.recruitment.draw(spawners, noise, self._effect(step), area)
        return recruits[None] if self.weights is None else recruits * dirichlet(self.weights, self.rng)

    def escape(self, returns: Draws, step: int) -> Draws:
        return returns.sum(axis=0) * (1 - self.removal) * (1 - self.scenario.mortality) / (1 - self.p_hos)

    def _effect(self, step: int) -> Draws | float:
        """Covariates as measured where they have been; else as in one fitted brood year, at random."""
        if not self.definition["covariates"]:
            return 0.0
        year = int(self.stock.years[-1] + (step + 1) * self.stock.step)
        complete = self.history[np.isfinite(self.history).all(axis=1)]
        values = complete[self.rng.integers(len(complete), size=self.size)]
        for k, name in enumerate(self.definition["covariates"]):
            covariate = self.covariates[name]
            if year in covariate.values:
                values[:, k] = covariate.values[year]
            if year + covariate.known_after > self.stock.years[-1]:
                values[:, k] = changed(values[:, k], self.scenario.covariates.get(name, {}))
        return ((values - self.mean) / self.sd * self.posterior["gamma"]).sum(axis=1)
