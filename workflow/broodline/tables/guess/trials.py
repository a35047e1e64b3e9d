"""Trying each answer on the table, so that only those that work are offered, each with a few rows."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from broodline.errors import InputError, Problem, Problems, WayOut
from broodline.project.files import Json
from broodline.project.text import count
from broodline.tables.columns import Table
from broodline.tables.guess.entries import Attempt, Files
from broodline.tables.guess.leftovers import Leftovers
from broodline.tables.read.options import Options
from broodline.tables.stock.fish_columns import age_column, ages_in

MOST_TRIED, MOST_STEPS = 6, 5  # problems, and attempts for one answer
ROWS = 2  # that are shown
SHOWN = {
    "S_obs": "spawners",
    "catch": "catch",
    "F_rate": "harvest rate",
    "B_take_obs": "broodstock",
    "run": "run",
}
SHOWN |= {"recruits": "recruits", "p_HOS": "hatchery share"}


class Unfinished(Exception):
    """An answer raises no fault, but leads to more questions than are followed."""


def with_tried_answers(problems: list[Problem], files: Files, options: Options) -> list[Problem]:
    """Where a sheet cannot be read, or no answer works, what stands in the way is reported too."""
    found: list[Problem] = []
    for problem in problems:
        tried: list[tuple[WayOut, Table | None]] = []
        faults: list[Problem] = []
        for answer in problem.answers if sum(bool(x.answers) for x in found) < MOST_TRIED else []:
            try:
                tried.append(
                    (answer, _outcome(files, options, answer.keys, problem, iter(range(MOST_STEPS))))
                )
            except Unfinished:
                tried.append((answer, None))
            except InputError as error:
                faults.append(error.records[0])
                if "sheet" in answer.keys:
                    problem = problem.followed_by(f"One cannot be read: {faults[-1].text}")
        found.append(replace(problem, answers=_with_rows(tried, bool(problem.rows))))
        if not tried and len(problems) == 1:
            found += [replace(fault, answers=()) for fault in faults[:1]]
    return found


def _outcome(files: Files, options: Options, keys: Json, asked: Problem, steps: Iterator[int]) -> Table:
    """The table that these keys lead to, or InputError. Further columns in doubt are left out."""
    if next(steps, None) is None:
        raise Unfinished
    needs_spawners = options.needs_spawners and keys.get("family") != "returns"
    options = replace(options, keys=options.keys | keys, needs_spawners=needs_spawners)
    try:
        table = Attempt(files, options).table(asks_of_values=False)
    except InputError as error:
        further = error.records[0]
        answers = list(further.answers if further.text != asked.text else [])
        for answer in answers[-1:] + answers[:-1] if isinstance(further, Leftovers) else answers:
            with contextlib.suppress(InputError):
                return _outcome(files, options, answer.keys, further, steps)
        raise
    slips = max(3, len(table.frame) / 3)  # a few bad cells are asked about later, and condemn no reading
    grave = (
        x for x in table.problems if x.text == asked.text or not (0 < len(x.rows) <= slips or _is_typing(x))
    )
    Problems(grave).raise_any()
    if table.frame.reindex(columns=["S_obs"] if needs_spawners else ["S_obs", "run"]).isna().all(axis=None):
        raise InputError(table.place.problem_that("would have no count in any year."))
    return table


def _is_typing(problem: Problem) -> bool:
    return any(
        {"missing", "decimal", "corrections", "leave_out"} & set(answer.keys) for answer in problem.answers
    )


def _with_rows(tried: list[tuple[WayOut, Table | None]], shows_gaps: bool) -> list[WayOut]:
    """The rows shown are those on which the answers differ most."""
    described = [_in_words(table.frame) if table else {} for _, table in tried]
    answers = []
    for (answer, table), own in zip(tried, described, strict=True):
        telling = sorted(
            own,
            key=lambda x: (
                not own[x] and not shows_gaps,
                -len({other.get(x) for other in described}),
                -own[x].count("; "),
            ),
        )
        rows = [f"{name}: {own[name] or 'no data'}" for name in telling[:ROWS]]
        if table and "pop" in table.frame and (size := table.frame["pop"].nunique()) > 1:
            rows.insert(0, count(size, "population"))
        answers.append(replace(answer, rows=rows))
    return answers


def _in_words(fish: pd.DataFrame) -> dict[str, str]:
    ages, found = ages_in(fish.columns), {}
    names = SHOWN | {name: name.replace("_", " ", 1) for name in fish if name.startswith("index_")}
    for row in fish.to_dict("records"):
        parts = [f"{word} {round(row[x], 2):,.10g}" for x, word in names.items() if pd.notna(row.get(x))]
        aged = {age: row[age_column(age)] for age in ages if row[age_column(age)] > 0}
        if aged:
            parts.append(", ".join(f"{x:,.0f} aged {age}" for age, x in aged.items()))
        found[f"{row.get('pop', '')} {row['year']}".strip()] = "; ".join(parts)
    return found
