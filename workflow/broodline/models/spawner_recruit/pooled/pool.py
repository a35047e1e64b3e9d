"""The populations of a pooled study, and each one's place among them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from broodline.errors import InputError, Place, Problems
from broodline.models.candidates import own_covariates
from broodline.models.conventions import ages_seen, without_traces
from broodline.models.spawner_recruit.capacity import for_population
from broodline.models.spawner_recruit.data import default_priors
from broodline.models.spawner_recruit.definition import Definition, Pooled, StockData
from broodline.models.spawner_recruit.inputs.fishery import is_shared, vulnerability_of
from broodline.models.spawner_recruit.inputs.stock import FEWEST_BROODS, Stock, stock_definition, stock_of
from broodline.models.spawner_recruit.states import loose_indices
from broodline.notes import Note
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import GROUP, REPEATS, ages_in, populations, values_of


def population_data(fish: pd.DataFrame, options: Json, notes: list[Note]) -> dict[str, StockData]:
    """Ages and repeats are settled for all the populations at once."""
    ages = ages_seen(fish, ages_in(fish.columns), options.get("ages"), notes)
    fish, ages = without_traces(fish, ages, notes, large_model=True)
    fish = fish if (values_of(fish, REPEATS) > 0).any() else fish.drop(columns=REPEATS, errors="ignore")
    return {
        name: stock_definition(rows, {**options, "pooled_ages": ages, **_in_fishery(options, name)})
        | group_of(rows)
        for name, rows in populations(fish).items()
    }


def group_of(rows: pd.DataFrame) -> Any:
    """What a population's definition gains, in a study that has `groups`."""
    return {"group": rows[GROUP].iloc[0]} if GROUP in rows else {}


def last_areas(data: dict[str, StockData]) -> np.ndarray:
    areas = [values_of(pd.DataFrame(own["fish"]), "A").ffill().iloc[-1] for own in data.values()]
    if 0 < np.isnan(areas).sum() < len(areas):
        raise InputError(
            "some populations have an area A and some have none. Give it for all, or `ignore` it."
        )
    return np.nan_to_num(np.array(areas, float), nan=1)


def _in_fishery(options: Json, name: str) -> Json:
    return {"vulnerable": vulnerability_of(options, name)} if is_shared(options) else {}


@dataclass
class Pool:
    names: list[str]
    stocks: list[Stock]
    areas: np.ndarray  # each one's last
    groups: list[str]

    @classmethod
    def of(cls, data: dict[str, StockData]) -> "Pool":
        problems, stocks = Problems(), []
        for name, own in data.items():
            with problems.gather(Place(name)):
                if not any(count > 0 for count in own["fish"]["S_obs"]):
                    raise InputError("it has no count above zero. Leave it out of `populations`.")
                stocks.append(stock := stock_of(own))
                if len(stock.years) <= stock.lags[-1]:
                    raise InputError(
                        f"it needs more than {stock.ages[-1]} years. Leave it out of `populations`."
                    )
        problems.raise_any()
        if len({stock.step for stock in stocks}) > 1:
            raise InputError(
                "some populations return only in one line of years, so they cannot be pooled with the rest."
            )
        if sum(len(stock.years) - stock.lags[-1] for stock in stocks) < 2 * FEWEST_BROODS:
            raise InputError(
                f"the series are too short: together they need {2 * FEWEST_BROODS} complete broods."
            )
        return cls(list(data), stocks, last_areas(data), [own.get("group", "") for own in data.values()])

    @property
    def brood_years(self) -> range:
        return range(
            min(s.brood_years[0] for s in self.stocks), max(s.brood_years[-1] for s in self.stocks) + 1
        )

    @property
    def log_sizes(self) -> np.ndarray:
        """Of each one's typical count an area."""
        return np.log([stock.scale for stock in self.stocks] / self.areas)

    @property
    def scale(self) -> float:
        return float(np.exp(self.log_sizes.mean()))

    def owners(self) -> dict[str, np.ndarray]:
        """For each axis that runs through all the populations, the population of each entry."""
        sizes = {
            "year": [len(s.years) for s in self.stocks],
            "brood_year": [s.n_broods for s in self.stocks],
            "open_brood_year": [s.lags[-1] - s.lags[0] for s in self.stocks],
            "mixed_year": [s.mixed.sum() for s in self.stocks],
            "harvest_year": [s.harvest.latent.sum() for s in self.stocks],
            "index": [len(s.indices) for s in self.stocks],
            "loose_index": [len(loose_indices(s)) for s in self.stocks],
        }
        return {axis: np.repeat(np.arange(len(self.stocks)), n) for axis, n in sizes.items()}

    def points(self) -> pd.DataFrame:
        """`own` is each point's number in its population."""
        parts = {
            name: stock.points().rename_axis("own")
            for name, stock in zip(self.names, self.stocks, strict=True)
        }
        return pd.concat(parts, names=["pop"]).reset_index()

    def definition_of(self, definition: Pooled, name: str) -> Definition:
        """One population's part of a model, as a lone stock's report reads it."""
        stock = self.stocks[self.names.index(name)]
        rows = np.array(stock.brood_years) - self.brood_years.start
        priors, own_names = for_population(definition["priors"], name), {*default_priors(stock), "capacity"}
        own: Definition = {
            **definition["populations"][name],
            "recruitment": definition["recruitment"],
            "errors": definition["errors"],
            "priors": {key: x for key, x in priors.items() if key in own_names},
            "covariates": own_covariates(definition, name, rows),
            "pooled_as": name,
            "pooled_from": int(self.brood_years.start),
        }
        return own
