"""One population's fish table as the arrays that the model uses."""

import copy
import json
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import cast

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.dynamics.life_history import LifeHistory
from broodline.errors import InputError
from broodline.models.conventions import (
    ages_seen,
    catch_as_rate,
    detection_limits,
    filled,
    fractions_as_samples,
    mixed_years,
    removals,
    without_traces,
)
from broodline.models.spawner_recruit.definition import StockData
from broodline.models.spawner_recruit.inputs.fishery import COLUMNS as SHARED
from broodline.models.spawner_recruit.inputs.fishery import Fishery
from broodline.models.spawner_recruit.inputs.harvest import Harvest, harvest_of, with_guesses, without_sums
from broodline.models.spawner_recruit.inputs.indices import USUAL_SD, Index, indices_of
from broodline.models.spawner_recruit.options import saved_with
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing, year_list
from broodline.tables.stock.fish_columns import REPEATS, age_column, ages_in, index_columns

USED = ("year", "S_obs", "n_W_obs", "n_H_obs", "fit_p_HOS", "F_rate", "catch", "B_take_obs", "A", "tau_S_obs")
CONVERTED = ("run", "p_HOS", "cv_catch", "cv_run", REPEATS, *SHARED.values())
OPTIONS = (*saved_with("stock"), "pooled_ages", "vulnerable")
# Zeros in a row get this error. With that of the other counts, a fit takes a collapse for bad counting.
ZEROS_SD = 0.2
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
    notes: list[Note] = field(default_factory=list)
    harvest: Harvest = field(default_factory=Harvest)  # where it is latent, the two above are first guesses
    indices: dict[str, Index] = field(default_factory=dict)
    life: LifeHistory = field(default_factory=LifeHistory)
    repeats_aged: Draws = field(default_factory=lambda: np.zeros(0))
    ages_of_run: bool = False  # or else of the spawners
    fishery: Fishery | None = None  # where it shares one with other populations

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

    def readings(self) -> tuple[Draws, Draws]:
        """Each index and then the count (series, year), as logs of spawners, and their rough precisions."""
        logs = [np.log(index.values) - index.rough_log_q for index in self.indices.values()]
        logs.append(np.log(np.where(self.count > 0, self.count, np.nan)))
        sd = np.array([*(index.known_sd for index in self.indices.values()), self.known_sd])
        return np.nan_to_num(logs), np.isfinite(logs) * np.where(sd > 0, sd, USUAL_SD) ** -2

    def observed_spawners(self) -> Draws:
        """The count, or what the indices imply where there is none."""
        logs, weights = self.readings()
        with np.errstate(invalid="ignore"):
            implied = np.exp((logs * weights).sum(axis=0) / weights.sum(axis=0))
        return np.where(self.count > 0, self.count, implied)

    def run(self, spawners: Draws, p_hos: Draws | float, rows: int | slice = slice(None)) -> Draws:
        """Natural-origin returns before harvest and broodstock."""
        wild = spawners * (1 - p_hos)
        return (wild + self.broodstock[rows]) / (1 - self.harvest_rate[rows]) + self.catch[rows]

    def observed_run(self) -> Draws:
        """The run that each count implies; NaN where there is no count or no needed origin sample.

        A count of zero stands as half the detection limit.
        """
        sampled = self.n_wild + self.n_hatchery
        p_hos = np.where(self.mixed, self.n_hatchery / np.where(sampled > 0, sampled, np.nan), 0)
        spawners = self.observed_spawners()
        spawners = np.where(np.isnan(spawners) & (self.count == 0), self.detection_limit / 2, spawners)
        if not self.life.by_class:
            return self.run(spawners, p_hos)
        life, counted = self.life, spawners * (1 - p_hos) + self.broodstock
        aged = np.column_stack([self.aged + 1e-3 * (self.aged.mean(axis=0) + 1e-9), self.repeats_aged]).T
        aged[-1] += 1e-3 * aged[-1].mean()
        whole = replace(
            life, selectivity=(*life.selectivity, life.repeat_selectivity), spawning=(*life.spawning, 1)
        )
        escaped = whole.escaping(aged, self.harvest_rate) if self.ages_of_run else aged
        escaped = escaped * counted / whole.spawners(escaped)
        return whole.before_harvest(escaped, self.harvest_rate).sum(axis=0) + self.catch

    def points(self) -> pd.DataFrame:
        """The observations that LOO leaves out one at a time: counts, age samples, indices, then repeats."""
        sampled = self.aged.sum(axis=1)
        kinds = [
            ("abundance", "", np.isfinite(self.count)),
            ("age", "", (sampled > 0) & (len(self.ages) > 1)),
            *(("index", name, np.isfinite(index.values)) for name, index in self.indices.items()),
            *([("repeats", "", sampled + self.repeats_aged > 0)] if self.life.has_repeats else []),
        ]
        points = [
            (kind, self.years[row], row, name) for kind, name, seen in kinds for row in np.flatnonzero(seen)
        ]
        return pd.DataFrame(points, columns=["kind", "year", "row", "series"])


def stock_definition(fish: pd.DataFrame, options: Json) -> StockData:
    """The part of a model's definition that `stock_of` reads."""
    wanted = (*USED, *CONVERTED, *_index_columns(options))
    columns = [name for name in fish if name in wanted or ages_in([name])]
    kept = {key: options[key] for key in OPTIONS if key in options}
    return cast(StockData, {"fish": {name: fish[name].tolist() for name in columns}, **kept})


def _index_columns(options: Json) -> list[str]:
    return [column for name in options.get("indices", {}) for column in index_columns(name)]


def stock_of(definition: StockData) -> Stock:
    """Checking, covariates and candidates each ask for the same stock, so it is worked out once."""
    read = {key: value for key, value in definition.items() if key in ("fish", *OPTIONS)}
    return copy.deepcopy(_stock_of(json.dumps(read, default=lambda number: number.tolist())))


@lru_cache(maxsize=512)
def _stock_of(text: str) -> Stock:
    definition = json.loads(text)
    notes: list[Note] = []
    fish = pd.DataFrame(definition["fish"])
    table_ages = ages_in(fish.columns)
    has_repeats = REPEATS in fish and ("pooled_ages" in definition or bool((fish[REPEATS] > 0).any()))
    if not (ages := definition.get("pooled_ages")):
        fish, ages = without_traces(
            fish, ages_seen(fish, table_ages, definition.get("ages"), notes), notes, has_repeats
        )
    fish, step = _one_line(fish, ages, notes)
    columns = [*USED, *CONVERTED, *_index_columns(definition), *map(age_column, ages)]
    fish, blank = with_guesses(without_sums(fish.reindex(columns=columns).astype(float), notes), notes)
    fish = catch_as_rate(fractions_as_samples(fish, notes), definition.get("catch_as"), notes)
    count = fish["S_obs"].to_numpy()
    limit = definition.get("detection_limit", detection_limits(fish["S_obs"]).iloc[-1])
    if (count == 0).any():
        notes.append(
            Note(
                "counts of zero",
                f"The count of zero in {year_list(fish['year'][count == 0])} is treated as below detection:"
                f" fewer than {float(f'{limit:.2g}'):,g} fish. Forecasts take it as half of that. Set"
                " `detection_limit` to change it, or leave the cell blank if there was no survey.",
            )
        )
    harvest_rate, catch, broodstock = removals(fish, notes)
    area = filled(fish, "A", 1, notes)
    stock = Stock(
        years=fish["year"].to_numpy(int),
        step=step,
        table_ages=table_ages or ages,
        ages=np.array(ages),
        count=count,
        detection_limit=float(limit),
        known_sd=fish["tau_S_obs"].fillna(ZEROS_SD * _in_a_run(fish["S_obs"] == 0)).to_numpy(),
        aged=fish[[age_column(age) for age in ages]].fillna(0).to_numpy(),
        harvest_rate=harvest_rate,
        catch=catch,
        broodstock=broodstock,
        area=area / area[-1],
        mixed=mixed_years(fish, notes),
        n_wild=fish["n_W_obs"].fillna(0).to_numpy(),
        n_hatchery=fish["n_H_obs"].fillna(0).to_numpy(),
        notes=notes,
        indices=indices_of(fish, definition.get("indices", {}), notes),
        life=_life_history(definition, ages, has_repeats, notes),
        repeats_aged=fish[REPEATS].fillna(0).to_numpy(),
        ages_of_run=definition.get("ages_of") == "run",
    )
    if "vulnerable" in definition:
        stock.fishery = Fishery.of(fish, definition["vulnerable"])
        stock.harvest = stock.fishery.own_harvest
        return stock
    spawners = pd.Series(stock.observed_spawners()).interpolate(limit_direction="both")
    escaped = spawners * (1 - stock.n_hatchery / (stock.n_hatchery + stock.n_wild + 1)) + broodstock
    rates = 1 - escaped / (escaped / (1 - harvest_rate) + catch)
    stock.harvest = harvest_of(fish.assign(catch=catch), blank, rates.to_numpy(), stock.life.by_class, notes)
    return stock


def _in_a_run(flags: pd.Series) -> pd.Series:
    return flags & (flags.shift(1, fill_value=False) | flags.shift(-1, fill_value=False))


def _life_history(stated: Json, ages: list[int], has_repeats: bool, notes: list[Note]) -> LifeHistory:
    given, idle = stated.get("selectivity", {}), stated.get("non_spawning_ages", [])
    for key, named in (("selectivity", set(given) - {"repeat"}), ("non_spawning_ages", map(str, idle))):
        if absent := sorted(set(named) - set(map(str, ages))):
            raise InputError(f"`{key}` names age {listing(absent)}, but the ages fitted are {listing(ages)}.")
    if set(idle) == set(ages):
        raise InputError("`non_spawning_ages` leaves no age to spawn.")
    life = LifeHistory(
        tuple(float(given.get(str(age), 1)) for age in ages),
        tuple(float(age not in idle) for age in ages),
        has_repeats,
        given.get("repeat", 1.0),
        stated.get("hatchery_success", 1.0),
    )
    if max(life.selectivity) < 1:
        raise InputError("`selectivity` is relative to the age that is taken most, so one age must have 1.")
    if min(given.values(), default=1) < 1 and "ages_of" not in stated:
        notes.append(
            Note(
                "ages of the escapement",
                "Harvest is selective, and the ages were taken to be those of the fish that escaped it. If"
                " they are of the whole run, as in a brood table, add `ages_of: run`.",
            )
        )
    return life


def check_length(stock: Stock) -> None:
    needed = (stock.lags[-1] + FEWEST_BROODS) * stock.step
    counts = int((stock.observed_spawners() > 0).sum()) if (stock.count > 0).any() else 0
    if len(stock.years) * stock.step < needed:
        raise InputError(
            f"the series is too short: it has {len(stock.years) * stock.step} years, and fish that return at "
            f"age {stock.ages[-1]} need {needed}, to give {FEWEST_BROODS} complete broods."
        )
    if counts < FEWEST_COUNTS:
        raise InputError(
            f"the series is too short: it has {counts} counts above zero, and needs {FEWEST_COUNTS}."
        )


def _one_line(fish: pd.DataFrame, ages: list[int], notes: list[Note]) -> tuple[pd.DataFrame, int]:
    """Keep only the years that have a run, where a single age class returns in one line of years."""
    lines = set(fish["year"][fish["S_obs"] > 0] % ages[0])
    if len(ages) > 1 or ages[0] == 1 or len(lines) != 1:
        return fish, 1
    if fish["year"].mod(ages[0]).nunique() > 1:
        notes.append(
            Note(
                "one line",
                f"Fish were counted only once every {ages[0]} years, so only that line is modelled.",
            )
        )
    return fish[fish["year"] % ages[0] == lines.pop()].reset_index(drop=True), ages[0]
