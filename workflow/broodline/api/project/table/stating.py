"""Where a study file keeps what is said of one table: at its top, or under `fish` if it has several."""

from broodline.api.project.study_file import Changes, StudyFile
from broodline.api.project.table.previews import Preview
from broodline.project.files import Json
from broodline.tables.read.options import mapped_columns

OF_A_TABLE = (
    *(
        "sheet",
        "range",
        "columns",
        "ignore",
        "shape",
        "age_values",
        "where",
        "leave_out",
        "sum_over",
        "spread",
    ),
    *("season_year", "offset", "scale", "missing", "zero_if_blank", "confirmed", "corrections", "population"),
)
OF_ALL_TABLES = ("populations", "indices", "groups", "decimal", "age_notation", "encoding")


def as_columns(mapped: dict[str, list[str]]) -> Json | None:
    return {name: x[0] if len(x) == 1 else x for name, x in mapped.items() if x} or None


def as_fish(entries: list[Json]) -> str | list[str | Json]:
    listed = [
        entry if len(entry) > 1 else entry["file"]
        for k, entry in enumerate(entries)
        if entry not in entries[:k]
    ]
    return listed[0] if len(listed) == 1 and isinstance(listed[0], str) else listed


def stated(study: Json, previews: list[Preview], changes: dict[str, Json]) -> Json:
    """The study's keys, each in full, with these keys of the tables with these ids. None removes a key.

    What the study said of all its tables at once is first said of each, so that one alone can change.
    """
    changed = {key: value for own in changes.values() for key, value in own.items()}
    if len(previews) == 1 and isinstance(study["fish"], str):
        return changed
    keys = {key: value for key, value in changed.items() if key not in OF_A_TABLE}
    shared = [key for key in changed if key in OF_A_TABLE and key in study]
    entries = []
    for preview in previews:
        own = {key: value for key, value in changes.get(preview.id, {}).items() if key in OF_A_TABLE}
        entry = preview.entry | {key: _share(preview, key) for key in shared} | own
        entries.append({key: value for key, value in entry.items() if value is not None})
    keys |= dict.fromkeys(shared)
    if "columns" in shared:  # it may also name the columns of a table that is not of fish
        kept = [
            mapped_columns({"columns": own["columns"] or {}}) for own in changes.values() if "columns" in own
        ]
        elsewhere = {
            name: [x for x in headers if all(x in own.get(name, []) for own in kept)]
            for name, headers in mapped_columns(study).items()
            if not any(one.has(x) for one in previews for x in headers)
        }
        keys["columns"] = as_columns(elsewhere)
    return keys | ({"fish": as_fish(entries)} if any(key in OF_A_TABLE for key in changed) else {})


def write(file: StudyFile, keys: Json) -> None:
    """A mapping is changed entry by entry, so that the comments on its other entries stay where they are."""
    changes: Changes = {}
    study = file.values
    for key, value in keys.items():
        if value and isinstance(value, dict) and isinstance(study.get(key), dict):
            changes |= {(key, name): x for name, x in value.items()}
            changes |= {(key, str(name)): None for name in study[key] if name not in value}
        else:
            changes[(key,)] = value
    file.change(changes)


def _share(preview: Preview, key: str) -> object:
    """A table's own part of a key, which must not name the columns of another."""
    value = preview.keys[key]
    if key == "columns":
        return as_columns(
            {name: list(filter(preview.has, x)) for name, x in mapped_columns(preview.keys).items()}
        )
    if key in ("where", "spread"):
        return {header: x for header, x in value.items() if preview.has(header)} or None
    if key in ("ignore", "sum_over", "zero_if_blank"):
        return list(filter(preview.has, value)) or None
    return value
