"""Weighing whole readings: which columns are the spawners, the catch, the run and the ages.

A reading gives a column a role only where its header or a sum bears that out. The best explains the most
columns. If another ties with it, or uses a column that it cannot explain, the user is asked.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from broodline.errors import InputError, WayOut
from broodline.project.text import quoted
from broodline.tables.guess import sums
from broodline.tables.guess.asking import MOST_ANSWERS, ignoring, mapping, question, taking, which
from broodline.tables.guess.headers import (
    CV_OF,
    NOT_HARVEST,
    ORIGINS,
    PLACES,
    STEMS,
    hint,
    may_hold,
    meaning,
    says,
    words,
)
from broodline.tables.guess.survey import FISH, Ages, Survey, could_be_harvest
from broodline.tables.read.roles import headers_of, is_long
from broodline.tables.stock.ages import heading
from broodline.tables.stock.fish_columns import REPEATS

Columns = tuple[str, ...]
BY_NAME_ALONE = ("F_rate", "B_take_obs", "p_HOS", "p_wild", "n_eff", *CV_OF.values())
A_COUNT = r"count|weir|adult|abundance|sonar|tower"  # a lone column with such a name is the spawners


@dataclass(frozen=True)
class Reading:
    spawners: Columns
    ages: Ages | None
    catch: Columns
    run: Columns  # or the recruits, if the rows prove to be broods

    @property
    def columns(self) -> list[str]:
        return [*self.spawners, *self.catch, *self.run]


class NoSpawners(InputError):
    """The table has returns, and nothing else that could be spawners."""


def take_named(survey: Survey) -> None:
    """The roles that a header alone settles."""
    proposal = survey.proposal
    if REPEATS in proposal.options.fields and REPEATS not in survey.roles:
        proposal.take(REPEATS, [x for x in survey.free() if (age := heading(x)) and age.repeat])
    for ours in (*BY_NAME_ALONE, "n_age_obs") if is_long(survey.roles) else BY_NAME_ALONE:
        found = [x for x in survey.free() if meaning(x) == ours and not survey.cells.is_blank(x)]
        if ours not in survey.roles and ours not in proposal.stated.mapped:
            if len(found) > 1:
                raise which(survey.grid, ours, found)
            proposal.take(ours, found)


def settle(survey: Survey, needs_spawners: bool) -> tuple[Reading, list[str]]:
    """Add the best reading to the proposal. Returns it, and the columns that it leaves unexplained."""
    proposal = survey.proposal
    _take_origins_and_recruits(survey)
    fixed, ages = set(headers_of(survey.roles, *FISH)), _distinct_ages(survey)
    scores = {}
    for reading in _readings(survey, ages, needs_spawners):
        used = (
            fixed
            | set(reading.columns)
            | ({reading.ages.total, reading.ages.lagged} if reading.ages else set())
        )
        scores[reading] = used | set(survey.explained(used, set(reading.spawners), set(reading.catch)))
    best = max(scores, key=lambda x: (len(scores[x] & set(survey.amounts)), len(x.columns)))
    _ask_between(survey, best, scores)
    roles = survey.roles
    for name, headers in (("S_obs", best.spawners), ("catch", best.catch), ("run", best.run)):
        ties = [str(x) for x in survey.sums if set(headers) & {x.total, *x.parts}]
        if name not in roles:
            is_named = len(headers) == 1 and headers[0] in survey.named(name)
            proposal.take(
                name, headers, "by its name" if is_named else next(iter(ties), "no other column could be")
            )
    for name, aged in best.ages.roles.items() if best.ages else ():
        if name not in roles:
            proposal.take(name, aged)
    for ours, cv in CV_OF.items():  # `DS.cv` is the CV of the spawners where `DS` is their count
        measured = [words(x) + ["cv"] for x in survey.roles.get(ours, [])]
        if cv not in survey.roles and len(measured) == 1:
            proposal.take(cv, [x for x in survey.free() if sorted(words(x)) == sorted(measured[0])][:1])
    used = fixed | set(best.columns) | ({best.ages.total, best.ages.lagged} if best.ages else set())
    for header, why in survey.explained(used, set(best.spawners), set(best.catch)).items():
        proposal.pass_over([header], why)
    return best, [x for x in survey.amounts if x in survey.free()]


def _take_origins_and_recruits(survey: Survey) -> None:
    proposal, roles = survey.proposal, survey.roles
    origins = {name: survey.named(name) for name in ORIGINS}
    for found in survey.sums:  # "Wild" and "Hatchery" add up to the spawners
        parts = {hint(f"{name} spawners"): [name] for name in found.parts}
        if set(parts) == set(ORIGINS) and found.total in (*survey.named("S_obs"), *roles.get("S_obs", [])):
            origins = parts
    has_share = {"p_HOS", "p_wild", "n_W_obs"} & set(roles) and ("S_obs" in roles or survey.named("S_obs"))
    for name, headers in origins.items():
        if has_share:
            proposal.pass_over(
                [x for x in headers if x in survey.free()], "another column gives the wild share"
            )
        elif name not in roles and (headers := [x for x in _whole_of(survey, headers) if x in survey.free()]):
            if len(headers) > 1:
                raise which(survey.grid, name, headers)
            proposal.take(name, headers)
    recruits = _whole_of(survey, survey.named("recruits"))
    exact = [x for x in recruits if meaning(x) == "recruits"]
    if "recruits" not in roles and (exact or not ("run" in roles or survey.named("run"))):
        if len(exact or recruits) > 1:
            raise which(survey.grid, "recruits", exact or recruits)
        proposal.take("recruits", exact or recruits)


def _whole_of(survey: Survey, headers: list[str]) -> list[str]:
    """Less any that are parts of another among them."""
    parts = {name for x in survey.sums if x.total in headers and len(x.parts) > 1 for name in x.parts}
    return [name for name in headers if name not in parts]


def _distinct_ages(survey: Survey) -> Ages | None:
    """The one set of ages, beside any that only repeat it as shares or as total ages."""
    kept: dict[Ages, np.ndarray] = {}
    for ages in survey.age_sets:
        fish = survey.by_age(ages).reindex(columns=range(1, 31)).fillna(0)
        shares = fish.div(fish.sum(axis=1), axis=0).to_numpy()
        gaps = [np.abs(shares - other).max(axis=1)[np.isfinite(shares[:, 0])] for other in kept.values()]
        if any(np.mean(gap < 0.015) >= sums.HOLDS for gap in gaps):
            survey.proposal.pass_over(ages.headers, "other columns give the same ages")
        else:
            kept[ages] = shares
    if len(kept) > 1:
        every = [name for ages in kept for name in ages.headers]
        answers = []
        for ages in sorted(kept, key=lambda x: -np.isfinite(kept[x][:, 0]).sum()):
            keys = {"columns": {name: headers[0] for name, headers in ages.roles.items()}}
            label = (
                f"{quoted(ages.headers, 4)}, with values in {np.isfinite(kept[ages][:, 0]).sum()} of the rows"
            )
            answers.append(WayOut(label, keys | {"ignore": [x for x in every if x not in ages.headers]}))
        raise question(
            survey.grid,
            "it has several sets of ages. Which is to be used?",
            every,
            [*answers, ignoring(every)],
        )
    return next(iter(kept), None)


def _readings(survey: Survey, ages: Ages | None, needs_spawners: bool) -> Iterator[Reading]:
    for spawners in dict.fromkeys(_spawners(survey, needs_spawners)):
        for catch in dict.fromkeys(_catches(survey, spawners)):
            for run in dict.fromkeys(_runs(survey, spawners, catch, ages)):
                reading = Reading(spawners, ages, catch, run)
                if len(set(reading.columns)) == len(reading.columns):
                    yield reading


def _spawners(survey: Survey, needed: bool) -> list[Columns]:
    roles, free = survey.roles, [x for x in survey.amounts if x in survey.free()]
    if "S_obs" in roles or "S_obs" in survey.proposal.stated.mapped:
        return [tuple(roles.get("S_obs", []))]
    named, origins = survey.named("S_obs"), headers_of(roles, *ORIGINS)
    found: list[Columns] = [(name,) for name in named]
    for one in (x for x in survey.sums if len(x.parts) > 1 and x.total not in named):
        rest = [x for x in one.parts if may_hold(x) != "harvest"]
        if one.total in free and not may_hold(one.total) and set(one.parts) & {*named, *origins}:
            found += [(one.total,)] if all(says(NOT_HARVEST, x) and x in rest for x in one.parts) else []
        elif not named and not origins and len(rest) == 1 and rest[0] in free and not may_hold(rest[0]):
            found += [(rest[0],)] if may_hold(one.total) != "harvest" else []  # the run less the harvest
    if (
        not found
        and not origins
        and needed
        and len(free) == 1
        and says(A_COUNT, free[0])
        and not may_hold(free[0])
    ):
        stated = survey.proposal.stated.keys  # with covariates and no ages, it could only be forecast
        found = [] if survey.age_sets or ("covariates" in stated and "ages" not in stated) else [(free[0],)]
    return found or [()]


def _catches(survey: Survey, spawners: Columns) -> list[Columns]:
    roles, free = survey.roles, [x for x in survey.amounts if x in survey.free()]
    if "catch" in roles or "catch" in survey.proposal.stated.mapped:
        return [tuple(roles.get("catch", []))]
    found: list[Columns] = [
        (x,) for x in survey.free() if meaning(x) == "catch" and not survey.cells.is_blank(x)
    ]
    groups = {x: survey.grid.groups.get(x, "") for x in free}
    if grouped := tuple(x for x in free if meaning(groups[x]) == "catch"):
        found.append(tuple(_whole_of(survey, list(grouped))))
    for one in (x for x in survey.sums if len(x.parts) > 1):
        rest = tuple(x for x in one.parts if x in free and x not in spawners)
        is_run = may_hold(one.total) == "run size" or one.total not in survey.grid.header
        if one.total in free and all(may_hold(x) == "harvest" for x in (one.total, *one.parts)):
            found.append((one.total,))
        elif spawners and set(spawners) < set(one.parts) and rest and all(map(could_be_harvest, rest)):
            is_caught = is_run or any(may_hold(x) == "harvest" for x in rest)
            found += (
                [rest]
                if is_caught and "F_rate" not in roles and not any(says("brood", x) for x in rest)
                else []
            )
    return [*found, ()]


def _runs(survey: Survey, spawners: Columns, catch: Columns, ages: Ages | None) -> list[Columns]:
    roles = survey.roles
    if "run" in roles or "run" in survey.proposal.stated.mapped:
        return [tuple(roles.get("run", []))]
    parts = {*spawners, *catch, *roles.get("B_take_obs", [])}
    totals = [
        x.total
        for x in survey.sums
        if set(x.parts) == parts and spawners and catch and x.total in survey.free()
    ]
    counted = survey.cells.summed(spawners)
    for one in (x for x in survey.sums if ages and x.parts == (ages.total,) and x.total in survey.free()):
        is_large = np.sum(survey.cells.numbers(one.total) >= counted) > np.isfinite(counted).sum() / 2
        if is_large and "recruits" not in roles and not says("sampl|aged", one.total):
            totals.append(one.total)
    free = [x for x in survey.amounts if x in survey.free()]
    if (
        not survey.proposal.stated.needs_spawners
        and not spawners
        and len(free) == 1
        and "recruits" not in roles
    ):
        totals += free if not ages or survey.are_shares(ages) else []  # returns are all that it can be
    return [*((name,) for name in (*survey.named("run"), *totals)), ()]


def _ask_between(survey: Survey, best: Reading, scores: dict[Reading, set[str]]) -> None:
    """A header that plainly says "spawners" is never passed over unasked, unless it repeats the one taken."""
    amounts = set(survey.amounts)
    rivals = [x for x in scores if set(x.columns) & amounts - scores[best] or scores[x] == scores[best]]
    rivals += [
        x
        for x in scores
        if "S_obs" in map(meaning, x.spawners) and "S_obs" not in map(meaning, best.spawners)
    ]
    for name, options in (
        ("S_obs", [x.spawners for x in (best, *rivals)]),
        ("catch", [x.catch for x in (best, *rivals) if set(x.catch) - scores[best] or x is best]),
        ("run", [x.run for x in (best, *rivals) if set(x.run) - scores[best] or x is best]),
    ):
        copies = {x.total for x in survey.sums if x.parts == options[0]}
        if len(headers := list(dict.fromkeys(x for one in options for x in one if x not in copies))) > len(
            options[0]
        ):
            raise (
                which_spawners(survey, headers, True)
                if name == "S_obs"
                else which(survey.grid, name, headers)
            )


def which_spawners(survey: Survey, headers: list[str], are_rivals: bool = False) -> InputError:
    totals = [x.total for x in survey.sums if x.total in headers and len(x.parts) > 1]
    headers = sorted(
        headers, key=lambda name: (not says(STEMS["S_obs"], name), name not in totals, bool(may_hold(name)))
    )
    counts = [x for x in headers if x not in totals and (are_rivals or not may_hold(x) or says(PLACES, x))]
    answers = [taking("S_obs", [x], headers if are_rivals else []) for x in headers[:MOST_ANSWERS]]
    if len(counts) > 1:
        streams = WayOut(
            f"Each of {quoted(counts, 3)} is the spawners of a population", {"populations": counts}
        )
        together = (
            [streams, taking("S_obs", counts)]
            if len(survey.roles) == 1 and not survey.age_sets
            else [taking("S_obs", counts)]
        )
        answers = (
            together + answers[:3]
            if len(counts) > MOST_ANSWERS and says(PLACES, " ".join(counts))
            else answers + together
        )
    for name in counts if 1 < len(counts) <= 3 and survey.takes_indices else []:
        others = {x: {"column": x} for x in counts if x != name}
        label = f'"{name}" is the spawners, and {quoted(others)} a second count of them'
        answers.append(WayOut(label, mapping("S_obs", [name]) | {"indices": others}))
    if not are_rivals:
        answers.append(WayOut("None is: the table has only returns, to be forecast", {"family": "returns"}))
    return question(survey.grid, "which column holds the spawners?", headers, answers)
