"""One fishery on several populations, whose catch is known only as their sum."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.standing import stated
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.models.spawner_recruit.inputs.harvest import NEARLY_EXACT, Harvest, harvest_of
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing, year_list
from broodline.tables.columns import Table
from broodline.tables.stock.fish_columns import GROUP, populations, values_of

COLUMNS = {"catch": "shared_catch", "cv_catch": "cv_shared_catch"}  # as read, and in the tidy table
STEPS = 40  # of the search for a rough harvest rate


@dataclass
class Fishery:
    """What one population has of the fishery."""

    vulnerability: float
    catch: Draws  # of all the populations, by year
    harvest: Harvest  # of a fully vulnerable one

    @classmethod
    def of(cls, fish: pd.DataFrame, vulnerability: float) -> "Fishery":
        catch, cv = (fish[name] for name in COLUMNS.values())
        whole = pd.DataFrame({"year": fish["year"], "catch": catch, "cv_catch": cv})
        rates = fish["F_rate"].to_numpy() / vulnerability
        harvest = harvest_of(
            whole.assign(run=np.nan, cv_run=np.nan), catch.isna().to_numpy(), rates, True, []
        )
        return cls(vulnerability, catch.to_numpy(), harvest)

    @property
    def own_harvest(self) -> Harvest:
        """The population's rate is estimated where the fishery's is, but it has no catch of its own."""
        none = np.zeros(len(self.catch))
        return Harvest(self.harvest.latent, none, none, none, self.harvest.rough)


def is_shared(study: Json) -> bool:
    return study.get("fishery") == "shared"


def fished_together(study: Json) -> bool:
    return is_shared(study) or bool(study.get("tradeoff"))


def own_scenarios(study: Json) -> dict[str, Json]:
    """Those for one population's report. A rule on the summed run belongs to the overview."""
    stated = study.get("scenarios", {})
    return {
        name: keys for name, keys in stated.items() if not ("harvest_rule" in keys and fished_together(study))
    }


def vulnerability_of(study: Json, name: str) -> float:
    return float(stated(study, "vulnerability", name) or 1)


def share_out(table: Table, study: Json) -> None:
    """Give every population the same years, the fishery's catch, and a first guess at its `F_rate`."""
    catch = _one_catch(table)
    counted = table.frame[table.frame["S_obs"] > 0]
    if absent := sorted(set(table.frame["pop"]) - set(counted["pop"])):
        raise InputError(
            table.place.problem_that(
                f"has no count above zero for {listing(absent)}, so its part of the shared catch cannot be"
                " estimated. If the catch holds none of its fish, list the others under `populations`."
            )
        )
    years = pd.RangeIndex(counted["year"].min(), table.frame["year"].max() + 1, name="year")
    if early := sorted(set(table.frame["year"]) - set(years)):
        table.notes.append(
            Note(
                "years before any count",
                f"{table.name}: no population has a count in {year_list(early)}, which were dropped.",
                table.place.file,
            )
        )
    parts = {
        name: rows.drop(columns=["pop", *COLUMNS], errors="ignore").set_index("year").reindex(years)
        for name, rows in populations(table.frame).items()
    }
    catch, shares = catch.reindex(years), {name: vulnerability_of(study, name) for name in parts}
    if max(shares.values()) < 1:
        raise InputError(
            "`vulnerability` is relative to the population that is taken most, so one must have 1."
        )
    _note_gaps(table, catch)
    rates = _rough_rates(pd.DataFrame({name: rows["S_obs"] for name, rows in parts.items()}), catch, shares)
    whole = {
        name: rows.join(catch.rename(columns=COLUMNS)).assign(F_rate=shares[name] * rates)
        for name, rows in parts.items()
    }
    table.frame = pd.concat(whole, names=["pop"]).reset_index()
    if GROUP in table.frame:
        table.frame[GROUP] = table.frame.groupby("pop")[GROUP].transform("first")
    if study.get("populations"):
        table.cautions.append(
            Note(
                "whose the shared catch is",
                f"The shared catch is taken to be that of the {len(parts)} populations under `populations`."
                " If it also holds fish of any other, their harvest rate and productivity come out too high.",
                key="populations",
            )
        )


def _one_catch(table: Table) -> pd.DataFrame:
    """By year. It may be repeated in each population's rows, or given in only one of them."""
    frame = table.frame
    if others := [name for name in ("F_rate", "run") if values_of(frame, name).notna().any()]:
        raise InputError(
            table.place.problem_that(
                f"gives {listing(others)} by population, which `fishery: shared` would estimate. List that"
                " column under `ignore`, or use `tradeoff: true` in place of a shared fishery.",
                columns=table.headers(*others),
            )
        )
    if not (values_of(frame, "catch") > 0).any():
        raise InputError(
            table.place.problem_that("has no catch, which `fishery: shared` needs. Map it under `columns`.")
        )
    by_year = frame.reindex(columns=["year", *COLUMNS]).groupby("year")
    for name, differs in (by_year.max() > 1.001 * by_year.min()).items():
        if differs.any():
            raise InputError(
                table.place.problem(
                    f"{name} differs among the populations in {year_list(differs.index[differs])}. With"
                    " `fishery: shared` each year has one catch, which is their sum. If each has its own, use"
                    " `tradeoff: true` in its place.",
                    columns=table.headers(str(name)),
                )
            )
    data = frame.drop(columns=["pop", "year", *COLUMNS], errors="ignore").notna().any(axis=1)
    holders = list(frame["pop"][frame["catch"].notna()].unique())
    if len(holders) == 1 and not data[frame["pop"] == holders[0]].any():
        table.notes.append(
            Note(
                "rows of the fishery",
                f'{table.name}: the rows of "{holders[0]}" were taken to be those of the fishery.',
                table.place.file,
            )
        )
        table.frame = frame[frame["pop"] != holders[0]]
    return by_year.max()


def _note_gaps(table: Table, catch: pd.DataFrame) -> None:
    blank, no_cv = catch["catch"].isna(), (catch["catch"] > 0) & catch["cv_catch"].isna()
    if blank.any():
        table.notes.append(
            Note(
                "blank shared catch",
                f"The shared catch is blank in {year_list(catch.index[blank])}, so the harvest rate there was"
                " estimated, from a prior centred on the nearest years. Write 0 where there was none.",
            )
        )
    if no_cv.any():
        given = "the median one" if catch["cv_catch"].notna().any() else f"one of {NEARLY_EXACT}"
        table.notes.append(
            Note(
                "no CV of the shared catch",
                f"The shared catch has no CV in {year_list(catch.index[no_cv])}, and was given {given}.",
            )
        )


def _rough_rates(counts: pd.DataFrame, catch: pd.DataFrame, shares: dict[str, float]) -> pd.Series:
    """The rate that would take the catch, if each population that has no count fared as the others did."""
    logs, year = np.log(counts.where(counts > 0)), pd.Series(0.0, counts.index)
    for _ in range(STEPS):
        usual = logs.sub(year, axis=0).mean()
        year = (logs - usual).mean(axis=1).interpolate(limit_direction="both")
    escaped = counts.fillna(
        pd.DataFrame(np.exp(np.add.outer(year.to_numpy(), usual.to_numpy())), counts.index, counts.columns)
    )
    rate = np.zeros(len(counts))
    for step in range(1, STEPS + 1):
        own = np.outer(rate + 0.5**step, list(shares.values()))
        rate += 0.5**step * ((escaped * own / (1 - own)).sum(axis=1) <= catch["catch"]).to_numpy()
    found = pd.Series(np.minimum(rate, 0.99) * (catch["catch"] > 0), counts.index)
    return found.where(catch["catch"].notna()).interpolate(limit_direction="both")
