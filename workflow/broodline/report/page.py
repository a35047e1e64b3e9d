"""A report in the making: its summary, findings and cautions, and sections of text, figures and tables."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from enum import IntEnum

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import number, risk
from broodline.report import fonts, names, plots, rendering
from broodline.report.answers import Answer, summary_table
from broodline.tables.export import write_csv

DPI = rendering.DPI
MOST_ROWS = 400  # on the page; the CSV file has them all
MOST_FINDINGS = 5


class Rank(IntEnum):
    """Findings come in this order."""

    LEADING = 10
    IMPORTANT = 30
    SUPPORTING = 45
    USUAL = 50


class Harm(IntEnum):
    """Cautions come in this order."""

    UNREAD_DATA = 0
    UNCONVERGED = 10
    FAR_FROM_COUNTS = 20
    MISFIT = 30
    MODELS_DISAGREE = 35
    PRIOR = 40
    USUAL = 50
    NOTE = 90


@dataclass
class Page:
    """What a family fills in. The workflow then saves it, and writes it as HTML."""

    folder: Folder
    title: str
    description: str = ""
    simulated: bool = False
    findings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    intervals: str = "95% intervals"  # those of the findings
    agreement: str = ""  # with the paper or the truth, for the index
    headline: Json = field(default_factory=dict)  # a population's row in an overview
    sections: list[Json] = field(default_factory=list)
    key_figure: str = ""  # for the index; by default the first
    pdf: bool = True  # whether figures are saved as PDF too
    pdf_on_request: bool = False  # they are this time, though the page does not link to them

    def __post_init__(self) -> None:
        self.folder.figures.mkdir(parents=True, exist_ok=True)
        self.opening: Json | None = None
        self.roster: Json | None = None  # the table and small plots of many populations
        self._written: list[str] = []
        self._ranks: dict[str, int] = {}
        self._answers: list[Answer] = []
        self._assumed: dict[str, str] = {}
        self._missing_letters: set[str] = set()

    @property
    def drawn(self) -> list[str]:
        """The names of its figures."""
        blocks = (block for section in self.sections for block in section["blocks"])
        return [block["name"] for block in blocks if block["kind"] == "figure"]

    @property
    def exported(self) -> list[str]:
        """The tables that this page has written."""
        return self._written

    def answer(self, answer: Answer) -> None:
        """Add to the summary that opens the report.

        Args:
            answer: One question's figure, interval and sentence.
        """
        self._answers.append(answer)

    def answer_to(self, quantity: str) -> Answer:
        """An answer that was given earlier, so that its note can be added to.

        Args:
            quantity: Its row in summary.csv.
        """
        return next(answer for answer in self._answers if answer.quantity == quantity)

    def assume(self, text: str, brief: str = "") -> None:
        """State an assumption, once.

        Args:
            text: Whole sentences. Words between backticks are set as code.
            brief: A few words for the console, if it should repeat this.
        """
        self._assumed[text] = brief

    def assume_all(self, statements: dict[str, str]) -> None:
        """State several assumptions.

        Args:
            statements: Each `text` of `assume`, with its `brief` form.
        """
        self._assumed |= statements

    def add_finding(self, text: str, rank: int = Rank.USUAL) -> None:
        """Add a further result. In a report with no answers, the first five lead it.

        Args:
            text: Whole sentences. Words between backticks are set as code.
            rank: Lower comes first. `Rank` names the usual ones.
        """
        self.findings.append(text)
        self._ranks[text] = rank

    find = add_finding  # the name that it was released with

    def warn(self, text: str, harm: int = Harm.USUAL) -> None:
        """Add a reason for caution.

        Args:
            text: What went wrong, and what to do about it.
            harm: Lower comes first. `Harm` names the usual ones.
        """
        self.warnings.append(text)
        self._ranks[text] = harm

    def section(self, heading: str) -> None:
        """Begin a section. Text, figures and tables go in the latest.

        Args:
            heading: Its title, which is also listed in the contents.
        """
        self.sections.append({"heading": heading, "blocks": []})

    def say(self, text: str) -> None:
        """Add a paragraph.

        Args:
            text: Whole sentences. Words between backticks are set as code.
        """
        self._add("text", text=text)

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
        if self.simulated:
            plots.mark_simulated(figure)
        png = self.folder.figures / f"{name}.png"
        self._missing_letters |= rendering.save(figure, png, self.pdf or self.pdf_on_request)
        self._add("figure", name=name, caption=caption)

    def widget(self, template: str, **values: object) -> None:
        """Add a part that the reader can work, which needs no network.

        Args:
            template: Its name in report/templates, with no suffix.
            **values: What that template reads from `block`.
        """
        self._add("widget", template=template, **values)

    def export(self, name: str, frame: pd.DataFrame, digits: int = 10) -> None:
        """Save a table as CSV, without showing it.

        Args:
            name: Of its file, with no suffix.
            frame: The table.
            digits: The significant digits of its numbers.
        """
        write_csv(self.folder.table(name), frame, digits)
        self._written.append(name)

    def table(
        self,
        frame: pd.DataFrame,
        caption: str,
        file: str = "",
        flagged: Sequence[bool] = (),
        places: Json | None = None,
        chances: Sequence[str] = (),
        folded: bool = False,
    ) -> None:
        """Show a table.

        Args:
            frame: The table, under the headings to show.
            caption: Whole sentences. Words between backticks are set as code.
            file: The exported table to link to. By default this one is exported.
            flagged: For each row, whether to shade it.
            places: By column, the decimals to show, or "fish". Other numbers get three digits.
            chances: The columns to show in percent.
            folded: Show only the caption until the reader opens it.
        """
        shown, places = frame.head(MOST_ROWS), {**(places or {}), **dict.fromkeys(chances, "chance")}
        if not file:
            self.export(
                file := f"table_{sum(name.startswith('table_') for name in self._written) + 1}", frame
            )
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
        self.opening = self.sections.pop()["blocks"][0]

    def save(self) -> None:
        """Write the page, and remove the tables that only an earlier version of it had."""
        answers = sorted(self._answers, key=lambda answer: not answer.figure)
        if answers:
            self.export("summary", summary_table(answers))
        if self._missing_letters:
            self.warn(fonts.advice(self._missing_letters))
        listed = self.folder.page.with_name("tables.txt")
        for name in set(listed.read_text().split() if listed.is_file() else []) - set(self._written):
            self.folder.table(name).unlink(missing_ok=True)
        files.write(listed, "\n".join(self._written))
        content = {key: value for key, value in vars(self).items() if key[0] != "_"}
        del content["folder"], content["pdf_on_request"]
        findings, warnings = (
            sorted(dict.fromkeys(texts), key=lambda text: self._ranks.get(text, Rank.USUAL))
            for texts in (self.findings, self.warnings)
        )
        figures = self.drawn
        findings = [*(answer.line for answer in answers), *findings]
        content |= {
            "summary": [{**asdict(answer), "line": answer.line} for answer in answers],
            "assumed": self._assumed,
            "findings": findings[:MOST_FINDINGS],
            "further": findings[MOST_FINDINGS:],
            "warnings": warnings,
        }
        content["harms"] = {text: self._ranks.get(text, Harm.USUAL) for text in warnings}
        content["notes"] = [text for text in warnings if content["harms"][text] >= Harm.NOTE]
        content["key_figure"] = self.key_figure if self.key_figure in figures else next(iter(figures), "")
        if self.folder.inputs.is_file():
            content["inputs"] = files.checksum(self.folder.inputs.read_bytes())
        files.update(self.folder.page, files.to_json(content))

    def _add(self, kind: str, **block: object) -> None:
        earlier = sum(other["kind"] == kind for section in self.sections for other in section["blocks"])
        self.sections[-1]["blocks"].append({"kind": kind, "number": earlier + 1, **block})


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
