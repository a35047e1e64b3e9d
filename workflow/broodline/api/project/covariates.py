"""A study's covariates: their plain names, and removing or renaming one along with all that names it."""

import contextlib
import itertools
import re
from collections.abc import Collection
from pathlib import PurePath
from typing import Any

from broodline.api.project.edits import difference
from broodline.api.project.study_file import StudyFile
from broodline.covariates.daily import is_about, source_name
from broodline.covariates.wording import GAUGED, describe, words
from broodline.errors import InputError
from broodline.futures.needed import covariate_of
from broodline.project.files import Json
from broodline.project.study import by_source
from broodline.project.study import is_own_table as is_own_table
from broodline.project.text import listing, sentence


def mapping_at(values: Any, key: str) -> Json:
    """What a file has under a key, or nothing if that is no mapping."""
    found = values.get(key) if isinstance(values, dict) else None
    return found if isinstance(found, dict) else {}


def entry_of(study: Json, name: str) -> Json:
    """With the keys that all the covariates share."""
    return mapping_at(study, "covariate_defaults") | mapping_at(mapping_at(study, "covariates"), name)


def in_words(study: Json, name: str) -> str:
    """As in "Peak flow in February, one year after spawning (USGS gauge 12178100)"."""
    entry = entry_of(study, name)
    if study.get("family") == "returns" and "ages" not in study:
        entry = {"tied_to": "return"} | entry
    try:
        what = describe(name, {"stat": "mean"} | entry, by_brood=study.get("family") != "mark_recapture")
        origins = listing(filter(None, (origin(one["source"]) for one in by_source(entry))), 3)
    except (
        KeyError,
        TypeError,
        ValueError,
        AttributeError,
        IndexError,
    ):  # `check` says what is wrong with it
        return sentence(words(name))
    what = sentence(str(mapping_at(study, "labels").get(name, what)))
    return f"{what} ({origins})" if origins else what


def briefly(study: Json, name: str) -> str:
    """As in "peak flow, Feb, year +1". Its entry must be sound."""
    return describe(name, entry_of(study, name), short=True)


def origin(source: str) -> str:
    """The file, gauge or station of a source."""
    kind, detail, *_ = [*source.split(":"), ""]
    if is_own_table(source):
        return PurePath(source).name
    return f"USGS gauge {detail}" if kind.lower() == "usgs" else detail


def daily_records(study: Json, names: Collection[str]) -> dict[str, str]:
    """The sources of these covariates that a scenario's `flow` might change, with their plain names."""
    sources = [one["source"] for name in names for one in by_source(entry_of(study, name))]
    return {
        source: origin(source) for source in sources if source.startswith("usgs:") or is_own_table(source)
    }


def name_for(entry: Json, taken: Collection[str]) -> str:
    """The key of a new covariate, which also names its model in the tables of results."""
    stem = _stem(entry)
    names = itertools.chain([stem], (f"{stem}_{k}" for k in itertools.count(2)))
    used = {name.casefold() for name in (*taken, "base", "all")}
    return next(name for name in names if name.casefold() not in used)


def _stem(entry: Json) -> str:
    if not isinstance(source := entry.get("source"), str):
        return "covariate"
    kind, _, parameter, *_ = [*source.split(":"), "", ""]
    if is_own_table(source):
        kind = str(entry.get("column", PurePath(source).stem))
    elif kind.lower() == "usgs":
        kind = GAUGED.get(parameter, "gauge")
    return re.sub(r"\W+", "_", kind).strip("_")[:40] or "covariate"


def put(file: StudyFile, name: str | None, entry: Json) -> None:
    """Add a covariate, or change one. A name that was made from its source follows a change of source."""
    study = file.values
    taken = mapping_at(study, "covariates")
    if name is None:
        if entry not in taken.values():
            file.change({("covariates", name_for(entry, taken)): entry})
        return
    old = entry_of(study, name)
    if _stem(old) != _stem(entry):  # with no statistic, the report would go on calling it by its key
        entry = {"stat": "mean"} | entry
    file.change(difference(old, entry, ("covariates", name)))
    if _stem(old) != _stem(entry) and re.fullmatch(rf"{re.escape(_stem(old))}(_\d+)?", name):
        new = name_for(entry, taken)
        file.rename("covariates", name, new)
        file.change(difference(study := file.values, _renamed(study, name, new)))


def remove(file: StudyFile, name: str) -> None:
    """With the scenarios, sets, levers and labels that name it."""
    file.change(difference(study := file.values, _without(study, name)))


def scenarios_needing(study: Json, name: str) -> list[str]:
    """Those that change this covariate, or a daily record from which no other is made."""
    others = [entry_of(study, other) for other in mapping_at(study, "covariates") if other != name]
    found = []
    for label, keys in mapping_at(study, "scenarios").items():
        flow = keys.get("flow", []) if isinstance(keys, dict) else []
        is_only_use = any(
            _is_changed(entry_of(study, name), change) and not any(_is_changed(x, change) for x in others)
            for change in (flow if isinstance(flow, list) else [flow])
        )
        if is_only_use or name in mapping_at(keys, "covariates"):
            found.append(label)
    return found


def _is_changed(entry: Json, flow: Json) -> bool:
    with contextlib.suppress(InputError, KeyError, TypeError):  # `check` says what is wrong with either
        return any(is_about(flow, source_name(one), one.get("column", "")) for one in by_source(entry))
    return False


def _without(study: Json, name: str) -> Json:
    gone = {"covariates": [name], "labels": [name], "scenarios": scenarios_needing(study, name)}
    gone["grid"] = [lever for lever in mapping_at(study, "grid") if covariate_of(lever) == name]
    left: Json = {
        key: {label: x for label, x in study[key].items() if label not in labels}
        for key, labels in gone.items()
        if mapping_at(study, key)
    }
    models = [name]
    if sets := mapping_at(study, "candidates"):
        kept: dict[str, list[str]] = {}
        left["candidates"] = kept
        for label, names in sets.items():
            rest = [x for x in names or [] if x != name]
            if rest == names or (rest and rest not in [*sets.values(), *kept.values()]):
                kept[label] = rest
            else:
                models.append(label)
    elif study.get("candidates") == "all" and not left.get("covariates"):
        models.append("all")
    if isinstance(study.get("needed"), list):
        left["needed"] = [lever for lever in study["needed"] if covariate_of(str(lever)) != name]
    if name in mapping_at(study, "as_published").get("covariates", []):
        left["as_published"] = None
        models.append("as_published")
    if any(f"-{study.get('featured')}".endswith(f"-{model}") for model in models):
        left["featured"] = None
    return study | {key: value or None for key, value in left.items()}


def _renamed(study: Json, old: str, new: str) -> Json:
    def name(given: str) -> str:
        return new if given == old else given

    def lever(given: str) -> str:
        return f"covariates.{new}.{given.rpartition('.')[2]}" if covariate_of(given) == old else given

    def scenario(keys: Json) -> Json:
        changes = {name(key): x for key, x in mapping_at(keys, "covariates").items()}
        return keys | {"covariates": changes} if changes else keys

    found: Json = {
        "scenarios": {label: scenario(keys) for label, keys in mapping_at(study, "scenarios").items()},
        "candidates": {label: list(map(name, x)) for label, x in mapping_at(study, "candidates").items()},
        "labels": {key: label for key, label in mapping_at(study, "labels").items() if key != old},
        "grid": {lever(key): x for key, x in mapping_at(study, "grid").items()},
        "needed": list(map(lever, study.get("needed") or [])),
    }
    if names := mapping_at(study, "as_published").get("covariates"):
        found["as_published"] = study["as_published"] | {"covariates": list(map(name, names))}
    if f"-{study.get('featured')}".endswith(f"-{old}"):
        found["featured"] = study["featured"].removesuffix(old) + new
    return study | {key: value for key, value in found.items() if value or mapping_at(study, key)}
