"""The columns that tell a table's rows apart: its years, and its populations."""

import re
from dataclasses import replace
from itertools import combinations

from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.files.notes_and_totals import trim
from broodline.tables.files.numbers import is_missing
from broodline.tables.stock.cells import Cells, as_text
from broodline.tables.stock.reading import Ambiguous, Reading
from broodline.tables.stock.synonyms import meaning, words

NOT_A_STOCK = (
    r"method|source|origin|sex|type|month|week|date|\bage|gear|fishery|version|status|flag|measure|variable"
)
MOST_NAMES = 12  # columns to try in pairs


def find_years(cells: Cells, reading: Reading, free: list[str]) -> None:
    if {"year", "brood_year"} & set(reading.fields):
        return
    found = [name for name in free if cells.holds_years(name)]
    if len(found) > 1:
        raise Ambiguous(cells.grid.place, "year", found)
    for name in found:
        reading.take("brood_year" if "brood" in name.casefold() else "year", [name], "it holds years")


def find_populations(cells: Cells, reading: Reading, free: list[str]) -> None:
    """Where years repeat: the fewest columns of names that make them unique."""
    fields = reading.fields
    known = [
        name
        for key in ("year", "brood_year", "pop", "age", "freshwater_age", "ocean_age")
        for name in fields.get(key, [])
    ]
    rows = list(zip(*map(cells.raw, known), strict=True))
    if len(set(rows)) > 0.9 * len(rows):  # a few repeats are slips, and are refused by row
        return
    names = [name for name in free if name not in known and 1 < len(set(cells.raw(name))) <= len(rows) / 3]
    names = [
        name
        for name in names
        if cells.holds_words(name)
        or not re.search(r"^[\d.,-]*$", as_text(cells.raw(name)[0]))
        or re.search("id$|code|stock|pop|site", name.casefold())
    ]
    names = sorted(names, key=lambda name: not cells.holds_words(name))[:MOST_NAMES]
    for chosen in (*combinations(names, 1), *combinations(names, 2)):
        if len(set(zip(rows, *map(cells.raw, chosen), strict=True))) == len(rows):
            quoted = listing(f'"{name}"' for name in chosen)
            if any(re.search(NOT_A_STOCK, " ".join(words(name))) for name in chosen):
                raise InputError(
                    cells.grid.place.problem(
                        f"each year has several rows, which differ by {quoted}. To keep only some, add"
                        f' `where: {{"{chosen[-1]}": "{as_text(cells.raw(chosen[-1])[0])}"}}`. If they are'
                        f' different stocks, add `columns: {{pop: "{chosen[-1]}"}}`.',
                        columns=chosen,
                    )
                )
            others = [name for name in known if name not in fields.get("pop", [])]
            alone = len(set(zip(*map(cells.raw, [*others, *chosen]), strict=True))) == len(rows)
            headers = list(chosen) if alone else [*fields.get("pop", []), *chosen]
            reading.take("pop", headers, "it makes the years unique")
            return


def with_names_filled(grid: Grid, header: str) -> Grid:
    """A name that is written only in the first of its rows holds for those below."""
    i, names = grid.header.index(header), Cells(grid).raw(header)
    if is_missing(names[0]) or sum(name == "" for name in names) < 0.75 * len(names):
        return grid
    rows, last = [], names[0]
    for (number, cells), name in zip(grid.rows, names, strict=True):
        last = name if name != "" else last
        rows.append((number, [*cells[:i], last, *cells[i + 1 :]] if i < len(cells) else cells))
    text = f'{grid.name}: each name under "{header}" was taken to hold for the blank rows below it.'
    note = Note("names filled down", text, grid.place.file, columns=[header])
    return replace(grid, rows=rows, notes=[*grid.notes, note])


def side_by_side(grid: Grid) -> list[Grid]:
    """Tables that share a sheet, each with its own years: after an empty column, or under the same header."""
    dated = [i for i, name in enumerate(grid.header) if meaning(name) in ("year", "brood_year")]
    starts = [0]
    for before, i in zip(dated, dated[1:], strict=False):
        empty = [
            k
            for k in range(before, i)
            if not grid.header[k] and not any(any(row[k : k + 1]) for _, row in grid.rows)
        ]
        if empty or (i > before + 1 and header_key(grid.header[i]) == header_key(grid.header[before])):
            starts.append(empty[-1] + 1 if empty else i)
    if len(starts) == 1:
        return [grid]
    parts = []
    for k, (first, stop) in enumerate(zip(starts, [*starts[1:], len(grid.header)], strict=True), 1):
        place = replace(grid.place, name=f"{grid.name} (table {k})")
        header, notes = grid.header[first:stop], list(grid.notes) if k == 1 else []
        rows = [
            (n, [*cells, *[""] * stop][first:stop])
            for n, cells in grid.rows
            if any(x != "" for x in cells[first:stop])
        ]
        parts.append(
            replace(grid, place=place, header=header, rows=trim(place, header, rows, notes), notes=notes)
        )
    return parts
