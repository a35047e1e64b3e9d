"""Errors that are the user's to fix, and a way to report them all at once."""

import difflib
import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypedDict, Unpack

MOST_LISTED = 60


@dataclass(frozen=True)
class WayOut:
    """One answer to a problem: the study keys that would settle it, to be merged into the study."""

    label: str
    keys: dict[str, Any]
    rows: Sequence[str] = ()  # a few rows of the table, as they would then be read

    @property
    def in_words(self) -> str:
        return f"{self.label}. That gives {' | '.join(self.rows)}." if self.rows else f"{self.label}."


def as_yaml(value: Any) -> str:
    """On one line, with text in quotes so that it is read back as it is."""
    if isinstance(value, dict):
        names = [key if key.isascii() and key.isidentifier() else as_yaml(key) for key in value]
        return (
            "{"
            + ", ".join(f"{name}: {as_yaml(x)}" for name, x in zip(names, value.values(), strict=True))
            + "}"
        )
    if isinstance(value, list):
        return "[" + ", ".join(map(as_yaml, value)) + "]"
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)


@dataclass(frozen=True)
class Problem:
    """What is wrong. `text` is for people; programs read the other fields, which are empty if not known."""

    text: str  # the place, the cause and the way out
    file: str = ""
    rows: Sequence[int] = ()  # of a table, as a spreadsheet numbers them
    columns: Sequence[str] = ()  # by the file's own headers
    key: str = ""  # of the study file, as in "goal.present"
    answers: Sequence[WayOut] = ()
    sheet: str = ""  # of a workbook that has several
    detail: str = ""  # the text less the name of its place, for a sentence that has named that already
    plain: str = ""  # for someone at a form, if the text speaks of the study file's keys

    @property
    def in_full(self) -> str:
        """With each answer, and its lines to paste."""
        lines = [self.text]
        if self.answers:
            lines.append(
                "  Put the lines of one answer in the study file, in place of those that they repeat."
            )
        for k, answer in enumerate(self.answers, 1):
            lines.append(f"  {k}. {answer.in_words}")
            for key, value in answer.keys.items():
                if key == "covariates":  # it holds only the one that is in doubt
                    lines += [
                        f"       {key}:",
                        *(f"         {as_yaml({name: x})[1:-1]}" for name, x in value.items()),
                    ]
                else:
                    lines.append(f"       {key}: {as_yaml(value)}")
        return "\n".join(lines)

    def followed_by(self, sentence: str) -> "Problem":
        return replace(self, text=f"{self.text} {sentence}", detail=f"{self.detail} {sentence}")


class Particulars(TypedDict, total=False):
    """The fields of a `Problem` that its place does not give."""

    rows: Sequence[int]
    columns: Sequence[str]
    answers: Sequence[WayOut]
    plain: str


@dataclass(frozen=True)
class Place:
    """A table, or a key of a study file. It words the start of a problem, and fills in its fields."""

    name: str  # such as `data/fish.xlsx (sheet "Elk")` or `cedar.yaml, line 4`
    file: str = ""
    key: str = ""
    sheet: str = ""

    @classmethod
    def of_file(cls, path: object) -> "Place":
        return cls(str(path), str(path))

    def __str__(self) -> str:
        return self.name

    def within(self, words: str) -> "Place":
        """A part of it, such as "the prior for alpha"."""
        return replace(self, name=f"{self.name}: {words}")

    def of_population(self, name: str) -> "Place":
        """As in "fish.csv (Elk)". The one population of a table may have no name."""
        return replace(self, name=f"{self.name} ({name})") if name else self

    def problem(self, cause: str, at: str = "", **fields: Unpack[Particulars]) -> Problem:
        """As in "fish.csv: <cause>", or "fish.csv, row 4: <cause>" if it is `at` "row 4"."""
        if at:
            return self._problem(", ", f"{at}: {cause}", fields)
        return self._problem(": ", cause, fields)

    def problem_that(self, predicate: str, **fields: Unpack[Particulars]) -> Problem:
        """As in "fish.csv has no rows"."""
        return self._problem(" ", predicate, fields)

    def holding(self, problem: Problem) -> Problem:
        """A problem that was found in this place. Where it knows its own file or key, those are kept."""
        return replace(
            problem,
            text=f"{self.name}: {problem.text}",
            file=problem.file or self.file,
            key=problem.key or self.key,
            detail=problem.text,
        )

    def _problem(self, joint: str, detail: str, fields: Particulars) -> Problem:
        text = self.name + joint + detail
        return Problem(text, self.file, key=self.key, sheet=self.sheet, detail=detail, **fields)


class InputError(Exception):
    """One or more problems, each naming the place, the cause and the way out.

    Attributes:
        problems: The message of each.
        records: The same problems, each with its `text`, `file`, `rows`, `columns`, `key` and `answers`.
    """

    def __init__(self, *problems: Problem | str) -> None:
        """Keep the problems, without repeats.

        Args:
            *problems: A record or a message for each.
        """
        records = (Problem(problem) if isinstance(problem, str) else problem for problem in problems)
        self.records = list({record.text: record for record in records}.values())
        self.problems = [record.in_full for record in self.records]
        super().__init__(*self.problems)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return self.problems[0]
        lines = [f"- {problem}" for problem in self.problems[:MOST_LISTED]]
        if len(self.problems) > MOST_LISTED:
            lines.append(f"- and {len(self.problems) - MOST_LISTED} more")
        return "\n".join([f"{len(self.problems)} problems:", *lines])


class Problems(list[Problem]):
    """Problems found so far, kept so that checking can go on."""

    @contextmanager
    def gather(self, place: Place | None = None) -> Iterator[None]:
        """Record an InputError raised in the block, with its `place` in front, and carry on after it."""
        try:
            yield
        except InputError as error:
            self.extend(map(place.holding, error.records) if place else error.records)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Put the place in front of each problem of an InputError raised in the block."""
    try:
        yield
    except InputError as error:
        raise InputError(*map(place.holding, error.records)) from error


def suggest(
    word: object, choices: Iterable[str], asking: str = "Did you mean", offering: str = "Choose from"
) -> str:
    """A sentence that points from a misspelt word to the right one, or lists the choices."""
    known = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(str(word).casefold(), known, n=1)
    if close:
        return f'{asking} "{known[close[0]]}"?'
    return f"{offering}: {', '.join(known.values())}." if known else "There are none to choose from."
