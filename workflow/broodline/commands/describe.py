"""A commented study file for a user's table, for `broodline init --from`."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from broodline.errors import InputError, Problem, as_yaml
from broodline.models.spawner_recruit.inputs.reading import options_for
from broodline.project.files import Json
from broodline.tables.columns import Table
from broodline.tables.fish import read_files, returns_alone
from broodline.tables.guess.entries import entries_of
from broodline.tables.guess.finding import open_grid
from broodline.tables.guess.headers import plain
from broodline.tables.read.options import Options
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.assumptions import HARVEST
from broodline.tables.stock.fish_columns import populations

ONE_AGE = {"pink": 2, "coho": 3}  # species that return at one age, or nearly
CURVE = "recruitment: ricker   # or beverton_holt, or [ricker, beverton_holt]"
REST = """
# `lag` is the number of years from the brood year to the start of the window.
# covariates:
#   winter_peak: {source: "usgs:12178100", stat: max, begin: "10-01", end: "03-31", lag: 0}
#   npgo: {source: npgo, stat: mean, begin: "01-01", end: "12-31", lag: 2}

hindcast_models: forecast   # or `leading`, to test the best models with covariates on past years too
"""
COUNTS = """
# The table has counts but no ages or recruits, which gives a status, trends and a percentile goal.
# If all the fish return at one age, a population model can be fitted: write `family: spawner_recruit`
# above, and that age here, as in `ages: [3]`.

# ANSWER: how many years is a generation (the usual age of the spawners)? A status needs it.
# generation: 4

# Remove the # where it is true.
# counts: absolute           # the counts are of all the spawners, and not an index
# goal: {count_error: low}   # they are from a weir or a tower
"""
RETURNS = """
# The table has returns by age but no spawners, which gives a forecast.
# To keep the jacks out of the total, list the ages that make it up. The jacks still serve to predict.
# forecast_ages: [4, 5, 6]

# covariates:
#   smolts: {source: data/smolts.csv, tied_to: ocean_entry, abundance: true}
# ocean_entry_age: 2   # years from the brood year to the sea, if the ages do not show it
"""
NO_PDF = """
pdf: false   # this saves time; `broodline run pdf` saves the figures as PDF when you want them
"""
ENDINGS = {"spawner_recruit": REST, "counts": COUNTS, "returns": RETURNS}


class OneAge(NamedTuple):
    age: int
    reason: str


def options_of(keys: Json, has_returns_alone: bool) -> Options:
    """Those of the fullest analysis that such a table can have."""
    return Options(keys, needs_spawners=False) if has_returns_alone else options_for(keys)


class Draft:
    """The tables as these keys read them. `keys` has at least `fish`, with a name for each source."""

    def __init__(self, sources: Sequence[Path], keys: Json) -> None:
        self.sources, self.keys = sources, keys
        self.table: Table | None = None
        self.has_returns_alone = keys.get("family") == "returns" or returns_alone(sources, Options(keys))
        try:
            self.table = read_files(sources, options_of(keys, self.has_returns_alone))
            self.problems: list[Problem] = self.table.problems
        except InputError as error:
            self.problems = error.records

    def answered(self, keys: Json) -> "Draft":
        by_name = dict(zip(_names(self.keys), self.sources, strict=True))
        return Draft([by_name[name] for name in _names(self.keys | keys)], self.keys | keys)

    def text(self) -> str:
        lines = ["# Paths are relative to the project folder.", f"title: {as_yaml(self.sources[0].stem)}"]
        if self.table is None:
            opened = "# ANSWER: the table leaves a question. `broodline check` gives the lines to add here."
            return "\n".join([*lines, *_reading(self.keys, {}), "", opened, NO_PDF])
        table = self.table
        guess = None if self.has_returns_alone else one_age(self.sources[0], table.frame, self.keys)
        counts_alone = _has_no_ages(table.frame) and not guess
        family = "returns" if self.has_returns_alone else "counts" if counts_alone else "spawner_recruit"
        keys = {key: value for key, value in (self.keys | table.reading).items() if key != "family"}
        lines.append(f"family: {family}")
        lines += _reading(keys, {use.column: use.remark for use in table.uses})
        if len(names := list(populations(table.frame))) > 1 and "populations" not in keys:
            lines += [
                "",
                "# Each population is taken alone. To take only some:",
                f"# populations: {as_yaml(names)}",
            ]
        if guess:
            lines += ["", f"ages: [{guess.age}]   # GUESS: {guess.reason}"]
        if family == "spawner_recruit":
            lines += ["", CURVE]
        return "\n".join(lines) + "\n" + ENDINGS[family] + NO_PDF


def _names(keys: Json) -> list[str]:
    return [entry["file"] for entry in entries_of(keys)]


def _reading(keys: Json, reasons: dict[str, str]) -> list[str]:
    lines = ["", "# How the table is read, this year and next. `broodline check` shows what comes of it."]
    for key, value in keys.items():
        if key == "fish" and isinstance(value, list):
            lines += ["fish:", *(f"  - {as_yaml(entry)}" for entry in value)]
        elif key == "columns":
            lines.append("columns:   # our name for a column, then the file's")
            for ours, theirs in value.items():
                why = " ".join(reasons.get(theirs if isinstance(theirs, str) else theirs[0], "").split())
                lines.append(
                    f"  {ours}: {as_yaml(theirs)}" + (f"   # {why}" if why and why.isprintable() else "")
                )
        else:
            lines.append(f"{key}: {as_yaml(value)}")
    return lines


def _has_no_ages(fish: pd.DataFrame) -> bool:
    return not age_classes(fish) and "recruits" not in fish


def one_age(source: Path, fish: pd.DataFrame, keys: Json) -> OneAge | None:
    """The age at which all fish return, where it can be guessed. A population model can then be fitted."""
    if not _has_no_ages(fish):
        return None
    counted = fish["year"][fish["S_obs"] > 0]
    if counted.mod(2).nunique() == 1 and fish.reindex(columns=HARVEST).notna().any(axis=None):
        return OneAge(2, "fish were counted every second year, as pink salmon are")
    grid = open_grid(source, Options(keys).stating(entries_of(keys)[0]))
    named = " ".join(set(grid.labels([name for name in grid.header if plain(name) == "species"])))
    species = set(re.findall(r"pink|coho|chum|sockeye|chinook|steelhead", named.casefold()))
    if len(species) == 1 and (name := species.pop()) in ONE_AGE:
        return OneAge(ONE_AGE[name], f"the table has no ages, and most {name} return at this one")
    return None
