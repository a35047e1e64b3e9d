"""Sums that hold among a table's columns, whatever their names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from broodline.project.text import quoted

FEWEST_ROWS, MOST_ROWS = 6, 120
HOLDS = 0.85  # of the rows: a real table has a few slips
MOST_PARTS, MOST_STEPS = 8, 250  # of the search for one column's parts


@dataclass(frozen=True)
class Sum:
    total: str
    parts: tuple[str, ...]

    def __str__(self) -> str:
        verb = "add up to" if len(self.parts) > 1 else "is the same as"
        return f"{quoted(self.parts, 4)} {verb} {quoted([self.total])}"


def _slack(total: np.ndarray) -> np.ndarray:
    """What rounding the parts can lose."""
    return np.minimum(2 + 0.002 * total, 0.03 * total)


def adds_up(parts: Sequence[np.ndarray], total: np.ndarray | float) -> bool:
    """Blank parts count as nothing. Rows with no total, or with no parts, are passed over."""
    summed, whole = np.nansum(parts, axis=0), np.broadcast_to(total, len(parts[0]))
    rows = (whole > 0) & (summed > 0)
    close = np.abs(summed - whole)[rows] <= _slack(whole[rows])
    return bool(rows.sum() >= FEWEST_ROWS and close.mean() >= HOLDS)


def are_shares(totals: np.ndarray, has_fractions: bool) -> bool:
    """Whether ages whose rows have these totals are proportions or percentages."""
    totals = totals[totals > 0]
    wholes = (1, 100) if has_fractions else (100,)
    return len(totals) > 0 and any(np.mean(np.abs(totals / x - 1) <= 0.031) >= HOLDS for x in wholes)


def sums(columns: Mapping[str, np.ndarray], totals: Sequence[str]) -> list[Sum]:
    """Each of the `totals` that is the sum of others, with the fewest parts that make it."""
    names, found = list(columns), []
    values = np.array(list(columns.values())).reshape(len(names), -1) if names else np.zeros((0, 0))
    is_filled = np.isfinite(values).sum(axis=0) > 2
    for name in totals:
        (rows,) = np.nonzero(((total := columns[name]) > 0) & is_filled)
        rows = rows[:: len(rows) // MOST_ROWS + 1]
        if len(rows) >= FEWEST_ROWS and (parts := _parts(total[rows], np.nan_to_num(values[:, rows]))):
            found.append(Sum(name, tuple(names[i] for i in sorted(parts))))
    return found


def _parts(total: np.ndarray, values: np.ndarray) -> tuple[int, ...]:
    """A search by breadth, largest columns first, that drops any column which would overshoot."""
    slack = _slack(total)

    def mostly(holds: np.ndarray) -> np.ndarray:
        return holds.mean(axis=1) >= HOLDS

    fits = (
        mostly(values <= total + slack) & ~mostly(np.abs(values - total) <= slack) & ~mostly(values <= slack)
    )
    order = np.flatnonzero(fits)[np.argsort(-values[fits].sum(axis=1), kind="stable")]
    queue: list[tuple[tuple[int, ...], np.ndarray, np.ndarray]] = [((), total, order)]
    for step, (chosen, left, free) in enumerate(queue):
        gaps = left - values[free]
        if chosen and (closing := mostly(np.abs(gaps) <= slack)).any():
            return (*chosen, int(free[closing][0]))
        if step < MOST_STEPS and len(chosen) + 1 < MOST_PARTS:
            room = mostly(gaps >= -slack)
            free, gaps = free[room], gaps[room]
            enough = np.cumsum(values[free].sum(axis=1)[::-1])[::-1] >= 0.9 * left.sum()
            queue += [((*chosen, int(i)), gaps[j], free[j + 1 :]) for j, i in enumerate(free) if enough[j]][
                : 2 * MOST_STEPS - len(queue)
            ]
    return ()
