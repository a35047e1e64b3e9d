"""What a fit assumes where a table has no data."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables.stock.fish_columns import populations

HARVEST = ["catch", "F_rate"]
ORIGIN = ["n_W_obs", "n_H_obs", "fit_p_HOS", "p_HOS"]


class Assumed(StrEnum):
    """Code tests for a member. Its value is the brief form, for a table or the console."""

    NO_HARVEST = "no harvest"
    SOME_HARVEST_INTERPOLATED = "interpolated harvest in over a quarter of years"
    MOST_HARVEST_INTERPOLATED = "interpolated harvest in most years"
    SOME_HARVEST_ESTIMATED = "the harvest rates of nearby years in over a quarter of years"
    MOST_HARVEST_ESTIMATED = "the harvest rates of nearby years in most years"
    NO_HATCHERY = "no hatchery fish"
    EXACT_COUNTS = "no error in the spawner counts"
    NO_BROOD_FAILURE = "no brood failure where recruits are 0"


class Statement(NamedTuple):
    meaning: str
    for_analyst: str = ""


ADVICE = {
    Assumed.NO_HARVEST: Statement(
        "No harvest was read from the table{where}, so no harvest is assumed. If the stock was fished, that"
        " understates its productivity.",
        "In that case give `catch` or `F_rate`. If it was not, write 0.",
    ),
    Assumed.NO_HATCHERY: Statement(
        "No origins were read from the table{where}, so no hatchery fish are assumed. If some spawned, that"
        " overstates productivity.",
        "In that case give `n_W_obs` and `n_H_obs`. If none did, set `fit_p_HOS` to 0.",
    ),
}


def assumed(
    fish: pd.DataFrame, harvest: Literal["interpolated", "estimated", "from_runs"] = "interpolated"
) -> list[Assumed]:
    """For one population's tidy table. A zero is data; a column of blanks is not.

    `harvest` is how the model takes a year that has none: between its neighbours, with a prior that is
    centred on them, or from an observed run, which assumes nothing.
    """
    found = []
    if harvest != "from_runs" and not _given(fish, ["recruits"]).any():  # recruits already hold the catch
        blank, estimated = 1 - _given(_run_years(fish), HARVEST).mean(), harvest == "estimated"
        if blank == 1:
            found.append(Assumed.NO_HARVEST)
        elif blank > 0.5:
            found.append(Assumed.MOST_HARVEST_ESTIMATED if estimated else Assumed.MOST_HARVEST_INTERPOLATED)
        elif blank > 0.25:
            found.append(Assumed.SOME_HARVEST_ESTIMATED if estimated else Assumed.SOME_HARVEST_INTERPOLATED)
    return found if _given(fish, ORIGIN).any() else [*found, Assumed.NO_HATCHERY]


def statements(by_population: Mapping[str, Sequence[Assumed]]) -> dict[Statement, str]:
    """Each assumption in full and in brief. Populations are named where they differ."""
    return {_statement(what, where): what + where for what, where in _places(by_population).items()}


def _statement(what: Assumed, where: str) -> Statement:
    if what not in ADVICE:
        return Statement(f"The fit assumes {what}{where}.")
    return Statement(ADVICE[what].meaning.format(where=where), ADVICE[what].for_analyst)


def of_table(fish: pd.DataFrame) -> dict[Statement, str]:
    """The `statements` for all the populations of a table whose recruits, if it has any, are not used."""
    rows = populations(fish.drop(columns="recruits", errors="ignore"))
    return statements({name: assumed(own) for name, own in rows.items()})


def advice(data: Data) -> list[Note]:
    """Notes on the data that a study's fish table lacks, if it has such a table."""
    if "S_obs" not in data.get("fish", ()) or "recruits" in data["fish"]:  # pairs take no such data
        return []
    places = _places({name: assumed(rows) for name, rows in populations(data["fish"]).items()})
    return [Note(what, " ".join(_statement(what, where))) for what, where in places.items() if what in ADVICE]


def _places(by_population: Mapping[str, Sequence[Assumed]]) -> dict[Assumed, str]:
    names: dict[Assumed, list[str]] = {}
    for name, found in by_population.items():
        for what in found:
            names.setdefault(what, []).append(name)
    return {
        what: "" if len(some) == len(by_population) else f" (in {listing(some, 4)})"
        for what, some in names.items()
    }


def _given(fish: pd.DataFrame, columns: list[str]) -> pd.Series:
    return fish.reindex(columns=columns).notna().any(axis=1)


def _run_years(fish: pd.DataFrame) -> pd.DataFrame:
    """The rows from the first count on, less the off years of a stock that runs in one line."""
    counted = fish["year"][fish["S_obs"] > 0].to_numpy(int)
    if len(counted) < 2:
        return fish
    since = fish["year"] - counted[0]
    rows = fish[(since >= 0) & (since % np.gcd.reduce(np.diff(counted)) == 0)]
    return rows if _given(rows, HARVEST).any() else fish
