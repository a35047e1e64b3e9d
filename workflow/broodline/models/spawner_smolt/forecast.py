"""A population's dynamics in the years to come: from spawners to smolts, and from smolts to adults."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit, softmax

from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import improved, recruits
from broodline.futures.cohorts import Arrivals, Spawners
from broodline.futures.conditions import Conditions
from broodline.futures.hatchery import SIZED_BY, Hatchery
from broodline.futures.productivity import Drift
from broodline.futures.scenarios import Multiplier, Scenario, multipliers
from broodline.models.candidates import fitted_values
from broodline.models.spawner_smolt.basin import Basin
from broodline.models.spawner_smolt.data import stage_masks
from broodline.models.spawner_smolt.definition import Definition
from broodline.models.spawner_smolt.history import STAGES, Stage, egg_crowding, hatchery_record
from broodline.project.files import seed_for


def correlation_factor(pairs: Draws | None, size: int) -> Draws:
    """Cholesky factors (draw, size, size) from the correlations above the diagonal."""
    if pairs is None:
        return np.ones((1, 1, 1))
    matrix = np.tile(np.eye(size), (len(pairs), 1, 1))
    first, second = np.triu_indices(size, 1)
    matrix[:, first, second] = matrix[:, second, first] = pairs
    return np.linalg.cholesky(matrix).astype(float)


class Future:
    """A population's `Cohorts`, from the draws of `sample_of`. No fish are moved to another site.

    Populations with one seed share their year effects and covariates. Draws that are `in_spell` take their
    covariates from the brood years of the `spell`. Fewer spawners than `failure` have no smolts.
    """

    def __init__(
        self,
        definition: Definition,
        basin: Basin,
        name: str,
        covariates: dict[str, Covariate],
        spell: Sequence[int],
        failure: float,
        draws: Posterior,
        scenarios: Sequence[Scenario],
        seed: int,
    ) -> None:
        self.definition, self.basin, self.failure = definition, basin, failure
        self.draws, self.scenarios, self.seed = draws, scenarios, seed
        rows = basin.rows[basin.rows["pop"] == name]
        self.last_year, self.size = int(rows["year"].max()), len(draws["S"])
        self.rng = np.random.default_rng(seed_for(seed, name))
        self.lags: Sequence[int] = basin.ages.tolist()
        self.usual_rate = draws["usual_rate"]
        ages = dict(zip(self.lags, draws["age_shares"].T, strict=True))
        self.hatchery = Hatchery(
            hatchery_record(rows[-SIZED_BY:]), draws["S"], draws["p_HOS"], scenarios, ages
        )
        shared, own = draws["sigma_year_MS"] ** 2, draws["sigma_MS"] ** 2
        self.drift = Drift(draws, seed, name, shared / np.maximum(shared + own, 1e-100))
        self.year_effects = {stage: list(draws[f"year_{stage}"].T) for stage in STAGES}
        self.age_factor = correlation_factor(draws.get("R_p"), len(self.lags) - 1)
        self.eggs_each = np.zeros(self.size)  # of the latest run
        self.conditions = Conditions(
            [covariates[name] for name in definition["covariates"]],
            fitted_values(definition, len(basin.years)),
            basin.brood_years,
            scenarios,
            basin.years[-1],
            self.size,
            seed,
            spell,
            draws["in_spell"],
        )

    def at_sea(self) -> list[Draws]:
        return list(self.draws["at_sea"].transpose(1, 2, 0)[:, :, None])

    def unbred(self) -> list[Draws]:
        return list(self.draws["unbred"].T)

    def arrive(self, returns: Draws) -> Arrivals:
        run, by_age = Arrivals.alike(returns), self.draws["eggs_each"].T[:, None]
        usual = (self.draws["age_shares"] * self.draws["eggs_each"]).sum(axis=1)  # if only hatchery fish come
        self.eggs_each = np.where(
            run.fish > 0, (returns * by_age).sum(axis=0) / np.maximum(run.fish, 1e-300), usual
        )
        return run

    def spawners(self, escaped: Draws, escaping: Draws, step: int) -> Spawners:
        return self.hatchery.spawners(escaped, escaping, self.last_year + 1 + step)

    def breed(self, spawners: Draws, step: int) -> Draws:
        year, lag = self.last_year + 1 + step, self.basin.smolt_age
        in_river, at_sea = self._covariate_effects(year)
        if step + lag < 0:  # its smolts are in the fit
            smolts = self.draws["smolts"][:, step + lag]
        else:
            smolts = self._smolts(spawners, step, expit(self._logit("EM", year) + in_river))
        survival = expit(self._logit("MS", year) + at_sea + self.drift.next_level(year))
        survival = np.minimum(survival * self._lever("marine_survival", year + lag), 1)
        if step >= 0:
            self.hatchery.release(survival / expit(self.draws["usual_MS"] + self.draws["shift_MS"]))
        return smolts * survival * self._age_shares()[:, None]

    def _smolts(self, spawners: Draws, step: int, survival: Draws) -> Draws:
        """No gain in productivity makes more smolts than there were eggs."""
        curve, draws, year = self.definition["recruitment"], self.draws, self.last_year + 1 + step
        if step < 0:
            potential = spawners * (draws["unbred_ages"][:, step] * draws["eggs_each"]).sum(axis=1)
        else:
            potential = spawners * self.eggs_each * (spawners >= self.failure)
        limits = draws["egg_limits"]
        beta = egg_crowding(curve, limits[:, max(min(step, -1), -limits.shape[1])])
        productivity = np.minimum(self._lever("productivity", year), 1 / survival)
        alpha, beta = improved(curve, survival, beta, productivity, self._lever("capacity", year))
        return recruits(curve, alpha, beta, potential)

    def _covariate_effects(self, brood_year: int) -> Draws:
        """(stage, scenario, future), on the logits of the two survivals."""
        if not self.definition["covariates"]:
            return np.zeros((2, 1, 1))
        effects = self.conditions.of_brood(brood_year) * self.draws["gamma"]
        return np.moveaxis(effects @ stage_masks(self.definition).T, -1, 0)

    def _lever(self, lever: Multiplier, year: int) -> Draws:
        """Scenarios begin after the last year of any population."""
        return multipliers(self.scenarios, lever, year) if year > self.basin.years[-1] else np.ones((1, 1))

    def _logit(self, stage: Stage, brood_year: int) -> Draws:
        """Of a brood's survival, but for covariates. A year effect is as fitted, and then AR(1)."""
        draws, effects = self.draws, self.year_effects[stage]
        first = self.basin.years[0] if stage == "EM" else self.basin.brood_years[0]
        for later in range(first + len(effects), brood_year + 1):
            shared = np.random.default_rng([self.seed, later, 1, STAGES.index(stage)])
            shock = draws[f"sigma_year_{stage}"] * shared.standard_normal(self.size)
            effects.append(draws[f"rho_{stage}"] * effects[-1] + shock)
        own = draws[f"sigma_{stage}"] * self.rng.standard_normal(self.size)
        return draws[f"usual_{stage}"] + draws[f"shift_{stage}"] + effects[max(brood_year - first, 0)] + own

    def _age_shares(self) -> Draws:
        """(age, future)"""
        draws = self.draws
        if "sigma_p" not in draws:
            return np.ones((1, self.size))
        noise = (self.age_factor @ self.rng.standard_normal((*draws["sigma_p"].shape, 1)))[..., 0]
        return softmax(np.log(draws["age_shares"]) + np.pad(draws["sigma_p"] * noise, ((0, 0), (0, 1))), 1).T
