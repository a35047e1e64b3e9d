"""An .xls workbook, of Excel 97 to 2003."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from broodline.tables.files.cells import Cell, Percent
from broodline.tables.files.limits import check_size
from broodline.tables.files.sheet import Contents, Sheet, as_cell, is_percent_format, without_footnote

FORMULA, END, CALCULATED_BY = 0x06, 0x0A, 0x1C1  # kinds of record


def sheets(raw: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=raw, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [Sheet(one.name, bool(one.visibility), partial(_contents, book, one)) for one in book]


def _contents(book: Any, sheet: Any) -> Contents:
    cells = {
        (row, column): _cell(book, cell, sheet.rich_text_runlist_map.get((row, column), []))
        for row in range(sheet.nrows)
        for column, cell in enumerate(sheet.row(row))
        if cell.value != ""
    }
    # R and Python save 0 or "" for a formula. xlrd tells neither of formulas nor of who calculated them.
    if CALCULATED_BY not in dict(_records(book, book.base)):
        records = _records(book, book._sh_abs_posn[sheet.number])
        formulas = [struct.unpack_from("<HH", data) for kind, data in records if kind == FORMULA]
        cells |= {place: "=" for place in formulas if not cells.get(place)}
    check_size(max((row + 1 for row, _ in cells), default=0), max((i + 1 for _, i in cells), default=0))
    contents = Contents(
        merged=[((top, left), (below - 1, right - 1)) for top, below, left, right in sheet.merged_cells],
        hidden_rows=[slice(i, i + 1) for i, row in sheet.rowinfo_map.items() if row.hidden],
        hidden_columns=[slice(i, i + 1) for i, column in sheet.colinfo_map.items() if column.hidden],
    )
    for (row, column), cell in cells.items():
        contents.put(row, column, cell)
    return contents


def _cell(book: Any, cell: Any, font_changes: list[tuple[int, int]]) -> Cell:
    style = book.xf_list[cell.xf_index]
    if font_changes:
        runs = pairwise([(0, style.font_index), *font_changes, (len(cell.value), 0)])
        fonts = [(cell.value[a:b], book.font_list[font]) for (a, font), (b, _) in runs if a < b]
        return without_footnote([(text, font.escapement == 1) for text, font in fonts])
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 1e6:  # else a time of day, or no date at all
        return as_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
    number_format = book.format_map[style.format_key].format_str or ""
    if cell.ctype == xlrd.XL_CELL_NUMBER and is_percent_format(number_format):
        return Percent(cell.value)
    return as_cell(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)


def _records(book: Any, start: int) -> Iterator[tuple[int, bytes]]:
    while (head := struct.unpack_from("<HH", book.mem, start))[0] != END:
        yield head[0], book.mem[start + 4 : start + 4 + head[1]]
        start += 4 + head[1]
