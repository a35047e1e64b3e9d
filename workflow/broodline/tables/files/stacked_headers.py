"""Headers of two or three rows, where one name stands over several columns."""

import re
from collections import Counter
from itertools import zip_longest

from broodline.tables.files.cells import Cell, Row, is_figure, is_hashed, shown
from broodline.tables.files.notes_and_totals import names_units

MOST_FURTHER = 2  # rows


def is_incomplete(names: list[str], row: list[Cell]) -> bool:
    """Whether some column that this row fills has no name of its own."""
    counts = Counter(names)
    return any(
        cell != "" and (not name or counts[name] > 1) for name, cell in zip_longest(names, row, fillvalue="")
    )


def _at_first_ages(upper: list[str], lower: list[str]) -> list[str]:
    """A name that is centred over ages such as 4, 5 and 6 is moved over the first of them."""
    upper, first = [*upper, *[""] * (len(lower) - len(upper))], 0
    for i, age in enumerate(lower):
        follows = i and age.isdecimal() and lower[i - 1].isdecimal() and int(age) == int(lower[i - 1]) + 1
        first = first if follows else i
        if follows and upper[i] and not upper[first]:
            upper[first], upper[i] = upper[i], ""
    return upper


def spread(upper: list[str], lower: list[str]) -> list[str]:
    """A name stands over each column to its right that has a lower name and no upper one."""
    groups: list[str] = []
    upper = _at_first_ages(upper, lower)
    for i, (name, under) in enumerate(zip_longest(upper, lower, fillvalue="")):
        groups.append(name or (groups[-1] if i and under and lower[i - 1] else ""))
    return groups


def joined(groups: list[str], lower: list[str]) -> list[str]:
    pairs = zip_longest(groups, lower, fillvalue="")
    return [
        name if name.casefold().startswith(group.casefold()) else f"{group} {name}".strip()
        for group, name in pairs
    ]


def with_rows_below(names: list[str], rows: list[Row]) -> tuple[list[str], list[str], int]:
    """The joined names, the name over each, and how many of these rows belong to the header."""
    groups, used = [""] * len(names), 0
    for _, cells in rows[:MOST_FURTHER]:
        lower = list(map(shown, cells))
        dated = any(re.match(r"[12]\d{3}\b", cell) for cell in lower)
        numbers = [cell for cell in lower if is_figure(cell) and not re.fullmatch(r"\d\d?([._]\d)?", cell)]
        under_names = all(is_figure(cell) for cell in lower if cell) and all(lower[: len(names)])
        if (
            dated
            or numbers
            or under_names
            or is_hashed(cells[0])
            or names_units(cells)
            or not is_incomplete(names, cells)
        ):
            break
        over = spread(names, lower)
        groups, names, used = (
            [x if y else z for x, y, z in zip_longest(over, lower, groups, fillvalue="")],
            joined(over, lower),
            used + 1,
        )
    return names, groups, used


def with_rows_above(names: list[str], rows: list[Row], data: list[Cell]) -> tuple[list[str], list[str]]:
    """The same from the rows just above. Names that tell the columns apart already are left as they are."""
    groups = [""] * len(names)
    for _, cells in reversed(rows[-MOST_FURTHER:]):
        upper = list(map(shown, cells))
        if (
            not any(upper[1:])
            or any(upper[len(names) :])
            or any(map(is_figure, filter(None, upper)))
            or is_hashed(cells[0])
        ):
            break
        groups, counts = spread(upper, names)[: len(names)], Counter(names)
        if is_incomplete(names, data):
            full = joined(groups, names)
            names = [
                name if name and counts[name] == 1 and not is_figure(name) else full[i]
                for i, name in enumerate(names)
            ]
    return names, groups
