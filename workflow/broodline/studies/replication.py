"""Rows of replication.csv: a published figure beside ours."""

from typing import NamedTuple

import numpy as np


class Check(NamedTuple):
    quantity: str
    published: float
    ours: float
    agrees: bool
    note: str


def within(
    quantity: str, published: float, ours: float | np.floating, low: float, high: float, note: str = ""
) -> Check:
    rule = f"Agrees from {low:.6g} to {high:.6g}." if low < high else "Must be equal."
    return Check(quantity, published, float(ours), bool(low <= ours <= high), f"{note} {rule}".strip())


def near(
    quantity: str, published: float, ours: float | np.floating, tolerance: float, note: str = ""
) -> Check:
    return within(quantity, published, ours, published - tolerance, published + tolerance, note)


def relative(
    quantity: str, published: float, ours: float | np.floating, share: float, note: str = ""
) -> Check:
    return near(quantity, published, ours, abs(published) * share, note)
