"""Numbers as people type them. One that could mean two things is refused."""

import math
import re
from dataclasses import dataclass

from broodline.errors import InputError

WRITTEN = re.compile(r"[-+]?(([1-9]\d{0,2}([, ]\d{3}){1,4}|\d{1,15})(\.\d{1,15})?|\.\d{1,15})", re.ASCII)
POINT_FOR_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


@dataclass(frozen=True)
class Quantity:
    """What a box takes. The limits are in the units that are typed, and `wanted` puts them in words."""

    wanted: str = "a number, such as 12000 or 0.5"
    least: float = -math.inf
    most: float = math.inf
    is_whole: bool = False
    is_percent: bool = False  # the study file has it as a proportion

    def read(self, typed: str) -> int | float | None:
        if not (text := " ".join(typed.replace("\N{MINUS SIGN}", "-").split())):
            return None
        digits = text.removesuffix("%").strip() if self.is_percent else text
        if not WRITTEN.fullmatch(digits):
            raise InputError(f'"{text}" is not a number. Give {self.wanted}.')
        value = float(re.sub("[, ]", "", digits))
        if POINT_FOR_THOUSANDS.fullmatch(digits) and abs(1000 * value) <= self.most:
            small = "" if self.is_whole else f", or {value:.4f} if that is a decimal point"
            raise InputError(f'"{text}" can be read in two ways. Write {1000 * value:.0f}{small}.')
        if self.is_percent and digits == text and 0 < value < 1:
            raise InputError(f'"{text}" can be read in two ways. Write {100 * value:g}% or {value:g}%.')
        if not self.least <= value <= self.most or (self.is_whole and not value.is_integer()):
            raise InputError(f'"{text}" cannot be used. Give {self.wanted}.')
        value = round(value / 100, 12) if self.is_percent else value
        return int(value) if value.is_integer() else value

    def text(self, value: object) -> str:
        """What `read` would take back as that value."""
        if not isinstance(value, int | float) or isinstance(value, bool):
            return "" if value is None else str(value)
        if self.is_percent:
            return f"{100 * value:.10g}%"
        text = f"{value:.12f}".rstrip("0").rstrip(".")
        return f"{text}0" if POINT_FOR_THOUSANDS.fullmatch(text) else text


ANY = Quantity()
FISH = Quantity("a whole number of fish, such as 1200", 0, is_whole=True)
SOME_FISH = Quantity("a whole number of fish above 0, such as 1200", 1, is_whole=True)
IN_THOUSANDS = Quantity("a number in the units of your table, such as 1.5", 0)  # or in millions
YEAR = Quantity("a year in full, such as 2015", 1000, 9999, is_whole=True)
YEARS = Quantity("a whole number of years from 1 to 30", 1, 30, is_whole=True)
RATE = Quantity("a percent from 0 to 99, such as 40", 0, 99.9, is_percent=True)
CHANCE = Quantity("a percent above 0 and below 100, such as 75", 0.001, 99.999, is_percent=True)
SHARE = Quantity("a percent from 0 to 100, such as 50", 0, 100, is_percent=True)
MULTIPLIER = Quantity("a multiplier above 0 and up to 100, such as 1.2 for a fifth more", 0.001, 100)
