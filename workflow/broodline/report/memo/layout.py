"""The blocks of a memo: the most room that each can take, and how each is written.

Every line has an exact height, so the pages can be counted without Word.
"""

import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from docx.enum.text import WD_LINE_SPACING
from docx.shared import Pt
from PIL import Image

from broodline.report import word_tables
from broodline.report.type_size import lines
from broodline.report.word_writer import PAGE, WIDTH, Writer

MARGIN = 58  # points above and below the text
HEIGHT = PAGE[1] - 2 * MARGIN
BULLET = 18
ROW = 12  # a line in a table
TALLEST_FIGURE = 380


class Style(NamedTuple):
    size: float
    line: float
    before: float
    after: float


STYLES = {
    "Title": Style(20, 25, 0, 6),
    "Heading 1": Style(13, 17, 10, 3),
    "Normal": Style(10, 13, 0, 5),
    "List Bullet": Style(10, 13, 0, 3),
    "Caption": Style(9, 12, 2, 6),
}


@dataclass(frozen=True)
class Text:
    text: str
    style: str = "Normal"
    lead: str = ""  # in bold

    @property
    def height(self) -> float:
        style, words = STYLES[self.style], f"{self.lead} {self.text}"
        bold = words if self.style in ("Title", "Heading 1") else self.lead
        room = WIDTH - BULLET if self.style == "List Bullet" else WIDTH
        rule = 6 if self.style == "Title" else 0
        return (
            style.before + style.line * lines(words, style.size, room, len(bold.split())) + style.after + rule
        )

    def cut(self, letters: int) -> "Text":
        return replace(self, text=_cut(self.text, letters), lead=_cut(self.lead, letters))


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str

    @property
    def size(self) -> tuple[float, float]:
        with Image.open(io.BytesIO(self.png)) as image:
            scale = min(WIDTH / image.width, TALLEST_FIGURE / image.height)
            return scale * image.width, scale * image.height

    @property
    def height(self) -> float:
        return self.size[1] + ROW + Text(f"Figure 1. {self.caption}", "Caption").height

    def cut(self, letters: int) -> "Picture":
        return replace(self, caption=_cut(self.caption, letters))


@dataclass(frozen=True)
class Table:
    rows: word_tables.Rows
    caption: str

    @property
    def height(self) -> float:
        height = Text(f"Table 1. {self.caption}", "Caption").height
        for panel in word_tables.panels(self.rows, WIDTH):
            height += Text("").height
            for i, row in enumerate(self.rows):
                cells = zip((row[k] for k in panel.columns), panel.widths, strict=True)
                height += 1 + ROW * max(
                    lines(text, panel.size, width - word_tables.PADDING + ROW / 3, 0 if i else len(text))
                    for text, width in cells
                )
        return height

    def first(self, most: int) -> "Table":
        if (rows := len(self.rows) - 1) <= most:
            return self
        caption = f"{self.caption} These are the first {most} rows of {rows:,}, and the full report has all."
        return Table(self.rows[: most + 1], caption)

    def cut(self, letters: int) -> "Table":
        return Table(
            [[_cut(text, letters // 4) for text in row] for row in self.rows], _cut(self.caption, letters)
        )


Block = Text | Picture | Table


def _cut(text: str, letters: int) -> str:
    """On one line, as it is measured, and ending with a whole word."""
    text = " ".join(text.split())
    return text if len(text) <= letters else f"{text[:letters].rsplit(' ', 1)[0]} …"


def pages(blocks: Sequence[Block]) -> int:
    """At most. No block is counted on to break across pages, and a heading stays with what follows it."""
    filled, used, height = 1, 0.0, 0.0
    for block in blocks:
        height += block.height
        if isinstance(block, Text) and block.style == "Heading 1":
            continue
        if used + height > HEIGHT:
            filled, used = filled + 1, 0.0
        more, used = divmod(used + height, HEIGHT)
        filled, height = filled + int(more), 0.0
    return filled


def write(writer: Writer, blocks: Sequence[Block]) -> None:
    document = writer.document
    document.sections[0].top_margin = document.sections[0].bottom_margin = Pt(MARGIN)
    document.sections[0].header_distance = document.sections[0].footer_distance = Pt(MARGIN / 2.5)
    for name, style in STYLES.items():
        document.styles[name].font.size = Pt(style.size)
        form = document.styles[name].paragraph_format
        form.line_spacing, form.space_before, form.space_after = map(Pt, style[1:])
    for block in blocks:
        if isinstance(block, Text):
            writer.say(block.text, block.style, block.lead)
        elif isinstance(block, Picture):
            holder = writer.picture(block.png, block.size[0], block.caption)
            holder.paragraph_format.line_spacing_rule = WD_LINE_SPACING.SINGLE
        else:
            writer.caption("Table", block.caption)
            writer.table(block.rows)
    for table in document.tables:
        for i, row in enumerate(table.rows, 1):
            for form in (cell.paragraphs[0].paragraph_format for cell in row.cells):
                form.line_spacing, form.space_after, form.keep_with_next = Pt(ROW), Pt(0), i < len(table.rows)
