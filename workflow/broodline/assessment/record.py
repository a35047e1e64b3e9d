"""The assessment of a study, or of one of its populations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from broodline.advice.decisions.curve import FittedCurve
from broodline.advice.decisions.effects import Effects
from broodline.advice.decisions.forecast import Forecast
from broodline.advice.decisions.goal import Goal, StatedGoal
from broodline.advice.decisions.harvest import Harvest
from broodline.advice.decisions.recovery import Recovery
from broodline.advice.decisions.risk import Risk
from broodline.advice.decisions.status import Status
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Assumption, Caution, Finding, Harm, Rank, Reading
from broodline.tables.stock.assumptions import Statement

if TYPE_CHECKING:  # the console reads assessments, and pandas is slow to import
    import pandas as pd

MOST_LEADING = 5


@dataclass
class Assessment:
    """All that was concluded. A decision is None where the study does not ask that question.

    In any text, words between backticks are set as code.
    """

    title: str
    simulated: bool = False
    curve: FittedCurve | None = None
    goal: Goal | None = None
    stated_goals: list[StatedGoal] = field(default_factory=list)  # the present one, then any proposed
    status: Status | None = None
    forecast: Forecast | None = None
    harvest: Harvest | None = None
    risk: Risk | None = None
    effects: Effects | None = None
    recovery: Recovery | None = None
    answers: list[Answer] = field(default_factory=list)  # the decisions and other main results, in words
    notes: list[Finding | Assumption | Caution | Reading] = field(default_factory=list)
    tables: Mapping[str, "pd.DataFrame"] = field(default_factory=dict)
    intervals: str = "95% intervals"  # those of the answers and findings
    agreement: str = ""  # with the paper or the truth
    paper: list[str] = field(default_factory=list)  # what a published study found, and why ours may differ
    question: str = ""  # the one that the report leads with; earlier releases saved none
    inputs: str = ""  # the checksum of the inputs that it was made from

    def answer(self, answer: Answer) -> None:
        self.answers.append(answer)

    def answer_to(self, quantity: str) -> Answer:
        return next(answer for answer in self.answers if answer.quantity == quantity)

    def add_finding(self, text: str, rank: int = Rank.USUAL) -> None:
        self.notes.append(Finding(text, rank))

    def assume(self, meaning: str, brief: str = "", *, for_analyst: str = "") -> None:
        """Say what was assumed. Keys, files and how to assume otherwise go in `for_analyst`."""
        self.notes.append(Assumption(f"{meaning} {for_analyst}".strip(), brief, meaning))

    def assume_all(self, statements: Mapping[Statement, str]) -> None:
        """Each assumption's meaning and its part for the analyst, with its brief form."""
        for (meaning, for_analyst), brief in statements.items():
            self.assume(meaning, brief, for_analyst=for_analyst)

    def warn(self, meaning: str, harm: int = Harm.USUAL, *, topic: str, for_analyst: str = "") -> None:
        """Say what went wrong. Keys, files, shorthand and what to do about it go in `for_analyst`."""
        self.notes.append(Caution(topic, f"{meaning} {for_analyst}".strip(), harm, meaning))

    def note_reading(self, text: str, *, topic: str) -> None:
        self.notes.append(Reading(topic, text))

    def add_table(self, name: str, table: "pd.DataFrame") -> None:
        """It is saved as tables/<name>.csv."""
        self.tables = {**self.tables, name: table}

    @property
    def summary(self) -> list[Answer]:
        """The answers that open a report, with those that are shown large first."""
        return sorted((x for x in self.answers if not x.is_detail), key=lambda answer: not answer.figure)

    @property
    def details(self) -> list[Answer]:
        return [answer for answer in self.answers if answer.is_detail]

    @property
    def findings(self) -> list[Finding]:
        """Those beyond the answers, the most important first."""
        distinct = {note.text: note for note in self.notes if isinstance(note, Finding)}
        return sorted(distinct.values(), key=lambda finding: finding.rank)

    @property
    def assumptions(self) -> list[Assumption]:
        return list({note.text: note for note in self.notes if isinstance(note, Assumption)}.values())

    @property
    def cautions(self) -> list[Caution]:
        """The most harmful first."""
        distinct = {note.text: note for note in self.notes if isinstance(note, Caution)}
        return sorted(distinct.values(), key=lambda caution: caution.harm)

    @property
    def readings(self) -> list[Reading]:
        return list({note.text: note for note in self.notes if isinstance(note, Reading)}.values())

    @property
    def warnings(self) -> list[str]:
        return [caution.text for caution in self.cautions]

    @property
    def leading(self) -> list[str]:
        """The sentences that open a report: its answers or, if it has none, its first findings."""
        return [answer.line for answer in self.summary] or [x.text for x in self.findings[:MOST_LEADING]]

    @property
    def further(self) -> list[str]:
        """The answers and findings that are not among those."""
        findings = self.findings if self.summary else self.findings[MOST_LEADING:]
        return [*(answer.line for answer in self.details), *(finding.text for finding in findings)]
