"""A decision table as a heat map: one lever across, one up, and a panel for each value of a third."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from broodline.project.text import sentence
from broodline.report import plots
from broodline.words.levers import lever_name

MOST_LABELS = 16  # along an axis, beyond which cells have no room for their figures


def figure(rows: pd.DataFrame, levers: Sequence[str], wanted: float) -> plots.Figure:
    """`rows` have each lever, `chance` and `is_outside`. The shortest of three levers makes the panels."""
    varied = [lever for lever in levers if rows[lever].nunique() > 1] or [levers[0]]
    third = min(reversed(varied), key=lambda lever: rows[lever].nunique()) if len(varied) > 2 else None
    *up, across = (lever for lever in varied if lever != third)
    parts = list(rows.groupby(third, sort=False)) if third else [("", rows)]
    height = 1 + 0.36 * min(rows[up[0]].nunique() if up else 1, MOST_LABELS)
    drawn, axes = plots.panels(len(parts), 2 if rows[across].nunique() <= 8 else 1, height)
    for panel, (value, part) in zip(axes, parts, strict=True):
        labels = [part[across].unique(), part[up[0]].unique() if up else [""]]
        cells = part[["chance", "is_outside"]].to_numpy(float).reshape(len(labels[1]), len(labels[0]), 2)
        _draw(panel, labels, cells, wanted)
        panel.set_xlabel(sentence(lever_name(across)))
        panel.set_ylabel(sentence(lever_name(up[0])) if up else "")
        if third:
            panel.set_title(f"{sentence(lever_name(third))}: {_label(value)}")
    bar = drawn.colorbar(axes[0].images[0], ax=axes, label="Chance (%)", aspect=30, pad=0.02)
    bar.ax.axhline(100 * wanted, color=plots.ORANGE)
    return drawn


def _draw(axes: Axes, labels: Sequence[Any], cells: np.ndarray, wanted: float) -> None:
    """`cells` are (up, across, 2): the chance, and whether it is outside the data."""
    axes.imshow(100 * cells[..., 0], cmap="Blues", vmin=0, vmax=100, origin="lower", aspect="auto")
    for axis, values in zip((axes.xaxis, axes.yaxis), labels, strict=True):
        places = range(0, len(values), -(-len(values) // MOST_LABELS))
        axis.set_ticks(places, [_label(values[k]) for k in places])
    if max(cells.shape) > MOST_LABELS:
        return
    for y, x in np.argwhere(np.isfinite(cells[..., 0])):
        chance, is_outside = cells[y, x]
        text = "<1" if chance < 0.01 else ">99" if chance > 0.99 else f"{100 * chance:.0f}"
        colour, weight = "white" if chance > 0.6 else "black", "bold" if chance >= wanted else "normal"
        axes.text(
            x, y, f"({text})" if is_outside else text, ha="center", va="center", color=colour, weight=weight
        )


def _label(value: object) -> str:
    """A year has no comma."""
    if not isinstance(value, int | float | np.number):
        return str(value)
    return f"{value:,.10g}" if float(value) >= 10_000 else f"{value:g}"
