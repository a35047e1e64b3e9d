"""Giving a study other files of fish data, and keeping how it reads them."""

from pathlib import Path

from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import stating
from broodline.errors import InputError
from broodline.tables.guess.entries import entries_of
from broodline.tables.read.options import merged

BESIDE = "*"  # in place of no file


def files_of(file: StudyFile) -> list[str]:
    try:
        return list(dict.fromkeys(entry["file"] for entry in entries_of(file.load().values)))
    except InputError:
        return []


def use_tables(file: StudyFile, tables: dict[str, Path], in_place_of: str = "") -> None:
    """`tables` are by the names that they were sent under, and each takes the place of its namesake.

    The first that has none takes the place of the study's only file, or of the one named. The rest are
    joined to the study's.
    """
    study, present = file.load(), files_of(file)
    swaps, others = {}, []
    for sent, path in tables.items():
        if namesake := next((x for x in present if Path(x) == path or Path(x).name == sent), None):
            swaps[namesake] = path.as_posix()
        elif path not in (*study.own_files(), *study.own_counts()):
            others.append(path.as_posix())
    old = in_place_of or (present[0] if len(present) == 1 else BESIDE)
    if others and old in present and old not in swaps:
        swaps[old] = others.pop(0)
    entries = [
        entry | {"file": swaps.get(entry["file"], entry["file"])} for entry in entries_of(study.values)
    ]
    keys = {}
    if others:  # what was said of the study's tables does not hold for the new ones
        shared = {key: study.values[key] for key in stating.OF_A_TABLE if key in study.values}
        if len(entries) == 1:
            entries, keys = [merged(shared, entries[0])], dict.fromkeys(shared)
        entries += [{"file": name} for name in others]
    if entries != entries_of(study.values):
        stating.write(file, keys | {"fish": stating.as_fish(entries)})
