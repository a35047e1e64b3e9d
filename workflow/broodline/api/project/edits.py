"""Saving changes to a study file only if the study's checks accept them."""

import contextlib
import copy
import json
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from broodline.api.project.account import account_of
from broodline.api.project.study_file import Changes, StudyFile
from broodline.commands.check import examine
from broodline.errors import InputError, Problem, WayOut
from broodline.project.files import Json
from broodline.project.text import sentence


@dataclass(frozen=True)
class Objection:
    """A problem, in words for someone who does not see the study file."""

    text: str
    key: str = ""  # as in "covariates.flow"
    file: str = field(default="", compare=False)
    answers: Mapping[str, str] = field(default_factory=dict, compare=False)  # labels, by what `save` takes

    def is_under(self, *path: str) -> bool:
        return f"{self.key}.".startswith(".".join([*path, ""]))


class Refused(Exception):
    """Nothing was saved."""

    def __init__(self, objections: list[Objection]) -> None:
        super().__init__(*(one.text for one in objections))
        self.objections = objections


def objections_to(file: StudyFile) -> list[Objection]:
    """To the study as it is saved."""
    return _examined(file) if account_of(file).is_blocked else []


def save(file: StudyFile, changes: Changes, answers: Collection[str] = ()) -> None:
    """Make the changes, or raise Refused. `answers` are from the objections to an earlier try."""
    with proposal(file, answers) as draft:
        draft.change(changes)


@contextlib.contextmanager
def proposal(file: StudyFile, answers: Collection[str] = ()) -> Iterator[StudyFile]:
    """A copy to change. It takes the study file's place if the checks find no new fault, or else Refused."""
    with file.copied() as draft:
        yield draft
        if changed := difference(file.values, draft.values):
            if objections := _new(objections_to(file), _answered(draft, answers), changed):
                raise Refused(objections)
            file.take_text(draft)


def _answered(draft: StudyFile, answers: Collection[str]) -> list[Objection]:
    """Those that are left, once each answer that is on offer has been taken."""
    waiting = list(answers)
    while True:
        found = _examined(draft)
        if not (taken := [x for x in waiting if any(x in one.answers for one in found)]):
            return found
        waiting.remove(taken[0])
        draft.change({tuple(path): value for path, value in json.loads(taken[0])})


def _new(before: list[Objection], after: list[Objection], changed: Changes) -> list[Objection]:
    """One fault can hide another, so in a study that had any, a change answers only for its own keys."""
    if not before:
        return after
    values = json.dumps(list(changed.values()), ensure_ascii=False)
    return [
        one
        for one in after
        if one not in before
        and (any(one.is_under(*path[:2]) for path in changed) or f'"{one.file}"' in values)
    ]


def _examined(file: StudyFile) -> list[Objection]:
    try:
        examine(str(file.path))
    except InputError as error:
        return list(dict.fromkeys(_objection(problem, file) for problem in error.records))
    return []


def _objection(problem: Problem, file: StudyFile) -> Objection:
    is_of_study = problem.file == str(file.path)
    text = problem.plain or (problem.detail if is_of_study or problem.key else "") or problem.text
    answers = {_as_changes(answer, file.values): answer.in_words for answer in problem.answers}
    return Objection(
        sentence(text) if is_of_study else text, problem.key, problem.file.replace("\\", "/"), answers
    )


def _as_changes(answer: WayOut, study: Json) -> str:
    keys = dict(answer.keys)
    if "covariates" in keys:  # it holds only those that are in doubt
        keys["covariates"] = study["covariates"] | keys["covariates"]
    return json.dumps(list(difference(study, study | keys).items()))


def difference(old: Any, new: Any, path: tuple[str, ...] = ()) -> Changes:
    """The least changes that make `new` of `old`, so that all else keeps its place and its comments."""
    if not (isinstance(old, dict) and isinstance(new, dict) and (new or not path)):
        return {} if old == new else {path: new}
    found: Changes = {}
    for key in new | old:
        found |= difference(old.get(key), new.get(key), (*path, key))
    return found


def applied(values: Json, changes: Changes) -> Json:
    """A copy with these changes. A mapping that they leave empty is removed."""
    values = copy.deepcopy(values)
    for (first, *rest), value in changes.items():
        if rest:
            inner = values[first] if isinstance(values.get(first), dict) else {}
            value = applied(inner, {tuple(rest): value}) or None
        if value is None:
            values.pop(first, None)
        else:
            values[first] = value
    return values
