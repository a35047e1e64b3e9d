"""report.docx, from the same page data as report.html."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from PIL import Image

from broodline.assessment import question, saving
from broodline.assessment.notes import Assumption, Caution
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.report import methods, stamp
from broodline.report.saved_page import load_page
from broodline.report.word_writer import SIMULATED, WIDTH, Writer

HEIGHT = 590  # points that a figure may fill


def write(folder: Folder, study: Analysis) -> None:
    """`folder` is that of the study, or of one of its populations. A study's file holds their pages too."""
    assessment, stamped, own = saving.load(folder), stamp.of(folder), Analysis(folder)
    writer = Writer(assessment.title, stamped)
    writer.heading(assessment.title, 0)
    writer.say(stamped.line)
    if assessment.simulated:
        writer.say(SIMULATED, "Intense Quote")
    Chapter(writer, folder, assessment, 1).write()
    for k, (heading, paragraphs) in enumerate(methods.of(own if "data" in own.inputs else study).items()):
        writer.heading(heading, 1 + bool(k))
        for text in paragraphs:
            writer.say(text)
    for name, part in saving.load_populations(folder, own.populations).items():
        writer.heading(name).paragraph_format.page_break_before = True
        Chapter(writer, folder.population(name), part, 2).write()
    writer.save(folder.word)


@dataclass
class Chapter:
    """The page of a study or of one population, under headings of this `level`."""

    writer: Writer
    folder: Folder
    assessment: Assessment
    level: int

    def write(self) -> None:
        """The answers, then the evidence on the study's question, and all else in an appendix."""
        page, assessment = load_page(self.folder), self.assessment
        self._opening(page)
        self._sections((x for x in page["sections"] if x["open"]), self.level)
        self.writer.heading("Appendix", self.level)
        below = self.level + 1
        self._paragraphs("About this study", [page["description"]], below)
        self._paragraphs("Further results", assessment.further, below)
        self._sections((x for x in page["sections"] if not x["open"]), below)
        notes: list[Assumption | Caution] = [*assessment.assumptions, *assessment.cautions]
        for_analyst = [answer.line for answer in assessment.summary if answer.for_analyst]
        for_analyst += [note.text for note in notes if note.text != note.meaning]
        self._paragraphs("Notes for the analyst", for_analyst, below, "List Bullet")
        self._paragraphs(
            "How the data were read", [x.text for x in assessment.readings], below, "List Bullet"
        )

    def _opening(self, page: Json) -> None:
        writer, assessment = self.writer, self.assessment
        answers = [
            x.meaning for x in (*question.leading(assessment), *assessment.summary)
        ] or assessment.leading
        self._paragraphs(
            question.TITLES.get(assessment.question, "Summary"), answers, self.level, "List Bullet"
        )
        if table := page.get("opening"):
            self._block(table)
        writer.say(
            f"Ranges in brackets are {assessment.intervals} unless they say otherwise. {assessment.agreement}"
        )
        self._paragraphs("What the paper found", assessment.paper, self.level)
        if roster := page.get("roster"):
            writer.heading("Populations", self.level)
            writer.say("The pages of each population follow the methods, at the end of this report.")
            rows = [[row["cells"][name]["text"] for name in roster["columns"]] for row in roster["rows"]]
            writer.table([roster["columns"], *rows])
            if any(cell.get("percentile") for row in roster["rows"] for cell in row["cells"].values()):
                writer.say("A goal with an asterisk is a percentile goal.")
        for heading, notes in (
            ("Reasons for caution", assessment.cautions),
            ("What was assumed", assessment.assumptions),
        ):
            self._paragraphs(heading, [note.meaning for note in notes], self.level, "List Bullet")

    def _paragraphs(self, heading: str, texts: Sequence[str], level: int, style: str | None = None) -> None:
        if any(texts):
            self.writer.heading(heading, level)
        for text in filter(None, dict.fromkeys(texts)):
            self.writer.say(text, style)

    def _sections(self, sections: Iterable[Json], level: int) -> None:
        for section in sections:
            self.writer.heading(section["heading"], level)
            for block in section["blocks"]:
                self._block(block)

    def _block(self, block: Json) -> None:
        """Links and the goal that can be dragged have no place on paper."""
        if block["kind"] == "text" and block["on_paper"]:
            self.writer.say(block["text"])
        elif block["kind"] == "figure":
            path = self.folder.figures / f"{block['name']}.png"
            with Image.open(path) as image:
                width = min(WIDTH, HEIGHT * image.width / image.height)
            self.writer.picture(path.read_bytes(), width, block["caption"])
        elif block["kind"] == "table":
            self.writer.caption("Table", block["caption"])
            self.writer.table([block["columns"], *block["rows"]], block["styles"], block["flagged"])
