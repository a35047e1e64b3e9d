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
        wanted = {k: size * whole[k] + PADDING - least[k] for k in group}
        given = _shared(room - sum(least[k] for k in group), wanted)
        found.append(Panel(group, [least[k] + given[k] for k in group], size))
    return found


def _shared(spare: float, wanted: dict[int, float]) -> dict[int, float]:
    """Equally, but no column gets more than it wants."""
    given: dict[int, float] = {}
    for k in sorted(wanted, key=lambda k: wanted[k]):
        given[k] = min(wanted[k], (spare - sum(given.values())) / (len(wanted) - len(given)))
    return given
