"""An agency's own forecasts, to be scored beside ours."""

from pathlib import Path

import pandas as pd

from broodline.draws import Data
from broodline.errors import suggest
from broodline.notes import Note
from broodline.project.study import Study
from broodline.project.text import listing, year_list
from broodline.tables.columns import Column, Table, key_column, read_table
from broodline.tables.files.grid import Grid
from broodline.tables.stock.fish_columns import populations, values_of

KEY = "official_forecasts"
COLUMNS = (
    Column("pop", "text", filled=True, is_key=True),
    key_column("year"),
    Column("forecast", "count", required=True),
)
OTHER_UNITS = 100  # times the size of the runs, or that much less


def read(study: Study, source: Path | Grid, fish: pd.DataFrame) -> Table:
    """Its `pop` becomes the name of the series that each row is for."""
    table = read_table(source, COLUMNS, study.get("decimal"), study.get("encoding"))
    series, rows = populations(fish), table.frame
    if "recruits" in fish:
        return table  # pairs refuse the key
    given = rows["pop"] if "pop" in rows else pd.Series("", rows.index)
    lines = (given + rows["year"].mod(2).map({0: " even", 1: " odd"})).str.strip()
    names = given.where(given.isin(series), lines.where(lines.isin(series)))
    if (
        len(series) == 1
        and names.isna().all()
        and given.nunique() == 1
        and ("pop" not in rows or "pop" not in fish)
    ):
        names = pd.Series(next(iter(series)), rows.index)
    if names.isna().all():
        cause = (
            f'"{given.iloc[0]}" is not a population of the fish table. {suggest(given.iloc[0], list(series))}'
        )
        table.refuse(
            names.isna(), cause if "pop" in rows else "there are several populations, so add a `pop` column."
        )
    elif names.isna().any():
        table.notes.append(
            Note(
                "forecasts of other populations",
                f"{table.name}: {listing(given[names.isna()].unique())} were not fitted, so their forecasts"
                " are not scored.",
                table.place.file,
            )
        )
    table.refuse(rows["forecast"] == 0, "a forecast of 0 has no log error. Leave it blank.", "forecast")
    table.frame = rows.assign(pop=names).dropna()
    for name, own in table.frame.groupby("pop"):
        size = values_of(series[name], "run").fillna(series[name]["S_obs"]).median()
        if size > 0 and not 1 / OTHER_UNITS < own["forecast"].median() / size < OTHER_UNITS:
            table.problems.append(
                table.place.problem(
                    f"the forecasts of {year_list(own['year'])} are over {OTHER_UNITS} times larger or"
                    " smaller than the runs. Give them in the fish table's units.",
                    at=f"row {own.index[0]}",
                    rows=own.index.tolist(),
                    columns=table.headers("forecast"),
                )
            )
    return table


def with_official(records: dict[str, pd.DataFrame], data: Data) -> dict[str, pd.DataFrame]:
    """Each population's record of forecasts, with the official ones as a column if there are any."""
    if (official := data.get("official")) is None:
        return records
    return {
        name: record.assign(official=official[official["pop"] == name].set_index("year")["forecast"])
        for name, record in records.items()
    }
