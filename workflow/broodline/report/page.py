"""A report in the making: sections of text, figures and tables, under the summary of its assessment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import number, risk
from broodline.report import brevity, fonts, plots, rendering
from broodline.report.saved_page import arranged, serves
from broodline.words import names

MOST_ROWS = 400  # on the page; the CSV file has them all


@dataclass
class Page:
    """What a family draws. The workflow then saves it, and writes it as HTML or Word."""

    folder: Folder
    assessment: Assessment
    sections: list[Json] = field(default_factory=list)
    key_figure: str = ""  # for the index; the first open one, unless this is open
    pdf: bool = True  # whether figures are saved as PDF too
    pdf_on_request: bool = False  # they are this time, though the page does not link to them
    is_brief: bool = False  # whether it goes without the further figures that its question does not need

    def __post_init__(self) -> None:
        self.folder.figures.mkdir(parents=True, exist_ok=True)
        self.opening: Json | None = None
        self.roster: Json | None = None  # the table and small plots of many populations
        self.sketches: dict[str, Json] = {}  # the small picture beside each answer, by its quantity
        self._missing_letters: set[str] = set()

    @property
    def drawn(self) -> list[str]:
        """The names of its figures."""
        blocks = (block for section in self.sections for block in section["blocks"])
        return [block["name"] for block in blocks if block["kind"] == "figure"]

    def section(self, heading: str, answers: Sequence[str] = (), supports: Sequence[str] = ()) -> None:
        """Begin a section. Text, figures and tables go in the latest.

        It is folded away unless it serves the question that the report leads with.

        Args:
            heading: Its title, which is also listed in the contents.
            answers: The questions for which it is the main evidence, such as "goal".
            supports: Those for which it is open too, after the main evidence.
        """
        serves = {"answers": list(answers), "supports": list(supports)}
        self.sections.append({"heading": heading, **serves, "blocks": []})

    def say(self, text: str, on_paper: bool = True) -> None:
        """Add a paragraph.

        Args:
            text: Whole sentences. Words between backticks are set as code.
            on_paper: Whether the Word file has it too.
        """
        self._add("text", text=text, on_paper=on_paper)

    def link(self, links: dict[str, str]) -> None:
        """Add a list of links.

        Args:
            links: Addresses relative to the report, by the text to show.
        """
        self._add("links", links=list(links.items()))

    def figure(self, name: str, figure: Figure, caption: str) -> None:
        """Save a figure, and show it.

        Args:
            name: Of its files, with no suffix.
            figure: From Matplotlib.
            caption: Whole sentences. Words between backticks are set as code.
        """
        if self.assessment.simulated:
            plots.mark_simulated(figure)
        png = self.folder.figures / f"{name}.png"
        self._missing_letters |= rendering.save(figure, png, self.pdf or self.pdf_on_request)
        self._add("figure", name=name, caption=caption)

    def further_figure(
        self, name: str, draw: Callable[[], Figure], caption: str, is_aside: bool = False
    ) -> None:
        """A figure that a brief page draws only if its section serves the question.

        Args:
            name: Of its files, with no suffix.
            draw: Makes the figure, and is called only if it is wanted.
            caption: Whole sentences. Words between backticks are set as code.
            is_aside: Whether a brief page leaves it out even then.
        """
        section = self.sections[-1]
        if self.is_brief and (is_aside or not serves(section, self.assessment.question)):
            section.setdefault("undrawn", []).append(name)
        else:
            self.figure(name, draw(), caption)

    def widget(self, template: str, **values: object) -> None:
        """Add a part that the reader can work, which needs no network.

        Args:
            template: Its name in report/templates, with no suffix.
            **values: What that template reads from `block`.
        """
        self._add("widget", template=template, **values)

    def table(
        self,
        frame: pd.DataFrame,
        caption: str,
        file: str,
        flagged: Sequence[bool] = (),
        places: Json | None = None,
        chances: Sequence[str] = (),
        folded: bool = False,
    ) -> None:
        """Show a table.

        Args:
            frame: The table, under the headings to show.
            caption: Whole sentences. Words between backticks are set as code.
            file: The exported table to link to.
            flagged: For each row, whether to shade it.
            places: By column, the decimals to show, or "fish". Other numbers get three digits.
            chances: The columns to show in percent.
            folded: Show only the caption until the reader opens it.
        """
        shown, places = frame.head(MOST_ROWS), {**(places or {}), **dict.fromkeys(chances, "chance")}
        if len(frame) > MOST_ROWS:
            caption += f" The first {MOST_ROWS} of {len(frame):,} rows."
        cells = [[_cell(value, places.get(name)) for value in column] for name, column in shown.items()]
        styles = [
            "number" if column.dtype.kind in "if" else "long" if max(map(len, texts), default=0) > 36 else ""
            for (_, column), texts in zip(shown.items(), cells, strict=True)
        ]
        rows = list(zip(*cells, strict=True))
        marks = [bool(flag) for flag in flagged] or [False] * len(rows)
        self._add(
            "table",
            caption=caption,
            file=file,
            columns=list(map(str, shown)),
            rows=rows,
            styles=styles,
            flagged=marks,
            folded=folded,
        )

    def summary_table(
        self, frame: pd.DataFrame, caption: str, file: str, chances: Sequence[str] = ()
    ) -> None:
        """A small table under the answers, for a result that has too many figures for a sentence.

        Args:
            frame: The table.
            caption: Whole sentences. Words between backticks are set as code.
            file: The exported table to link to.
            chances: The columns to show in percent.
        """
        self.section("")
        self.table(frame, caption, file, chances=chances)
        self.opening = self.sections.pop()["blocks"][0] | {"number": 1}

    def save(self, path: Path | None = None) -> None:
        content = {
            "question": self.assessment.question,
            "opening": self.opening,
            "roster": self.roster,
            "sketches": self.sketches,
            "sections": [_with_note_of_undrawn(section) for section in self.sections],
            "key_figure": self.key_figure,
            "pdf": self.pdf,
            "fonts": fonts.advice(self._missing_letters) if self._missing_letters else "",
        }
        files.update(path or self.folder.page, files.to_json(arranged(content)))

    def _add(self, kind: str, **block: object) -> None:
        self.sections[-1]["blocks"].append({"kind": kind, **block})


def _with_note_of_undrawn(section: Json) -> Json:
    if "undrawn" not in section:
        return section
    note = {"kind": "text", "text": brevity.how_to_draw(section["undrawn"]), "on_paper": True}
    return {**section, "blocks": [*section["blocks"], note]}


def _cell(value: object, places: int | str | None) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float) and places == "chance":
        return risk(value)
    if isinstance(value, float) and places == "fish":
        return names.fish(value)
    if isinstance(value, float):
        return number(value) if places is None else f"{value:,.{places}f}"
    return str(value)
