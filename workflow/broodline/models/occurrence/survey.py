"""The records and reaches of an occurrence study, as design matrices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from broodline.draws import Data, Draws
from broodline.errors import InputError, Problem, Problems
from broodline.models.occurrence.formulas import Term, terms_of
from broodline.models.occurrence.laplace import Nesting
from broodline.project.files import Json

FEWEST_SUBBASINS = 5


def variables_of(options: Json) -> list[str]:
    formulas = [formula for group in options["hypotheses"].values() for formula in group]
    return sorted({name for term in terms_of(formulas) for name in term})


@dataclass
class Survey:
    """Only records that have every variable: AIC compares models on the same data."""

    rows: pd.DataFrame
    variables: list[str]
    logged: list[str]

    @classmethod
    def of(cls, data: Data, variables: list[str], logged: list[str]) -> "Survey":
        rows = data["records"].merge(data["reaches"], on="reach").dropna(subset=["redds", *variables])
        return cls(rows.sort_values(["reach", "year"], ignore_index=True), variables, logged)

    def check(self) -> None:
        problems = Problems()
        if self.rows["subbasin"].nunique() < FEWEST_SUBBASINS or self.present.std() == 0:
            raise InputError(
                f"it needs complete records from {FEWEST_SUBBASINS} sub-basins, some with redds and some"
                " without."
            )
        problems += [
            Problem(f"{name} is constant, so its effect cannot be estimated.")
            for name in self.variables
            if self.rows[name].nunique() < 2
        ]
        problems += [
            Problem(f"{name} is under `logged`, but is not a variable above zero.")
            for name in self.logged
            if name not in self.variables or self.rows[name].min() <= 0
        ]
        problems.raise_any()

    @cached_property
    def present(self) -> Draws:
        return (self.rows["redds"] > 0).to_numpy(float)

    def nesting(self, rows: np.ndarray | slice = slice(None)) -> Nesting:
        return Nesting.of(self.rows["reach"].to_numpy()[rows], self.rows["subbasin"].to_numpy()[rows])

    def is_binary(self, name: str) -> bool:
        return bool(self.rows[name].isin([0, 1]).all())

    def scores(self, frame: pd.DataFrame) -> dict[str, Draws]:
        """Variables logged if asked, then standardised as in the records, unless they are 0 or 1."""
        found = {}
        for name in self.variables:
            fitted, values = (np.log(x) if name in self.logged else x for x in (self.rows[name], frame[name]))
            found[name] = (
                values if self.is_binary(name) else (values - fitted.mean()) / fitted.std()
            ).to_numpy(float)
        return found


def design(scores: dict[str, Draws], terms: list[Term], size: int) -> Draws:
    """An intercept, then a column a term."""
    return np.array([np.ones(size), *(np.prod([scores[name] for name in term], axis=0) for term in terms)]).T
