"""An .xlsx workbook: calamine reads the values, and a survey of the XML finds what calamine does not say.

openpyxl knows all of it, but cannot open some workbooks that calamine reads: those that Excel saves as
"Strict Open XML", and those with a fill, font or colour that departs from the standard.
"""

import io
import posixpath
import re
import zipfile
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from broodline.tables.files.cells import Percent
from broodline.tables.files.limits import check_size
from broodline.tables.files.sheet import Contents, Sheet, as_cell, is_percent_format, without_footnote

WORKBOOK, STRINGS = "xl/workbook.xml", "xl/sharedStrings.xml"
BUILT_IN_PERCENT = {"9", "10"}
RAISED = ".//{*}vertAlign[@val='superscript']"
TRUE = ("1", "true")


def sheets(raw: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    return [
        Sheet(one.name, one.visible != SheetVisibleEnum.Visible, partial(_contents, book, archive, one.name))
        for one in book.sheets_metadata
        if one.typ == SheetTypeEnum.WorkSheet
    ]


def _contents(book: Any, archive: zipfile.ZipFile, title: str) -> Contents:
    contents = Contents()
    marks = _survey(archive, title, contents)
    sheet = book.get_sheet_by_name(title)  # 0.12 loads merged cells unasked, and 0.11 cannot be asked
    contents.merged = sheet.merged_cell_ranges or []
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        contents.rows.append((number, list(map(as_cell, values))))
    for (row, column), mark in marks.items():
        if mark != "%":
            contents.put(row, column, mark)
        elif isinstance(value := contents.rows[row][1][column], float):
            contents.put(row, column, Percent(value))
    return contents


def _survey(archive: zipfile.ZipFile, title: str, contents: Contents) -> dict[tuple[int, int], str]:
    """Refuse a sheet over the limits, record what is hidden, and mark cells by (row, column).

    A mark is the text that the cell is to have, or "%" for a number that is shown as a percentage.
    """
    percent, footnoted = _percent_styles(archive), _footnoted_strings(archive)
    # R and Python save 0 for a formula, and ask whichever spreadsheet opens the file to work it out.
    calculation = fromstring(archive.read(WORKBOOK)).iterfind("{*}calcPr")
    placeholders = ("", "0") if any(one.get("fullCalcOnLoad") in TRUE for one in calculation) else ("",)
    marks, row, column, rows, columns = {}, 0, -1, 0, 0
    for _, node in iterparse(archive.open(_path(archive, title))):
        tag = _tag(node)
        if tag == "row":
            row, column = int(node.get("r", row + 1)), -1
            if node.get("hidden") in TRUE:
                contents.hidden_rows.append(slice(row - 1, row))
            node.clear()
        elif tag == "col" and node.get("hidden") in TRUE:
            contents.hidden_columns.append(slice(int(node.attrib["min"]) - 1, int(node.attrib["max"])))
        elif tag == "c":
            row, column = _place(node.get("r")) or (row, column + 1)
            if not len(node):  # it is only shaded or ruled
                continue
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            check_size(rows, columns)
            kind, parts = node.get("t"), {_tag(part): part.text or "" for part in node}
            if kind == "e":
                marks[row, column] = parts.get("v") or "#N/A"
            elif "f" in parts and ("v" not in parts or (parts["v"] in placeholders and kind != "str")):
                marks[row, column] = f"={parts['f']}"
            elif kind == "s" and parts.get("v") in footnoted:
                marks[row, column] = footnoted[parts["v"]]
            elif kind == "inlineStr" and node.find(RAISED) is not None:
                marks[row, column] = _text(node)
            elif node.get("s") in percent and parts.get("v"):
                marks[row, column] = "%"
    return marks


def _text(node: Element) -> str:
    runs = node.iterfind(".//{*}r")
    return without_footnote([(run.findtext("{*}t", ""), run.find(RAISED) is not None) for run in runs])


def _footnoted_strings(archive: zipfile.ZipFile) -> dict[str, str]:
    xml = archive.read(STRINGS) if STRINGS in archive.namelist() else b""
    strings = fromstring(xml).findall("{*}si") if b"superscript" in xml else []
    return {str(k): _text(one) for k, one in enumerate(strings) if one.find(RAISED) is not None}


def _tag(node: Element) -> str:
    return node.tag.rpartition("}")[2]


def _place(reference: str | None) -> tuple[int, int] | None:
    if not (found := re.fullmatch(r"([A-Z]+)(\d+)", reference or "")):
        return None
    return int(found[2]) - 1, sum((ord(x) - 64) * 26**k for k, x in enumerate(reversed(found[1]))) - 1


def _path(archive: zipfile.ZipFile, title: str) -> str:
    sheets = fromstring(archive.read(WORKBOOK)).iterfind(".//{*}sheet")
    sheet = next(one for one in sheets if one.get("name") == title)
    link = next(value for key, value in sheet.items() if key.endswith("}id"))
    targets = {
        one.get("Id"): one.attrib["Target"] for one in fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    return posixpath.normpath(posixpath.join("xl", targets[link])).lstrip("/")


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")}
    formats = BUILT_IN_PERCENT | {key for key, code in codes.items() if is_percent_format(code)}
    return {str(k) for k, one in enumerate(styles.iterfind("{*}cellXfs/*")) if one.get("numFmtId") in formats}
