"""The populations of a pool of pairs, and each one's place among them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.dynamics.recruitment import form_of
from broodline.errors import InputError, Place, Problems
from broodline.models.candidates import own_covariates
from broodline.models.spawner_recruit.capacity import for_population
from broodline.models.spawner_recruit.data import recruitment_priors
from broodline.models.spawner_recruit.definition import Definition, Pooled, StockData
from broodline.models.spawner_recruit.lags import outside_rows
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_definition, pairs_of
from broodline.models.spawner_recruit.pooled.pool import group_of, last_areas
from broodline.tables.stock.fish_columns import populations


def population_data(fish: pd.DataFrame) -> dict[str, StockData]:
    return {name: pairs_definition(rows) | group_of(rows) for name, rows in populations(fish).items()}


@dataclass
class PairsPool:
    names: list[str]
    stocks: list[Pairs]
    areas: np.ndarray  # each one's last
    groups: list[str]
    lags: int = 0  # how many earlier years crowd a brood, on the model's curve

    @classmethod
    def of(cls, data: dict[str, StockData], curve: str = "ricker") -> "PairsPool":
        problems, stocks = Problems(), []
        for name, own in data.items():
            with problems.gather(Place(name)):
                stocks.append(pairs_of(own))
        problems.raise_any()
        if len(stocks) < 2:
            raise InputError("too few of the populations have pairs enough to be pooled.")
        groups = [own.get("group", "") for own in data.values()]
        return cls(list(data), stocks, last_areas(data), groups, form_of(curve).lags)

    @classmethod
    def in_model(cls, definition: Pooled) -> "PairsPool":
        return cls.of(definition["populations"], definition["recruitment"])

    @property
    def brood_years(self) -> range:
        """Only one line of years, if all the pairs are in it."""
        years = np.unique(np.concatenate([pairs.years for pairs in self.stocks]))
        return range(years[0], years[-1] + 1, int(np.gcd.reduce(np.diff(years))))

    @property
    def scales(self) -> np.ndarray:
        return np.array([pairs.scale for pairs in self.stocks])

    @property
    def log_sizes(self) -> np.ndarray:
        """Of each one's typical count an area."""
        return np.log(self.scales / self.areas)

    @property
    def scale(self) -> float:
        return float(np.exp(self.log_sizes.mean()))

    def rows_of(self, name: str) -> np.ndarray:
        """The places of a population's brood years among the pool's."""
        span = self.brood_years
        return (np.array(self.stocks[self.names.index(name)].brood_years) - span.start) // span.step

    def owners(self) -> dict[str, np.ndarray]:
        """For each axis that runs through all the populations, the population of each entry."""
        sizes = {
            "year": [len(x.years) for x in self.stocks],
            "brood_year": [len(x.brood_years) for x in self.stocks],
            "noisy": [int(x.noisy) for x in self.stocks],
            "noisy_year": [len(x.years) if x.noisy else 0 for x in self.stocks],
            "outside_year": [len(outside_rows(x.rows, self.lags)) if self.lags else 0 for x in self.stocks],
        }
        return {axis: np.repeat(np.arange(len(self.stocks)), n) for axis, n in sizes.items()}

    def points(self) -> pd.DataFrame:
        """`own` is each point's number in its population."""
        parts = {
            name: pd.DataFrame({"kind": "recruits", "year": pairs.years}).rename_axis("own")
            for name, pairs in zip(self.names, self.stocks, strict=True)
        }
        return pd.concat(parts, names=["pop"]).reset_index()

    def definition_of(self, definition: Pooled, name: str) -> Definition:
        """One population's part of a model, as the report of lone pairs reads it."""
        priors, own_names = for_population(definition["priors"], name), {*recruitment_priors(1), "capacity"}
        return {
            **definition["populations"][name],
            "recruitment": definition["recruitment"],
            "errors": definition["errors"],
            "priors": {key: x for key, x in priors.items() if key in own_names},
            "covariates": own_covariates(definition, name, self.rows_of(name)),
            "pooled_as": name,
        }
