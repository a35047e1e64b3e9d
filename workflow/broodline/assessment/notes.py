"""What an assessment says beside its answers: further findings, assumptions, cautions and readings.

The `text` of an assumption or a caution is all of it. Its `meaning` is the part for those who decide, which
has no study key, file name or statistical shorthand, and nothing for the analyst to do.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal


class Rank(IntEnum):
    """Findings come in this order. The memo prints the first two kinds, which have no keys or shorthand."""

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
    NOTE = 90  # how earlier releases saved a `Reading`


@dataclass(frozen=True)
class Finding:
    text: str
    rank: int
    kind: Literal["finding"] = "finding"


@dataclass(frozen=True)
class Assumption:
    text: str
    brief: str  # a few words for the console, if it should repeat this
    meaning: str = ""  # earlier releases saved none
    kind: Literal["assumption"] = "assumption"


@dataclass(frozen=True)
class Caution:
    topic: str  # cautions with one topic differ only in their figures, so an overview gives one for all
    text: str
    harm: int
    meaning: str = ""  # earlier releases saved none
    kind: Literal["caution"] = "caution"


@dataclass(frozen=True)
class Reading:
    """How a table was read. One that could change a decision is a `Caution` instead."""

    topic: str
    text: str
    kind: Literal["reading"] = "reading"
