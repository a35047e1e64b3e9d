"""The columns of the tidy fish table: those of the R package salmonIPM, and a few more."""

import re

import pandas as pd

from broodline.tables.columns import Column
from broodline.tables.files.grid import header_key

MOST_YEARS, MOST_POPULATIONS = 1_000, 500
OLDEST_AGE = 30
REPEATS = "n_repeat_obs"  # fish aged that had spawned before, of all ages
GROUP = "group"  # of a population, in a study that has `groups`
OPTIONAL = (
    Column("n_W_obs", "count"),
    Column("n_H_obs", "count"),
    Column("fit_p_HOS", "flag"),
    Column("F_rate", "rate"),
    Column("catch", "count"),
    Column("B_take_obs", "count"),
    Column("A", "positive"),
    Column("M_obs", "count"),
    Column("tau_S_obs", "positive"),
    Column("tau_M_obs", "positive"),
)
# These are turned into the columns above.
CONVERTED = (
    Column("brood_year", "year", filled=True),
    Column("run", "count"),
    Column("recruits", "count"),
    Column("p_HOS", "ratio"),
    Column("p_wild", "ratio"),
    Column("S_wild", "count"),
    Column("S_hatchery", "count"),
    Column("n_eff", "count"),
    Column("cv_S", "ratio"),
    Column("cv_catch", "ratio"),
    Column("cv_run", "ratio"),
)
# A long table has a row an age.
LONG = (
    Column("age", "text"),
    Column("freshwater_age", "whole"),
    Column("ocean_age", "whole"),
    Column("n_age_obs", "aged"),
)
FIELDS = {
    column.name: column
    for column in (
        Column("pop", "text", filled=True),
        Column("year", "year", filled=True),
        Column("S_obs", "count"),
        *OPTIONAL,
        *CONVERTED,
        *LONG,
    )
}


def age_column(age: int) -> str:
    return f"n_age{age}_obs"


def index_columns(name: str) -> tuple[str, str]:
    """Of an index of spawners: its values and its CVs."""
    return f"index_{name}", f"cv_index_{name}"


def ages_in(columns: list[str] | pd.Index) -> list[int]:
    matches = (re.fullmatch(r"n_age([1-9]\d*)_obs", header_key(name)) for name in columns)
    return sorted({int(match[1]) for match in matches if match})


def populations(fish: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each population's rows; the name is empty where the table has no `pop` column."""
    if "pop" not in fish:
        return {"": fish}
    return {str(name): rows.reset_index(drop=True) for name, rows in fish.groupby("pop")}


def is_in_fish(fish: pd.DataFrame) -> bool:
    """Counts that are all under 100, and not all whole, must be in thousands or in millions."""
    counts = values_of(fish, "S_obs").dropna()
    counts = counts if len(counts) else values_of(fish, "run").dropna()
    return bool((counts % 1 == 0).all() or counts.max() >= 100)


def values_of(frame: pd.DataFrame, name: str) -> pd.Series:
    """A column, blank throughout if the table lacks it."""
    return frame[name] if name in frame else pd.Series(float("nan"), frame.index)


def is_pairs(fish: pd.DataFrame) -> bool:
    """Whether these rows are spawner-recruit pairs. A table may have both those and stocks with ages."""
    return bool(values_of(fish, "recruits").notna().any()) or (
        "recruits" in fish and not ages_in(fish.columns)
    )
