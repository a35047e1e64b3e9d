"""Fields whose key is typed in several boxes, or ticked."""

import calendar
import datetime
from dataclasses import dataclass
from typing import Any

from broodline.app.fields import Field, Input
from broodline.app.numbers import MULTIPLIER, Quantity
from broodline.errors import InputError

MONTHS = {"": "", **{str(k): name for k, name in enumerate(calendar.month_name) if k}}
DAY = Quantity("a day of the month", 1, 31, is_whole=True)
RECENT_YEAR = Quantity("a year in full, such as 2030", 1950, 9999, is_whole=True)
LEAP_YEAR = 2000


@dataclass
class Tick(Field):
    """True, or absent."""

    def texts_of(self, value: Any) -> list[str] | None:
        return list(map(str, self.options)) if value else []

    def value_of(self, texts: list[str]) -> bool | None:
        return bool(texts) or None


@dataclass
class Date(Field):
    def value_of(self, texts: list[str]) -> str | None:
        try:
            return datetime.date.fromisoformat(texts[0]).isoformat() if any(texts) else None
        except ValueError as error:
            raise InputError(f'"{texts[0]}" is not a date. Write it as 2024-05-01.') from error


@dataclass
class Goal(Field):
    """A range, or one number."""

    def value_of(self, texts: list[str]) -> Any:
        lower, upper = super().value_of(texts) or (None, None)
        if lower is None and upper is not None:
            raise InputError("Give the lower end too. A goal of one number goes in the first box.")
        if lower == 0 and not upper:
            raise InputError("A goal must be above 0. Leave it blank if there is none.")
        return lower if upper is None else [lower, upper]


@dataclass
class Pair(Field):
    """A mapping with one key, which is chosen from a menu. Its value is a number, unless it `is_text`."""

    is_text: bool = False

    @property
    def inputs(self) -> list[Input]:
        return [Input("", "which", self.options), Input("is" if self.is_text else "", "value")]

    def texts_of(self, value: Any) -> list[str] | None:
        if value is None:
            return ["", ""]
        if not isinstance(value, dict) or len(value) != 1:
            return None
        ((key, given),) = value.items()
        return None if isinstance(given, list | dict) else [key, self.quantity.text(given)]

    def value_of(self, texts: list[str]) -> dict[str, Any] | None:
        key, text = [*texts, "", ""][:2]
        if not key and not text:
            return None
        if not (key and text):
            raise InputError("Fill in both the menu and the box, or neither.")
        return {self.option(key): text if self.is_text else self.quantity.read(text)}


@dataclass
class Ramp(Field):
    """A multiplier that holds at once, or that is reached along a straight line from 1."""

    @property
    def inputs(self) -> list[Input]:
        return [
            Input("Multiply by", "multiplier"),
            Input("gradually from", "first year"),
            Input("to", "last year"),
        ]

    def texts_of(self, value: Any) -> list[str] | None:
        if not isinstance(value, dict):
            return [MULTIPLIER.text(value), "", ""]
        years = sorted(value)
        if len(years) != 2 or value[years[0]] != 1:
            return None
        return [MULTIPLIER.text(value[years[1]]), *years]

    def value_of(self, texts: list[str]) -> Any:
        size, *years = [*texts, "", "", ""][:3]
        multiplier, (first, last) = MULTIPLIER.read(size), map(RECENT_YEAR.read, years)
        if first is None and last is None:
            return multiplier
        if multiplier is None or first is None or last is None or first >= last:
            raise InputError("For a gradual change, give the multiplier, a first year and a later year.")
        return {str(first): 1, str(last): multiplier}


@dataclass
class Season(Field):
    """The first and last day of a part of the year, as ["10-01", "03-31"]. A blank day is the month's end."""

    has_days: bool = True

    @property
    def inputs(self) -> list[Input]:
        if not self.has_days:
            return [Input("From", "first month", MONTHS), Input("to", "last month", MONTHS)]
        return [
            Input("From", "first month", MONTHS),
            Input("", "first day", example="day"),
            Input("to", "last month", MONTHS),
            Input("", "last day", example="day"),
        ]

    def texts_of(self, value: Any) -> list[str] | None:
        try:
            ends = [datetime.date.fromisoformat(f"{LEAP_YEAR}-{text}") for text in value or []]
        except ValueError:
            return None
        if not ends:
            return [""] * len(self.inputs)
        texts = [
            [str(end.month), "" if end.day == _usual_day(end.month, k) else str(end.day)]
            for k, end in enumerate(ends)
        ]
        return [*texts[0], *texts[1]] if self.has_days else [month for month, _ in texts]

    def value_of(self, texts: list[str]) -> list[str] | None:
        if not any(texts):
            return None
        months, days = (texts[::2], texts[1::2]) if self.has_days else (texts, ["", ""])
        if len(texts) != len(self.inputs) or not all(month and month in MONTHS for month in months):
            raise InputError("Choose both the first month and the last, or neither.")
        ends = []
        for k, (month, typed) in enumerate(zip(map(int, months), days, strict=True)):
            day = DAY.read(typed) or _usual_day(month, k)
            if day > _usual_day(month, 1):
                raise InputError(f"{calendar.month_name[month]} has no day {day}.")
            ends.append(f"{month:02}-{day:02}")
        return ends


def _usual_day(month: int, end: int) -> int:
    """For the start of a season, which is end 0, or for its close."""
    return calendar.monthrange(LEAP_YEAR, month)[1] if end else 1
