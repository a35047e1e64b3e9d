"""The present and proposed goals of a study file, either of which may be given by population."""

import re
from collections.abc import Collection
from typing import Any

from broodline.errors import Problem, suggest
from broodline.project.files import Json
from broodline.project.study import Study

KINDS = ("present", "proposed")


def is_year(key: object) -> bool:
    return bool(re.fullmatch("[0-9]{1,4}", str(key)))


def is_by_population(given: Any, populations: Collection[str]) -> bool:
    """Otherwise a mapping holds the years in which a goal changed. Populations may be numbered, too."""
    if not isinstance(given, dict):
        return False
    return not all(map(is_year, given)) or all(str(key) in populations for key in given)


def of_population(goal: Json, name: str | None, populations: Collection[str]) -> Json:
    """A study's `goal` as it holds for one of its `populations`. With no name, it is for all together."""
    own = dict(goal)
    for kind in KINDS:
        if is_by_population(goal.get(kind), populations):
            by_name = {str(key): given for key, given in own.pop(kind).items()}
            if name in by_name:
                own[kind] = by_name[name]
    return own


def without_others(study: Json, own: Collection[str], populations: Collection[str]) -> Json:
    """A study file, less the goals that it states for any of its `populations` but our `own`."""
    goal = dict(study.get("goal", {}))
    for kind in KINDS:
        if is_by_population(goal.get(kind), populations):
            kept = {key: given for key, given in goal.pop(kind).items() if str(key) in own}
            goal |= {kind: kept} if kept else {}
    rest = {key: value for key, value in study.items() if key != "goal"}
    return {**rest, "goal": dict(sorted(goal.items()))} if goal else rest


def problems(study: Study, populations: Collection[str]) -> list[Problem]:
    found = []
    for kind in KINDS:
        if (given := study.get("goal", {}).get(kind)) is None:
            continue
        place = study.where("goal", kind)
        if any(lower > upper for lower, upper in _ranges(given)):
            found.append(place.problem("give the lower end of the goal first."))
        if not isinstance(given, dict):
            continue
        is_dated = kind == "present" and not any(isinstance(one, dict) for one in given.values())
        if is_dated and all(map(is_year, given)):
            continue
        named = [name for name in populations if name]
        for key in (str(key) for key in given if str(key) not in populations):
            cause = f'"{key}" is not a population of the table. '
            cause += suggest(key, named) if named else "The table names none."
            if is_dated:
                cause += " A past goal goes under the year from which it held, as in `1984: [1500, 2500]`."
            found.append(place.problem(cause))
    return found


def _ranges(given: Any) -> list[list[float]]:
    if isinstance(given, dict):
        return [ends for one in given.values() for ends in _ranges(one)]
    return [given] if isinstance(given, list) else []
