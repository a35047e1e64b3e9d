"""From the joined parts of a fish table to the tidy table: one row for each population and year."""

import pandas as pd

from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.columns import Table
from broodline.tables.read import conversions
from broodline.tables.read.age_samples import settle_ages
from broodline.tables.read.options import Options
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.fish_columns import MOST_POPULATIONS, MOST_YEARS, populations

IN_PAIRS = ("pop", "year", "S_obs", "recruits", "tau_S_obs", "A")


def tidy(table: Table, options: Options, age_values: str | None) -> None:
    conversions.settle_origin(table)
    _check_table(table, options, age_values)
    if "recruits" in table.frame:
        _settle_pairs(table, options)
    if "S_obs" not in table.frame:
        table.frame["S_obs"] = float("nan")
    settle_ages(table, age_values, options.needs_spawners)
    conversions.settle_harvest(table, options.exact_harvest)
    conversions.settle_errors(table, options.exact_harvest)
    for name in options.unusable:
        conversions.leave_out(table, name, "this family of models has no use for it")
    table.frame = _every_year(table, options)


def _check_table(table: Table, options: Options, age_values: str | None) -> None:
    frame = table.frame
    first, last = frame["year"].min(), frame["year"].max()
    causes, plain = [], {}
    if not options.needs_spawners:
        if not {"S_obs", "run"} & set(frame) and age_values != "fish":
            causes = [
                "has no returns in numbers of fish, by age or in total. Name each year's total in the study"
                " file, as in `columns: {run: ...}`. Totals by brood year also need the one age at which"
                " they return, as in `ages: [3]`."
            ]
            plain[causes[0]] = "no run was found. Set a column to it, or give the one age of return."
    elif "S_obs" not in frame and not ("run" in frame and {"catch", "F_rate"} & set(frame)):
        causes = [
            "has no column of spawners in use. Name it in the study file, as in `columns: {S_obs: ...}`. If"
            " the table has only returns, `family: returns` forecasts them."
        ]
        plain[causes[0]] = 'no column is set to "Spawners". Set one, or choose a forecast from returns alone.'
    if last - first >= MOST_YEARS:
        causes.append(f"runs from {first:.0f} to {last:.0f}, over the limit of {MOST_YEARS:,} years.")
    if "pop" in frame and frame["pop"].nunique() > MOST_POPULATIONS:
        causes.append(f"has more than the limit of {MOST_POPULATIONS} populations.")
    if causes:
        faults = (table.place.problem_that(cause, plain=plain.get(cause, "")) for cause in causes)
        raise InputError(*faults, *table.problems)


def _settle_pairs(table: Table, options: Options) -> None:
    """Recruits with no ages are spawner-recruit pairs, which have no use for harvest or origin."""
    frame, ages = table.frame, list(age_classes(table.frame))
    if ages and "pop" in frame and options.pairs:
        unaged = (
            frame[ages].isna().all(axis=1).groupby(frame["pop"]).transform("all") & frame["recruits"].notna()
        )
        if unaged.any():
            frame["recruits"] = frame["recruits"].where(unaged)
            table.notes.append(
                Note(
                    "populations with no ages",
                    f"{table.name}: with no ages, {listing(frame['pop'][unaged].unique())} can be fitted only"
                    " as spawner-recruit pairs.",
                    table.place.file,
                )
            )
            return
    if ages or not options.pairs:
        conversions.leave_out(table, "recruits", "recruits are worked out from each year's run")
        return
    for name in [name for name in table.frame if name not in (*IN_PAIRS, "cv_S")]:
        conversions.leave_out(table, name, "spawner-recruit pairs are fitted as they stand")
    table.notes.append(
        Note(
            "pairs",
            f"{table.name} was read as spawner-recruit pairs, so its years are brood years.",
            table.place.file,
        )
    )


def _every_year(table: Table, options: Options) -> pd.DataFrame:
    ages = age_classes(table.frame)
    by_age = sorted(ages, key=lambda name: (ages[name].freshwater is not None, ages[name]))
    order = dict.fromkeys(["pop", "year", "S_obs", *by_age, *options.fields])
    parts = []
    for name, rows in populations(table.frame).items():
        years = pd.RangeIndex(rows["year"].min(), rows["year"].max() + 1, name="year")
        line = years[::2] if rows["year"].mod(2).nunique() == 1 and len(rows) > 2 else years
        if skipped := sorted(set(line) - set(rows["year"])):
            table.notes.append(
                Note(
                    "years with no row",
                    f"{table.name} has no row for {year_list(skipped)}{f' ({name})' if name else ''}: read as"
                    " years with no data.",
                    table.place.file,
                )
            )
        whole = rows.set_index("year").reindex(years).reset_index()
        parts.append(whole.assign(pop=name) if name else whole)
    return pd.concat(parts, ignore_index=True)[[name for name in order if name in table.frame]]
