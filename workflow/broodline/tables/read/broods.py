"""Brood tables: from each brood's returns by age to each year's run by age."""

import pandas as pd

from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.text import year_list
from broodline.tables.columns import Table
from broodline.tables.read.options import Options
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.fish_columns import populations, values_of

MINOR = 0.01  # a year's run is known if the ages that it lacks make under this share of all returns


def to_fish_by_age(table: Table, options: Options) -> None:
    """Leave the returns from each brood as fish at each age. A stock with no ages keeps its recruits."""
    frame = table.frame
    ages, recruits = list(age_classes(frame)), values_of(frame, "recruits")
    if not ages:
        table.frame = frame.rename(columns={"recruits": Age(options.get("ages")[0]).column})
        return
    totals = frame[ages].sum(axis=1, min_count=1)
    if options.get("age_values") == "shares":
        if "recruits" not in frame:
            raise InputError(
                table.place.problem_that(
                    "gives ages as shares by brood year, but no recruits to apply them to. Map `recruits`"
                    " under `columns` or, if they are the ages of that year's run, add `shape: run_table`.",
                    plain="the ages are shares by brood year, but there are no recruits to apply them to. Set"
                    ' a column to "Recruits from this brood", or change "What is a row?".',
                )
            )
        frame[ages] = frame[ages].mul(recruits / totals, axis=0)
    elif (apart := (totals / recruits - 1).abs() > 0.05).any():
        headers = table.headers("recruits")
        text = (
            f"{table.name}: the ages of brood {year_list(frame['year'][apart])} do not add up to"
            f" {headers[0]}. The ages were used."
        )
        table.notes.append(
            Note("ages do not add up to the recruits", text, table.place.file, columns=headers)
        )
    unaged = totals.isna().groupby(frame.get("pop", 0 * frame["year"])).transform("all") & recruits.notna()
    if unaged.any():
        frame["recruits"] = recruits.where(unaged)
    else:
        table.frame = frame.drop(columns="recruits", errors="ignore")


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
