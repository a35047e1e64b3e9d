"""Going on without an outside file: its covariates leave the study, and the user is told all that went."""

import contextlib
import re
from collections.abc import Collection, Iterator

from broodline.api.project import covariates
from broodline.api.project.covariates import mapping_at
from broodline.api.project.study_file import StudyFile
from broodline.commands.check import examine
from broodline.covariates.daily import source_name
from broodline.errors import InputError
from broodline.project.files import Json
from broodline.project.study import by_source
from broodline.project.text import listing

ENTRIES = {
    "candidates": 'the model "{}"',
    "scenarios": 'the scenario "{}"',
    "grid": "its values in the grid of futures",
    "published": 'the published value "{}"',
}
SETTINGS = {
    "as_published": "the model as it was published",
    "needed": "the search for the change in it that is needed",
    "centred": "its centring",
    "featured": "the choice of a model to feature",
    "slopes": "the slopes by population",
    "groups": "the groups of populations",
    "question": "the question that the report leads with",
}
NEED_A_COVARIATE = {"featured", "slopes", "groups", "question"}  # in some studies, as only a check can tell


def covariates_from(file: StudyFile, source: str) -> list[str]:
    """Those that are made from the outside file of this name."""
    with contextlib.suppress(InputError):
        return [name for name, entry in file.load().covariates.items() if source in _sources(entry)]
    return []


def remove_covariates(file: StudyFile, names: Collection[str]) -> str:
    """Returns a sentence that lists all that was removed."""
    before, refused = file.values, _refused_keys(file)
    for name in names:
        covariates.remove(file, name)
    file.change({("published", label): None for label in _published_of(before, file.values, set(names))})
    if "centred" in before:
        file.change({("centred",): [name for name in before["centred"] if name not in names] or None})
    file.change({(key,): None for key in NEED_A_COVARIATE & (_refused_keys(file) - refused)})
    words = [f'the covariate "{covariates.in_words(before, name)}"' for name in names]
    words += dict.fromkeys(_differences(before, file.values))
    return f"Removed from the study: {listing(words, len(words))}."


def _differences(before: Json, after: Json) -> Iterator[str]:
    for key, words in ENTRIES.items():
        for label, entry in mapping_at(before, key).items():
            if label not in mapping_at(after, key):
                yield words.format(label)
            elif entry != after[key][label]:
                yield f"its place in {words.format(label)}"
    yield from (words for key, words in SETTINGS.items() if before.get(key) != after.get(key))


def _published_of(before: Json, after: Json, names: set[str]) -> Iterator[str]:
    """The published values of these covariates, and of the models that have gone with them."""
    models = names | (mapping_at(before, "candidates").keys() - mapping_at(after, "candidates").keys())
    models |= {"as_published"} & (before.keys() - after.keys())
    for label, value in mapping_at(before, "published").items():
        indices = re.findall(r"\[(.*)\]", value.get("quantity", label))
        if value.get("model", "as_published") in models or names.intersection(indices):
            yield label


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
