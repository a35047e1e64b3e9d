"""Ages as the field writes them: total (4), European (1.2) and Gilbert-Rich (42 or 4_2)."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from broodline.errors import InputError, Place, WayOut
from broodline.project.text import listing
from broodline.tables.stock.fish_columns import OLDEST_AGE, age_column

_LABEL = r"(\d{1,2}(?:[._,-]\d)?)"
_WORDED = re.compile(
    r"(?:(?:n|p|prop|pct|r|rec|recruits|run|returns?)[ ._-]?)?age(?:[ ._-]?class)?[ ._-]*"
    rf"{_LABEL}([mk]?)(?:[ ._-]obs)?(?: ?\(?%\)?)?"
)
_BARE = re.compile(rf"(?:(?:a|r|rec|recruits|x(?=\d[._]\d))[ ._-]?)?{_LABEL}()")
NOTATIONS = [
    WayOut("They are total ages", {"age_notation": "total"}),
    WayOut(
        "They are European: 1.2 is one winter in fresh water and two at sea", {"age_notation": "european"}
    ),
    WayOut(
        "They are Gilbert-Rich: 42 is age 4, and went to sea in its second year",
        {"age_notation": "gilbert_rich"},
    ),
]


class Age(NamedTuple):
    total: int
    freshwater: int | None = None  # winters as a juvenile in fresh water: the x of European x.y

    @property
    def column(self) -> str:
        if self.freshwater is None:
            return age_column(self.total)
        return f"n_age{self.freshwater}.{self.total - self.freshwater - 1}_obs"


class Heading(NamedTuple):
    label: str
    repeat: bool  # fish that have spawned before
    worded: bool  # it says "age"


def heading(header: str) -> Heading | None:
    """The age that a column's header names, if it names one."""
    text = unicodedata.normalize("NFKC", header).casefold().strip()
    match = _WORDED.fullmatch(text) or _BARE.fullmatch(text)
    return Heading(match[1], match[2] == "k", match.re is _WORDED) if match else None


def age_classes(columns: Iterable[str]) -> dict[str, Age]:
    """The columns of ages in a tidy table."""
    matches = (re.fullmatch(r"n_age(\d+)(?:\.(\d))?_obs", name) for name in columns)
    return {m[0]: Age(int(m[1]) + int(m[2]) + 1, int(m[1])) if m[2] else Age(int(m[1])) for m in matches if m}


def parse_ages(place: Place, labels: Iterable[str], notation: str | None) -> dict[str, Age]:
    """Labels that are all in one notation, which they must make plain unless it is stated."""
    digits = {}
    for label in labels:
        found = heading(label)
        if found is None:
            raise InputError(place.problem(f'"{label[:40]}" is not an age. Write it as 4, 1.2 or 4_2.'))
        digits[label] = found.label
    if any(re.search(r"\.[1-9]", text) for text in digits.values()):  # a spreadsheet shows 1.0 as 1
        digits = {label: f"{text}.0" if len(text) == 1 else text for label, text in digits.items()}
    notation = notation or _notation(place, list(digits.values()))
    ages = {label: _age(text, notation) for label, text in digits.items()}
    if bad := [f'"{label}"' for label, age in ages.items() if age is None]:
        raise InputError(
            place.problem(
                f"{listing(bad)} cannot be read in the {notation} notation of ages. Set `age_notation` to"
                " total, european (1.2) or gilbert_rich (42), or list such columns under `ignore`.",
                plain=f"{listing(bad)} cannot be read as such ages. How are the ages written?",
                answers=NOTATIONS,
            )
        )
    if (oldest := max((age.total for age in ages.values() if age), default=0)) > OLDEST_AGE:
        raise InputError(place.problem(f"age {oldest} is over the limit of {OLDEST_AGE}."))
    return {label: age for label, age in ages.items() if age}


def _age(text: str, notation: str) -> Age | None:
    if notation == "total":
        whole = re.fullmatch(r"([1-9]\d?)(\.0)?", text)
        return Age(int(whole[1])) if whole else None
    pair = re.fullmatch(r"(\d)\D?(\d)", text)
    if not pair:
        return None
    first, second = int(pair[1]), int(pair[2])
    if notation == "european":
        return Age(first + second + 1, first)
    return Age(first, second - 1) if first >= second >= 1 else None


def _notation(place: Place, texts: list[str]) -> str:
    totals = [_age(text, "total") for text in texts]
    if all(totals) and any(age and age.total < 11 for age in totals):
        return "total"
    as_gilbert = [_age(text, "gilbert_rich") for text in texts]
    gilbert = all(as_gilbert) and any(age and age.total >= 4 for age in as_gilbert)
    dotted = any(re.search("[.,]", text) for text in texts)
    if gilbert and not dotted:
        return "gilbert_rich"
    if not gilbert and not all(totals) and (dotted or not all(as_gilbert)):
        return "european"
    raise InputError(place.problem(f"in which notation are the ages {listing(texts)}?", answers=NOTATIONS))
