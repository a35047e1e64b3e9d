"""The question for a column that may hold fish, and that the reading does not explain."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np
import pandas as pd

from broodline.errors import InputError, Problem, WayOut
from broodline.project.text import quoted
from broodline.tables.guess import clock
from broodline.tables.guess.asking import ignoring, taking
from broodline.tables.guess.headers import STATISTICS, hint, may_hold, meaning, says, words
from broodline.tables.guess.survey import Survey
from broodline.tables.read.options import PAIRS
from broodline.tables.read.roles import headers_of, is_long
from broodline.tables.stock.ages import Age, age_classes
from broodline.tables.stock.fish_columns import REPEATS

# Under this share of the spawners, a column of fractions whose header tells nothing is not asked about.
SMALL = 0.02
SAME = 0.05  # a mean and a median that differ by less than this share are one estimate
OF_FISH = {
    "harvest": ("catch", "B_take_obs"),
    "origin": ("S_wild", "S_hatchery", "S_obs", "B_take_obs", "n_W_obs", "n_H_obs"),
    "run size": ("run", "recruits", "n_eff"),
    "ages": ("S_obs", REPEATS),
    "": ("catch", "S_obs", "run", "recruits", "S_hatchery", "S_wild", "n_eff"),
}
OF_SHARES = {"harvest": ("F_rate",), "origin": ("p_HOS", "p_wild"), "": ("F_rate", "p_HOS", "p_wild")}
ADDED = ("catch", "B_take_obs", "S_obs", REPEATS)


class Leftovers(Problem):
    """Its last answer leaves out every column that is in doubt."""


def is_same_estimate(survey: Survey, header: str) -> bool:
    """Such as the median of a catch whose mean is in use."""
    if not set(words(header)) <= STATISTICS:
        return False
    used = [x for names in survey.roles.values() for x in names if STATISTICS & set(words(x))]
    own = survey.cells.numbers(header)
    return any(np.isclose(own, survey.cells.numbers(x), SAME, equal_nan=True).mean() > 0.5 for x in used)


def may_be_fish(survey: Survey, header: str) -> bool:
    known, roles = survey.cells.known(header), survey.roles
    if not len(known):
        return True
    if is_same_estimate(survey, header):
        return False
    spawners = survey.cells.summed(roles.get("S_obs", []))
    both = np.isfinite(spawners + survey.cells.numbers(header))
    if (
        says(r"male|\befs\b", header)
        and both.any()
        and (survey.cells.numbers(header) <= spawners)[both].mean() > 0.95
    ):
        return False  # one sex among the spawners
    if may_hold(survey.full_name(header)) or meaning(header) not in ("", "pop") or hint(header):
        return True
    by_population = pd.Series(survey.cells.numbers(header)).groupby(survey.index.get_level_values(0))
    if len(known) > 2 and (by_population.nunique().max() == 1 or set(known) <= {0, 1}):  # a code or a flag
        return False
    if not (known % 1).any():
        return True
    if known.max() < 1 and {"catch", "F_rate", "run", "recruits"}.isdisjoint(
        roles
    ):  # it may be the harvest rate
        return True
    counted = survey.cells.summed(
        headers_of(roles, "S_obs", "S_wild") or headers_of(roles, "run", "recruits")
    )
    return not (counted > 0).any() or np.median(known[known > 0]) > SMALL * np.median(counted[counted > 0])


def ask(survey: Survey, left: list[str]) -> InputError:
    """About the first of them, and any others whose headers suggest the same thing."""
    kinds = {name: may_hold(survey.full_name(name)) for name in left}
    first = min(left, key=lambda name: not kinds[name])
    kin = [name for name in left if kinds[name] == kinds[first]]
    answers = [
        *(_roles(survey, kin, kinds[first]) if len(kin) > 1 else []),
        *_roles(survey, [first], kinds[first]),
    ]
    if survey.proposal.stated.pairs and {"S_obs", "recruits"} <= set(survey.proposal.stated.mapped):
        answers.insert(0, WayOut("Use only the spawners and recruits, as pairs", {"shape": PAIRS}))
    answers += [ignoring(list(some)) for some in dict.fromkeys(map(tuple, ([first], kin, left)))]
    ending = "it. What is it?" if len(kin) == 1 else "them. What are they?"
    text = f"{quoted(kin, 6)} may hold fish, and no sum explains {ending}"
    for ours, names in survey.proposal.stated.mapped.items():
        for name in (x for x in names if not survey.grid.named(x) and get_close_matches(x, kin)):
            text += f' The study gives {ours} as "{name}", which this table lacks.'
    return InputError(Leftovers(**vars(survey.grid.place.problem(text, columns=kin, answers=answers))))


def _roles(survey: Survey, headers: list[str], kind: str) -> Iterator[WayOut]:
    roles, options, alone = survey.roles, survey.proposal.stated, len(headers) == 1
    largest = max(survey.cells.known(name).max(initial=0) for name in headers)
    names = [*(OF_SHARES.get(kind, ()) if largest <= (100 if kind else 1) else ())]
    names += OF_FISH[kind] if largest > 1 or kind == "ages" else ()
    if is_long(roles):
        names = [*dict.fromkeys(["n_age_obs", "run", "recruits", *names])]
    if kind == "ages":
        yield from _ages(survey, headers)
    for name in (name for name in names if name in options.fields and (alone or name in ADDED)):
        before = [x for x in roles.get(name, []) if x not in headers]
        if name in ADDED:
            yield taking(name, [*before, *headers])
        if name == "run" and clock.is_under_spawners(survey, headers[0]):
            continue
        if name == "n_eff" and not age_classes(roles):
            continue
        if name not in ADDED or (before and alone):
            yield taking(name, headers, before)
    if kind in ("", "run size") and "S_obs" in roles and survey.takes_indices and largest > 1:
        indices = {name: {"column": name} for name in headers}
        yield WayOut(f"{quoted(headers, 4)}: a second count of the spawners", {"indices": indices})
    if kind == "" and not alone and {"pop", "S_obs"}.isdisjoint(roles):
        yield WayOut(
            f"Each of {quoted(headers, 3)} is the spawners of a population", {"populations": headers}
        )
    if kind in ("", "run size") and alone and "S_obs" in roles and {"run", "recruits"}.isdisjoint(roles):
        for lag in clock.lags(survey, headers[0]):
            label = f'"{headers[0]}" returned that year, from spawners {lag} years before'
            yield WayOut(
                label, taking("recruits", headers).keys | {"offset": {"S_obs": -lag, "recruits": -lag}}
            )


def _ages(survey: Survey, headers: list[str]) -> Iterator[WayOut]:
    """The ages in their headers, an age next to those in use, or more of the oldest."""
    roles = survey.roles
    given = sorted(age.total for age in age_classes(roles).values())
    labels = {name: re.findall(r"\d+(?:\.\d)?", name) for name in headers}
    if all(len(found) == 1 for found in labels.values()):
        columns = {f"n_age{found[0]}_obs": name for name, found in labels.items()}
        if len(columns) == len(headers) and roles.keys().isdisjoint(columns):
            yield WayOut(
                f"{quoted(headers, 4)}: fish of the age in the header",
                {"columns": _with_ages(roles, columns)},
            )
    if len(headers) == 1 and given and all(age.freshwater is None for age in age_classes(roles).values()):
        for age in [*(x for x in range(max(given[0] - 1, 1), given[-1] + 2) if x not in given), given[-1]]:
            name = Age(age).column
            columns_: dict[str, str | list[str]] = {
                name: [*roles[name], *headers] if name in roles else headers[0]
            }
            yield WayOut(
                f'"{headers[0]}" is {"more " if name in roles else ""}fish of age {age}',
                {"columns": _with_ages(roles, columns_)},
            )


def _with_ages(
    roles: dict[str, list[str]], more: dict[str, str] | dict[str, str | list[str]]
) -> dict[str, object]:
    """Ages that a study names are its only ones, so an answer names those in use too."""
    return {name: x[0] if len(x := roles[name]) == 1 else x for name in age_classes(roles)} | dict(more)
