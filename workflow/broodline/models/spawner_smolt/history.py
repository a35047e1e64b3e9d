"""One population's past as a fit has it: its fish, its two survivals and the curve that they make."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from broodline.advice.equilibrium import Curve
from broodline.advice.productivity import MOSTLY_BACK
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import form_of, log_crowding
from broodline.futures.hatchery import HatcheryRecord
from broodline.models.candidates import design_matrix
from broodline.models.spawner_smolt.basin import Basin, Index
from broodline.models.spawner_smolt.data import stage_masks
from broodline.models.spawner_smolt.definition import Definition

Stage = Literal["EM", "MS"]  # from egg to smolt, and from smolt to adult
STAGES: tuple[Stage, Stage] = ("EM", "MS")
NODES = 40  # of the integral that gives a mean survival


def egg_crowding(curve: str, egg_limit: Draws) -> Draws:
    """The curve's beta, for each egg. A Ricker curve peaks at the egg limit."""
    limit = form_of(curve).equilibrium
    return (limit.most_recruits if limit else 1) / egg_limit


def eggs(curve: str, potential: Draws, egg_limit: Draws) -> Draws:
    """Eggs laid, of the `potential` with no crowding."""
    return potential * np.exp(-log_crowding(curve, potential * egg_crowding(curve, egg_limit)))


def hatchery_record(rows: pd.DataFrame) -> HatcheryRecord:
    mixed, sampled = rows["mixed"].to_numpy(bool), (rows["n_W_obs"] + rows["n_H_obs"] > 0).to_numpy()
    seen = (rows["n_H_obs"] > 0).to_numpy()
    return HatcheryRecord(~mixed | sampled, mixed & (seen | ~sampled), rows["broodstock"].to_numpy())


@dataclass
class History:
    """Arrays are (draw) or (draw, year), unless they say otherwise."""

    definition: Definition
    basin: Basin
    draws: Posterior
    pop: int = 0

    @cached_property
    def rows(self) -> Index:
        return np.flatnonzero(self.basin.pop == self.pop)

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.basin.rows.iloc[self.rows]

    @property
    def years(self) -> Index:
        return self.table["year"].to_numpy()

    @property
    def size(self) -> int:
        return len(self.draws["S"])

    @property
    def spawners(self) -> Draws:
        return self.draws["S"][:, self.rows]

    @property
    def parents(self) -> Draws:
        """With any that were moved here."""
        return self.spawners + self.table["added"].to_numpy()

    @property
    def smolts(self) -> Draws:
        return self.draws["M"][:, self.rows]

    @cached_property
    def p_hos(self) -> Draws:
        shares = np.zeros_like(self.draws["S"])
        shares[:, self.basin.rows["mixed"].to_numpy(bool)] = self.draws.get("p_HOS", 0)
        return shares[:, self.rows]

    @property
    def wild(self) -> Draws:
        return self.spawners * (1 - self.p_hos)

    @property
    def run(self) -> Draws:
        """Natural-origin fish before harvest."""
        return self.draws["N"][:, self.rows].sum(axis=2)

    @property
    def harvest_rates(self) -> Draws:
        """Whether the table gave a rate or a catch."""
        return self.table["F_rate"].to_numpy() + self.table["caught"].to_numpy() / self.run

    @property
    def removal_rates(self) -> Draws:
        """As harvest or broodstock."""
        return 1 - self.wild / self.run

    @cached_property
    def adults(self) -> Draws:
        """(draw, cohort, age): from each year's smolts, as far as the last year of which some are back."""
        basin, (sea_rows, sea_ages) = self.basin, self.basin.at_sea
        cohorts = self.rows[: max(len(self.rows) - basin.sea_years[0], 0)]
        returned = np.minimum(cohorts[:, None] + basin.sea_years, self.rows[-1])
        adults = self.draws["N"][:, returned, np.arange(len(basin.ages))]
        if len(own := np.flatnonzero(basin.pop[sea_rows] == self.pop)):
            adults[:, sea_rows[own] - self.rows[0], sea_ages[own]] = self.draws["at_sea"][:, own]
        return adults

    @property
    def age_shares(self) -> Draws:
        """(draw, age): of a median cohort."""
        if "mu_p" not in self.draws:
            return np.ones((self.size, 1))
        odds = self.draws["mu_p"] * np.exp(np.pad(self.draws["pop_p"][:, self.pop], ((0, 0), (0, 1))))
        return odds / odds.sum(axis=1, keepdims=True)

    @property
    def eggs_each(self) -> Draws:
        """(draw, age): for a spawner of either sex."""
        return self.draws.get("mu_E", np.tile(self.basin.fecundity[:, 1], (self.size, 1))) / 2

    @property
    def egg_limits(self) -> Draws:
        limit = self.draws["Emax"][:, self.pop] if "Emax" in self.draws else np.full(self.size, np.inf)
        return limit[:, None] * self.table["A"].to_numpy()

    def usual_logit(self, stage: Stage) -> Draws:
        """Of its survival in a median year, at mean covariates."""
        return self.draws[f"level_{stage}"] + (self.draws["pop_EM"][:, self.pop] if stage == "EM" else 0)

    def survival(self, stage: Stage, mean: bool = False) -> Draws:
        """In a median year or, with `mean`, over good and bad ones."""
        if not mean:
            return expit(self.usual_logit(stage))
        of_years = self.draws[f"sigma_year_{stage}"] ** 2 / (1 - self.draws[f"rho_{stage}"] ** 2)
        sd = np.sqrt(of_years + self.draws[f"sigma_{stage}"] ** 2)
        nodes, weights = np.polynomial.hermite_e.hermegauss(NODES)
        return np.average(expit(self.usual_logit(stage) + sd * nodes[:, None]), axis=0, weights=weights)

    def smolt_curve(self, mean: bool = False) -> tuple[Draws, Draws]:
        """Alpha and beta from spawners of the usual ages to smolts, in the latest area."""
        each = (self.age_shares * self.eggs_each).sum(axis=1)
        beta = each * egg_crowding(self.definition["recruitment"], self.egg_limits[:, -1])
        return each * self.survival("EM", mean), beta

    def curve(self, mean: bool = False) -> Curve:
        """From spawners to adults. The sea is not crowded, so it has the form of the curve in fresh water."""
        alpha, beta = self.smolt_curve(mean)
        return Curve(self.definition["recruitment"], alpha * self.survival("MS", mean), beta)

    @cached_property
    def brood_years(self) -> Index:
        """Those whose adults are mostly back."""
        age = self.basin.ages[np.argmax(np.cumsum(self.age_shares.mean(axis=0)) >= MOSTLY_BACK)]
        return self.years[:-age]

    @cached_property
    def _stages(self) -> tuple[Draws, Draws, Draws]:
        """The eggs, smolts and adults of those broods."""
        n, lag = len(self.brood_years), self.basin.smolt_age
        potential = self.parents * (self.draws["q"][:, self.rows] * self.eggs_each[:, None]).sum(axis=2)
        laid = eggs(self.definition["recruitment"], potential, self.egg_limits)
        return laid[:, :n], self.smolts[:, lag : n + lag], self.adults[:, lag : n + lag].sum(axis=2)

    def departures(self) -> Draws:
        """Their log adults, less what their eggs would give at both usual survivals."""
        laid, _, adults = self._stages
        return np.log(adults / laid / (self.survival("EM") * self.survival("MS"))[:, None])

    def year_effects(self, stage: Stage) -> tuple[Index, Draws]:
        """The brood years whose shared effect the data have seen, and those effects about zero."""
        basin, effects = self.basin, self.draws[f"year_{stage}"] - self.draws[f"level_{stage}"][:, None]
        if stage == "EM":
            years = np.array(basin.years[: -basin.smolt_age])
        else:
            years = np.array(basin.brood_years[: basin.year[basin.cohorts].max() + 1])
        return years, effects[:, : len(years)]

    def own_errors(self, stage: Stage) -> Draws:
        """Of `brood_years`: the logit of survival that neither the year nor a covariate explains."""
        k, (years, shared) = STAGES.index(stage), self.year_effects(stage)
        before, after = self._stages[k : k + 2]
        errors = logit(np.minimum(after / before, 1 - 1e-6)) - self.usual_logit(stage)[:, None]
        errors -= shared[:, self.brood_years - years[0]]
        if not self.definition["covariates"]:
            return errors
        design = design_matrix(self.definition, len(self.basin.years)) * stage_masks(self.definition)[k]
        return errors - self.draws["gamma"] @ design[self.brood_years - self.basin.brood_years[0]].T
