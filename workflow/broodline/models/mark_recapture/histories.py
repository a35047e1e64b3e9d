"""The tables of a mark-recapture study, as a history for each fish."""

import numpy as np
import pandas as pd

from broodline.draws import Data
from broodline.errors import InputError
from broodline.models.family import TableSource
from broodline.models.mark_recapture.definition import Records
from broodline.project.study import Study
from broodline.tables.columns import Column, Table, key_column, read_table

METHODS = ("capture", "radio", "acoustic")
SEXES = ("female", "male")
UNKNOWN = 2
BREEDING, ELSEWHERE, UNSEEN, OFF = 0, 1, 2, 3  # outcomes of one method in one year
RADIO_YEARS = 2
TABLES = {
    "detections": (
        Column("id", "text", required=True, filled=True),
        Column("year", "year", required=True, filled=True),
        Column("method", "text", required=True, filled=True, choices=METHODS),
        Column("breeding", "flag", required=True, filled=True),
    ),
    "fish": (
        key_column("id"),
        Column("sex", "text", choices=SEXES),
        Column("radio_tagged", "year"),
        Column("acoustic_tagged", "year"),
    ),
    "effort": (key_column("year"), Column("effort", "amount", required=True, filled=True)),
    "steroids": (
        Column("id", "text", required=True),
        *(Column(name, "positive", required=True, filled=True) for name in ("T", "E2")),
        Column("class", "text", required=True, choices=(*SEXES, "immature")),
    ),
}


def read(study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
    tables = {
        name: read_table(sources[name], TABLES[name], study.get("decimal"), study.get("encoding"))
        for name in TABLES
        if name in sources
    }
    seen, fish = tables["detections"], tables["fish"]
    fish.frame = fish.frame.reindex(columns=[column.name for column in TABLES["fish"]])
    rows, tags = seen.frame, fish.frame.set_index("id")
    first = rows[rows["method"] == "capture"].groupby("id")["year"].min()
    seen.refuse(~rows["id"].isin(tags.index), "this id is not in the fish table.")
    seen.refuse(~rows["year"].isin(tables["effort"].frame["year"]), "this year is not in the effort table.")
    seen.refuse(
        ~(rows["year"] >= rows["id"].map(first)),
        "this fish had not been captured yet. Add its first capture.",
    )
    seen.refuse(
        (rows["method"] == "capture") & (rows["breeding"] == 1),
        "captures are taken to be away from the spawning grounds. Set breeding to 0.",
    )
    for method, life in (("radio", RADIO_YEARS), ("acoustic", np.inf)):
        age = rows["year"] - rows["id"].map(tags[f"{method}_tagged"])
        seen.refuse(
            (rows["method"] == method) & ~((age >= 0) & (age < life)),
            f"this fish had no working {method} tag then. Check {method}_tagged.",
        )
        fish.refuse(
            fish.frame[f"{method}_tagged"] < fish.frame["id"].map(first),
            f"{method}_tagged is before its first capture.",
        )
    fish.refuse(~fish.frame["id"].isin(first.index), "this fish has no capture in the detections table.")
    return tables


def study_years(data: Data) -> range:
    return range(data["effort"]["year"].min(), data["effort"]["year"].max() + 1)


def histories(data: Data, sex: pd.Series) -> Records:
    """Outcomes (fish, year, method), with each fish's first year and sex. `sex` is by id."""
    years, fish = study_years(data), data["fish"].sort_values("id")
    effort = data["effort"].set_index("year")["effort"].reindex(years)
    if len(years) < 3 or effort.isna().any():
        raise InputError("the effort table needs a row for every year, and three years at least.")
    rows = data["detections"][
        data["detections"]["id"].isin(fish["id"]) & data["detections"]["year"].isin(years)
    ]
    first = fish["id"].map(rows.groupby("id")["year"].min()).to_numpy(float)
    since = [
        np.array(years) - start[:, None]
        for start in (first, *fish[["radio_tagged", "acoustic_tagged"]].to_numpy(float).T)
    ]
    working = np.dstack([since[0] > 0, (since[1] >= 0) & (since[1] < RADIO_YEARS), since[2] >= 0])
    outcomes = np.full(working.shape, UNSEEN)
    place = (
        pd.Index(fish["id"]).get_indexer(rows["id"]),
        rows["year"].to_numpy(int) - years[0],
        pd.Index(METHODS).get_indexer(rows["method"]),
    )
    np.minimum.at(outcomes, place, np.where(rows["breeding"] == 1, BREEDING, ELSEWHERE))
    return {
        "years": list(years),
        "effort": effort.tolist(),
        "ids": fish["id"].tolist(),
        "first": (np.nan_to_num(first, nan=years[0]) - years[0]).astype(int).tolist(),
        "sex": fish["id"]
        .map(sex)
        .map({name: k for k, name in enumerate(SEXES)})
        .fillna(UNKNOWN)
        .astype(int)
        .tolist(),
        "outcomes": np.where(working, outcomes, OFF).tolist(),
    }
