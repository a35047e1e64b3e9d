"""Draws as words and table cells."""

import numpy as np

from broodline.models.family import Draws
from broodline.report.plots import INTERVAL
from broodline.text import number


def interval(draws: Draws) -> dict[str, float]:
    return dict(zip(("lower", "median", "upper"), map(float, np.quantile(draws, INTERVAL)), strict=True))


def in_words(draws: Draws, digits: int = 3) -> str:
    """As in "1.6 (0.91 to 3.2)"."""
    lower, median, upper = (number(value, digits) for value in interval(draws).values())
    return f"{median} ({lower} to {upper})"
