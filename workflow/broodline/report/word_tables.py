"""Laying a table out on a Word page, so that no number or word in it has to break."""

from collections.abc import Sequence
from dataclasses import dataclass

from broodline.report.type_size import width

Rows = Sequence[Sequence[str]]  # the headings first
SIZES = (9.0, 8.0, 7.0)  # points
PADDING = 11.5  # Word's margins of a cell, and its border
ENOUGH = 0.3  # of the page, for a column of sentences
WIDEST_WORD = 0.4  # of the page; a longer one, such as a web address, may break


@dataclass(frozen=True)
class Panel:
    """The columns that are set side by side, with their widths and the size of their type, in points."""

    columns: list[int]
    widths: list[float]
    size: float


def panels(rows: Rows, room: float) -> list[Panel]:
    """One, unless the table is too wide even in the smallest type. Each then repeats the first column."""
    columns = list(zip(*rows, strict=True))
    words = [
        max((width(word, 1, not i) for i, text in enumerate(texts) for word in text.split()), default=0)
        for texts in columns
    ]
    bodies = [max((width(text, 1) for text in texts[1:]), default=0) for texts in columns]
    for size in SIZES:
        least = [min(size * word + PADDING, WIDEST_WORD * room) for word in words]
        whole = [size * body + PADDING for body in bodies]
        if sum(max(x, min(y, ENOUGH * room)) for x, y in zip(least, whole, strict=True)) <= room:
            break
    groups = [[0]]
    for k in range(1, len(columns)):
        if sum(least[j] for j in groups[-1]) + least[k] > room:
            groups.append([0])
        groups[-1].append(k)
    found = []
    for group in groups:
        widths = _widened({k: least[k] for k in group}, whole, room)
        widths = _widened(widths, [width(text, size, True) + PADDING for text in rows[0]], room)
        found.append(Panel(group, list(widths.values()), size))
    return found


def _widened(widths: dict[int, float], wanted: Sequence[float], room: float) -> dict[int, float]:
    """What is spare is shared equally, but no column gets more than it wants."""
    found = dict(widths)
    for done, k in enumerate(sorted(widths, key=lambda k: wanted[k] - widths[k])):
        share = (room - sum(found.values())) / (len(widths) - done)
        found[k] += max(0, min(wanted[k] - widths[k], share))
    return found
