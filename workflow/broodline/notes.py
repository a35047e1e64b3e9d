"""What a reader should know of how the data were read. A caution is a note that could change the answer."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from broodline.errors import Place, Problem, WayOut

# The topics that code asks for.
POPULATION_LEFT_OUT = "a population was left out"
COLUMN_NEARLY_NAMED = "a column has nearly one of our names"
BELOW_RANGE = "a row under the range was left out"
RUN_FOR_COUNT = "the run stands in for a count"


@dataclass(frozen=True)
class Note:
    """`text` is for people. Code reads the other fields, of which the first five are a `Problem`'s."""

    topic: str  # notes with one topic differ only in their figures
    text: str
    file: str = ""
    rows: Sequence[int] = field(default=(), hash=False)
    columns: Sequence[str] = field(default=(), hash=False)
    key: str = ""
    answers: Sequence[WayOut] = field(default=(), hash=False)
    population: str = ""  # the one that the text names
    reason: str = ""  # why that population was left out
    covariate: str = ""  # the one whose name begins the text
    after_name: str = ""  # the rest of that text, so that a report can begin it with a plainer name

    @classmethod
    def from_problem(cls, topic: str, problem: Problem) -> "Note":
        """For a problem that need not stop the study."""
        return cls(
            topic, problem.text, problem.file, problem.rows, problem.columns, problem.key, problem.answers
        )

    @classmethod
    def on_covariate(cls, topic: str, name: str, after_name: str) -> "Note":
        return cls(topic, name + after_name, key=f"covariates.{name}", covariate=name, after_name=after_name)

    @classmethod
    def from_json(cls, saved: dict[str, Any] | str) -> "Note":
        """The inputs of earlier releases hold only the text."""
        if isinstance(saved, str):
            return cls(saved, saved)
        return cls(**{**saved, "answers": [WayOut(**answer) for answer in saved.get("answers", [])]})

    def to_json(self) -> dict[str, Any]:
        """Only the fields that are set."""
        return {name: value for name, value in asdict(self).items() if value}

    def naming(self, population: str) -> "Note":
        """For a list that holds the notes of several populations."""
        return replace(
            self,
            topic=f"{population}: {self.topic}",
            text=f"{population}: {self.text}",
            population=population,
        )


def left_out(table: Place, population: str, reason: str) -> Note:
    text = f"{table}: {population} was left out, because {reason}"
    return Note(POPULATION_LEFT_OUT, text, table.file, population=population, reason=reason)


def distinct(notes: Iterable[Note]) -> list[Note]:
    """Each text once, in order."""
    return list({note.text: note for note in notes}.values())


def saved_notes(saved: Iterable[dict[str, Any] | str]) -> list[Note]:
    """The `notes` or the `cautions` of work/inputs.json."""
    return [Note.from_json(one) for one in saved]
