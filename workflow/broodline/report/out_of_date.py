"""A copy of a finished document that opens with the warning that it is out of date."""

import io
from pathlib import Path

from markupsafe import Markup

from broodline.report.stamp import OUT_OF_DATE

YELLOW = "F0E442"
# It has its own style, because the page may be of an earlier release.
BANNER = Markup(
    '<p role="alert" style="background: #{0}; padding: .5rem .8rem; font-weight: 600">{1}</p>'
    '<style>@page {{ @top-left {{ content: "{1}"; font: bold 8pt system-ui, sans-serif; }} }}</style>'
).format(YELLOW, OUT_OF_DATE)


def marked(path: Path) -> bytes:
    return {".html": _page, ".docx": _word, ".xlsx": _excel}[path.suffix](path)


def _page(path: Path) -> bytes:
    return path.read_bytes().replace(b"<body>", f"<body>{BANNER}".encode(), 1)


def _word(path: Path) -> bytes:
    """In the first paragraph, and in each page's header."""
    import docx
    from docx.enum.text import WD_COLOR_INDEX

    document, content = docx.Document(str(path)), io.BytesIO()
    headers = [section.header for section in document.sections if not section.header.is_linked_to_previous]
    places = [header.add_paragraph() for header in headers or [document.sections[0].header]]
    for paragraph in (document.paragraphs[0].insert_paragraph_before(), *places):
        run = paragraph.add_run(OUT_OF_DATE)
        run.bold, run.font.highlight_color = True, WD_COLOR_INDEX.YELLOW
    document.save(content)
    return content.getvalue()


def _excel(path: Path) -> bytes:
    """On a sheet of its own, at which the workbook opens."""
    import openpyxl
    from openpyxl.styles import Font, PatternFill

    book, content = openpyxl.load_workbook(path), io.BytesIO()
    for other in book.worksheets:
        other.sheet_view.tabSelected = False
    book.active = sheet = book.create_sheet("Out of date", 0)
    cell = sheet.cell(1, 1, OUT_OF_DATE)
    cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor=YELLOW)
    sheet.column_dimensions["A"].width = len(OUT_OF_DATE) + 4
    book.save(content)
    return content.getvalue()
