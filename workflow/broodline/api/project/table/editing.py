"""Writing the user's answers and corrections, and then the reader's guesses, into a study file."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import columns, memory, stating
from broodline.api.project.table.previews import Preview
from broodline.commands.describe import one_age
from broodline.errors import Problem
from broodline.project import files
from broodline.project.files import Json
from broodline.tables.guess.entries import entries_of
from broodline.tables.read.options import merged
from broodline.tables.stock.ages import age_classes

INFERRED = ("shape", "age_values")  # from the whole of a table, so they may not suit another


@dataclass
class Edits:
    """Those of one table. A row is found by its cells, as `Row.finder` gives them."""

    keys: Json = field(default_factory=dict)  # each in full; None removes one
    meanings: dict[str, str] = field(default_factory=dict)  # by header
    left_out: list[Json] = field(default_factory=list)
    corrections: list[Json] = field(default_factory=list)


def answer(file: StudyFile, keys: str) -> bool:
    """Give or take back the answer that has these keys, in JSON. False if it is no longer on offer."""
    account = account_of(file)
    for question, offered in [*((x, x.answers) for x in account.questions), (None, account.answered)]:
        for one in offered:
            if json.loads(json.dumps(one.keys)) == _parsed(keys):
                chosen = dict(one.keys)
                file.change({("covariates", name): x for name, x in chosen.pop("covariates", {}).items()})
                stating.write(file, chosen)
                if question:
                    _settle(file, question, chosen)
                return True
    return False


def _parsed(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return None


def _settle(file: StudyFile, question: Problem, keys: Json) -> None:
    remembered, headers = memory.load(file), question.columns
    ignored = [x for own in (keys, *entries_of(keys)) for x in own.get("ignore") or []]
    for header in (x for x in headers if x in ignored and question.rows and Path(question.file).is_file()):
        remembered.faulty[header] = _checksum(question.file)
    remembered.unsettled = [x for x in remembered.unsettled if set(headers).isdisjoint(x["headers"])]
    memory.save(file, remembered)


def edit(file: StudyFile, edits: dict[str, Edits]) -> None:
    """`edits` are by the ids of the tables."""
    account, changes = account_of(file), {}
    for k, preview in enumerate(account.previews):
        if not (own := edits.get(preview.id)):
            continue
        keys = _meaning_keys(file, preview, k, own.meanings) | own.keys
        for key, more in (("corrections", own.corrections), ("leave_out", own.left_out)):
            keys |= {key: merged(preview.keys, {key: more})[key]} if more else {}
        changes[preview.id] = keys
    stating.write(
        file, stating.stated(file.values, account.previews, changes) if any(changes.values()) else {}
    )


def _meaning_keys(file: StudyFile, preview: Preview, k: int, chosen: dict[str, str]) -> Json:
    """Columns that share a meaning are not written, but remembered until the user says how to read them."""
    headers = [column.header for column in preview.columns]
    chosen = {x: name for x, name in chosen.items() if name in preview.menu and x in headers}
    if not chosen:
        return {}
    remembered = memory.load(file)
    remembered.faulty = {header: x for header, x in remembered.faulty.items() if header not in chosen}
    waiting = {
        x: one["meaning"]
        for one in remembered.unsettled
        if one["table"] == preview.id
        for x in one["headers"]
    }
    chosen = {x: name for x, name in waiting.items() if x in headers} | chosen
    shared = columns.shared_meanings(preview, chosen)
    remembered.unsettled = [one for one in remembered.unsettled if one["table"] != preview.id]
    remembered.unsettled += [
        {"table": preview.id, "meaning": name, "headers": x} for name, x in shared.items()
    ]
    memory.save(file, remembered)
    chosen = {header: name for header, name in chosen.items() if name not in shared}
    keys = columns.keys_for(preview, chosen) if chosen else {}
    guessed = remembered.guessed[k]["keys"] if k < len(remembered.guessed) else {}
    if chosen and "age_values" in guessed and guessed["age_values"] == preview.keys.get("age_values"):
        keys["age_values"] = None  # it was judged against the other columns
    if remembered.age_reason and (age_classes(chosen.values()) or "recruits" in chosen.values()):
        _forget_age(file)
    return keys


def set_keys(file: StudyFile, keys: Json) -> None:
    """Those that are of the whole study."""
    if keys.get("family") in ("counts", "returns") or "ages" in keys:
        _forget_age(file)
    if "ages" in keys:
        remembered = memory.load(file)
        remembered.may_guess_age = False
        memory.save(file, remembered)
    stating.write(file, keys)


def drop_table(file: StudyFile, table: str) -> None:
    """Leave out the one with this id, unless it is the last. Its file stays in the project."""
    previews = account_of(file).previews
    if entries := [preview.entry for preview in previews if preview.id != table]:
        stating.write(file, {"fish": stating.as_fish(entries)})


def _forget_age(file: StudyFile) -> None:
    remembered = memory.load(file)
    if remembered.age_reason:
        remembered.age_reason = ""
        memory.save(file, remembered)
        stating.write(file, {"ages": None})


def write_reading(file: StudyFile) -> None:
    """Once no question is left, so that next year's table is read the same way.

    Nothing is written while the table has a fault, so a file that is mended is read as if it had come clean.
    """
    _forget_outdated_guesses(file)
    _take_back_mended_columns(file)
    account, remembered = account_of(file), memory.load(file)
    if account.is_blocked:
        return
    stating.write(file, account.reading)
    earlier = (
        [one["keys"] for one in remembered.guessed]
        if len(remembered.guessed) == len(account.previews)
        else []
    )
    remembered.guessed = [
        {
            "headers": new.filled_headers(),
            "keys": merged(earlier[k] if earlier else {}, _added(old.keys, new.keys)),
        }
        for k, (old, new) in enumerate(zip(account.previews, account_of(file).previews, strict=False))
    ]
    study = file.values
    may_guess = remembered.may_guess_age and study.keys().isdisjoint({"ages", "family"})
    fish = account.fish if may_guess and account.previews and account.family != "returns" else None
    if fish is not None and (guess := one_age(Path(account.previews[0].file), fish, study)):
        stating.write(file, {"ages": [guess.age]})
        remembered.age_reason = guess.reason
    memory.save(file, remembered)


def _added(old: Json, new: Json) -> Json:
    added = {key: new[key] for key in INFERRED if key in new and key not in old}
    return added | {"ignore": [x for x in new.get("ignore", []) if x not in old.get("ignore", [])]}


def _forget_outdated_guesses(file: StudyFile) -> None:
    """A table that has come back with other columns is judged afresh, but for what each column is."""
    remembered, previews, changes = memory.load(file), account_of(file).previews, {}
    if len(previews) != len(remembered.guessed):
        return
    for preview, guessed in zip(previews, remembered.guessed, strict=True):
        if preview.whole and set(preview.filled_headers()) != set(guessed["headers"]):
            stated, old = preview.keys, guessed["keys"]
            keys: Json = {key: None for key in old if key != "ignore" and stated.get(key) == old[key]}
            keys["ignore"] = [x for x in stated.get("ignore", []) if x not in old.get("ignore", [])] or None
            changes[preview.id] = keys
            guessed.update(headers=preview.filled_headers(), keys={})
    if changes:
        memory.save(file, remembered)
        stating.write(file, stating.stated(file.values, previews, changes))
        _forget_age(file)


def _take_back_mended_columns(file: StudyFile) -> None:
    """One that was left out for a fault is tried again once its file has changed."""
    remembered, previews, changes = memory.load(file), account_of(file).previews, {}
    for preview in (preview for preview in previews if preview.whole and remembered.faulty):
        ignored, checksum = preview.keys.get("ignore", []), _checksum(preview.file)
        if again := [x for x in ignored if preview.has(x) and remembered.faulty.get(x, checksum) != checksum]:
            changes[preview.id] = {"ignore": [x for x in ignored if x not in again] or None}
            remembered.faulty = {header: x for header, x in remembered.faulty.items() if header not in again}
    if changes:
        memory.save(file, remembered)
        stating.write(file, stating.stated(file.values, previews, changes))
        _forget_age(file)


def _checksum(table: str) -> str:
    return files.checksum(Path(table).read_bytes())
