"""The fish table: one row a population and year, in the columns of the R package salmonIPM."""

import re
from collections.abc import Sequence

import pandas as pd

from broodline.errors import InputError
from broodline.tables.columns import Column, Table, read_columns
from broodline.tables.grid import Grid, header_key
from broodline.text import year_list

HEADER = ("year", "S_obs")
MOST_YEARS = 1_000
MOST_POPULATIONS = 500
OLDEST_AGE = 30
OPTIONAL = (
    Column("n_W_obs", "count"),
    Column("n_H_obs", "count"),
    Column("fit_p_HOS", "flag"),
    Column("F_rate", "rate"),
    Column("catch", "count"),
    Column("B_take_obs", "count"),
    Column("A", "positive"),
    Column("recruits", "count"),
    Column("M_obs", "count"),
    Column("tau_S_obs", "positive"),
    Column("tau_M_obs", "positive"),
)


def age_column(age: int) -> str:
    return f"n_age{age}_obs"


def ages_in(columns: list[str] | pd.Index) -> list[int]:
    matches = (re.fullmatch(r"n_age([1-9]\d*)_obs", header_key(name)) for name in columns)
    return sorted({int(match[1]) for match in matches if match})


def read_fish(grid: Grid, decimal: str | None = None, extra: Sequence[Column] = ()) -> Table:
    """Check a fish table and make it tidy: sorted, with a blank row for each skipped year."""
    ages = ages_in(grid.header)
    columns = [
        Column("pop", "text", filled=True),
        Column("year", "year", required=True, filled=True),
        Column("S_obs", "count", required=True),
        *(Column(age_column(age), "count") for age in ages),
        *OPTIONAL,
        *extra,
    ]
    table = read_columns(grid, columns, decimal)
    for name in grid.header:
        if re.fullmatch(r"(n_?)?age_?\d+(_obs)?", header_key(name)) and not ages_in([name]):
            table.problems.append(
                f'{grid.name}: the column "{name}" looks like an age sample. Name it as in n_age4_obs.'
            )
    if ages and ages[-1] > OLDEST_AGE:
        table.problems.append(f"{grid.name}: age {ages[-1]} is over the limit of {OLDEST_AGE}.")
    table.refuse_repeats([key for key in ("pop", "year") if key in table.frame])
    _check_rows(table, [age_column(age) for age in ages])
    _check_size(table)
    table.frame = _every_year(table)
    return table


def populations(fish: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each population's rows; the name is empty where the table has no `pop` column."""
    if "pop" not in fish:
        return {"": fish}
    return {str(name): rows.reset_index(drop=True) for name, rows in fish.groupby("pop")}


def _check_rows(table: Table, age_columns: list[str]) -> None:
    frame = table.frame.reindex(
        columns=[*table.frame, *(c.name for c in OPTIONAL if c.name not in table.frame)]
    )
    aged = frame[age_columns].fillna(0)
    table.refuse(
        (aged.sum(axis=1) < 1.05) & (aged % 1 > 0).any(axis=1),
        "the ages look like proportions. Give the number of fish aged, which sets the sample's weight.",
    )
    table.refuse(
        (frame["catch"] > 0) & (frame["F_rate"] > 0),
        "it has both catch and F_rate, which would count harvest twice. Keep one.",
    )
    table.refuse(
        (frame["fit_p_HOS"] == 0) & (frame["n_H_obs"] > 0),
        "hatchery fish were sampled, but fit_p_HOS is 0. Set it to 1.",
    )
    table.refuse(
        (frame["n_H_obs"] > 0) & frame["n_W_obs"].isna(),
        "n_H_obs is given without n_W_obs. Give both parts of the origin sample.",
    )


def _check_size(table: Table) -> None:
    first, last = table.frame["year"].min(), table.frame["year"].max()
    if last - first >= MOST_YEARS:
        cause = f"runs from {first:.0f} to {last:.0f}, over the limit of {MOST_YEARS:,} years"
    elif "pop" in table.frame and table.frame["pop"].nunique() > MOST_POPULATIONS:
        cause = f"has more than the limit of {MOST_POPULATIONS} populations"
    else:
        return
    raise InputError(f"{table.name} {cause}.", *table.problems)


def _every_year(table: Table) -> pd.DataFrame:
    parts = []
    for name, rows in populations(table.frame.astype({"year": int})).items():
        years = pd.RangeIndex(rows["year"].min(), rows["year"].max() + 1, name="year")
        if skipped := sorted(set(years) - set(rows["year"])):
            table.notes.append(
                f"{table.name} has no row for {year_list(skipped)}{f' ({name})' if name else ''}: "
                "read as years with no data."
            )
        whole = rows.set_index("year").reindex(years).reset_index()
        parts.append(whole.assign(pop=name) if name else whole)
    return pd.concat(parts, ignore_index=True)[list(table.frame)]
