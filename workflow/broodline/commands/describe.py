"""A commented study file for a user's table, for `broodline init --from`."""

import json
import re
from collections import Counter
from pathlib import Path

from broodline.errors import InputError
from broodline.project.text import listing
from broodline.tables.column_uses import BY_NAME, Use
from broodline.tables.columns import Table
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.assignment import cells_of
from broodline.tables.stock.assumptions import HARVEST
from broodline.tables.stock.fish import read_files, returns_alone
from broodline.tables.stock.fish_columns import FIELDS, populations
from broodline.tables.stock.opening import open_grid
from broodline.tables.stock.reading import Ambiguous, Options
from broodline.tables.stock.synonyms import plain
from broodline.tables.stock.weighing import BROODS, RUNS, TwoReadings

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


def describe(source: Path, stored: str, names_family: bool = True) -> str:
    """The study's text. Lines that need the user begin with ANSWER, and guesses are marked GUESS.

    Unless it `names_family`, the family and its curve are only comments, so the table settles them.
    """
    try:
        returns = returns_alone([source], Options())
        table = read_files([source], Options(pairs=not returns, needs_spawners=not returns, asks=True))
        table.problems.raise_any()
    except InputError as error:  # no guess is drawn from a table that could not be read
        return "\n".join([*_opening(source, stored, []), *_questions(error), ""])
    one_age = _one_age(source, table) if _has_no_ages(table) else []
    counts_alone = _has_no_ages(table) and not one_age
    family = "returns" if returns else "counts" if counts_alone else "spawner_recruit"
    mark = "" if names_family else "# "
    lines = [*_opening(source, stored, [f"{mark}family: {family}"]), *_guesses(table.uses)]
    if doubtful := [use for use in table.uses if use.doubt]:
        lines += [
            "",
            f"# These are not used, but may hold {listing(dict.fromkeys(use.doubt for use in doubtful))}.",
            "# Map them above, or remove the # below to leave them out. Until then the report warns.",
            f"# ignore: [{', '.join(_quoted(use.column) for use in doubtful)}]",
        ]
    if len(names := list(populations(table.frame))) > 1:
        lines += ["", "# Each population is taken alone. To take only some:"]
        lines.append(f"# populations: [{', '.join(map(_quoted, names))}]")
    if one_age:
        lines += ["", *one_age]
    if family == "spawner_recruit":
        lines += ["", mark + CURVE]
    return "\n".join(lines) + "\n" + ENDINGS[family] + NO_PDF


def _opening(source: Path, stored: str, family: list[str]) -> list[str]:
    return [
        "# Paths are relative to the project folder. Check each line marked GUESS.",
        f"title: {_quoted(source.stem)}",
        *family,
        f"fish: {_quoted(stored)}",
        "",
        "# Our name for a column, then the file's. `broodline check` shows how each was read.",
    ]


def _guesses(uses: list[Use]) -> list[str]:
    """What a header's name settles is written down. What the numbers show is worked out again at each run."""
    taken = Counter(use.taken_as for use in uses)
    lines = ["columns:"]
    for use in (use for use in uses if use.taken_as and use.taken_as != use.column):
        if use.taken_as in FIELDS and use.remark == BY_NAME and taken[use.taken_as] == 1:
            lines.append(f"  {use.taken_as}: {_quoted(use.column)}   # GUESS, from its name")
        else:
            remark = _quoted(use.remark)[1:-1].replace('\\"', '"')
            why = f" ({remark})" if remark else ""
            lines.append(f"  # GUESS: {_quoted(use.column)} is read as {use.taken_as}{why}")
    return lines


def _questions(error: InputError) -> list[str]:
    if isinstance(error, Ambiguous):
        choices = [f"  # {error.name}: {_quoted(header)}" for header in error.headers]
        return ["columns:", f"  # ANSWER: which is {error.name}? Remove the # from one line.", *choices]
    if isinstance(error, TwoReadings):
        return [
            "",
            f"# ANSWER: write {RUNS} or {BROODS} here. `broodline check` shows what each means.",
            "shape: unknown",
        ]
    return ["# ANSWER: the table could not be read. `broodline check` says why, and what to add here."]


def _has_no_ages(table: Table) -> bool:
    return not age_classes(table.frame) and "recruits" not in table.frame


def _one_age(source: Path, table: Table) -> list[str]:
    """The age at which all fish return, where it can be guessed. A population model can then be fitted."""
    if any(use.doubt and re.search(r"\d", use.column) for use in table.uses):  # they may be ages after all
        return []
    counted = table.frame["year"][table.frame["S_obs"] > 0]
    if counted.mod(2).nunique() == 1 and table.frame.reindex(columns=HARVEST).notna().any(axis=None):
        return ["ages: [2]   # GUESS: fish were counted every second year, as pink salmon are"]
    grid = open_grid(source, Options())
    named = " ".join(
        cell for name in grid.header if plain(name) == "species" for cell in set(cells_of(grid, name))
    )
    species = set(re.findall(r"pink|coho|chum|sockeye|chinook|steelhead", named.casefold()))
    if len(species) == 1 and (name := species.pop()) in ONE_AGE:
        return [
            f"ages: [{ONE_AGE[name]}]   # GUESS: the table has no ages, and most {name} return at this one"
        ]
    return []


def _quoted(text: str) -> str:
    """Text that YAML reads back as it is, on one line."""
    quoted = json.dumps(text, ensure_ascii=False)
    return quoted if quoted.isprintable() else json.dumps(text)
