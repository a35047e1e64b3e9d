"""What a memo says and in what order, and what gives way when four pages cannot hold it all."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from broodline.assessment import question
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm, Rank
from broodline.assessment.overview import Parts
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import count, listing
from broodline.report.memo import figures, methods, recommendation, tables
from broodline.report.memo.layout import Block, Picture, Table, Text, pages
from broodline.report.stamp import Stamp
from broodline.report.word_writer import SIMULATED

MOST_PAGES = 4
ANALYSTS_ANSWERS = ("review",)  # it compares today's fit with earlier ones, and not with the goal in force
HARMS: dict[int, str] = {
    Harm.UNREAD_DATA: "data that were not used as given",
    Harm.UNCONVERGED: "fits that did not settle",
    Harm.FAR_FROM_COUNTS: "estimates that are far from the counts",
    Harm.MISFIT: "data that the model explains poorly",
    Harm.MODELS_DISAGREE: "models that disagree",
    Harm.PRIOR: "results that the data alone do not settle",
}
NO_CAUTION = (
    "The checks of this analysis raised no caution. The answer could still change if an assumption is"
    " wrong, or if the years ahead are unlike those in the data."
)


@dataclass(frozen=True)
class Room:
    """The most of each kind of thing."""

    findings: int = 5
    rows: int = 30
    figures: int = 3
    tables: int = 4
    answers: int = 12
    assumptions: int = 30
    cautions: int = 30
    letters: int = 1500  # in one paragraph


# In this order. Detail goes first, and cautions last.
CUTS = (
    *(("findings", 3), ("rows", 20), ("figures", 2), ("findings", 1), ("rows", 12), ("figures", 1)),
    *(("findings", 0), ("tables", 2), ("answers", 6), ("rows", 8), ("assumptions", 10), ("tables", 1)),
    *(("answers", 4), ("assumptions", 6), ("cautions", 20), ("letters", 700), ("figures", 0), ("tables", 0)),
    *(
        ("cautions", 16),
        ("cautions", 12),
        ("cautions", 8),
        ("answers", 2),
        ("cautions", 5),
        ("assumptions", 3),
    ),
    *(("letters", 400), ("letters", 200)),
)


@dataclass
class Memo:
    assessment: Assessment
    stamp: Stamp
    advice: str
    context: str  # what a reader needs to follow the leading answers
    choices: list[str]  # on which the advice depends
    tables: list[Table]
    figures: list[Picture]
    methods: list[Text]

    @classmethod
    def of(
        cls,
        analysis: Analysis,
        folder: Folder,
        assessment: Assessment,
        parts: Parts,
        page: Json,
        stamp: Stamp,
    ) -> "Memo":
        return cls(
            assessment,
            stamp,
            recommendation.of(assessment, parts),
            recommendation.standard(assessment) or recommendation.starting_point(assessment, parts),
            recommendation.choices(assessment),
            tables.of(assessment, parts, page),
            figures.of(folder, assessment, parts, page, Room.figures),
            methods.of(analysis, assessment, parts),
        )

    def fitted(self) -> list[Block]:
        """As much as is sure to fit."""
        room = Room()
        for name, most in CUTS:
            if pages(blocks := self._blocks(room)) <= MOST_PAGES:
                return blocks
            room = replace(room, **{name: most})
        return self._blocks(room)

    def _blocks(self, room: Room) -> list[Block]:
        blocks: list[Block] = [Text(self.assessment.title, "Title").cut(160), Text(self.stamp.line)]
        if self.assessment.simulated:
            blocks.append(Text("", lead=SIMULATED))
        leading = question.leading(self.assessment) or self.assessment.summary[:1]
        for heading, found in (
            ("Recommendation", self._recommendation(leading, room)),
            ("The evidence", self._evidence(leading, room)),
            ("What was assumed", self._assumed(room)),
            ("What could change the answer", self._cautions(room)),
            ("Methods", self.methods),
        ):
            if section := list(found):
                blocks += [Text(heading, "Heading 1"), *section]
        return [block.cut(room.letters) for block in blocks]

    def _recommendation(self, leading: list[Answer], room: Room) -> Iterator[Block]:
        if asked := question.TITLES.get(self.assessment.question):
            yield Text(f"The question: {asked}")
        if self.advice:
            yield Text("", lead=self.advice)
        yield from _answers(leading, room)
        if self.context:
            yield Text(self.context)
        if any(caution.harm <= Harm.FAR_FROM_COUNTS for caution in self.assessment.cautions):
            yield Text('Before relying on this, read "What could change the answer", below.')

    def _evidence(self, leading: list[Answer], room: Room) -> Iterator[Block]:
        assessment = self.assessment
        yield from self.figures[: min(1, room.figures)]
        others = [x for x in assessment.summary if x not in leading and x.quantity not in ANALYSTS_ANSWERS]
        yield from _answers(others, room)
        findings = [finding.text for finding in assessment.findings if finding.rank <= Rank.IMPORTANT]
        yield from (Text(text, "List Bullet") for text in findings[: room.findings])
        if assessment.paper:
            agreement = "" if assessment.simulated else assessment.agreement
            yield Text(f"{assessment.paper[0]} {agreement}", lead="The published study.")
        yield from (table.first(room.rows) for table in self.tables[: room.tables])
        yield from self.figures[1 : room.figures]

    def _assumed(self, room: Room) -> Iterator[Block]:
        """Those that stand in for missing data, which have a brief form, come first."""
        ordered = sorted(self.assessment.assumptions, key=lambda assumption: not assumption.brief)
        meanings = list(dict.fromkeys(assumption.meaning for assumption in ordered))
        yield from (Text(text, "List Bullet") for text in meanings[: room.assumptions])
        if rest := meanings[room.assumptions :]:
            yield Text(f"The full report states {count(len(rest), 'more assumption')}.")

    def _cautions(self, room: Room) -> Iterator[Block]:
        """Any that do not fit are still counted, by their kind."""
        harms = {caution.meaning: caution.harm for caution in self.assessment.cautions}
        yield from (Text(text, "List Bullet") for text in list(harms)[: room.cautions])
        if rest := list(harms.values())[room.cautions :]:
            kinds = Counter(HARMS.get(harm, "other doubts") for harm in rest)
            about = listing(f"{n:,} on {kind}" for kind, n in kinds.items())
            yield Text(f"They are in the full report: {about}.", lead=f"{count(len(rest), 'more caution')}.")
        yield from (Text(text, "List Bullet") for text in self.choices)
        if not harms:
            yield Text(NO_CAUTION)


def _answers(answers: list[Answer], room: Room) -> Iterator[Text]:
    for answer in answers[: room.answers]:
        yield Text(f"{answer.text} {answer.note}", "List Bullet", answer.lead)
    if rest := answers[room.answers :]:
        yield Text(f"The full report has {count(len(rest), 'more answer')}.")
