"""A fitted stock's dynamics in the years to come, beginning with the fish that are still at sea."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import Recruitment, dirichlet, quick_dirichlet
from broodline.futures.cohorts import Arrivals
from broodline.futures.scenarios import Scenario, side_by_side
from broodline.models.candidates import changed, covariate_scaling, fitted_values
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.models.spawner_recruit.posterior import (
    harvest_rates,
    hatchery_fraction,
    parents_of,
    shocks,
)
from broodline.project.files import seed_for

FISHED = ("S", "p_HOS", "harvest_rate")  # what `removal_rates` reads
RECENT = 5  # years whose harvest and hatchery fraction go on, unless a scenario says otherwise


def removal_rates(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): the share of fully selected natural-origin fish taken as harvest or broodstock."""
    wild = posterior["S"] * (1 - hatchery_fraction(stock, posterior))
    run = (wild + stock.broodstock) / (
        1 - harvest_rates(stock, posterior)
    ) + stock.catch * ~stock.harvest.latent
    return 1 - wild / run


class Future:
    """A stock's `Cohorts`: one future a draw. Two with the same seed share their random numbers.

    Populations with a `name`, or of one pool, have numbers of their own too. `synchrony` is the correlation
    among the recruitment shocks of those that were fitted alone.
    """

    def __init__(
        self,
        definition: Definition,
        covariates: dict[str, Covariate],
        posterior: Posterior,
        scenarios: Sequence[Scenario],
        seed: int,
        failure: float = 0.0,
        name: str = "",
        synchrony: float = 0.0,
    ) -> None:
        self.definition, self.covariates = definition, covariates
        self.posterior, self.scenarios = posterior, scenarios
        self.stock = stock = stock_of(definition)
        self.lags: Sequence[int] = stock.lags.tolist()
        self.seed, self.pooled = seed, "pooled_as" in definition
        self.name, self.synchrony = definition.get("pooled_as", name), synchrony
        self.rng = np.random.default_rng(seed_for(seed, self.name) if self.name else seed)
        self.year_effects = list(posterior["year_effect"].T) if self.pooled else []
        self.size = len(posterior["alpha"])
        _, self.mean, self.sd = covariate_scaling(definition, stock.n_broods)
        self.history = fitted_values(definition, stock.n_broods)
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
        if "lag_shares" in posterior:
            past = np.hstack([posterior["S_outside"], parents_of(stock, posterior)[:, : stock.n_broods]])
            self.recruitment.lag_shares = shares = list(posterior["lag_shares"].T)
            self.recruitment.earlier = list(past.T[: -len(shares) : -1])
        self.usual_rate = removal_rates(stock, posterior)[:, -RECENT:].mean(axis=1)
        self.past_p_hos = hatchery_fraction(stock, posterior).T
        recent_fraction = self.past_p_hos[-RECENT:].mean(axis=0)
        self.p_hos = side_by_side((scenario.p_HOS for scenario in scenarios), recent_fraction)
        self.level = posterior["walk"][:, -1] if "walk" in posterior else 0.0
        self.shares = posterior["brood_shares"][:, -1].T if "sigma_age_drift" in posterior else None
        self.wild = posterior["S"][:, -1] * (1 - self.past_p_hos[-1])

    def at_sea(self) -> list[Draws]:
        """Each incomplete brood's fish still to come, divided among the ages that it has yet to reach."""
        if self.weights is None:
            return []
        lags, still_out, posterior = self.stock.lags, self.posterior["at_sea"].T, self.posterior
        weights = [self.weights] * len(still_out)
        if "age_effect" in posterior:
            weights = [self._pooled_weights(year) for year in self.stock.brood_years[-len(still_out) :]]
        elif "brood_shares" in posterior:
            weights = list(
                posterior["age_precision"] * posterior["brood_shares"].transpose(1, 2, 0)[-len(still_out) :]
            )
        return [
            fish * dirichlet(weights[i] * (lags >= lags[-1] - i)[:, None], self.rng)[:, None]
            for i, fish in enumerate(still_out)
        ]

    def unbred(self) -> list[Draws]:
        return list(self.posterior["S"].T[self.stock.n_broods :])

    def breed(self, spawners: Draws, step: int) -> Draws:
        area, p_hos = (self.stock.area[step], self.past_p_hos[step]) if step < 0 else (1.0, self.p_hos)
        noise = self.rng.standard_normal(self.size)
        if self.synchrony:
            shared = np.random.default_rng([self.seed, self.year_of(step), 3]).standard_normal(self.size)
            noise = np.sqrt(self.synchrony) * shared + np.sqrt(1 - self.synchrony) * noise
        self._drift()
        if "age_effect" in self.posterior:
            self.weights = self._pooled_weights(self.year_of(step))
        parents = spawners * self.stock.life.worth(p_hos)
        recruits = self.recruitment.draw(
            parents, noise, self._effect(step) + self._year_effect(step) + self.level, area
        )
        shares = np.ones((1, self.size)) if self.weights is None else quick_dirichlet(self.weights, self.rng)
        return recruits * shares[:, None]

    def arrive(self, returns: Draws) -> Arrivals:
        life, posterior = self.stock.life, self.posterior
        if not life.by_class:
            return Arrivals.alike(returns)
        by_age, repeats = returns, np.zeros(returns.shape[1:])
        if life.has_repeats:
            survival = expit(self.rng.normal(logit(posterior["kelt_survival"]), posterior["sigma_kelt"]))
            repeats = np.broadcast_to(self.wild * survival, repeats.shape)
            by_age = np.concatenate([returns, repeats[None]])
        selected, selected_repeats = life.selected(returns), life.repeat_selectivity * repeats
        return Arrivals(
            by_age,
            life.spawners(returns) + repeats,
            life.spawners(selected) + selected_repeats,
            selected.sum(axis=0) + selected_repeats,
        )

    def spawners(self, wild: Draws) -> Draws:
        self.wild = wild  # some may spawn again
        return wild / (1 - self.p_hos)

    def year_of(self, step: int) -> int:
        return int(self.stock.years[-1] + (step + 1) * self.stock.step)

    def _year_effect(self, step: int) -> Draws | float:
        """As fitted, and then drawn from numbers that every population of the pool shares."""
        if not self.pooled:
            return 0.0
        first, effects = self.definition["pooled_from"], self.year_effects
        for year in range(first + len(effects), self.year_of(step) + 1):
            noise = np.random.default_rng([self.seed, year, 1]).standard_normal(self.size)
            effects.append(self.posterior["rho_year"] * effects[-1] + self.posterior["sigma_year"] * noise)
        return effects[self.year_of(step) - first]

    def _pooled_weights(self, year: int) -> Draws:
        """With a brood year's effect on age shares: as fitted, or else from numbers that the pool shares."""
        fitted = self.posterior["age_effect"]
        from_end = year - self.definition["pooled_from"] - self.posterior["year_effect"].shape[1]
        if from_end < 0:  # a population's saved fit has only the last of them
            effect = fitted[:, from_end]
        else:
            noise = np.random.default_rng([self.seed, year, 2]).standard_normal(fitted[:, 0].shape)
            effect = self.posterior["sigma_age_year"][:, None] * noise
        odds = self._usual_odds * np.exp(effect.T, order="C")
        return odds * (self.posterior["age_precision"] / odds.sum(axis=0))

    @cached_property
    def _usual_odds(self) -> Draws:
        """(age, draw). The mean shares are those at the mean of the fitted effects."""
        usual = self.posterior.get("usual_age_effect", self.posterior["age_effect"].mean(axis=1))
        return np.ascontiguousarray((self.posterior["age_shares"] * np.exp(-usual)).T)

    def _drift(self) -> None:
        """One more step of each random walk."""
        if "walk" in self.posterior:
            self.level = self.rng.normal(self.level, self.posterior["sigma_walk"])
        if self.shares is not None:
            odds = self.shares * self.rng.lognormal(0, self.posterior["sigma_age_drift"], self.shares.shape)
            self.shares = odds / odds.sum(axis=0)
            self.weights = self.posterior["age_precision"] * self.shares

    def _effect(self, step: int) -> Draws | float:
        """Covariates as measured where they have been; else as in one fitted brood year, at random."""
        if not self.definition["covariates"]:
            return 0.0
        year = self.year_of(step)
        rng = np.random.default_rng([self.seed, year, 0]) if self.name else self.rng
        complete = self.history[np.isfinite(self.history).all(axis=1)]
        values = complete[rng.integers(len(complete), size=self.size)]
        changeable = {}  # those whose windows close after the data
        for k, name in enumerate(self.definition["covariates"]):
            covariate = self.covariates[name]
            if year in covariate.values:
                values[:, k] = covariate.values[year]
            if year + covariate.known_after > self.stock.years[-1]:
                changeable[name] = k
        gamma = self.posterior["gamma"]
        effects = np.tile(((values - self.mean) / self.sd * gamma).sum(axis=1), (len(self.scenarios), 1))
        for effect, scenario in zip(effects, self.scenarios, strict=True):
            for name, k in changeable.items():
                if change := scenario.covariates.get(name):
                    effect += (changed(values[:, k], change) - values[:, k]) / self.sd[k] * gamma[:, k]
        return effects
