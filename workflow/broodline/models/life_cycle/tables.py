"""The four tables of a life-cycle study, and their sums at each spatial scale."""

import pandas as pd

from broodline.draws import Data
from broodline.errors import InputError, Problem, Problems
from broodline.models.family import TableSource
from broodline.models.life_cycle.definition import Counts
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import listing, year_list
from broodline.tables.columns import Column, Table, key_column, read_columns, read_table
from broodline.tables.files.grid import as_grid
from broodline.tables.stock.fish_columns import MOST_POPULATIONS, MOST_YEARS, age_column, ages_in

SHARES = ("transported", "in_river_survival")
TAGS = (("smolts_tagged", "adults_returned"), ("adults_tagged", "adults_passed"))
REDDS = (key_column("unit"), key_column("year"), Column("redds", "whole", required=True))
PASSAGE = (
    key_column("year"),
    *(Column(name, "share", required=True) for name in SHARES),
    Column("late_era", "flag"),
    *(Column(name, "whole", required=True) for pair in TAGS for name in pair),
)


def scales_of(options: Json) -> list[str]:
    return options.get("scales", ["unit"])


def read(study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
    decimal, encoding = study.get("decimal"), study.get("encoding")
    grid = as_grid(sources["carcasses"], ["group", "year"], encoding)
    ages = ages_in(grid.header)
    if len(ages) != 3 or ages[2] != ages[0] + 2 or ages[0] < 3:
        raise InputError(
            grid.place.problem_that("needs three ages running, from 3 up, in columns such as n_age4_obs.")
        )
    carcasses = [key_column("group"), key_column("year"), *(Column(age_column(age), "whole") for age in ages)]
    tables = {
        "redds": read_table(sources["redds"], REDDS, decimal, encoding),
        "carcasses": read_columns(grid, carcasses, decimal),
        "passage": read_table(sources["passage"], PASSAGE, decimal, encoding),
    }
    levels = dict.fromkeys([*scales_of(study.values), study.get("carcass_scale", "unit")])
    levels.pop("unit", None)
    if "units" in sources:
        columns = [key_column("unit"), *(Column(name, "text", required=True, filled=True) for name in levels)]
        tables["units"] = read_table(sources["units"], columns, encoding=encoding)
    elif levels:
        raise InputError(
            study.where().problem(f"grouping by {listing(levels)} needs a `units` table with that column.")
        )
    passage = tables["passage"]
    for name in SHARES:
        passage.refuse(
            passage.frame[name].isin([0, 1]), f"{name} must be between 0 and 1. Use 0.01 or 0.99.", name
        )
    for released, seen in TAGS:
        rows = passage.frame
        passage.refuse(rows[seen] > rows[released], f"{seen} is more than {released}.", seen, released)
        passage.refuse(
            rows[seen].isna() != rows[released].isna(),
            f"give both {released} and {seen}, or neither.",
            seen,
            released,
        )
    return tables


def tags_from(passage: pd.DataFrame, first: int | None, notes: list[Note]) -> pd.DataFrame:
    """The passage table of as_published, without the tags of smolt years before the first."""
    early = (passage["year"] < (first or 0)) & (passage["smolts_tagged"] > 0)
    if not early.any():
        return passage
    notes.append(
        Note(
            "early tags",
            f"The published model leaves out the {passage['smolts_tagged'][early].sum():,.0f} smolts tagged"
            f" in {year_list(passage['year'][early])}. The candidates use every tag.",
        )
    )
    return passage.assign(**{name: passage[name].mask(early) for pair in TAGS for name in pair})


def survey_years(data: Data) -> range:
    return range(data["redds"]["year"].min(), data["redds"]["year"].max() + 1)


def check(data: Data, options: Json, oldest: int) -> None:
    problems, units, years = Problems(), _units(data), survey_years(data)
    if odd := sorted(set(data["redds"]["unit"]) ^ set(units.index)):
        problems.append(Problem(f"the unit {listing(odd)} must be in both the redds and the units table."))
    if odd := sorted(set(data["carcasses"]["group"]) - set(units[options.get("carcass_scale", "unit")])):
        problems.append(
            Problem(f"carcasses are from {listing(odd)}, which is no {options.get('carcass_scale', 'unit')}.")
        )
    if not data["carcasses"]["year"].isin(years).all():
        problems.append(
            Problem(f"some carcasses are from outside the years of the redd counts, {years[0]}-{years[-1]}.")
        )
    if not oldest + 3 <= len(years) <= MOST_YEARS or len(units) > MOST_POPULATIONS:
        problems.append(
            Problem(
                f"it needs {oldest + 3} to {MOST_YEARS:,} years of redd counts, in at most {MOST_POPULATIONS}"
                " units."
            )
        )
    if not data["passage"]["adults_returned"][data["passage"]["year"].isin(years)].sum() > 0:
        problems.append(Problem("it needs returns of tagged smolts, to tell smolt production from survival."))
    if options.get("removable_dams", 1) > options.get("dams", 8):
        problems.append(Problem("`removable_dams` is more than `dams`."))
    problems.raise_any()


def _units(data: Data) -> pd.DataFrame:
    return (
        data.get("units", data["redds"][["unit"]].drop_duplicates())
        .set_index("unit", drop=False)
        .rename_axis(None)
    )


def at_scale(data: Data, options: Json, scale: str) -> Counts:
    """Redds (unit, year) at one scale, and carcasses in those units or their own groups if coarser."""
    units, years = _units(data), survey_years(data)
    counts = data["redds"].pivot(index="unit", columns="year", values="redds").reindex(columns=years)
    by_unit = counts.groupby(units[scale])
    redds = by_unit.sum(min_count=1)
    if not options.get("unsurveyed_as_zero"):
        redds = redds.mask(counts.isna().groupby(units[scale]).any())
    own, pooled = units[options.get("carcass_scale", "unit")], units[scale]
    if own.groupby(pooled).nunique().max() == 1:
        pooled = own
    elif pooled.groupby(own).nunique().max() > 1:
        raise InputError(
            f"the carcass groups and the units of {scale} cut across each other. One must nest in the other."
        )
    carcasses, groups = data["carcasses"], sorted(set(pooled))
    sums = (
        carcasses.drop(columns="group")
        .groupby([carcasses["group"].map(pooled.groupby(own).first()), "year"])
        .sum()
    )
    sums = sums.reindex(pd.MultiIndex.from_product([groups, years]), fill_value=0)
    return {
        "units": list(redds.index),
        "first_year": years[0],
        "redds": redds.to_numpy().tolist(),
        "groups": groups,
        "group_of": [groups.index(group) for group in pooled.groupby(units[scale]).first()],
        "carcasses": sums.to_numpy().reshape(len(groups), len(years), 3).tolist(),
    }
