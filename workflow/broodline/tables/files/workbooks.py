"""From a spreadsheet (.xlsx, .xls or .ods) or an R data file to each sheet's rows of cells."""

import bz2
import datetime
import gzip
import io
import lzma
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from broodline.errors import InputError, Place
from broodline.tables.files import xlsx
from broodline.tables.files.cells import Cell, Percent, Row

ZIPPED, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
ODS_PART = "content.xml"
R_FILES = (".rds", ".rda", ".rdata")
PACKINGS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
Span = tuple[tuple[int, int], tuple[int, int]]  # the first and last (row, column), from 0


@dataclass
class Contents:
    rows: list[Row]
    merged: list[Span] = field(default_factory=list)


@dataclass
class Sheet:
    title: str
    hidden: bool
    read: Callable[[], Contents]


def is_workbook(path: Path, raw: bytes) -> bool:
    return raw.startswith((ZIPPED, OLD_EXCEL)) or path.suffix.lower() in R_FILES


def sheets(path: Path, raw: bytes, most_bytes: int) -> list[Sheet]:
    """None is read until it is asked for. Each data frame of an R file is a sheet."""
    if path.suffix.lower() in R_FILES:
        return list(_frames(path, raw, most_bytes))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def opened() -> tuple[Any, zipfile.ZipFile | None]:
        archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(ZIPPED) else None
        if archive and sum(part.file_size for part in archive.infolist()) > most_bytes:
            raise InputError(
                Place.of_file(path).problem_that(f"unpacks to over the limit of {most_bytes // 10**6} MB.")
            )
        return CalamineWorkbook.from_filelike(io.BytesIO(raw)), archive

    book, archive = _guarded(path, opened)
    return [
        Sheet(
            one.name,
            one.visible != SheetVisibleEnum.Visible,
            partial(_guarded, path, partial(_contents, path, book, archive, one.name)),
        )
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


def _guarded(path: Path, read: Callable[[], Any]) -> Any:
    try:
        return read()
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise InputError(
            Place.of_file(path).problem_that(
                "is not a readable workbook or R file. It may be damaged, or have a password. Save it again"
                " as .xlsx or CSV."
            )
        ) from error


def _contents(path: Path, book: Any, archive: zipfile.ZipFile | None, title: str) -> Contents:
    place = Place(f'{path} (sheet "{title}")', str(path), sheet=title)
    marks = xlsx.survey(place, archive, title) if archive else {}
    # calamine 0.12 warns that a later one will load merged cells only on request. 0.11 takes no such request.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        sheet = book.get_sheet_by_name(title)
    rows = [list(map(_cell, cells)) for cells in sheet.to_python(skip_empty_area=False)]
    for (row, column), mark in marks.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        value = rows[row][column]
        rows[row][column] = mark if mark != "%" else Percent(value) if isinstance(value, float) else value
    is_ods = archive is not None and ODS_PART in archive.namelist()  # calamine cannot find its merged cells
    merged = None if is_ods else sheet.merged_cell_ranges
    return Contents(list(enumerate(rows, 1)), merged or [])


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return value.strftime("%Y-%m-%d")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def _frames(path: Path, raw: bytes, most_bytes: int) -> Iterator[Sheet]:
    import pandas as pd
    import rdata

    def parsed() -> Any:
        unpack = next((opener for magic, opener in PACKINGS.items() if raw.startswith(magic)), None)
        data = unpack(io.BytesIO(raw)).read(most_bytes + 1) if unpack else raw
        if len(data) > most_bytes:
            raise InputError(
                Place.of_file(path).problem_that(f"unpacks to over the limit of {most_bytes // 10**6} MB.")
            )
        with warnings.catch_warnings(action="ignore"):
            return rdata.conversion.convert(rdata.parser.parse_data(data, extension=path.suffix.lower()))

    def contents(frame: pd.DataFrame) -> Contents:
        cells = [list(frame), *frame.astype(object).where(frame.notna(), "").to_numpy().tolist()]
        return Contents(list(enumerate(([*map(_cell, row)] for row in cells), 1)))

    found = _guarded(path, parsed)
    objects = found if isinstance(found, dict) else {path.stem: found}
    if not (frames := {name: x for name, x in objects.items() if isinstance(x, pd.DataFrame)}):
        raise InputError(
            Place.of_file(path).problem_that("holds no data frame. In R, save one with saveRDS or write.csv.")
        )
    for name, frame in frames.items():
        yield Sheet(str(name), False, partial(contents, frame))
