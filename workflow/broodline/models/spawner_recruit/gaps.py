"""A covariate's unmeasured years as unknowns of a model: see stan/include/gaps_data.stan."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from broodline.covariates.gaps import given_neighbours
from broodline.draws import Draws, Posterior
from broodline.models.candidates import covariate_scaling, design_matrix, fitted_values
from broodline.models.spawner_recruit.definition import Definition
from broodline.project.files import Json

AXES = {"gap": ["gap_number"], "X_filled": ["brood_year", "covariate"]}


class Broods(NamedTuple):
    """One population's part of a model."""

    definition: Definition
    years: range
    rows: NDArray[np.int64]  # among those years, the ones that a program's X has

    @classmethod
    def every(cls, definition: Definition, years: range) -> "Broods":
        return cls(definition, years, np.arange(len(years)))

    def design(self) -> Draws:
        return design_matrix(self.definition, len(self.years))


class Series(NamedTuple):
    covariate: str
    population: str  # blank for a lone stock's, and for one that a pool shares


class Cell(NamedTuple):
    """Of a design matrix. With its gap at u, it is `constant` + u, or `constant` + u^2."""

    part: int
    row: int  # among the part's brood years
    column: int
    gap: int
    constant: float
    is_square: bool


@dataclass
class Gaps:
    """Each has a normal prior in SDs of its covariate: a regression on the gap before it in its series."""

    parts: Sequence[Broods]
    cells: list[Cell]
    mean: Draws
    carry: Draws
    sd: Draws

    @classmethod
    def of(cls, parts: Sequence[Broods]) -> "Gaps":
        records: dict[Series, tuple[Draws, Draws]] = {}  # each with its neighbours'
        unknown = []  # each cell, with its series and its place there in place of a gap's number
        for part, broods in enumerate(parts):
            entries = broods.definition["covariates"]
            for column, (name, entry) in enumerate(entries.items()):
                if not entry.get("estimated"):
                    continue
                is_square, (record, places) = "square_of" in entry, _record(broods, column)
                owner = "" if entry.get("shared") else broods.definition.get("pooled_as", "")
                guide = np.array(entry.get("neighbours", np.nan * record), float)
                records[series := Series(entry.get("square_of", name), owner)] = record, guide
                constant = _square_offset(broods, column) if is_square else 0.0
                unknown += [
                    (series, int(places[row]), Cell(part, int(row), column, 0, constant, is_square))
                    for row in broods.rows
                    if np.isnan(record[places[row]])
                ]
        numbers = {gap: k for k, gap in enumerate(sorted({(series, place) for series, place, _ in unknown}))}
        priors = [
            _prior(*records[series], [place for own, place in numbers if own == series])
            for series in sorted({series for series, _ in numbers})
        ]
        cells = [cell._replace(gap=numbers[series, place]) for series, place, cell in unknown]
        mean, carry, sd = np.hstack([np.zeros((3, 0)), *priors])
        return cls(parts, cells, mean, carry, sd)

    def stan_data(self, kept: NDArray[np.int64] | slice = slice(None)) -> Json:
        """For an X that has the `rows` of each part in turn, or only those of them that are `kept`."""
        starts = np.cumsum([0, *(len(broods.rows) for broods in self.parts)])
        n_columns = len(self.parts[0].definition["covariates"]) if self.cells else 0
        places = np.full((starts[-1], n_columns), len(self.cells))
        for k, cell in enumerate(self.cells):
            places[starts[cell.part] + np.searchsorted(self.parts[cell.part].rows, cell.row), cell.column] = k
        terms = [(cell.constant, not cell.is_square, cell.is_square) for cell in self.cells]
        return {
            "n_gaps": len(self.mean),
            "gap_mean": self.mean,
            "gap_sd": self.sd,
            "gap_carry": self.carry,
            "gap_before": np.maximum(np.arange(len(self.mean)), 1),
            "n_gap_cells": len(self.cells),
            "cell_gap": np.array([cell.gap + 1 for cell in self.cells], int),
            "cell_terms": np.array(terms, float).reshape(-1, 3),
            "n_design_cells": places[kept].size,
            "design_cell": places[kept].ravel("F") + 1,
        }

    def filled(self, gaps: Draws) -> Draws:
        """From draws (..., gap), the parts' design matrices (..., brood year, covariate), end to end."""
        designs = [broods.design() for broods in self.parts]
        starts, design = np.cumsum([0, *map(len, designs)]), np.vstack(designs)
        found = np.tile(design, (*gaps.shape[:-1], 1, 1))
        for cell in self.cells:
            value = gaps[..., cell.gap] ** 2 if cell.is_square else gaps[..., cell.gap]
            found[..., starts[cell.part] + cell.row, cell.column] = cell.constant + value
        return found

    def given_others(self, cell: Cell, filled: Draws) -> tuple[Draws, float]:
        """The prior mean and SD of a cell's gap, given the other gaps of a lone part's `filled` draws."""
        draws = np.empty((len(filled), len(self.mean)))
        for other in self.cells:
            if not other.is_square:
                draws[:, other.gap] = filled[:, other.row, other.column]
        steps = (np.eye(len(self.mean)) - np.diag(self.carry[1:], -1)) / self.sd[:, None]
        precision = steps.T @ steps[:, cell.gap]
        own = precision[cell.gap]
        return draws[:, cell.gap] - (draws - self.mean) @ precision / own, own**-0.5


def gap_draws(parts: Sequence[Broods], gaps: Draws) -> Posterior:
    """The gaps, and the design matrix that they complete."""
    return {"gap": gaps, "X_filled": Gaps.of(parts).filled(gaps)}


def gap_variables(parts: Sequence[Broods], stan: Posterior) -> dict[str, tuple[list[str], Draws]]:
    """Each with its axes after chain and draw. A model with no gaps has none."""
    if "gap" not in stan:
        return {}
    return {name: (AXES[name], x) for name, x in gap_draws(parts, stan["gap"]).items()}


def estimates_of(broods: Broods, posterior: Posterior) -> dict[tuple[int, int], Draws]:
    """Draws of each unmeasured value in the units that are fitted, by brood year and column.

    The column of a square has the value itself, as it does in a definition.
    """
    if "X_filled" not in posterior:
        return {}
    entries, found = broods.definition["covariates"], {}
    values, mean, sd = covariate_scaling(broods.definition, len(broods.years))
    for column, (name, entry) in enumerate(entries.items()):
        z = posterior["X_filled"][..., list(entries).index(entry.get("square_of", name))]
        for row in broods.rows:
            if entry.get("estimated") and np.isnan(values[row, column]):
                found[broods.years[row], column] = mean[column] + sd[column] * z[:, row]
    return found


def _record(broods: Broods, column: int) -> tuple[Draws, NDArray[np.int64]]:
    """A covariate's whole series, standardised, and the place in it of each of these brood years."""
    definition, n = broods.definition, len(broods.years)
    _, mean, sd = covariate_scaling(definition, n)
    record = (fitted_values(definition, n)[:, column] - mean[column]) / sd[column]
    return record, np.array(list(definition["covariates"].values())[column].get("places", range(n)))


def _square_offset(broods: Broods, column: int) -> float:
    """The design matrix has a square less its mean."""
    return -float(np.nan_to_num(np.nanmean(_record(broods, column)[0] ** 2)))


def _prior(record: Draws, guide: Draws, places: Sequence[int]) -> Draws:
    """The mean, carry and SD of each of these gaps. They keep its variance, and its tie to the gap before."""
    mean, covariance = given_neighbours(record, guide)
    wanted = np.searchsorted(np.flatnonzero(np.isnan(record)), places)
    variance, tie = covariance[wanted, wanted], np.r_[0, covariance[wanted[1:], wanted[:-1]]]
    carry = tie / np.roll(variance, 1)
    return np.array([mean[wanted], carry, np.sqrt(variance - carry * tie)])
