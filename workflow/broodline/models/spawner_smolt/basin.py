"""The fish and fecundity tables as arrays. A row is a population and a year."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.draws import Data, Draws
from broodline.errors import InputError, Problem, Problems
from broodline.models.conventions import (
    ages_seen,
    catch_as_rate,
    filled,
    fractions_as_samples,
    mixed_years,
    removals,
)
from broodline.models.spawner_smolt.definition import BasinData
from broodline.models.spawner_smolt.links import with_moved, with_upstream
from broodline.notes import Note
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import OPTIONAL, age_column, ages_in, populations

Index = NDArray[np.int64]
STAGES = {"abundance": ("S_obs", "tau_S_obs"), "smolts": ("M_obs", "tau_M_obs")}
FEWEST_SMOLT_COUNTS = 3
# With no fecundity table, eggs are only a unit. There are so many that this share of them usually become
# smolts, which makes the logit of that survival its log, and so many females that their mean is fixed.
NOMINAL_SURVIVAL, NOMINAL_FEMALES = 0.001, 10_000


@dataclass
class Basin:
    rows: pd.DataFrame  # the fish table with every optional column, and its gaps settled
    ages: Index
    smolt_age: int
    fecundity: Draws  # (age, 3): females, their mean eggs, and the sum of squares about it
    notes: list[Note]
    upstream: dict[str, list[str]] = field(default_factory=dict)  # others that a population's trap counts
    has_fecundity: bool = True  # if not, `fecundity` is nominal

    @cached_property
    def pops(self) -> list[str]:
        return list(self.rows["pop"].unique())

    @cached_property
    def pop(self) -> Index:
        return pd.factorize(self.rows["pop"])[0]

    @cached_property
    def years(self) -> range:
        return range(self.rows["year"].min(), self.rows["year"].max() + 1)

    @cached_property
    def year(self) -> Index:
        return self.rows["year"].to_numpy() - self.years[0]

    @cached_property
    def rows_before(self) -> Index:
        """Earlier rows of the same population."""
        return self.rows.groupby("pop").cumcount().to_numpy()

    @cached_property
    def rows_after(self) -> Index:
        return self.rows.groupby("pop").cumcount(ascending=False).to_numpy()

    @property
    def sea_years(self) -> Index:
        return self.ages - self.smolt_age

    @property
    def brood_years(self) -> range:
        """Those whose smolts leave in the years of the data."""
        return range(self.years.start - self.smolt_age, self.years.stop - self.smolt_age)

    @cached_property
    def aged(self) -> Draws:
        return self.rows[[age_column(age) for age in self.ages]].fillna(0).to_numpy()

    @cached_property
    def counts(self) -> Draws:
        """By state: every row's spawners, then every row's smolts."""
        return np.concatenate([self.rows[count] for count, _ in STAGES.values()])

    @cached_property
    def known_sd(self) -> Draws:
        return np.concatenate([self.rows[sd] for _, sd in STAGES.values()])

    @cached_property
    def log_counts(self) -> Draws:
        """A zero is below detection, and stands here as the smallest count of its stage."""
        stages = self.counts.reshape(2, -1)
        return np.log(np.where(stages == 0, [[stage[stage > 0].min()] for stage in stages], stages)).ravel()

    @property
    def mean_eggs(self) -> float:
        return float(np.average(self.fecundity[:, 1], weights=self.fecundity[:, 0]))

    @cached_property
    def cohorts(self) -> Index:
        """Rows from whose smolts some adults have returned."""
        return np.flatnonzero(self.rows_after >= self.sea_years[0])

    @cached_property
    def at_sea(self) -> tuple[Index, Index]:
        """The row and the age index of each part of those cohorts that has yet to return."""
        cohort, age = np.nonzero(self.sea_years > self.rows_after[self.cohorts, None])
        return self.cohorts[cohort], age

    @cached_property
    def pools(self) -> dict[int, list[int]]:
        """For each row whose trap also counts populations upstream, all the rows that it counts."""
        row_of = {key: i for i, key in enumerate(zip(self.rows["pop"], self.rows["year"], strict=True))}
        return {
            i: [i, *(row_of[name, year] for name in self.upstream[pop])]
            for (pop, year), i in row_of.items()
            if pop in self.upstream and all((name, year) in row_of for name in self.upstream[pop])
        }

    def at_traps(self, by_row: Draws) -> Draws:
        """Sums over the rows (the last axis) that each row's trap counts."""
        summed = by_row.copy()
        for row, members in self.pools.items():
            summed[..., row] = by_row[..., members].sum(axis=-1)
        return summed

    def smolts_per_spawner(self) -> Draws:
        """By row, from the counts alone; NaN where one is missing."""
        parents = (self.rows["S_obs"] + self.rows["added"]).groupby(self.pop).shift(self.smolt_age)
        return self.rows["M_obs"].to_numpy() / self.at_traps(parents.where(parents > 0).to_numpy())

    def usual_smolts_per_spawner(self) -> float:
        """From each brood's own counts or, if no brood has both, from the usual count of each."""
        ratios = self.smolts_per_spawner()
        if (ratios > 0).any():
            return float(np.median(ratios[ratios > 0]))
        spawners, smolts = (np.median(counts[counts > 0]) for counts in self.counts.reshape(2, -1))
        return float(smolts / spawners)

    def impossible_pairs(self) -> tuple[int, int]:
        """How many smolt counts exceed their counted parents' eggs, and out of how many."""
        ratios = self.smolts_per_spawner()
        return int((ratios > self.mean_eggs / 2).sum()), int(np.isfinite(ratios).sum())

    def points(self) -> pd.DataFrame:
        """Observations for cross-validation. `place` is a state for a count, and a row for an age sample."""
        n = len(self.rows)
        counted = np.flatnonzero(np.isfinite(self.counts))
        sampled = np.flatnonzero((self.aged.sum(axis=1) > 0) & (len(self.ages) > 1))
        places = np.concatenate([counted, sampled])
        kinds = [*np.array(list(STAGES))[counted // n], *["age"] * len(sampled)]
        return (
            self.rows.loc[places % n, ["pop", "year"]].reset_index(drop=True).assign(kind=kinds, place=places)
        )


def basin_definition(data: Data, options: Json) -> BasinData:
    definition: BasinData = {
        "fish": data["fish"].to_dict("list"),
        "fecundity": _eggs_by_age(data["fecundity"]) if "fecundity" in data else None,
        "smolt_age": options.get("smolt_age", 1),
        "ages": options.get("ages"),
        "upstream": options.get("upstream", {}),
        "moved": data["moved"].to_dict("list") if "moved" in data else None,
    }
    if "catch_as" in options:
        definition["catch_as"] = options["catch_as"]
    return definition


def _eggs_by_age(females: pd.DataFrame) -> list[list[float]]:
    eggs = females.dropna(subset=["age_E", "E_obs"]).groupby("age_E")["E_obs"]
    return [[age, len(x), x.mean(), ((x - x.mean()) ** 2).sum()] for age, x in eggs]


def basin_of(definition: BasinData) -> Basin:
    notes: list[Note] = []
    fish, females = pd.DataFrame(definition["fish"]), definition["fecundity"]
    ages = ages_seen(fish, ages_in(fish.columns), definition["ages"], notes)
    numeric = ["S_obs", *map(age_column, ages), *(column.name for column in OPTIONAL), "p_HOS"]
    rows = pd.concat(
        _settled(name or "all", own, numeric, definition.get("catch_as"), notes)
        for name, own in populations(fish).items()
    )
    measured = {int(age): values for age, *values in females or [] if age in ages}
    _check(rows, ages, definition["smolt_age"], females is not None and not measured)
    fecundity = _measured_fecundity(measured, ages, notes) if measured else np.empty((0, 3))
    upstream = definition.get("upstream", {})
    rows = with_moved(with_upstream(rows, upstream, notes), definition.get("moved"), notes)
    basin = Basin(rows, np.array(ages), definition["smolt_age"], fecundity, notes, upstream)
    if not measured:
        basin = replace(basin, fecundity=_nominal_fecundity(basin), has_fecundity=False)
    if (basin.counts == 0).any():
        notes.append(
            Note(
                "counts of zero",
                "Counts of zero are treated as below detection: under the smallest count of that life stage.",
            )
        )
    return basin


def _measured_fecundity(measured: dict[int, list[float]], ages: list[int], notes: list[Note]) -> Draws:
    typical = np.mean([mean for _, mean, _ in measured.values()])
    notes += [
        Note("no fecundity", f"No fecundity was measured at age {age}, so its prior stands.")
        for age in ages
        if age not in measured
    ]
    return np.array([measured.get(age, [0, typical, 0]) for age in ages], dtype=float)


def _nominal_fecundity(basin: Basin) -> Draws:
    eggs = 2 * basin.usual_smolts_per_spawner() / NOMINAL_SURVIVAL
    return np.tile([NOMINAL_FEMALES, eggs, NOMINAL_FEMALES * (eggs / 10) ** 2], (len(basin.ages), 1))


def _settled(
    name: str, fish: pd.DataFrame, numeric: list[str], catch_as: str | None, notes: list[Note]
) -> pd.DataFrame:
    """One population, from its first count on."""
    rows = fish.reindex(columns=numeric).astype(float).assign(pop=name, year=fish["year"])
    if not (rows["S_obs"] > 0).any():
        raise InputError(f"{name} has no count of spawners above zero. Remove that population.")
    rows = rows[rows[["S_obs", "M_obs"]].notna().any(axis=1).cummax()]
    own: list[Note] = []
    rows = catch_as_rate(fractions_as_samples(rows, own), catch_as, own)
    rate, catch, broodstock = removals(rows, own)
    rows = rows.assign(F_rate=rate, broodstock=broodstock, caught=catch * (1 - rate))
    rows = rows.assign(take=rows["broodstock"] + rows["caught"], mixed=mixed_years(rows, own))
    rows = rows.assign(A=filled(rows, "A", 1, own)).fillna({"n_W_obs": 0, "n_H_obs": 0})
    notes += [note.naming(name) for note in own]
    return rows


def _check(rows: pd.DataFrame, ages: list[int], smolt_age: int, no_female_fits: bool) -> None:
    problems = Problems()
    if smolt_age >= ages[0]:
        problems.append(
            Problem(f"smolt_age is {smolt_age}, but adults return at age {ages[0]}. It must be younger.")
        )
    if rows.groupby("pop").size().max() < ages[-1] + 2:
        problems.append(
            Problem(f"the series are too short: one population at least needs {ages[-1] + 2} years.")
        )
    if (rows["M_obs"] > 0).sum() < FEWEST_SMOLT_COUNTS:
        problems.append(
            Problem(
                f"it needs {FEWEST_SMOLT_COUNTS} smolt counts (M_obs) to tell freshwater from marine"
                " survival. Without them use the spawner_recruit family."
            )
        )
    if no_female_fits:
        problems.append(Problem("the fecundity table has no female of an age at which adults return."))
    problems.raise_any()
