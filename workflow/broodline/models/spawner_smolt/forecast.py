"""Forecasts from the draws, with no refit. Populations share their future year effects."""

import numpy as np
from scipy.special import expit, softmax

from broodline.covariates.build import Covariate
from broodline.draws import Draws, Posterior
from broodline.dynamics.projection import project
from broodline.dynamics.recruitment import form_of, log_crowding
from broodline.models.candidates import covariate_scaling
from broodline.models.spawner_smolt.basin import basin_of
from broodline.models.spawner_smolt.data import stage_masks
from broodline.models.spawner_smolt.definition import Definition

RECENT = 5  # years whose harvest rate goes on


def eggs(curve: str, potential: Draws, egg_limit: Draws) -> Draws:
    """Eggs laid, of the `potential` with no crowding. A Ricker curve peaks at the egg limit."""
    limit = form_of(curve).equilibrium
    return potential * np.exp(
        -log_crowding(curve, potential / egg_limit * (limit.most_recruits if limit else 1))
    )


def correlation_factor(pairs: Draws | None, size: int) -> Draws:
    """Cholesky factors (draw, size, size) from the correlations above the diagonal."""
    if pairs is None:
        return np.ones((1, 1, 1))
    matrix = np.tile(np.eye(size), (len(pairs), 1, 1))
    first, second = np.triu_indices(size, 1)
    matrix[:, first, second] = matrix[:, second, first] = pairs
    return np.linalg.cholesky(matrix).astype(float)


class Future:
    """One future a draw, with no broodstock, no hatchery fish and none moved."""

    def __init__(
        self,
        definition: Definition,
        draws: Posterior,
        covariates: dict[str, Covariate],
        horizon: int,
        seed: int,
    ) -> None:
        self.definition, self.draws, self.basin = definition, draws, basin_of(definition)
        self.rng, self.size = np.random.default_rng(seed), len(draws["S"])
        self.years = range(self.basin.years.start, self.basin.years.stop + horizon)
        self.factor = correlation_factor(draws.get("R_p"), len(self.basin.ages) - 1)
        length, lag = len(self.years) + self.basin.smolt_age, self.basin.smolt_age
        in_river, at_sea = self._effects(covariates, length)
        self.logit_em = self._continued("EM", len(self.years)) + in_river[lag:]  # by brood year
        self.logit_ms = self._continued("MS", length) + at_sea  # by outmigration year

    def spawners(self, pop: int) -> tuple[range, Draws]:
        """The years after a population's last row, and its wild spawners in them as (draw, year)."""
        basin, draws, n_ages = self.basin, self.draws, len(self.basin.ages)
        rows = np.flatnonzero(basin.pop == pop)
        last, now, lag = rows[-1], basin.year[rows[-1]] + 1, basin.smolt_age
        survives = 1 - basin.rows["F_rate"].iloc[rows[-RECENT:]].mean()
        egg_limit = (
            draws["Emax"][:, pop] * basin.rows["A"][last] if "Emax" in draws else np.full(self.size, np.inf)
        )

        def breed(by_age: Draws, step: int) -> Draws:
            if step + lag < 0:  # its smolts are in the fit
                smolts = draws["M"][:, max(last + 1 + step + lag, rows[0])]
            else:
                laid = eggs(
                    self.definition["recruitment"], (by_age * draws["mu_E"].T).sum(axis=0) / 2, egg_limit
                )
                smolts = laid * expit(
                    self.logit_em[now + step] + draws["pop_EM"][:, pop] + self._noise("sigma_EM")
                )
            return (
                smolts * expit(self.logit_ms[now + step + lag] + self._noise("sigma_MS")) * self._shares(pop)
            )

        broods = []
        for row in range(last + 1 - basin.sea_years[-1], last + 1 - basin.sea_years[0]):
            parts = np.flatnonzero((basin.at_sea[0] == row) & (row >= rows[0]))
            broods.append(np.zeros((n_ages, self.size)))
            broods[-1][basin.at_sea[1][parts]] = draws["at_sea"][:, parts].T
        recent = np.maximum(np.arange(last + 1 - basin.ages[0], last + 1), rows[0])
        unbred = [(draws["S"][:, row] + basin.rows["added"][row]) * draws["q"][:, row].T for row in recent]
        years = self.years[now:]
        future = project(
            list(basin.ages), broods, unbred, breed, lambda returns, _: returns * survives, len(years)
        )
        return years, np.column_stack([by_age.sum(axis=0) for _, by_age in future])

    def _noise(self, sigma: str) -> Draws:
        return self.draws[sigma] * self.rng.standard_normal(self.size)

    def _shares(self, pop: int) -> Draws:
        draws = self.draws
        if "mu_p" not in draws:
            return np.ones((1, self.size))
        noise = (self.factor @ self.rng.standard_normal((*draws["sigma_p"].shape, 1)))[..., 0] * draws[
            "sigma_p"
        ]
        return softmax(
            np.log(draws["mu_p"]) + np.pad(draws["pop_p"][:, pop] + noise, ((0, 0), (0, 1))), axis=1
        ).T

    def _continued(self, stage: str, length: int) -> Draws:
        """(year, draw): the fitted year effects, then more of the same AR(1)."""
        series, level = list(self.draws[f"year_{stage}"].T), self.draws[f"level_{stage}"]
        while len(series) < length:
            series.append(
                level + self.draws[f"rho_{stage}"] * (series[-1] - level) + self._noise(f"sigma_year_{stage}")
            )
        return np.array(series)

    def _effects(self, covariates: dict[str, Covariate], length: int) -> Draws:
        """(stage, brood, draw): covariates as measured, else as in one fitted brood year at random."""
        if not self.definition["covariates"]:
            return np.zeros((2, length, 1))
        history, mean, sd = covariate_scaling(self.definition, len(self.basin.years))
        broods = self.basin.brood_years.start + np.arange(length)
        measured = np.column_stack([covariates[name].at(broods) for name in self.definition["covariates"]])[
            :, None
        ]
        values = np.where(
            np.isnan(measured), history[self.rng.integers(len(history), size=(length, self.size))], measured
        )
        return np.einsum(
            "bdk,dk,sk->sbd", (values - mean) / sd, self.draws["gamma"], stage_masks(self.definition)
        )


def forecast(future: Future) -> dict[str, tuple[range, Draws]]:
    """Each population's forecast, and under "" the total, summed by draw, for years after all the data."""
    found = {name: future.spawners(pop) for pop, name in enumerate(future.basin.pops)}
    shared = future.years[len(future.basin.years) :]
    return {
        **found,
        "": (shared, np.sum([values[:, -len(shared) :] for _, values in found.values()], axis=0)),
    }
