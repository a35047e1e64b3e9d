"""How much room text takes in a Word file, at most.

It is measured in DejaVu Sans. That is wider than Calibri, and is what stands in for it where it is missing.
"""

import unicodedata
from functools import cache
from pathlib import Path

import matplotlib as mpl
from PIL import ImageFont

EM = 1000


@cache
def _letter(letter: str, is_bold: bool) -> float:
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else _font(is_bold).getlength(letter) / EM


@cache
def _font(is_bold: bool) -> ImageFont.FreeTypeFont:
    name = "DejaVuSans-Bold.ttf" if is_bold else "DejaVuSans.ttf"
    return ImageFont.truetype(Path(mpl.get_data_path()) / "fonts" / "ttf" / name, EM)


def width(text: str, size: float, is_bold: bool = False) -> float:
    """In points, on one line."""
    return size * sum(_letter(letter, is_bold) for letter in text)


def lines(text: str, size: float, room: float, bold_words: int = 0) -> int:
    """How many it fills, where a line has `room` points. The first `bold_words` are bold."""
    filled, used = 1, 0.0
    for k, word in enumerate(text.split()):
        needed = width(f"{word} ", size, k < bold_words)
        if used and used + needed > room:
            filled, used = filled + 1, 0.0
        more, used = divmod(used + needed, room)
        filled += int(more)
    return filled
