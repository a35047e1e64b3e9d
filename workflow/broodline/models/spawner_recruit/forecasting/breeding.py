"""The recruits of the broods to come, from a fit of a stock with ages or of pairs."""

from dataclasses import asdict

import numpy as np

from broodline.advice.future_productivity import Spell, Swings
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import Recruitment
from broodline.futures.productivity import Drift, Period, in_synchrony
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.models.spawner_recruit.posterior import shocks
from broodline.models.spawner_recruit.recent import departures
from broodline.project.files import seed_for


def brood_years_of(definition: Definition) -> range:
    return (pairs_of if "recruits" in definition["fish"] else stock_of)(definition).brood_years


def spell_of(definition: Definition, draws: Posterior, period: Period) -> Spell | None:
    """There is none for the long run, which is what was fitted."""
    return None if period == "long_run" else Spell.of(period, *departures(definition, draws))


def starting(definition: Definition, draws: Posterior, spell: Spell | None) -> Posterior:
    """The draws, with what `Breeding` reads: the level of productivity, its drift and the swings about it."""
    errors, kind = draws["process_error"], definition["errors"]
    zero, years = np.zeros(len(errors)), np.array(brood_years_of(definition))
    own = Swings(
        zero,
        draws["sigma_process"],
        draws["phi"] if kind == "ar1" else zero,
        draws["phi"] if kind == "ma1" else zero,
        errors[:, -1],
        shocks(kind, draws)[:, -1],
    )
    found = {"drift": zero, "drift_sd": spell.drift_sd if spell else zero}
    if "walk" in draws:
        found |= _walk(draws, years, spell)
    elif spell:
        own = spell.swings(years, errors, own)
    if "year_effect" in draws:
        found |= _year_effect(definition, draws, spell)
    return {**draws, **asdict(own), **found, "in_spell": spell.applies.astype(float) if spell else zero}


def _walk(draws: Posterior, years: np.ndarray, spell: Spell | None) -> Posterior:
    """A fitted random walk already tells a shift from the swings, and has a drift of its own."""
    if spell and not spell.is_recent:
        return {"level": spell.level(years, draws["walk"] + draws["process_error"])}
    last = draws["walk"][:, -1]
    level = np.minimum(last, 0) if spell else np.zeros(len(last))
    return {"level": level, "drift": last - level, "drift_sd": draws["sigma_walk"]}


def _year_effect(definition: Definition, draws: Posterior, spell: Spell | None) -> Posterior:
    effects, zero = draws["year_effect"], np.zeros(len(draws["alpha"]))
    swings = Swings(zero, draws["sigma_year"], draws["rho_year"], zero, effects[:, -1], zero)
    if spell:
        swings = spell.swings(definition["pooled_from"] + np.arange(effects.shape[1]), effects, swings)
    return {"year_level": swings.level, "sigma_year": swings.sigma, "rho_year": swings.ar}


class Breeding:
    """One brood after another, from the first that the fit lacks. The draws are those of `starting`.

    Populations with one seed share a pool's year effects. `synchrony` is the correlation among the shocks of
    those that were fitted alone.
    """

    def __init__(
        self,
        definition: Definition,
        draws: Posterior,
        seed: int,
        failure: float = 0.0,
        name: str = "",
        synchrony: float = 0.0,
    ) -> None:
        self.definition, self.draws, self.seed, self.synchrony = definition, draws, seed, synchrony
        self.year_effects = list(draws["year_effect"].T) if "year_effect" in draws else []
        self.drift = Drift(draws, seed, name, _shared_part(draws) if self.year_effects else synchrony)
        self.recruitment = Recruitment(
            definition["recruitment"],
            draws["alpha"],
            draws["beta"],
            draws["sigma"],
            draws["ar"],
            draws["ma"],
            draws["error"],
            draws["shock"],
            failure,
        )

    def recruits(
        self,
        parents: Draws,
        year: int,
        noise: Draws,
        effect: Draws | float = 0.0,
        area: Draws | float = 1.0,
        productivity: Draws | float = 1.0,
    ) -> Draws:
        """`noise` is standard normal, and `effect` is that of the covariates."""
        if self.synchrony:
            noise = in_synchrony(self._shared_noise(year, 3), noise, self.synchrony)
        level = self.drift.next_level(year) + self._year_effect(year)
        return self.recruitment.draw(parents, noise, effect + level, area, productivity)

    def luck(self, year: int) -> Draws:
        """Of the latest brood, spawned in this year: its recruits over a median brood's, covariates aside."""
        shared = self._year_effect(year) - self.draws.get("year_level", 0.0)
        return np.exp(self.recruitment.error + shared + self.drift.drift - self.draws["drift"])

    def _shared_noise(self, year: int, purpose: int) -> Draws:
        return np.random.default_rng([self.seed, year, purpose]).standard_normal(len(self.draws["alpha"]))

    def _year_effect(self, year: int) -> Draws | float:
        """As fitted, and then drawn."""
        if not (effects := self.year_effects):
            return 0.0
        first = self.definition["pooled_from"]
        level, rho, sigma = (self.draws[name] for name in ("year_level", "rho_year", "sigma_year"))
        for later in range(first + len(effects), year + 1):
            effects.append(level + rho * (effects[-1] - level) + sigma * self._year_shock(later))
        return effects[year - first]

    def _year_shock(self, year: int) -> Draws:
        """In a pool with groups, part of it is shared only within the population's own."""
        common = self._shared_noise(year, 1)
        if "group_share" not in self.draws:
            return common
        own, share = (
            self._shared_noise(year, seed_for(1, self.definition["group"])),
            self.draws["group_share"],
        )
        return np.sqrt(1 - share) * common + np.sqrt(share) * own


def _shared_part(draws: Posterior) -> Draws:
    """Pooled populations share their drift as they share their shocks."""
    return draws["sigma_year"] ** 2 / np.maximum(draws["sigma_year"] ** 2 + draws["sigma"] ** 2, 1e-100)
