"""Advice that covers every model which the comparison could not rule out."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.outputs.results import Results
from broodline.project.text import number, percent, risk
from broodline.report import names as plain
from broodline.report.summaries import interval

APART = 1.25  # medians in this ratio or more disagree
CHANCES_APART = 0.05  # chances disagree if they differ by this much
Bounds = Callable[[Draws], dict[str, float]]


def models(results: Results, table: pd.DataFrame | None = None) -> list[str]:
    """The converged candidates that are not clearly worse than the best, best first.

    An unreliable ranking rules out none. `as_published` is in no ranking, so it is never among them.
    """
    table = results.table("comparison") if table is None else table
    return list(table["model"][table["converged"] & ~table["worse_than_best"]])


def basis(names: list[str]) -> str:
    """The start of a finding."""
    return (
        f"In {plain.model(names[0])}"
        if len(names) == 1
        else f"Across the {len(names)} models that cannot be told apart"
    )


def pooled(draws: Mapping[str, Draws]) -> Draws:
    """All the models' draws, each model counting alike whatever its number of draws."""
    size = max(map(len, draws.values()))
    return np.concatenate([x[np.linspace(0, len(x) - 1, size).round().astype(int)] for x in draws.values()])


def covering(draws: Mapping[str, Draws], bounds_of: Bounds = interval) -> dict[str, float]:
    """The median of them all, in the interval that holds each one's: by default its 95% interval."""
    own = [bounds_of(x) for x in draws.values()]
    return {
        "lower": min(bounds["lower"] for bounds in own),
        "median": float(np.median(pooled(draws))),
        "upper": max(bounds["upper"] for bounds in own),
    }


def estimate(draws: Mapping[str, Draws], digits: int = 3, bounds_of: Bounds = interval) -> str:
    """As in "2,900 (1,400 to 4,800)"."""
    lower, median, upper = (number(value, digits) for value in covering(draws, bounds_of).values())
    return f"{median} ({lower} to {upper})"


def disagreement(draws: Mapping[str, Draws], digits: int = 3) -> str:
    """As in "2,200 in a to 3,600 in b", or nothing if the medians are close."""
    medians = pd.Series({name: np.median(x) for name, x in draws.items()})
    low, high = medians.min(), medians.max()
    if high - low <= (APART - 1) * min(abs(low), abs(high)):
        return ""
    return _ends(medians, number(low, digits), number(high, digits))


def _ends(values: pd.Series, low: str, high: str) -> str:
    """Models whose names have clauses of their own would bury the figures, so they go unnamed."""
    first, last = plain.model(values.idxmin()), plain.model(values.idxmax())
    return f"{low} to {high}, by model" if "," in first + last else f"{low} in {first} to {high} in {last}"


def chance(by_model: Mapping[str, float], places: int = 3) -> str:
    """As in "1.2% to 3.0%", naming the models at the two ends where they disagree."""
    chances = pd.Series(by_model)
    low, high = map(risk if places > 2 else percent, (chances.min(), chances.max()))
    if chances_disagree(by_model):
        return _ends(chances, low, high)
    return low if low == high else f"{low} to {high}"


def chances_disagree(by_model: Mapping[str, float]) -> bool:
    return bool(max(by_model.values()) - min(by_model.values()) >= CHANCES_APART)
