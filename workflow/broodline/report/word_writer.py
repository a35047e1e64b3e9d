"""The parts of a Word file, which the report and the memo share."""

import io
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from broodline import __version__
from broodline.project import files
from broodline.project.text import printable
from broodline.report import word_tables
from broodline.report.stamp import Stamp

PAGE, MARGIN = (612, 792), 58  # points, on US Letter
WIDTH = PAGE[0] - 2 * MARGIN
SHADE = "FDEBD9"  # of a flagged row
SIMULATED = "These data are simulated. Nothing here describes a real population."
IN_NUMBER = re.compile(r"-(?=\d)")  # as in 2019-2023, or -16%


class Writer:
    def __init__(self, title: str, stamp: Stamp) -> None:
        self.document, self.numbers = docx.Document(), Counter[str]()
        about = self.document.core_properties
        about.title, about.author, about.comments = printable(title)[:255], "", ""
        section, styles = self.document.sections[0], self.document.styles
        section.left_margin = section.right_margin = Pt(MARGIN)
        styles["Normal"].font.name, styles["Caption"].font.bold = "Calibri", False
        styles["Caption"].font.color.rgb = RGBColor(0x4D, 0x59, 0x63)
        styles["Footer"].font.size = Pt(8)
        footer = prose(section.footer.paragraphs[0], f"{stamp.line} Made by Broodline {__version__}. Page ")
        _field(footer, "PAGE", "1")

    def save(self, path: Path) -> None:
        content = io.BytesIO()
        self.document.save(content)
        files.write(path, content.getvalue())

    def heading(self, text: str, level: int = 1) -> Paragraph:
        return self.say(text, f"Heading {level}" if level else "Title")

    def say(self, text: str, style: str | None = None, lead: str = "") -> Paragraph:
        """Any `lead` comes first, in bold."""
        paragraph = prose(self.document.add_paragraph(style=style), lead)
        for run in paragraph.runs:
            run.bold = True
        return prose(paragraph, f" {text}" if lead and text else text)

    def picture(self, png: bytes, width: float, caption: str) -> Paragraph:
        holder = self.document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        picture = holder.add_run().add_picture(io.BytesIO(png), Pt(width))
        picture._inline.attrib.update({"distL": "0", "distR": "0"})
        picture._inline.docPr.set("descr", printable(caption))
        self.caption("Figure", caption)
        return holder

    def caption(self, kind: str, text: str) -> Paragraph:
        """Numbered by a field, so that Word can list the figures and tables."""
        self.numbers[kind] += 1
        paragraph = self.say(f"{kind} ", "Caption")
        _field(paragraph, f"SEQ {kind} \\* ARABIC", str(self.numbers[kind]))
        paragraph.paragraph_format.keep_with_next = kind == "Table"
        return prose(paragraph, f". {text}")

    def table(self, rows: word_tables.Rows, styles: Sequence[str] = (), flagged: Sequence[bool] = ()) -> None:
        """The first row has the headings, and is repeated on each page."""
        for panel in word_tables.panels(rows, WIDTH):
            table = self.document.add_table(0, len(panel.columns), "Table Grid")
            table.autofit = False
            for column, width in zip(table.columns, panel.widths, strict=True):
                column.width = Pt(width)
            for i, texts in enumerate(rows):
                row = table.add_row()
                row._tr.get_or_add_trPr().extend(
                    map(OxmlElement, ["w:cantSplit"] if i else ["w:cantSplit", "w:tblHeader"])
                )
                for k, cell in zip(panel.columns, row.cells, strict=True):
                    paragraph = prose(cell.paragraphs[0], texts[k])
                    paragraph.paragraph_format.keep_with_next = not i
                    if styles and styles[k] == "number":
                        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                    for run in paragraph.runs:
                        run.bold, run.font.size = not i, Pt(panel.size)
                    if i and flagged and flagged[i - 1]:
                        shade = OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): SHADE})
                        cell._tc.get_or_add_tcPr().append(shade)
            self.document.add_paragraph()


def prose(paragraph: Paragraph, text: str) -> Paragraph:
    """With what stands between backticks set as code. No line ends at a hyphen that is part of a number."""
    parts = printable(text).split("`")
    for k, part in enumerate(parts if len(parts) % 2 else ["`".join(parts)]):
        if not part:
            continue
        first, *rest = IN_NUMBER.split(part)
        run = paragraph.add_run(first)
        if k % 2:
            run.font.name = "Consolas"
        for piece in rest:
            run._r.append(OxmlElement("w:noBreakHyphen"))
            run.add_text(piece)
    return paragraph


def _field(paragraph: Paragraph, code: str, shown: str) -> None:
    """As runs and not one element, so that its text is part of the paragraph's for any reader."""
    instruction = OxmlElement("w:instrText")
    instruction.text = code
    begin, middle, end = (
        OxmlElement("w:fldChar", {qn("w:fldCharType"): x}) for x in ("begin", "separate", "end")
    )
    for part in (begin, instruction, middle):
        paragraph.add_run()._r.append(part)
    paragraph.add_run(shown)
    paragraph.add_run()._r.append(end)
