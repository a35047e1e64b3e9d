"""From a file as people save it to a header and rows of cells."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from broodline.errors import InputError, suggest

MOST_BYTES = 50_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 2_000
HEADER_WITHIN = 100  # rows from the top

Cell = str | float
Row = tuple[int, list[Cell]]  # with its number, as an editor or a spreadsheet shows it
HeaderTest = Callable[[set[str]], bool]


@dataclass
class Grid:
    name: str
    header: list[str]
    rows: list[Row]
    delimiter: str = ","  # empty for a workbook
    notes: list[str] = field(default_factory=list)


def header_key(name: object) -> str:
    """A column name with its case, spacing and punctuation evened out."""
    return re.sub(r"[\s._-]+", "_", str(name).strip().casefold()).strip("_")


def read_grid(
    path: Path, required: Iterable[str], is_header: HeaderTest | None = None, encoding: str | None = None
) -> Grid:
    """Read the table under the first row that has the required columns, or passes `is_header`."""
    wanted = list(required)
    test = is_header or (lambda keys: all(header_key(name) in keys for name in wanted))
    raw = _read_bytes(path)
    notes: list[str] = []
    readings = (
        _sheets(path, raw)
        if raw.startswith(b"PK\x03\x04")
        else _splits(path, _decode(path, raw, notes, encoding))
    )
    found, seen = [], []
    for name, delimiter, rows in readings:
        for _, (_, cells) in zip(range(HEADER_WITHIN), rows, strict=False):
            seen.append([str(cell) for cell in cells])
            if test({header_key(cell) for cell in cells}):
                found.append(Grid(name, seen[-1], _body(name, rows), delimiter, notes))
                break
        if found and delimiter:
            break
    if not found:
        raise InputError(_no_header(path, wanted, seen))
    if len(found) > 1:
        names = " and ".join(grid.name for grid in found)
        raise InputError(f"{names} each hold such a table. Save the right sheet as a file of its own.")
    if len(found[0].header) > MOST_COLUMNS:
        raise InputError(f"{path} has more than the limit of {MOST_COLUMNS:,} columns.")
    return found[0]


def as_grid(source: Path | Grid, required: Iterable[str], encoding: str | None = None) -> Grid:
    return read_grid(source, required, encoding=encoding) if isinstance(source, Path) else source


def grid_of(name: str, frame: Any) -> Grid:
    """A data frame as a grid, so that tidied agency files pass the checks that users' files do."""
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [(i, [c if isinstance(c, str) else float(c) for c in row]) for i, row in enumerate(cells, 2)]
    return Grid(name, list(frame.columns), rows)


def _read_bytes(path: Path) -> bytes:
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Paths are relative to the project folder.")
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{path} is over the limit of {MOST_BYTES // 10**6} MB for a table.")
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as .xlsx or CSV.")
    return raw


def _decode(path: Path, raw: bytes, notes: list[str], stated: str | None) -> str:
    start = raw[:400]
    if start.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif start.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    else:
        encoding = stated or "utf-8-sig"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8-sig":
            raise InputError(f"{path} is cut short or is not text. Save it again as CSV UTF-8.") from error
        text = raw.decode("cp1252", errors="replace")
        notes.append(f"{path} is not UTF-8 and was read as Windows-1252: check any accented names.")
    if "\0" in text:
        raise InputError(f"{path} is not a text table or a workbook. Save it as CSV or .xlsx.")
    return re.sub("[\ufeff\u200b\x1a]", "", text)


def _splits(path: Path, text: str) -> Iterator[tuple[str, str, Iterator[Row]]]:
    for delimiter in ",;\t|":
        yield str(path), delimiter, _text_rows(path, text, delimiter)


def _text_rows(path: Path, text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
    try:
        first = 1
        for cells in reader:
            # An unclosed quote swallows the rows below it, which would pass for missing years.
            if any(cell.count(delimiter) > 1 and re.search(r"\n.*\d{4}", cell) for cell in cells[1:]):
                raise csv.Error("a quote is not closed")
            yield first, [cell.strip() for cell in cells]
            first = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {first}: {error}. Check the quotes in that row.") from error


def _sheets(path: Path, raw: bytes) -> Iterator[tuple[str, str, Iterator[Row]]]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist()) > 4 * MOST_BYTES:
            raise InputError(f"{path} unpacks to over the limit of {4 * MOST_BYTES // 10**6} MB.")
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=computed)
                for computed in (True, False)
            )
    except (zipfile.BadZipFile, KeyError, ValueError, OSError, SyntaxError) as error:
        raise InputError(
            f"{path} is not a readable .xlsx workbook. Save it again as .xlsx or CSV."
        ) from error
    for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
        name = f'{path} (sheet "{sheet.title}")' if len(values.worksheets) > 1 else str(path)
        yield name, "", _sheet_rows(sheet, written)


def _sheet_rows(sheet: Any, written: Any) -> Iterator[Row]:
    sheet.reset_dimensions()
    written.reset_dimensions()
    for number, (cells, sources) in enumerate(zip(sheet.iter_rows(), written.values, strict=True), 1):
        yield number, [_sheet_cell(cell, source) for cell, source in zip(cells, sources, strict=True)]


def _sheet_cell(cell: Any, source: object) -> Cell:
    value = cell.value
    if value is None:  # a formula that was never calculated must not pass for a blank
        return "" if source is None or cell.data_type == "str" else str(source)
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def _body(name: str, rows: Iterator[Row]) -> list[Row]:
    body = []
    for number, cells in rows:
        if any(cell != "" for cell in cells):
            body.append((number, cells))
        if len(body) > MOST_ROWS:
            raise InputError(f"{name} has more than the limit of {MOST_ROWS:,} rows.")
    return body


def _no_header(path: Path, wanted: list[str], seen: list[list[str]]) -> str:
    if not any(any(cells) for cells in seen):
        return f"{path} is empty."
    keys = {header_key(name) for name in wanted}
    nearest = max(seen, key=lambda cells: (len(keys & {header_key(c) for c in cells}), len(cells)))
    absent = [name for name in wanted if header_key(name) not in {header_key(c) for c in nearest}]
    hint = suggest(absent[0], [cell[:40] for cell in nearest[:20] if cell])
    hint = hint.replace("Did you mean", "Is it the column").replace("Choose from", "Its columns seem to be")
    return f"{path} has no header row with the column {' and '.join(absent)}. {hint}"
