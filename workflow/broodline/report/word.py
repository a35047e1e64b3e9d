"""report.docx, from the same page data as report.html."""

import io
from collections.abc import Sequence

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor
from docx.text.paragraph import Paragraph
from PIL import Image

from broodline import __version__
from broodline.assessment import saving
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import printable
from broodline.report import methods
from broodline.report.saved_page import load_page

WIDTH, HEIGHT = 6.9, 8.2  # inches that a figure may fill
SHADE = "FDEBD9"  # of a flagged row


def write(folder: Folder, study: Analysis) -> None:
    """`folder` is that of the study, or of one of its populations."""
    page, writer = load_page(folder), Writer(folder)
    writer.opening(saving.load(folder), page)
    for section in page["sections"]:
        writer.heading(section["heading"])
        for block in section["blocks"]:
            writer.block(block)
    own = Analysis(folder)
    for k, (heading, paragraphs) in enumerate(methods.of(own if "data" in own.inputs else study).items()):
        writer.heading(heading, 1 + bool(k))
        for text in paragraphs:
            writer.say(text)
    content = io.BytesIO()
    writer.document.save(content)
    files.write(folder.word, content.getvalue())


class Writer:
    def __init__(self, folder: Folder) -> None:
        self.folder, self.document = folder, docx.Document()
        section, styles = self.document.sections[0], self.document.styles
        section.left_margin = section.right_margin = Inches(0.8)
        styles["Normal"].font.name, styles["Caption"].font.bold = "Calibri", False
        styles["Caption"].font.color.rgb = RGBColor(0x4D, 0x59, 0x63)
        footer = section.footer.paragraphs[0]
        footer.add_run(f"Made by Broodline {__version__}. Page ")
        _field(footer, "PAGE", "1")

    def heading(self, text: str, level: int = 1) -> None:
        self.document.add_heading(printable(text), level)

    def say(self, text: str, style: str | None = None) -> Paragraph:
        return _prose(self.document.add_paragraph(style=style), text)

    def listed(self, heading: str, texts: Sequence[str]) -> None:
        if texts:
            self.heading(heading)
        for text in texts:
            self.say(text, "List Bullet")

    def opening(self, assessment: Assessment, page: Json) -> None:
        """All that comes before the sections."""
        about = self.document.core_properties
        about.title, about.author, about.comments = printable(assessment.title)[:255], "", ""
        self.heading(assessment.title, 0)
        if assessment.simulated:
            self.say("These data are simulated. Nothing here describes a real population.", "Intense Quote")
        self.listed("Summary", assessment.leading)
        if table := page.get("opening"):
            self.say(table["caption"], "Caption")
            self.table(table["columns"], table["rows"], table["styles"], table["flagged"])
        self.say(
            f"Ranges in brackets are {assessment.intervals} unless they say otherwise. {assessment.agreement}"
        )
        if roster := page.get("roster"):
            self.heading("Populations")
            rows = [[row["cells"][name]["text"] for name in roster["columns"]] for row in roster["rows"]]
            self.table(roster["columns"], rows)
            if any(cell.get("percentile") for row in roster["rows"] for cell in row["cells"].values()):
                self.say("A goal with an asterisk is a percentile goal.")
        self.listed("What was assumed", [assumption.text for assumption in assessment.assumptions])
        self.listed("Reasons for caution", [x.text for x in assessment.cautions if x.harm < Harm.NOTE])
        self.listed("How the data were read", [x.text for x in assessment.cautions if x.harm >= Harm.NOTE])
        further = assessment.further
        for heading, texts in (("About this study", [page["description"]]), ("Further results", further)):
            if any(texts):
                self.heading(heading)
            for text in filter(None, texts):
                self.say(text)

    def block(self, block: Json) -> None:
        """Links and the goal that can be dragged have no place on paper."""
        if block["kind"] == "text" and block["on_paper"]:
            self.say(block["text"])
        elif block["kind"] == "figure":
            path = self.folder.figures / f"{block['name']}.png"
            with Image.open(path) as image:
                width = min(WIDTH, HEIGHT * image.width / image.height)
            holder = self.document.add_paragraph()
            holder.paragraph_format.keep_with_next = True
            picture = holder.add_run().add_picture(str(path), Inches(width))
            picture._inline.docPr.set("descr", printable(block["caption"]))
            self.caption("Figure", block)
        elif block["kind"] == "table":
            self.caption("Table", block).paragraph_format.keep_with_next = True
            self.table(block["columns"], block["rows"], block["styles"], block["flagged"])

    def caption(self, kind: str, block: Json) -> Paragraph:
        """Numbered by a field, so that Word can list the figures and tables."""
        paragraph = self.say(f"{kind} ", "Caption")
        _field(paragraph, f"SEQ {kind} \\* ARABIC", str(block["number"]))
        return _prose(paragraph, f". {block['caption']}")

    def table(
        self,
        columns: Sequence[str],
        rows: Sequence[Sequence[str]],
        styles: Sequence[str] = (),
        flagged: Sequence[bool] = (),
    ) -> None:
        table = self.document.add_table(0, len(columns), "Table Grid")
        table.autofit = False
        needs = [
            max(
                4 + max(map(len, " ".join(texts).split() or [""])),
                min(max(map(len, texts[1:]), default=0), 30),
            )
            for texts in zip(columns, *rows, strict=True)
        ]
        widths = [Inches(min(WIDTH / sum(needs), 0.1) * need) for need in needs]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        for i, texts in enumerate([columns, *rows]):
            row = table.add_row()
            row._tr.get_or_add_trPr().extend(
                map(OxmlElement, ["w:cantSplit"] if i else ["w:cantSplit", "w:tblHeader"])
            )
            for k, (cell, text) in enumerate(zip(row.cells, texts, strict=True)):
                paragraph = _prose(cell.paragraphs[0], text)
                paragraph.paragraph_format.keep_with_next = not i
                if styles and styles[k] == "number":
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                for run in paragraph.runs:
                    run.bold, run.font.size = not i, Pt(9 if sum(needs) < 88 else 7.5)
                if i and flagged and flagged[i - 1]:
                    shade = OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): SHADE})
                    cell._tc.get_or_add_tcPr().append(shade)
        self.document.add_paragraph()


def _prose(paragraph: Paragraph, text: str) -> Paragraph:
    """With what stands between backticks set as code."""
    parts = printable(text).split("`")
    for k, part in enumerate(parts if len(parts) % 2 else ["`".join(parts)]):
        paragraph.add_run(part).font.name = "Consolas" if k % 2 else None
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
