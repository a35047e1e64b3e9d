"""Rows of replication.csv: a published figure beside ours, judged by one rule.

Ours agrees if it is within half a published posterior SD. Where the paper gives no SD and no interval,
it must be within a tenth of the figure. Half a unit of the last digit printed is always allowed.
"""

from statistics import NormalDist
from typing import Literal, NamedTuple

import numpy as np

SD_SHARE = 0.5
SHARE = 0.1
RULE = (
    "Ours agrees if it is within half a published posterior SD, or within a tenth of the figure where the"
    " paper gives no uncertainty; rounding is allowed for. Only results are counted: an input is a datum, or"
    " arithmetic on the data, which needs no fit."
)

Kind = Literal["input", "result"]
Number = float | np.floating


class Check(NamedTuple):
    quantity: str
    published: float
    ours: float
    agrees: bool
    note: str
    kind: Kind = "result"


def judged(
    quantity: str,
    published: float,
    ours: Number,
    *,
    digit: float,
    sd: float | None = None,
    chance: bool = False,
    kind: Kind = "result",
    note: str = "",
) -> Check:
    """`digit` is the unit of the last digit printed, such as 0.01.

    The tenth of a `chance` is of its distance from 0 or 1, whichever is nearer, so that it makes no
    difference whether the paper printed a risk or its complement.
    """
    size = min(published, 1 - published) if chance else abs(published)
    tolerance = max(SHARE * size if sd is None else SD_SHARE * sd, digit / 2)
    return near(quantity, published, ours, tolerance, note)._replace(kind=kind)


def sd_from(median: float, *limits: float, mass: float = 0.95) -> float:
    """The SD that an interval implies. Where it is skewed the nearer limit is used, which is the stricter."""
    return min(abs(limit - median) for limit in limits) / NormalDist().inv_cdf((1 + mass) / 2)


def with_limits(
    quantity: str,
    published: tuple[float, float, float],
    ours: np.ndarray,
    *,
    digit: float,
    mass: float = 0.95,
    note: str = "",
) -> list[Check]:
    """Three rows for a lower limit, median and upper limit. A limit takes the SD of its own side."""
    lower, median, upper = published
    return [
        judged(
            f"{quantity}, {name}", value, mine, digit=digit, sd=sd_from(median, *limits, mass=mass), note=text
        )
        for name, value, mine, limits, text in (
            ("median", median, ours[1], (lower, upper), note),
            ("lower limit", lower, ours[0], (lower,), ""),
            ("upper limit", upper, ours[2], (upper,), ""),
        )
    ]


def within(
    quantity: str, published: float, ours: float | np.floating, low: float, high: float, note: str = ""
) -> Check:
    rule = f"Agrees from {low:.6g} to {high:.6g}." if low < high else "Must be equal."
    return Check(quantity, published, float(ours), bool(low <= ours <= high), f"{note} {rule}".strip())


def near(
    quantity: str, published: float, ours: float | np.floating, tolerance: float, note: str = ""
) -> Check:
    return within(quantity, published, ours, published - tolerance, published + tolerance, note)
