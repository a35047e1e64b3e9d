"""Taking covariates out of a study, with whatever else in its file names them."""

import contextlib
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Any

from broodline.api.project.study_file import StudyFile
from broodline.commands.check import examine
from broodline.covariates.daily import source_name
from broodline.errors import InputError
from broodline.project.files import Json
from broodline.project.study import by_source
from broodline.project.text import listing

# These may be left with nothing to refer to. Only a check of the study can tell, as it names the models.
DEPENDENT = {
    "featured": "the choice of a model to feature",
    "slopes": "the slopes by population",
    "groups": "the groups of populations",
    "question": "the question that the report leads with",
}


@dataclass(frozen=True)
class Removal:
    keys: tuple[str, ...]
    words: str
    rest: Any = None  # what stays of a list


def covariates_from(file: StudyFile, source: str) -> list[str]:
    """Those that are made from the outside file of this name."""
    with contextlib.suppress(InputError):
        return [name for name, entry in file.load().covariates.items() if source in _sources(entry)]
    return []


def remove_covariates(file: StudyFile, names: Collection[str]) -> str:
    """Returns a sentence that lists all that was removed."""
    refused, removals = _refused_keys(file), list(_naming(file.load().values, set(names)))
    file.change({removal.keys: removal.rest for removal in removals})
    orphans = [key for key in DEPENDENT if key in _refused_keys(file) - refused]
    file.change({(key,): None for key in orphans})
    words = [*(removal.words for removal in removals), *(DEPENDENT[key] for key in orphans)]
    return f"Removed from the study: {listing(words, len(words))}."


def _naming(study: Json, names: set[str]) -> Iterator[Removal]:
    covariates = study.get("covariates", {})
    for name in (name for name in covariates if name in names):
        yield Removal(("covariates", name), f'the covariate "{covariates[name].get("label", name)}"')
    if isinstance(study.get("candidates"), dict):
        yield from _of_candidates(study["candidates"], names)
    kept = {source for name, entry in covariates.items() if name not in names for source in _sources(entry)}
    for name, scenario in study.get("scenarios", {}).items():  # part of one would not be what its name says
        flows = flow if isinstance(flow := scenario.get("flow", []), list) else [flow]
        if names & set(scenario.get("covariates", {})) or any(_sources(one) - kept for one in flows):
            yield Removal(("scenarios", name), f'the scenario "{name}"')
    levers = tuple(f"covariates.{name}." for name in names)
    for lever in (lever for lever in study.get("grid", {}) if lever.startswith(levers)):
        yield Removal(("grid", lever), "its values in the grid of futures")
    if (rest := [x for x in study.get("needed", []) if not x.startswith(levers)]) != study.get("needed", []):
        yield Removal(("needed",), "the search for the change in it that is needed", rest or None)
    if names & set(centred := study.get("centred", [])):
        yield Removal(("centred",), "its centring", [name for name in centred if name not in names] or None)
    yield from _of_published(study, names)


def _of_candidates(sets: dict[str, list[str]], names: set[str]) -> Iterator[Removal]:
    """A set goes too if it is left empty, or the same as another."""
    taken = [set(), *(set(own) for own in sets.values() if names.isdisjoint(own))]
    for label, own in sets.items():
        if names.isdisjoint(own):
            continue
        if set(rest := [name for name in own if name not in names]) in taken:
            yield Removal(("candidates", label), f'the model "{label}"')
        else:
            taken.append(set(rest))
            yield Removal(("candidates", label), f'its place in the model "{label}"', rest)


def _of_published(study: Json, names: set[str]) -> Iterator[Removal]:
    model = study.get("as_published")
    is_lost = isinstance(model, dict) and not names.isdisjoint(model.get("covariates", []))
    if is_lost:
        yield Removal(("as_published",), "the model as it was published")
    for label, value in study.get("published", {}).items():
        indices = re.findall(r"\[(.*)\]", value.get("quantity", label))
        of_lost_model = is_lost and value.get("model", "as_published") == "as_published"
        if of_lost_model or names & {*indices, value.get("model")}:
            yield Removal(("published", label), f'the published value "{label}"')


def _sources(entry: Json) -> set[str]:
    found = set()
    for one in by_source(entry):
        with contextlib.suppress(InputError):
            found.add(source_name(one))
    return found


def _refused_keys(file: StudyFile) -> set[str]:
    try:
        examine(str(file.path))
    except InputError as error:
        return {problem.key for problem in error.records}
    return set()
