"""From an .xlsx workbook to each sheet's rows of cells."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from broodline.errors import InputError
from broodline.tables.files.cells import Cell, Row


def sheets(path: Path, raw: bytes, most_bytes: int) -> Iterator[tuple[str, Iterator[Row]]]:
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist()) > most_bytes:
            raise InputError(f"{path} unpacks to over the limit of {most_bytes // 10**6} MB.")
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
        yield name, _sheet_rows(sheet, written)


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
