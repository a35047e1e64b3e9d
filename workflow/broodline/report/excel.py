"""results.xlsx: the tables that a manager uses, under plain headers."""

import io
import textwrap
from pathlib import Path

import openpyxl
import pandas as pd
import yaml
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from broodline.assessment import saving
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import printable, sentence
from broodline.tables.export import read_csv

PLAN: Json = yaml.safe_load(Path(__file__).with_name("sheets.yaml").read_bytes())
TOP = Alignment(vertical="top")
WIDEST, MOST_LETTERS = 90, 32_767  # of a column, and in a cell


def write(folder: Folder) -> None:
    assessment, book = saving.load(folder), openpyxl.Workbook()
    book.remove(book.worksheets[0])
    book.properties.title, book.properties.creator = printable(assessment.title)[:255], "Broodline"
    notes = [("Study", assessment.title)]
    if assessment.simulated:
        notes.append(("Caution", "These data are simulated."))
    limits = f"Lower and upper limits are those of {assessment.intervals} unless they say otherwise."
    notes.append(("Intervals", limits))
    notes += [("Assumed", assumption.text) for assumption in assessment.assumptions]
    notes += [("Caution", caution.text) for caution in assessment.cautions]
    for name, plan in PLAN["sheets"].items():
        if folder.table(name).is_file():
            table = _plain(read_csv(folder.table(name)), plan)
            _fill(book.create_sheet(plan["title"]), table)
            notes.append((f"Sheet: {plan['title']}", plan["about"]))
    _fill(book.create_sheet("Read this first", 1), pd.DataFrame(notes, columns=["About", "Note"]))
    content = io.BytesIO()
    book.save(content)
    files.write(folder.excel, content.getvalue())


def _plain(table: pd.DataFrame, plan: Json) -> pd.DataFrame:
    if "quantity" in table:
        meanings = table["quantity"].map(_meaning)
        if meanings.any():
            table.insert(table.columns.get_loc("quantity") + 1, "Meaning and units", meanings)
    if "only" in plan:
        table = table[[name for name in plan["only"] if name in table]]
    headers = PLAN["headers"] | plan.get("headers", {})
    return table.rename(columns=lambda name: headers.get(name) or _header(name))


def _meaning(quantity: str) -> str:
    for ending, when in PLAN["endings"].items():
        if (base := str(quantity).removesuffix(ending)) in PLAN["quantities"]:
            return PLAN["quantities"][base] + when
    return ""


def _header(name: str) -> str:
    stem, _, number = name.rpartition("_")
    if number.isdigit() and stem in PLAN["numbered"]:
        return PLAN["numbered"][stem].format(number)
    return sentence(name.replace("_", " "))


def _fill(sheet: Worksheet, table: pd.DataFrame) -> None:
    for k, (header, column) in enumerate(table.items(), 1):
        values = [None if pd.isna(x) or x in (float("inf"), -float("inf")) else x for x in column.tolist()]
        longest = max((len(x) for x in values if isinstance(x, str)), default=0)
        sheet.column_dimensions[get_column_letter(k)].width = width = min(max(longest + 4, 17), WIDEST)
        for row, value in enumerate([header, *values], 1):
            cell = sheet.cell(row, k)
            if isinstance(value, str | bool):
                text = ("no", "yes")[value] if isinstance(value, bool) else value
                cell.value = printable(text)[:MOST_LETTERS]
                cell.data_type = "s"  # never a formula, and not when it is edited either
                cell.quotePrefix = text.lstrip().startswith(("=", "+", "-", "@"))
                side = "right" if column.dtype.kind in "if" else "left"
                cell.alignment = Alignment(side, "top", wrap_text=True, indent=int(side == "left"))
                if (
                    lines := len(textwrap.wrap(cell.value, int(width) - 3))
                ) > 1:  # not every reader fits rows
                    height = sheet.row_dimensions[row].height or 0
                    sheet.row_dimensions[row].height = min(max(height, 15 * lines), 400)
            elif value is not None:
                cell.value, cell.number_format = value, _format(str(header), value)
                cell.alignment = TOP
        head = sheet.cell(1, k)
        head.font, head.fill = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="E8EEF2")
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _format(header: str, value: float) -> str:
    if header.casefold().endswith("year") and value % 1 == 0:
        return "0"
    return "#,##0" if abs(value) >= 100 or value % 1 == 0 else "0.000" if abs(value) >= 0.01 else "0.00E+00"
