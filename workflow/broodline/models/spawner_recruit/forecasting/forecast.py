"""A fitted stock's dynamics in the years to come, beginning with the fish that are still at sea."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import dirichlet, quick_dirichlet
from broodline.futures.cohorts import Arrivals, Spawners
from broodline.futures.conditions import Conditions
from broodline.futures.hatchery import RECENT, Hatchery, HatcheryRecord, Today
from broodline.futures.scenarios import Scenario, multipliers
from broodline.models.candidates import fitted_values, squared
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.breeding import Breeding
from broodline.models.spawner_recruit.gaps import Broods, estimates_of
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.models.spawner_recruit.posterior import harvest_rates, hatchery_fraction, parents_of
from broodline.project.files import seed_for

FISHED = ("S", "p_HOS", "harvest_rate")  # what `removal_rates` reads


def removal_rates(stock: Stock, posterior: Posterior) -> Draws:
    """(draw, year): the share of fully selected natural-origin fish taken as harvest or broodstock."""
    wild, run = _wild_and_run(stock, posterior)
    return 1 - wild / run


def _wild_and_run(stock: Stock, posterior: Posterior) -> tuple[Draws, Draws]:
    wild = posterior["S"] * (1 - hatchery_fraction(stock, posterior))
    caught = stock.catch * ~stock.harvest.latent
    return wild, (wild + stock.broodstock) / (1 - harvest_rates(stock, posterior)) + caught


def has_hatchery(stock: Stock) -> bool:
    return _hatchery_record(stock).is_running


def todays_hatchery(stock: Stock, posterior: Posterior) -> Today | None:
    rate = float(np.median(_usual_rate(stock, posterior)))
    return Today.of(_hatchery_record(stock), posterior["S"], hatchery_fraction(stock, posterior), rate)


def _usual_rate(stock: Stock, posterior: Posterior) -> Draws:
    wild, run = _wild_and_run(stock, posterior)
    return (1 - (wild + stock.broodstock) / run)[:, -RECENT:].mean(axis=1)


def _hatchery_record(stock: Stock) -> HatcheryRecord:
    sampled = stock.n_wild + stock.n_hatchery > 0
    return HatcheryRecord(
        ~stock.mixed | sampled, stock.mixed & ((stock.n_hatchery > 0) | ~sampled), stock.broodstock
    )


class Future:
    """A stock's `Cohorts`: one future a draw. Two with the same seed share their random numbers.

    Populations with a `name`, or of one pool, have numbers of their own too. `synchrony` is the correlation
    among the recruitment shocks of those that were fitted alone. Fewer spawners than `failure` have no
    recruits. Draws that are `in_spell` take their covariates from the brood years of the `spell`.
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
        spell: Sequence[int] = (),
    ) -> None:
        self.definition, self.covariates = definition, covariates
        self.posterior, self.scenarios = posterior, scenarios
        self.stock = stock = stock_of(definition)
        self.lags: Sequence[int] = stock.lags.tolist()
        self.seed, self.name = seed, definition.get("pooled_as", name)
        self.rng = np.random.default_rng(seed_for(seed, self.name) if self.name else seed)
        self.size = len(posterior["alpha"])
        self.conditions = self._conditions(spell)
        self.weights = posterior["age_precision"] * posterior["age_shares"].T if len(stock.ages) > 1 else None
        self.breeding = Breeding(definition, posterior, seed, failure, self.name, synchrony)
        if "lag_shares" in posterior:
            past = np.hstack([posterior["S_outside"], parents_of(stock, posterior)[:, : stock.n_broods]])
            self.breeding.recruitment.lag_shares = shares = list(posterior["lag_shares"].T)
            self.breeding.recruitment.earlier = list(past.T[: -len(shares) : -1])
        self.usual_rate = _usual_rate(stock, posterior)
        p_hos = hatchery_fraction(stock, posterior)
        record, success = _hatchery_record(stock), stock.life.hatchery_success
        self.hatchery = Hatchery(record, posterior["S"], p_hos, scenarios, self._adult_ages(), success)
        self.past_p_hos = p_hos.T
        self.shares = posterior["brood_shares"][:, -1].T if "sigma_age_drift" in posterior else None
        self.wild = posterior["S"][:, -1] * (1 - p_hos[:, -1])  # the latest spawners
        self.of_hatchery = np.zeros(self.size)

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
        life, noise = self.stock.life, self.rng.standard_normal(self.size)
        year = self.year_of(step)
        self._drift_ages()
        if "age_effect" in self.posterior:
            self.weights = self._pooled_weights(year)
        if step < 0:
            parents = spawners * life.worth(self.past_p_hos[step])
            recruits = self.breeding.recruits(parents, year, noise, self._effect(step), self.stock.area[step])
        else:
            parents = self.wild + life.hatchery_success * self.of_hatchery
            capacity = multipliers(self.scenarios, "capacity", year)
            productivity = multipliers(self.scenarios, "productivity", year)
            recruits = self.breeding.recruits(
                parents, year, noise, self._effect(step), capacity, productivity
            )
            self.hatchery.release(self.breeding.luck(year))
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

    def spawners(self, escaped: Draws, escaping: Draws, step: int) -> Spawners:
        found = self.hatchery.spawners(escaped, escaping, self.year_of(step))
        self.wild, self.of_hatchery = found.wild, found.of_hatchery
        return found

    def year_of(self, step: int) -> int:
        return int(self.stock.years[-1] + (step + 1) * self.stock.step)

    def _adult_ages(self) -> dict[int, Draws]:
        """By lag, the usual shares of a brood's fish that count as spawners."""
        if self.weights is None:
            return {self.lags[0]: np.ones(self.size)}
        adults = self.weights * np.reshape(self.stock.life.spawning, (-1, 1))
        return dict(zip(self.lags, adults / adults.sum(axis=0), strict=True))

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

    def _drift_ages(self) -> None:
        if self.shares is not None:
            odds = self.shares * self.rng.lognormal(0, self.posterior["sigma_age_drift"], self.shares.shape)
            self.shares = odds / odds.sum(axis=0)
            self.weights = self.posterior["age_precision"] * self.shares

    def _conditions(self, spell: Sequence[int]) -> Conditions:
        past = fitted_values(self.definition, self.stock.n_broods)
        first = self.definition.get("pooled_from", self.stock.years[0])
        return Conditions(
            [self.covariates[x.get("square_of", name)] for name, x in self.definition["covariates"].items()],
            past,
            first + self.stock.step * np.arange(len(past)),
            self.scenarios,
            int(self.stock.years[-1]),
            self.size,
            self.seed,
            spell,
            self.posterior["in_spell"],
            None if self.name else self.rng,
            squared(self.definition),
            estimates_of(Broods.every(self.definition, self.stock.brood_years), self.posterior),
        )

    def _effect(self, step: int) -> Draws | float:
        if not self.definition["covariates"]:
            return 0.0
        return (self.conditions.of_brood(self.year_of(step)) * self.posterior["gamma"]).sum(axis=-1)
