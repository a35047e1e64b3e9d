"""One population's fish table as the arrays that the model uses."""

import copy
import json
from dataclasses import dataclass, field
from functools import lru_cache
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.errors import Problems
from broodline.models.conventions import (
    ages_seen,
    catch_as_rate,
    filled,
    fractions_as_samples,
    from_run,
    mixed_years,
    removals,
    without_traces,
)
from broodline.models.spawner_recruit.definition import StockData
from broodline.project.files import Json
from broodline.project.text import number, year_list
from broodline.tables.fish import age_column, ages_in

USED = ("year", "S_obs", "n_W_obs", "n_H_obs", "fit_p_HOS", "F_rate", "catch", "B_take_obs", "A", "tau_S_obs")
CONVERTED = ("run", "p_HOS")
OPTIONS = ("ages", "detection_limit", "catch_as")
FEWEST_COUNTS = 6
FEWEST_BROODS = 4  # complete ones


@dataclass
class Stock:
    years: NDArray[np.int64]
    step: int  # years from row to row: 2 for one line of pink salmon
    table_ages: list[int]
    ages: NDArray[np.int64]  # those ever seen
    count: Draws  # NaN where there is none; 0 is below detection
    detection_limit: float
    known_sd: Draws  # 0 where unknown
    aged: Draws
    harvest_rate: Draws
    catch: Draws
    broodstock: Draws
    area: Draws  # relative to the last year's
    mixed: NDArray[np.bool_]  # years with hatchery-origin spawners
    n_wild: Draws
    n_hatchery: Draws
    notes: list[str] = field(default_factory=list)

    @property
    def lags(self) -> NDArray[np.int64]:
        """Rows from a brood to its return at each age."""
        return self.ages // self.step

    @property
    def n_broods(self) -> int:
        return len(self.years) - int(self.lags[0])

    @property
    def brood_years(self) -> range:
        return range(self.years[0], self.years[0] + self.n_broods * self.step, self.step)

    @property
    def scale(self) -> float:
        """A typical count: the unit of abundance in Stan, and the centre of the default priors."""
        return float(np.exp(np.log(self.count[self.count > 0]).mean()))

    @property
    def log_count(self) -> Draws:
        """The log of each count, or of the detection limit for a zero."""
        return np.log(np.where(self.count == 0, self.detection_limit, self.count))

    def run(self, spawners: Draws, p_hos: Draws | float, rows: int | slice = slice(None)) -> Draws:
        """Natural-origin returns before harvest and broodstock."""
        wild = spawners * (1 - p_hos)
        return (wild + self.broodstock[rows]) / (1 - self.harvest_rate[rows]) + self.catch[rows]

    def observed_run(self) -> Draws:
        """The run that each count implies; NaN where there is no count or no needed origin sample."""
        sampled = self.n_wild + self.n_hatchery
        p_hos = np.where(self.mixed, self.n_hatchery / np.where(sampled > 0, sampled, np.nan), 0)
        return self.run(np.where(self.count > 0, self.count, np.nan), p_hos)

    def points(self) -> pd.DataFrame:
        """The observations that LOO leaves out one at a time: counts, then age samples."""
        sampled = (self.aged.sum(axis=1) > 0) & (len(self.ages) > 1)
        rows = {"abundance": np.flatnonzero(np.isfinite(self.count)), "age": np.flatnonzero(sampled)}
        parts = [
            pd.DataFrame({"kind": kind, "year": self.years[row], "row": row}) for kind, row in rows.items()
        ]
        return pd.concat(parts, ignore_index=True)


def stock_definition(fish: pd.DataFrame, options: Json) -> StockData:
    """The part of a model's definition that `stock_of` reads."""
    columns = [name for name in fish if name in (*USED, *CONVERTED) or ages_in([name])]
    kept = {key: options[key] for key in OPTIONS if key in options}
    return cast(StockData, {"fish": {name: fish[name].tolist() for name in columns}, **kept})


def stock_of(definition: StockData) -> Stock:
    """Checking, covariates and candidates each ask for the same stock, so it is worked out once."""
    read = {key: value for key, value in definition.items() if key in ("fish", *OPTIONS)}
    return copy.deepcopy(_stock_of(json.dumps(read, default=lambda number: number.tolist())))


@lru_cache(maxsize=512)
def _stock_of(text: str) -> Stock:
    definition = json.loads(text)
    notes: list[str] = []
    fish = pd.DataFrame(definition["fish"])
    table_ages = ages_in(fish.columns)
    ages = ages_seen(fish, table_ages, definition.get("ages"), notes)
    fish, ages = without_traces(fish, ages, notes)
    fish, step = _one_line(fish, ages, notes)
    fish = fish.reindex(columns=[*USED, *CONVERTED, *map(age_column, ages)]).astype(float)
    fish = fractions_as_samples(from_run(fish, notes), notes)
    fish = catch_as_rate(fish, definition.get("catch_as"), notes)
    count = fish["S_obs"].to_numpy()
    limit = definition.get("detection_limit", fish["S_obs"][count > 0].min())
    if (count == 0).any():
        notes.append(
            f"The count of zero in {year_list(fish['year'][count == 0])} is treated as below detection: "
            f"fewer than {number(limit)} fish. Set `detection_limit` to change that, or leave the cell blank "
            "if there was no survey."
        )
    harvest_rate, catch, broodstock = removals(fish, notes)
    area = filled(fish, "A", 1, notes)
    return Stock(
        years=fish["year"].to_numpy(int),
        step=step,
        table_ages=table_ages or ages,
        ages=np.array(ages),
        count=count,
        detection_limit=float(limit),
        known_sd=fish["tau_S_obs"].fillna(0).to_numpy(),
        aged=fish[[age_column(age) for age in ages]].fillna(0).to_numpy(),
        harvest_rate=harvest_rate,
        catch=catch,
        broodstock=broodstock,
        area=area / area[-1],
        mixed=mixed_years(fish, notes),
        n_wild=fish["n_W_obs"].fillna(0).to_numpy(),
        n_hatchery=fish["n_H_obs"].fillna(0).to_numpy(),
        notes=notes,
    )


def check_length(stock: Stock) -> None:
    problems = Problems()
    needed = (stock.lags[-1] + FEWEST_BROODS) * stock.step
    if len(stock.years) * stock.step < needed:
        problems.append(
            f"the series is too short: it has {len(stock.years) * stock.step} years, and fish that return at "
            f"age {stock.ages[-1]} need {needed}, to give {FEWEST_BROODS} complete broods."
        )
    elif (counts := int((stock.count > 0).sum())) < FEWEST_COUNTS:
        problems.append(
            f"the series is too short: it has {counts} counts above zero, and needs {FEWEST_COUNTS}."
        )
    problems.raise_any()


def _one_line(fish: pd.DataFrame, ages: list[int], notes: list[str]) -> tuple[pd.DataFrame, int]:
    """Keep only the years that have a run, where a single age class returns in one line of years."""
    lines = set(fish["year"][fish["S_obs"] > 0] % ages[0])
    if len(ages) > 1 or ages[0] == 1 or len(lines) != 1:
        return fish, 1
    if fish["year"].mod(ages[0]).nunique() > 1:
        notes.append(f"Fish were counted only once every {ages[0]} years, so only that line is modelled.")
    return fish[fish["year"] % ages[0] == lines.pop()].reset_index(drop=True), ages[0]
