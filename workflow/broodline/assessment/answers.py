"""The answers that open a report, and that summary.csv, the console and `Result` repeat."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import nan
from typing import TYPE_CHECKING

from broodline.project.text import number

if TYPE_CHECKING:
    import pandas as pd

NO_ANSWER = "No answer"


@dataclass
class Answer:
    """One question's answer. One with a `figure` is shown large; one without is a line under those."""

    quantity: str  # its row in summary.csv
    title: str
    text: str  # one plain sentence
    figure: str = ""
    interval: str = ""
    bounds: Mapping[str, float] = field(default_factory=dict)  # any of lower, median and upper
    note: str = ""  # only what could change a decision that rests on this answer
    verdict: str = ""  # where the answer is a word, such as a status: it is the `text` of summary.csv
    is_detail: bool = False  # it is in summary.csv, but the report gives it among the further results
    for_analyst: str = ""  # what to write in the study file; the memo leaves this out

    @classmethod
    def estimate(
        cls,
        quantity: str,
        title: str,
        text: str,
        bounds: Mapping[str, float],
        form: Callable[[float], str] = number,
        unit: str = "",
    ) -> "Answer":
        figure = f"{form(bounds['median'])} {unit}".strip()
        span = f"{form(bounds['lower'])} to {form(bounds['upper'])}"
        return cls(quantity, title, text, figure, span, bounds)

    @property
    def line(self) -> str:
        """The whole answer as running text."""
        return f"{self.meaning} {self.for_analyst}".strip()

    @property
    def meaning(self) -> str:
        """As running text, for those who decide."""
        return " ".join(filter(None, [self.lead, self.text, self.note]))

    @property
    def lead(self) -> str:
        """Its figure, if it has one, under its title."""
        interval = f" ({self.interval})" if self.interval else ""
        return f"{self.title}: {self.figure}{interval}." if self.figure else ""


def summary_table(answers: Sequence[Answer]) -> "pd.DataFrame":
    import pandas as pd

    rows = [
        {
            "quantity": answer.quantity,
            **{key: answer.bounds.get(key, nan) for key in ("lower", "median", "upper")},
            "text": answer.verdict or answer.line,
        }
        for answer in answers
    ]
    return pd.DataFrame(rows)
