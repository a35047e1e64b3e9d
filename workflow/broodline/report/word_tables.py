"""Laying a table out on a Word page, so that no number or word in it has to break."""

from collections.abc import Sequence
from dataclasses import dataclass

from broodline.report.type_size import width

Rows = Sequence[Sequence[str]]  # the headings first
SIZES = (9.0, 8.0, 7.0)  # points
PADDING = 11.5  # Word's margins of a cell, and its border
WIDEST_WORD = 0.4  # of the page; a longer one, such as a web address, may break


@dataclass(frozen=True)
class Panel:
    """The columns that are set side by side, with their widths and the size of their type, in points."""

    columns: list[int]
    widths: list[float]
    size: float


def panels(rows: Rows, room: float, sizes: Sequence[float] = SIZES) -> list[Panel]:
    """One, unless the table is too wide even in the smallest type. Each then repeats the first column."""
    columns = list(zip(*rows, strict=True))
    words = [
        max((width(word, 1, not i) for i, text in enumerate(texts) for word in text.split()), default=0)
        for texts in columns
    ]
    whole = [max(width(text, 1, not i) for i, text in enumerate(texts)) for texts in columns]
    for size in sizes:
        least = [min(size * word + PADDING, WIDEST_WORD * room) for word in words]
        if sum(least) <= room:
            break
    groups = [[0]]
    for k in range(1, len(columns)):
        if sum(least[j] for j in groups[-1]) + least[k] > room:
            groups.append([0])
        groups[-1].append(k)
    found = []
    for group in groups:
        wanted = [min(size * whole[k] + PADDING, room) - least[k] for k in group]
        share = min(1, (room - sum(least[k] for k in group)) / (sum(wanted) or 1))
        widths = [least[k] + share * more for k, more in zip(group, wanted, strict=True)]
        found.append(Panel(group, widths, size))
    return found
