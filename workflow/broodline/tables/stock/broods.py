"""Brood tables: from each brood's returns by age to each year's run by age."""

import numpy as np
import pandas as pd

from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.text import year_list
from broodline.tables.columns import Table
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.fish_columns import populations, values_of
from broodline.tables.stock.reading import Options, Reading

MINOR = 0.01  # a year's run is known if the ages that it lacks make under this share of all returns
SAMPLE = 0.2  # ages that add up to less than this share of the spawners are hardly their offspring


def agree(first: pd.Series, second: pd.Series, within: float = 0.1) -> bool:
    """Whether two series of abundance are the same, but for errors."""
    both = (first > 0) & (second > 0)
    return bool(both.any() and np.log(first[both] / second[both]).abs().median() < within)


def are_shares(aged: pd.DataFrame) -> bool:
    totals = aged.sum(axis=1)
    totals = totals[totals > 0]
    proportions = totals.between(0.9, 1.1).all() and bool((aged % 1 > 0).any(axis=None))
    return len(totals) > 0 and bool(proportions or totals.between(97, 103).all())


def is_brood_table(table: Table, reading: Reading, options: Options, by_brood: bool) -> bool:
    """Whether the ages in a row are the returns from that row's brood. If so, they are left as fish."""
    frame, stated = table.frame, options.keys.get("age_values")
    ages, recruits = list(age_classes(frame)), values_of(frame, "recruits")
    if not ages:
        if "recruits" not in frame or "ages" not in options.keys or reading.old.rows_are_return_years:
            return False
        table.frame = frame.rename(columns={"recruits": Age(options.keys["ages"][0]).column})
        return True
    totals, spawners = frame[ages].sum(axis=1, min_count=1), values_of(frame, "S_obs")
    in_that_year = agree(totals, spawners + values_of(frame, "catch"), 0.02)
    if stated == "sample" or not (by_brood or (agree(totals, recruits, 0.02) and not in_that_year)):
        return False
    if stated == "shares" or (not stated and are_shares(frame[ages])):
        if "recruits" not in frame:
            raise InputError(
                table.place.problem_that(
                    "gives ages as shares by brood year, but no recruits to apply them to. Map `recruits`"
                    " under `columns` or, if they are the ages of that year's run, map the years as `year`."
                )
            )
        frame[ages] = frame[ages].mul(recruits / totals, axis=0)
    elif not stated and "recruits" not in frame and (in_that_year or (totals / spawners).median() < SAMPLE):
        raise InputError(
            table.place.problem_that(
                "has brood years, but its ages look like those of the fish that returned in each year. If"
                " they are, map the years as `year` under `columns`. If they are the returns from each brood,"
                " add `age_values: fish`."
            )
        )
    elif (apart := (totals / recruits - 1).abs() > 0.05).any():
        table.notes.append(
            Note(
                "ages do not add up to the recruits",
                f"{table.name}: the ages of brood {year_list(frame['year'][apart])} do not add up to"
                f" {reading.fields['recruits'][0]}. The ages were used.",
                table.place.file,
                columns=reading.fields["recruits"],
            )
        )
    unaged = totals.isna().groupby(frame.get("pop", 0 * frame["year"])).transform("all") & recruits.notna()
    table.frame = (
        frame.assign(recruits=recruits.where(unaged))
        if unaged.any()
        else frame.drop(columns="recruits", errors="ignore")
    )
    return True


def fill_unlisted(table: Table, listed: pd.DataFrame) -> None:
    """In a long table, an age with no row returned no fish, if it was due while records were kept."""
    frame = table.frame
    due = pd.DataFrame({name: frame["year"] + age.total for name, age in age_classes(frame).items()})
    seen = due.where(frame[due.columns].notna())
    groups = frame["pop"] if "pop" in frame else frame["year"] * 0
    first, last = (getattr(seen, end)(axis=1).groupby(groups).transform(end) for end in ("min", "max"))
    empty = ~listed[due.columns] & due.ge(first, axis=0) & due.le(last, axis=0)
    empty = empty.mul(seen.notna().any(axis=1), axis=0)
    if empty.any(axis=None):
        frame[due.columns] = frame[due.columns].mask(empty, 0)
        table.notes.append(
            Note(
                "ages with no row",
                f"{table.name}: an age with no row in a brood was read as no fish of that age.",
                table.place.file,
            )
        )


def to_return_years(table: Table) -> None:
    """A year's run is left blank if a brood that matters to it is missing."""
    ages, parts = age_classes(table.frame), []
    for pop, rows in populations(table.frame).items():
        rows = rows.set_index("year")
        returns = pd.concat(
            [rows[name].set_axis(rows.index + age.total) for name, age in ages.items()], axis=1, sort=True
        )
        returns = returns[returns.sum(axis=1) > 0]  # spreadsheets put zeros where fish are yet to come
        shares = returns.mean().fillna(0) / returns.mean().sum()
        lacking = returns.isna() @ shares
        notes = table.population_notes.setdefault(pop, [])
        if len(partial := returns.index[lacking >= MINOR]):
            notes.append(
                Note(
                    "runs with only some ages",
                    f"The brood table gives only some ages of the run in {year_list(partial)}, so those years"
                    " have no run and no ages.",
                )
            )
        if len(nearly := returns.index[(lacking > 0) & (lacking < MINOR)]):
            notes.append(
                Note(
                    "rare ages missing from the run",
                    f"Ages that make under {MINOR:.0%} of returns are missing from the run in"
                    f" {year_list(nearly)}, and were taken as 0.",
                )
            )
        returns = returns[lacking < MINOR].fillna(0)
        joined = rows.drop(columns=list(ages)).join(returns.assign(run=returns.sum(axis=1)), how="outer")
        joined = joined.rename_axis("year").reset_index()
        parts.append(joined.assign(pop=pop) if pop else joined)
    table.frame = pd.concat(parts, ignore_index=True)
    table.notes.append(
        Note(
            "brood table",
            f"{table.name} was read as a brood table: its ages are the fish that returned from each brood,"
            " before harvest.",
            table.place.file,
        )
    )
