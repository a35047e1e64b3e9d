"""What calamine does not say of an .xlsx sheet: its size beforehand, errors, formulas and percentages.

openpyxl knows these, but cannot open some workbooks that calamine reads: those that Excel saves as
"Strict Open XML", and those with a fill, font or colour that departs from the standard.
"""

import posixpath
import re
import zipfile
from xml.etree.ElementTree import Element, fromstring, iterparse

from broodline.errors import InputError, Place
from broodline.tables.files.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS

WORKBOOK = "xl/workbook.xml"
BUILT_IN_PERCENT = {"9", "10"}


def survey(place: Place, archive: zipfile.ZipFile, title: str) -> dict[tuple[int, int], str]:
    """Refuse a sheet that is over the limits, and mark cells by (row, column) from 0.

    A mark is an error value, a formula that has no saved value, or "%" for a number that is shown as one.
    """
    if WORKBOOK not in archive.namelist():
        return {}
    percent, marks, row, column, rows, columns = _percent_styles(archive), {}, 0, -1, 0, 0
    for _, node in iterparse(archive.open(_path(archive, title))):
        if _tag(node) == "row":
            row, column = int(node.get("r", row + 1)), -1
            node.clear()
        elif _tag(node) == "c":
            row, column = _place(node.get("r")) or (row, column + 1)
            if not len(node):  # it is only shaded or ruled
                continue
            rows, columns = max(rows, row + 1), max(columns, column + 1)
            _check_size(place, rows, columns)
            parts = {_tag(part): part.text for part in node}
            if node.get("t") == "e":
                marks[row, column] = parts.get("v") or "#N/A"
            elif "f" in parts and not parts.get("v") and node.get("t") != "str":
                marks[row, column] = f"={parts['f'] or ''}"
            elif node.get("s") in percent:
                marks[row, column] = "%"
    return marks


def _check_size(place: Place, rows: int, columns: int) -> None:
    sizes = {
        "columns": (columns, MOST_COLUMNS),
        "rows": (rows, MOST_ROWS),
        "cells": (rows * columns, MOST_CELLS),
    }
    for what, (size, most) in sizes.items():
        if size > most:
            raise InputError(
                place.problem_that(
                    f"has more than the limit of {most:,} {what}. Look for a stray value far to the right or"
                    " below."
                )
            )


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
    formats = BUILT_IN_PERCENT | {
        key for key, code in codes.items() if "%" in re.sub(r'"[^"]*"|\\.', "", code)
    }
    return {str(k) for k, one in enumerate(styles.iterfind("{*}cellXfs/*")) if one.get("numFmtId") in formats}
