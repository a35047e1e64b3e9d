"""Several files of fish data as one, joined on population and year."""

import numpy as np
import pandas as pd

from broodline.errors import InputError, Place, Problem, Problems
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.columns import Table


class Clash(Problem):
    """Two files give different values for one year."""


def join(tables: list[Table], shared_catch: bool = False) -> Table:
    """Files may hold other columns, years or populations. Where they overlap they must agree.

    With `shared_catch`, a file of catches that names no population is of them all.
    """
    if len(tables) == 1:
        return tables[0]
    joined = Table(Place(listing(table.name for table in tables)), pd.DataFrame())
    spellings: dict[str, str] = {}
    for table in tables:
        for name in table.frame["pop"].unique() if "pop" in table.frame else []:
            spellings.setdefault(name.casefold(), name)
    frame = None
    for table in tables:
        joined.problems += table.problems
        joined.notes += table.notes
        joined.uses += table.uses
        joined.cautions += table.cautions
        if not set(table.frame) - {"pop", "year"}:
            text = f"{table.name} has no column that the fish table uses."
            joined.cautions.append(Note("a table adds nothing", text, table.place.file))
            continue
        rows = _named(table, spellings, shared_catch).set_index(["pop", "year"] if spellings else ["year"])
        for pop, notes in table.population_notes.items():
            name = spellings.get(pop.casefold(), next(iter(spellings.values()), ""))
            joined.population_notes.setdefault(name, []).extend(notes)
        if frame is not None:
            joined.problems += _clashes(table, frame, rows)
        frame = rows if frame is None else frame.combine_first(rows)
    joined.frame = tables[0].frame if frame is None else frame.reset_index()
    return joined


def _named(table: Table, spellings: dict[str, str], shared_catch: bool) -> pd.DataFrame:
    frame = table.frame
    if "pop" in frame:
        return frame.assign(pop=frame["pop"].str.casefold().map(spellings))
    is_catch = set(frame) <= {"year", "catch", "cv_catch"}
    if is_catch and shared_catch and spellings:
        return pd.concat([frame.assign(pop=name) for name in spellings.values()])
    if len(spellings) > 1:
        problem = table.place.problem_that(
            f"does not say which of the {len(spellings)} populations its rows are of. Give it a column `pop`,"
            " or pick one under `populations`.",
            plain=f"nothing says which of the {len(spellings)} populations its rows are of. Name its"
            ' population below. If it is the catch of them all, say so under "Whose catch is it?".',
        )
        if is_catch:
            problem = problem.followed_by("If it is the catch of them all together, add `fishery: shared`.")
        raise InputError(problem)
    return frame.assign(pop=next(iter(spellings.values()))) if spellings else frame


def _clashes(table: Table, earlier: pd.DataFrame, rows: pd.DataFrame) -> Problems:
    first, second = earlier.align(rows, join="inner")
    problems = Problems()
    for name in first:
        differs = first[name].notna() & second[name].notna() & ~np.isclose(first[name], second[name], 1e-3)
        if differs.any():
            years = first.index.get_level_values("year")[differs]
            cause = f"{name} differs from that of an earlier table in {year_list(years)}."
            problems.append(Clash(**vars(table.place.problem(cause, columns=table.headers(str(name))))))
    return problems
