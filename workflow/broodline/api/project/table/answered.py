"""The answers that a study holds, in words, each with the keys that take it back."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from broodline.api.project.table import meanings
from broodline.api.project.table.previews import Preview
from broodline.api.project.table.stating import as_columns, as_fish, stated
from broodline.errors import WayOut
from broodline.project.files import Json
from broodline.project.text import count, listing, quoted
from broodline.tables.guess.copies import COPIED_ROWS
from broodline.tables.read.options import mapped_columns

UNITS = {1: "fish", 1000: "thousands of fish", 1_000_000: "millions of fish"}


def answers_in(study: Json, previews: list[Preview]) -> list[WayOut]:
    """Once one is taken back, the reader asks its question again. Those that have a menu are not listed."""
    found = list(_split_files(study, previews))
    for preview in previews:
        for text, keys in _of_table(preview):
            named = f"{preview.name}: {text}" if len(previews) > 1 else text
            found.append(WayOut(named, stated(study, previews, {preview.id: keys})))
    return found


def _split_files(study: Json, previews: list[Preview]) -> Iterator[WayOut]:
    """Those whose sheets or blocks are listed under `fish`."""
    for file in dict.fromkeys(x.file for x in previews if isinstance(study["fish"], list)):
        own = [preview for preview in previews if preview.file == file]
        if any({"sheet", "range"} & set(x.entry) for x in own):
            entries = [x.entry for x in previews if x.file != file]
            entries.insert(previews.index(own[0]), {"file": file})
            text = (
                f"{count(len(own), 'table')} {'is' if len(own) == 1 else 'are'} read from {Path(file).name}."
            )
            yield WayOut(text, {"fish": as_fish(entries)})


def _of_table(preview: Preview) -> Iterator[tuple[str, Json]]:
    keys = preview.keys

    def each(key: str) -> Iterator[tuple[Any, Json]]:
        for item in keys.get(key, []):
            yield item, {key: [other for other in keys[key] if other != item] or None}

    if names := keys.get("sum_over"):
        yield f"The rows that differ only by {quoted(names)} are added up.", {"sum_over": None}
    for labels, values in keys.get("spread", {}).items():
        headers = preview.whole.header if preview.whole else []
        mapped = {name: [x for x in xs if x in headers] for name, xs in mapped_columns(keys).items()}
        text = f'"{values}" is spread into a column for each name under "{labels}".'
        yield text, {"spread": None, "columns": as_columns(mapped), "ignore": None}
    if scale := keys.get("scale"):
        units = (
            f"{_name(preview, x)} is in {UNITS.get(size, f'units of {size:,} fish')}"
            for x, size in scale.items()
        )
        yield f"{listing(units)}.", {"scale": None}
    if offset := keys.get("offset"):
        moves = (
            f"{_name(preview, x)} is of {count(abs(years), 'year')} {'earlier' if years < 0 else 'later'}"
            for x, years in offset.items()
        )
        mapped = mapped_columns(keys) | {"recruits": []} if "recruits" in offset else mapped_columns(keys)
        yield f"{listing(moves)}.", {"offset": None, "shape": None, "columns": as_columns(mapped)}
    for code, without in each("missing"):
        yield f'"{code}" is read as a missing value.', without
    for value, without in each("confirmed"):
        text = f'"{value}" was queried, and is used as it stands.'
        yield "Rows that are the same in every cell are read once." if value == COPIED_ROWS else text, without
    for conditions, without in each("leave_out"):
        yield f"Any row where {_finding(conditions)} is left out.", without
    for correction, without in each("corrections"):
        cells = (f'"{header}" is read as {x or "missing"}' for header, x in correction["set"].items())
        yield f"Where {_finding(correction['where'])}, {listing(cells)}.", without


def _name(preview: Preview, ours: str) -> str:
    return quoted(preview.taken_as(ours)) or meanings.label(ours)


def _finding(conditions: Json) -> str:
    return listing(
        f'"{header}" is {" or ".join(map(str, x)) if isinstance(x, list) else x or "blank"}'
        for header, x in conditions.items()
    )
