"""Draws as words and table cells."""

from collections.abc import Callable, Mapping

import numpy as np

from broodline.draws import INTERVAL, Draws
from broodline.project.text import number

HDI = "90% highest-density intervals"
ROPE = 0.18  # on the logit scale, the region of practical equivalence to no effect


def interval(draws: Draws) -> dict[str, float]:
    return dict(zip(("lower", "median", "upper"), map(float, np.quantile(draws, INTERVAL)), strict=True))


def in_words(draws: Draws, digits: int = 3, most_places: int | None = None) -> str:
    """As in "1.6 (0.91 to 3.2)"."""
    return worded(interval(draws), lambda value: number(value, digits, most_places))


def hdi(draws: Draws, mass: float = 0.9) -> dict[str, float]:
    """The median, within the highest-density interval."""
    from arviz_stats.base import array_stats  # it brings SciPy's statistics, which a check need not wait for

    lower, upper = array_stats.hdi(np.asarray(draws, float), mass)
    median = float(np.median(draws))
    return {"lower": min(float(lower), median), "median": median, "upper": max(float(upper), median)}


def in_rope(draws: Draws) -> float:
    return float(np.mean(np.abs(draws) < ROPE))


def worded(bounds: Mapping[str, float], form: Callable[[float], str]) -> str:
    return f"{form(bounds['median'])} ({form(bounds['lower'])} to {form(bounds['upper'])})"


def whole_percent(share: float) -> str:
    """A rate or a share. Unlike a chance, it may be 0% or 100%."""
    return f"{share:.0%}"


def signed_percent(change: float) -> str:
    """Of a change that is in percent already."""
    return f"{change:+.0f}%".replace("-", "\N{MINUS SIGN}") if round(change) else "0%"
