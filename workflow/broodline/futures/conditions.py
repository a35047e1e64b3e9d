"""The covariates of the broods to come: as measured, or else as in a whole past brood year."""

from collections.abc import Mapping, Sequence

import numpy as np

from broodline.covariates.build import Covariate
from broodline.covariates.changes import as_changed, as_fitted
from broodline.covariates.response import as_terms
from broodline.draws import Draws
from broodline.futures.scenarios import Scenario
from broodline.project.files import Json

ORDERS = 8192  # random orders of the past years, which populations share


class Conditions:
    """Of one model and population. All the covariates of a brood come from one year, so they move together.

    `past` is (brood, covariate), as fitted, in the years `broods`. Futures that are `in_spell` take only the
    years of the `spell`. Populations with one seed meet the same past year, where they all have it. One that
    is by itself may draw from its own `rng`, and must then ask for each brood once. A curved covariate is
    listed twice, and is `squared` the second time. Where `past` lacks a value, `estimates` may have each
    future's own, by brood year and column. A year that has neither is never drawn.
    """

    def __init__(
        self,
        covariates: Sequence[Covariate],
        past: Draws,
        broods: Sequence[int] | np.ndarray,
        scenarios: Sequence[Scenario],
        last_year: int,
        size: int,
        seed: int,
        spell: Sequence[int] = (),
        in_spell: Draws | None = None,
        rng: np.random.Generator | None = None,
        squared: Sequence[bool] = (),
        estimates: Mapping[tuple[int, int], Draws] | None = None,
    ) -> None:
        self.covariates, self.scenarios, self.last_year = covariates, scenarios, last_year
        self.size, self.seed, self.rng = size, seed, rng
        if not covariates:
            return
        sd = np.nanstd(past, axis=0, ddof=1)
        self.mean, self.sd = np.nanmean(past, axis=0), np.where(sd > 0, sd, 1)
        self.squared, self.fitted = squared, (past - self.mean) / self.sd
        filled = np.tile(past, (size if estimates else 1, 1, 1))
        for (year, column), values in (estimates or {}).items():
            filled[:, list(broods).index(year), column] = values
        is_complete = np.isfinite(filled[0]).all(axis=1)  # a hindcast lacks its latest
        self.past, self.broods = filled[:, is_complete], np.asarray(broods)[is_complete]
        self.futures = np.arange(len(filled))  # of `past`, which has only one if all are alike
        self.spell_rows = np.flatnonzero(np.isin(self.broods, spell))
        self.in_spell = np.ones(size, bool) if in_spell is None else in_spell.astype(bool)
        if rng is None:
            places = np.array([np.random.default_rng([seed, year, 5]).random(ORDERS) for year in self.broods])
            self.first = places.argmin(axis=0)
            if len(self.spell_rows):
                self.first_of_spell = self.spell_rows[places[self.spell_rows].argmin(axis=0)]

    def of_brood(self, year: int) -> Draws:
        """(scenario, future, covariate), standardised as in the fit.

        A scenario changes a covariate whose window closes after the data, in one of the scenario's years.
        """
        found = np.empty((len(self.scenarios), self.size, len(self.covariates)))
        if not self.covariates:
            return found
        rows = self._draw(year)
        for k, covariate in enumerate(self.covariates):
            closes = year + covariate.known_after
            found[:, :, k] = covariate.values.get(year, self.past[self.futures, rows, k])
            if closes > self.last_year:
                for own, scenario in zip(found, self.scenarios, strict=True):
                    own[:, k] = self._under(scenario.in_year(closes), k, year, rows, own[:, k])
        return as_terms((found - self.mean) / self.sd, self.fitted, self.squared)

    def _draw(self, year: int) -> np.ndarray:
        """The row of a past brood for each future."""
        if self.rng is None:
            orders = np.random.default_rng([self.seed, year, 0]).integers(ORDERS, size=self.size)
            rows = self.first[orders]
            if len(self.spell_rows):
                return np.where(self.in_spell, self.first_of_spell[orders], rows)
            return rows
        rows = self.rng.integers(len(self.broods), size=self.size)
        if len(self.spell_rows):
            of_spell = self.spell_rows[self.rng.integers(len(self.spell_rows), size=self.size)]
            return np.where(self.in_spell, of_spell, rows)
        return rows

    def _under(self, scenario: Scenario, k: int, year: int, rows: np.ndarray, values: Draws) -> Draws:
        covariate, past = self.covariates[k], self.past[..., k]
        if (reworked := after_flow(covariate, scenario.flow)) is not covariate:
            past = reworked.at(self.broods)[None]
            values = np.full(self.size, reworked.values[year]) if year in reworked.values else past[0, rows]
        if not (change := scenario.covariates.get(covariate.name)):
            return values
        usual = past.mean(axis=1)
        if len(self.spell_rows):
            usual = np.where(self.in_spell, past[:, self.spell_rows].mean(axis=1), usual)
        return as_changed(covariate, values, change, usual)


def after_flow(covariate: Covariate, flow: Sequence[Json]) -> Covariate:
    """Worked out again from its changed daily record. It is the same object if none of its days change."""
    natural = covariate.daily.under(flow) if flow and covariate.daily else None
    if natural is None:
        return covariate
    values = as_fitted(covariate, np.array(list(natural.values())))
    return Covariate(covariate.name, dict(zip(natural, values, strict=True)), logged=covariate.logged)


def under(covariate: Covariate, scenario: Scenario, years: Sequence[int]) -> Draws:
    """What the covariate would have been in these brood years, had the scenario held in them all."""
    values = after_flow(covariate, scenario.flow).at(np.array(years))
    return as_changed(covariate, values, scenario.covariates.get(covariate.name, {}), values.mean())
