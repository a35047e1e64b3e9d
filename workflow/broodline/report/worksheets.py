"""A table as a worksheet that reads well on screen and on paper."""

import textwrap

import pandas as pd
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from broodline.project.text import printable

TOP = Alignment(vertical="top")
WIDEST, MOST_LETTERS = 90, 32_767  # of a column, and in a cell


def fill(sheet: Worksheet, table: pd.DataFrame, footer: str) -> None:
    """The `footer` is printed on every page."""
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
    sheet.freeze_panes = "B2" if table.columns[0] == "Population" else "A2"
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.left.text = footer.replace("&", "&&")  # a lone one begins a code
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _format(header: str, value: float) -> str:
    if header.casefold().endswith("year") and value % 1 == 0:
        return "0"
    if header.endswith("(0 to 1)"):
        return "0.000"
    return "#,##0" if abs(value) >= 100 or value % 1 == 0 else "0.000" if abs(value) >= 0.01 else "0.00E+00"
