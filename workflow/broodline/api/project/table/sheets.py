"""Changing to another sheet of a workbook. Each sheet keeps its own reading, to come back to."""

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import memory, stating
from broodline.api.project.table.previews import Preview
from broodline.project.files import Json
from broodline.tables.read.options import mapped_columns

OF_A_SHEET = (*stating.OF_A_TABLE, *stating.OF_ALL_TABLES, "ages", "fish")


def choose(file: StudyFile, workbook: str, sheet: str) -> None:
    previews = account_of(file).previews
    own = [preview for preview in previews if preview.file == workbook]
    if not own or sheet not in own[0].sheets or sheet == own[0].sheet:
        return
    study, remembered, is_alone = file.values, memory.load(file), len(own) == len(previews)
    if not own[0].sheet and "sheet" in own[0].keys:  # it was renamed, so its reading holds
        stating.write(file, stating.stated(study, previews, {x.id: {"sheet": sheet} for x in own}))
        return
    present = (
        {key: study[key] for key in OF_A_SHEET if key in study}
        if is_alone
        else {"fish": [x.entry for x in own]}
    )
    remembered.sheets[repr([workbook, own[0].sheet, is_alone])] = {
        "keys": present,
        "guessed": remembered.guessed,
        "age_reason": remembered.age_reason,
    }
    earlier = remembered.sheets.pop(repr([workbook, sheet, is_alone]), {})
    remembered.guessed, remembered.age_reason = earlier.get("guessed", []), earlier.get("age_reason", "")
    memory.save(file, remembered)
    if is_alone:
        fresh = {"fish": workbook, "sheet": sheet}
        stating.write(file, dict.fromkeys(OF_A_SHEET) | earlier.get("keys", fresh))
    else:
        entries = [preview.entry for preview in previews if preview.file != workbook]
        at = previews.index(own[0])
        entries[at:at] = earlier["keys"]["fish"] if earlier else [{"file": workbook, "sheet": sheet}]
        stating.write(file, {"fish": stating.as_fish(entries)})
    if not earlier and len(own) == 1:
        _carry_over(file, own[0])


def _carry_over(file: StudyFile, old: Preview) -> None:
    """A sheet with the same columns has them read the same way. What was said of its cells stays behind."""
    previews = account_of(file).previews
    new = [preview for preview in previews if preview.file == old.file]
    mapped = [header for headers in mapped_columns(old.keys).values() for header in headers]
    if len(new) == 1 and all(map(new[0].has, mapped)):
        ignored = list(filter(new[0].has, old.keys.get("ignore", [])))
        keys: Json = {"columns": old.keys.get("columns"), "ignore": ignored or None}
        stating.write(file, stating.stated(file.values, previews, {new[0].id: keys}))
