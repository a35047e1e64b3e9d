"""From a grid of cells to a typed, checked data frame."""

import difflib
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple

import pandas as pd

from broodline.errors import InputError, Place, Problems, WayOut, suggest
from broodline.notes import BELOW_RANGE, COLUMN_NEARLY_NAMED, Note
from broodline.project.files import Json
from broodline.project.text import count, listing
from broodline.tables.codes import looks_like_a_code
from broodline.tables.column_uses import Use
from broodline.tables.files.cells import Percent, shown
from broodline.tables.files.grid import Cell, Grid, as_grid, header_key
from broodline.tables.files.numbers import (
    SENTINELS,
    evident_decimal,
    is_missing,
    likely_decimal,
    parse_number,
    two_way,
)
from broodline.tables.files.rows import data_rows

Kind = Literal[
    "text", "flag", "year", "whole", "count", "aged", "amount", "positive", "rate", "share", "ratio", "number"
]
YEARS = range(1000, 3000)
MOST_FISH = 1e15
DECIMAL_MARKS = (
    WayOut("A point starts the decimals", {"decimal": "."}),
    WayOut("A comma starts the decimals", {"decimal": ","}),
)
FLAGS = {"true": 1.0, "t": 1.0, "yes": 1.0, "y": 1.0, "false": 0.0, "f": 0.0, "no": 0.0, "n": 0.0}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    required: bool = False  # the header must have it
    filled: bool = False  # every row must have a value
    is_key: bool = False
    choices: tuple[str, ...] = ()  # for text: any case, or the first letter alone
    header: str = ""  # the file's name for it, if that is another
    in_percent: bool = False  # as its header says

    @property
    def shown(self) -> str:
        return self.header or self.name


class Fault(NamedTuple):
    """What is wrong with a cell. A column has one problem for each `kind`."""

    kind: str
    text: str  # it follows the column's name
    plain: str = ""  # the same, if the text speaks of the study file


def key_column(name: str) -> Column:
    """A column that, with the other keys, tells the rows apart."""
    return Column(name, "year" if name == "year" else "text", required=True, filled=True, is_key=True)


@dataclass
class Table:
    """Typed values, indexed by their row in the file. A cell that was refused is missing."""

    place: Place
    frame: pd.DataFrame
    problems: Problems = field(default_factory=Problems)
    notes: list[Note] = field(default_factory=list)
    uses: list[Use] = field(default_factory=list)  # one for each column of the file
    cautions: list[Note] = field(default_factory=list)  # notes that could change the answer
    population_notes: dict[str, list[Note]] = field(default_factory=dict)
    reading: Json = field(default_factory=dict)  # the study keys that were proposed, each in full

    @property
    def name(self) -> str:
        return self.place.name

    def headers(self, *names: str) -> list[str]:
        """The file's own for these columns of the frame."""
        return [use.column for use in self.uses if use.taken_as in names]

    def refuse(self, rows: pd.Series, cause: str, *names: str) -> None:
        """Record one problem for the rows where `rows` is true. `names` are the columns at fault."""
        if numbers := self.frame.index[rows].tolist():
            year = self.frame.at[numbers[0], "year"] if "year" in self.frame else math.nan
            text, at = cause + likewise(numbers[1:]), _row(numbers[0], year)
            self.problems.append(self.place.problem(text, at, rows=numbers, columns=self.headers(*names)))

    def refuse_repeats(self, keys: list[str]) -> None:
        """Record the rows that share their keys, and keep the first of each set."""
        repeated = self.frame[self.frame.duplicated(keys, keep=False)]
        for values, rows in islice(repeated.groupby(keys), 1):
            what = ", ".join(f"{name} {value}" for name, value in zip(keys, values, strict=True) if value)
            self.problems.append(
                self.place.problem(
                    f"{what} appears more than once. Remove a row that is a slip. If the rows differ by stock"
                    f" or by method, keep them apart.{likewise(list(repeated.index.difference(rows.index)))}",
                    at=f"rows {listing(rows.index)}",
                    rows=repeated.index.tolist(),
                    columns=self.headers(*keys),
                )
            )
        self.frame = self.frame.drop_duplicates(keys)


def likewise(rows: list[int]) -> str:
    """The end of a message about one row, where others have the same fault."""
    return f" The same holds for {count(len(rows), 'more row')}: {listing(rows, 12)}." if rows else ""


def read_table(
    source: Path | Grid, columns: Sequence[Column], decimal: str | None = None, encoding: str | None = None
) -> Table:
    required = [column.name for column in columns if column.required]
    return read_columns(as_grid(source, required, encoding), columns, decimal)


def read_columns(grid: Grid, columns: Sequence[Column], decimal: str | None = None) -> Table:
    """Parse the named columns. Rows that lack a `filled` value are refused and left out."""
    table = Table(grid.place, pd.DataFrame())
    for note in grid.notes:
        (table.cautions if note.topic == BELOW_RANGE else table.notes).append(note)
    positions = _locate(grid, columns, table.notes)
    rows = data_rows(grid, positions, table.problems)
    taken = {position: name for name, position in positions.items()}
    table.uses = [
        Use(grid.place, name, taken.get(i, "")) for i, name in enumerate(column_names(grid)) if name
    ]
    present = [column for column in columns if column.name in positions]
    cells = {c.name: [row[positions[c.name]] for _, row in rows] for c in present}
    decimal = decimal or evident_decimal(cell for c in present if c.kind != "text" for cell in cells[c.name])
    numbers = [number for number, _ in rows]
    values: dict[str, list[Cell]] = {}
    for column in sorted(present, key=lambda column: column.name != "year"):
        mark = decimal or _decimal_of(column, cells[column.name], numbers, grid, table)
        if column.in_percent:
            cells[column.name] = [_as_percent(column, cell, mark) for cell in cells[column.name]]
        distinct = {cell: _parse(column, cell, mark) for cell in set(cells[column.name])}
        values[column.name] = [distinct[cell][0] for cell in cells[column.name]]
        faults: dict[str, list[tuple[int, Fault]]] = {}
        for i, cell in enumerate(cells[column.name]):
            if fault := distinct[cell][1]:
                faults.setdefault(fault.kind, []).append((i, fault))
        for alike in faults.values():
            (first, fault), bad = alike[0], [numbers[i] for i, _ in alike]
            at = _row(bad[0], values["year"][first] if "year" in values else math.nan)
            cause = f"{column.shown} {fault.text}{likewise(bad[1:])}"
            answers = _ways_out(column, list(dict.fromkeys(cells[column.name][i] for i, _ in alike)))
            headers = table.headers(column.name)
            plain = f"in {at}, {column.shown} {fault.plain}{likewise(bad[1:])}" if fault.plain else ""
            table.problems.append(
                grid.place.problem(cause, at, rows=bad, columns=headers, answers=answers, plain=plain)
            )
        codes = {cell for cell in distinct if _is_code(column, cell, mark)}
        coded = [n for n, cell in zip(numbers, cells[column.name], strict=True) if cell in codes]
        if coded:
            table.notes.append(
                Note(
                    "usual codes for a missing value",
                    f"{grid.name}, row {listing(coded)}: a code such as -999 in {column.shown} was read as"
                    " missing.",
                    grid.place.file,
                    rows=coded,
                    columns=table.headers(column.name),
                )
            )
    frame = pd.DataFrame({column.name: values[column.name] for column in present}, index=numbers)
    table.frame = frame.dropna(subset=[column.name for column in present if column.filled])
    if table.frame.empty:
        raise InputError(*table.problems, grid.place.problem_that("has no rows of data under its header."))
    for column in present:
        if column.kind == "text" and column.filled:
            _check_names(table, column.name)
    if keys := [column.name for column in present if column.is_key]:
        table.frame = table.frame.astype({name: int for name in keys if name == "year"})
        table.refuse_repeats(keys)
    return table


def _ways_out(column: Column, cells: list[Cell]) -> list[WayOut]:
    """For cells of a fish table that were refused: a number less its footnote, a code, or no row at all."""
    texts = [shown(cell) for cell in cells]
    if not column.header or len(texts) > 10 or any(text.startswith("=") for text in texts):
        return []
    answers = []
    marked = {
        text: found[1] for text in texts if (found := re.fullmatch(r"(\d[\d,.]*\d) ?[^\d%]{1,15}", text))
    }
    if len(marked) == len(texts):
        mended = [{"where": {column.header: old}, "set": {column.header: new}} for old, new in marked.items()]
        answers.append(WayOut("Read the number without its mark", {"corrections": mended}))
    if column.filled:
        return [*answers, WayOut("Leave out such rows", {"leave_out": [{column.header: x} for x in texts]})]
    if any(re.fullmatch(r"[\d.]+", text) for text in texts):  # elsewhere that may be a true value
        blanks = [{"where": {column.header: text}, "set": {column.header: ""}} for text in texts]
        return [WayOut("Read it as missing", {"corrections": blanks})]
    codes = [int(text) if re.fullmatch(r"-\d{1,15}", text) else text for text in texts]
    return [*answers, WayOut("Read it as missing", {"missing": codes})]


def column_names(grid: Grid) -> list[str]:
    """The header, with a stand-in for each column that has values but no name."""
    return [
        name or (f"(column {i + 1}, unnamed)" if any(any(row[i : i + 1]) for _, row in grid.rows) else "")
        for i, name in enumerate(grid.header)
    ]


def _check_names(table: Table, column: str) -> None:
    """Catch names that would quietly split one series in two, or count every fish twice."""
    first = table.frame[column].drop_duplicates()
    plain = first.str.normalize("NFKC").str.casefold()
    for _, names in first[plain.duplicated(keep=False)].groupby(plain):
        table.problems.append(
            table.place.problem(
                f"{column} is spelt {' and '.join(names)}. Use one spelling.",
                at=f"rows {listing(names.index)}",
                rows=names.index.tolist(),
                columns=table.headers(column),
            )
        )
    if column == "pop":  # a fish table's rows of totals are asked about
        return
    totals = first[plain.isin(["total", "totals", "grand total", "sum"])]
    for number, name in zip(totals.index.tolist(), totals, strict=True):
        table.notes.append(
            Note(
                "a total among the names",
                f'{table.name}, row {number}: "{name}" was read as one more {column}. Remove it if it sums'
                " the others.",
                table.place.file,
                rows=[number],
                columns=table.headers(column),
            )
        )


def _row(row: int, year: Cell) -> str:
    return f"row {row}" if pd.isna(year) else f"row {row} ({int(year)})"


def _locate(grid: Grid, columns: Sequence[Column], notes: list[Note]) -> dict[str, int]:
    keys = [header_key(name) for name in grid.header]
    positions, absent = {}, {}
    for column in columns:
        key = header_key(column.shown)
        if keys.count(key) > 1:
            raise InputError(
                grid.place.problem_that(
                    f"has two columns called {column.shown}. Remove or rename one.",
                    columns=[name for name in grid.header if header_key(name) == key],
                )
            )
        if key in keys:
            positions[column.name] = keys.index(key)
        elif column.required:
            raise InputError(grid.place.problem_that(f"has no column called {column.name}."))
        else:
            absent[key] = column.name
    for i, key in enumerate(keys):
        close = difflib.get_close_matches(key, absent, n=1, cutoff=0.7)
        if close and i not in positions.values():
            notes.append(
                Note(
                    COLUMN_NEARLY_NAMED,
                    f'{grid.name}: the column "{grid.header[i]}" was not used. If it is {absent[close[0]]},'
                    " rename it.",
                    grid.place.file,
                    columns=[grid.header[i]],
                )
            )
    return positions


def _decimal_of(column: Column, cells: list[Cell], numbers: list[int], grid: Grid, table: Table) -> str:
    if column.kind == "text":
        return "."
    mark = likely_decimal(cells, grid.delimiter, counts=column.kind in ("count", "aged", "whole", "year"))
    if mark is None:
        number, cell = next((n, cell) for n, cell in zip(numbers, cells, strict=True) if two_way(cell))
        table.problems.append(
            grid.place.problem(
                f'{column.shown} is "{cell}", and nothing shows whether that mark groups thousands or starts'
                ' decimals. Add `decimal: "."` or `decimal: ","` to the study file.',
                plain=f'in row {number}, {column.shown} is "{cell}". Which mark starts the decimals?',
                at=f"row {number}",
                rows=[number],
                columns=table.headers(column.name),
                answers=DECIMAL_MARKS,
            )
        )
    return mark or "."


def _is_code(column: Column, cell: Cell, decimal: str) -> bool:
    if column.kind == "text" or "99" not in str(cell):
        return False
    value = parse_number(cell, decimal)
    return value in SENTINELS or (value == -99 and column.kind != "number")


def _as_percent(column: Column, cell: Cell, decimal: str) -> Cell:
    """With its percent sign, unless it has one already or its spreadsheet shows one."""
    if isinstance(cell, Percent) or is_missing(cell) or _is_code(column, cell, decimal):
        return cell
    if isinstance(cell, float):
        return float(f"{cell / 100:.12g}")
    return cell if parse_number(cell, decimal) is None else f"{cell}%"


def _parse(column: Column, cell: Cell, decimal: str) -> tuple[Cell, Fault | None]:
    """A cell's value, and what is wrong with it, if anything."""
    text = shown(cell)
    blank = (
        text == ""
        if column.kind == "text" and not column.choices
        else is_missing(cell) or _is_code(column, cell, decimal)
    )
    if blank:
        return math.nan, Fault("blank", "is blank. Fill it in, or remove the row.") if column.filled else None
    if column.choices:
        chosen = [choice for choice in column.choices if text.casefold() in (choice, choice[0])]
        if chosen:
            return chosen[0], None
        return math.nan, Fault("not a choice", f'is "{text[:60]}". {suggest(text, column.choices)}')
    if column.kind == "text":
        return unicodedata.normalize("NFC", " ".join(re.sub(r"^'(?=[=+@-])", "", text).split())), None
    if column.kind == "flag" and text.casefold() in FLAGS:
        return FLAGS[text.casefold()], None
    percent = column.kind in ("rate", "share", "ratio", "aged") and text.endswith("%")
    value = parse_number(text[:-1].strip() if percent else cell, decimal)
    if value is None:
        if text.startswith("="):
            cause = (
                "a formula with no saved value. Open the file in a spreadsheet, recalculate it"
                " (Ctrl+Shift+F9 in LibreOffice), and save it."
            )
        elif column.filled:
            cause = "which is not a number. Fix it, or remove the row."
        else:
            cause = "which is not a number. Fix it, or leave it blank if unknown."
        return math.nan, Fault(cause, f'is "{text[:60]}", {cause}')
    value = float(f"{value}e-2") if percent and "e" not in str(value) else value / (100 if percent else 1)
    cause = _out_of_range(column.kind, value)
    plain = f"is {text}, but cannot be negative." if value < 0 and looks_like_a_code(value) else ""
    return (math.nan, Fault(cause, f"is {text}, {cause}", plain)) if cause else (value, None)


def _out_of_range(kind: Kind, value: float) -> str:
    if kind == "year":
        return "" if value in YEARS else "which is not a year. Write years with four digits."
    if kind == "flag":
        return "" if value in (0, 1) else "but must be 0 or 1 (or TRUE or FALSE)."
    if abs(value) > MOST_FISH:
        return f"which is over the limit of {MOST_FISH:g}."
    if kind != "number" and value < 0:
        cause = "but cannot be negative. Leave it blank if unknown."
        if looks_like_a_code(value):
            cause += f" If it is a code for that, add `missing: [{value:.10g}]` to the study file."
        return cause
    if kind == "whole" and value != int(value):
        return "but must be a whole number."
    if kind == "positive" and value == 0:
        return "but must be above 0. Leave it blank if unknown."
    if kind == "rate" and value >= 1:
        return "but a rate must be below 1. Write 25% as 0.25."
    if kind == "share" and value > 1:
        return "but a share cannot be over 1. Write 25% as 0.25."
    return ""
