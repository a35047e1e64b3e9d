"""Run reconstruction: each brood's recruits, from spawners, ages, origin, harvest and predation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.draws import Data, Draws
from broodline.errors import InputError
from broodline.models.conventions import filled, removals
from broodline.models.viability.predation import expanded_kill, timing_factors
from broodline.models.viability.surveys import apportion
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing, year_list
from broodline.tables.stock.fish_columns import age_column, ages_in, populations

FEWEST_BROODS = 6
COLUMNS = ["S_obs", "p_HOS", "n_W_obs", "n_H_obs", "F_rate", "catch", "B_take_obs", "predation"]


@dataclass
class Reconstruction:
    table: (
        pd.DataFrame
    )  # pop, year, spawners, predation, harvest_rate, wild_return, recruits, p_HOS, broodstock
    ages: list[int]
    compositions: Draws  # (year, age): those to resample
    notes: list[Note]

    @property
    def broods(self) -> pd.DataFrame:
        """The points to fit."""
        return self.table[(self.table["spawners"] > 0) & (self.table["recruits"] > 0)]


def reconstruct(data: Data, options: Json) -> Reconstruction:
    notes: list[Note] = []
    fish = data["fish"] if "pop" in data["fish"] else data["fish"].assign(pop="all")
    ages, by_year = _compositions(fish, options.get("age_shares"))
    fish = fish.reindex(columns=["pop", "year", *COLUMNS])
    fish = _from_passage(fish, data, options, notes)
    parts = []
    for name, rows in populations(fish).items():
        own: list[Note] = []
        parts.append(_one_population(rows, ages, by_year, own))
        notes += [note.naming(name) for note in own]
    run = Reconstruction(pd.concat(parts, ignore_index=True), ages, by_year.to_numpy(), notes)
    counts = run.broods["pop"].value_counts()
    if short := [name for name in fish["pop"].unique() if counts.get(name, 0) < FEWEST_BROODS]:
        raise InputError(
            f"the series is too short in {listing(short)}: each needs {FEWEST_BROODS} complete broods."
        )
    last = run.table.groupby("pop").tail(ages[-1])
    if len(gaps := last[last["spawners"].isna()]):
        raise InputError(
            f"projections start from the last {ages[-1]} years, but {gaps['pop'].iloc[0]} has no count in "
            f"{gaps['year'].iloc[0]}. Fill it in, or end the table earlier."
        )
    return run


def _compositions(fish: pd.DataFrame, stated: Json | None) -> tuple[list[int], pd.DataFrame]:
    """Age shares in each sampled year, with the populations pooled; or the one set that is stated."""
    if stated:
        counts = pd.DataFrame([{int(age): share for age, share in stated.items()}], index=[0]).sort_index(
            axis=1
        )
    else:
        ages = ages_in(fish.columns)
        counts = fish.groupby("year")[[age_column(age) for age in ages]].sum().set_axis(ages, axis=1)
        counts = counts.loc[counts.sum(axis=1) > 0, counts.sum() > 0]
    if counts.empty:
        raise InputError(
            "it has no age sample. Add columns such as n_age4_obs, or `age_shares` to the study file."
        )
    return list(counts), counts.div(counts.sum(axis=1), axis=0)


def _from_passage(fish: pd.DataFrame, data: Data, options: Json, notes: list[Note]) -> pd.DataFrame:
    """Fill blank spawners from a dam count, and divide a kill at the dam by abundance."""
    if "passage" not in data:
        if needing := [key for key in ("redds", "facilities", "daily") if key in data]:
            raise InputError(f"`{needing[0]}` needs a `passage` table too.")
        return fish
    passage, share = data["passage"], options.get("focal_share", 1)
    if "redds" in data:
        if "count" not in passage:
            raise InputError("`redds` needs a `count` column in the passage table.")
        facilities = data.get("facilities", pd.DataFrame(columns=["pop", "year", "count"]))
        spawners = apportion(
            passage.set_index("year")["count"],
            data["redds"],
            facilities,
            options.get("habitat_length", {}),
            share,
        )
        estimates = spawners.T.stack().reindex(pd.MultiIndex.from_frame(fish[["pop", "year"]]))
        fish["S_obs"] = fish["S_obs"].fillna(pd.Series(estimates.to_numpy(float), fish.index))
        notes.append(
            Note(
                "spawners from a dam count",
                "Blank spawners were apportioned from the dam count. They are then treated as exact.",
            )
        )
    if "predation" in passage:
        if fish["predation"].notna().any():
            raise InputError("predation is in both the fish and the passage table. Keep one.")
        factors = (
            timing_factors(data["daily"], list(passage["year"]), options.get("season", {}))
            if "daily" in data
            else {}
        )
        spawners = fish.groupby("pop")["S_obs"].transform(
            lambda counts: counts.interpolate(limit_direction="both")
        )
        fish["predation"] = (
            fish["year"].map(expanded_kill(passage, factors, share))
            * spawners
            / spawners.groupby(fish["year"]).transform("sum")
        )
    return fish


def _one_population(
    rows: pd.DataFrame, ages: list[int], by_year: pd.DataFrame, notes: list[Note]
) -> pd.DataFrame:
    rate, catch, broodstock = removals(rows, notes)
    sampled = rows["n_H_obs"] / (rows["n_H_obs"] + rows["n_W_obs"])
    p_hos, predation = (
        filled(rows.assign(p_HOS=rows["p_HOS"].fillna(sampled)), "p_HOS", 0, notes),
        filled(rows, "predation", 0, notes),
    )
    wild = rows["S_obs"] * (1 - p_hos)
    fished = (wild + broodstock) / (1 - rate) + catch
    returns = fished + predation
    shares = by_year.reindex(rows["year"]).fillna(by_year.mean())
    recruits = sum((returns * shares[age].to_numpy()).shift(-age) for age in ages)
    table = rows[["pop", "year"]].assign(
        spawners=rows["S_obs"],
        predation=predation,
        harvest_rate=1 - wild / fished,
        wild_return=returns,
        recruits=recruits,
        p_HOS=p_hos,
        broodstock=broodstock,
    )
    lost = ~((table["spawners"] > 0) & (table["recruits"] > 0))
    if (lost := lost[: -ages[-1]]).any():
        years = np.array(rows["year"])[: len(lost)][lost]
        notes.append(
            Note(
                "broods left out",
                f"The broods of {year_list(years)} are left out, for a missing or zero count. Zeros left out"
                " understate risk.",
            )
        )
    return table
