"""Parts of figures. Colours are from the Okabe-Ito palette, which is safe for colour blindness."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter
from numpy.typing import ArrayLike

from broodline.draws import INTERVAL, Draws
from broodline.report.margins import SettledLayout

BLUE, ORANGE, GREEN, PURPLE, SKY, YELLOW, GREY = (
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#e69f00", "#6b747c",
)  # fmt: skip
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, YELLOW, SKY, GREY, "black")
ZONES = {"red": "#c62828", "amber": YELLOW, "green": GREEN}
WIDTH = 8.4

mpl.rcParams.update(
    {
        "font.size": 9.5,
        "axes.titlesize": 10,
        "axes.titlelocation": "left",
        "axes.titley": 1.0,  # or Matplotlib measures the whole axis to place each title
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": mpl.rcsetup.cycler(color=PALETTE),
        "legend.frameon": False,
        "legend.fontsize": 8.5,
        "text.hinting": "no_hinting",  # quicker, and letters are then as wide in the PNG as in the PDF
        "text.parse_math": False,  # a dollar sign in a user's name is a dollar sign
    }
)


def blank(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout=SettledLayout())


def single(height: float = 3.4) -> tuple[Figure, Axes]:
    figure = blank(height)
    return figure, figure.subplots()


def panels(n: int, columns: int, height: float = 2.2, **options: Any) -> tuple[Figure, list[Axes]]:
    """A grid of n axes, each row `height` inches tall."""
    columns = min(n, columns)
    rows = -(-n // columns)
    figure = blank(rows * height + 0.4)
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for i in range(n, len(axes)):
        axes[i].remove()
        axes[i - columns].tick_params(labelbottom=True)
    return figure, axes[:n]


def short(label: str, most: int = 38) -> str:
    return label if len(label) <= most else f"{label[: most - 1]}…"


def plain_ticks(axis: Any, bins: int = 6) -> None:
    """Numbers in full, with thousands separators, on a linear or a log axis."""
    axis.set_major_formatter(FuncFormatter(_in_full))
    if axis.get_scale() != "log":
        axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
        return
    low, high = axis.get_view_interval()
    decades = np.log10(high / low)
    axis.set_minor_formatter(NullFormatter())
    if decades < 0.7:  # too short to hold two round multiples of a power of ten
        axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
    elif decades > bins + 1 and high > 1e6:
        axis.set_major_locator(LogLocator(numticks=bins + 2))
        axis.set_major_formatter(FuncFormatter(_as_power))
    else:
        steps = (1, 2, 5) if 3 * decades <= bins + 1 else (1, 3) if 2 * decades <= bins + 1 else (1,)
        axis.set_major_locator(LogLocator(subs=steps, numticks=bins + 2))


def _in_full(value: float, _: object) -> str:
    return f"{value:,.10g}"


def _as_power(value: float, _: object) -> str:
    return f"1e{np.log10(value):.0f}"


def year_ticks(axes: Axes, bins: int = 8) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(bins, integer=True, steps=[1, 2, 5, 10]))


def band(axes: Axes, x: ArrayLike, draws: Draws, colour: str = BLUE, label: str | None = None) -> None:
    """The median and 95% interval of (draw, x)."""
    ribbon(axes, x, np.quantile(draws, INTERVAL, axis=0), colour, label)


def ribbon(axes: Axes, x: ArrayLike, bounds: Draws, colour: str = BLUE, label: str | None = None) -> None:
    """`bounds` has a row each for the lower ends, the medians and the upper ends."""
    lower, median, upper = bounds
    axes.fill_between(x, lower, upper, color=colour, alpha=0.2, linewidth=0)
    axes.plot(x, median, color=colour, label=label)


def dots(axes: Axes, x: ArrayLike, y: ArrayLike, label: str | None = None, size: float = 3.5) -> None:
    axes.plot(x, y, "o", color="black", markersize=size, label=label)


def histogram(
    axes: Axes,
    draws: Draws,
    label: str,
    truth: float | None = None,
    limits: tuple[float, float] | None = None,
) -> None:
    """Draws, with arrows at the median and 95% interval. The end bins hold all that lies beyond."""
    marks = np.quantile(draws, INTERVAL)
    margin = 0.25 * (marks[2] - marks[0]) or 1.0
    low, high = limits or (max(draws.min(), marks[0] - margin), min(draws.max(), marks[2] + margin))
    axes.hist(np.clip(draws, low, high), bins=36, range=(low, high), color=SKY, histtype="stepfilled")
    axes.plot(marks, [0.03] * 3, "^", color="black", markersize=5, transform=axes.get_xaxis_transform())
    if truth is not None:
        axes.axvline(truth, color=ORANGE, linestyle="--", label="truth")
        axes.legend()
    axes.set(xlabel=label, yticks=[])
    axes.spines["left"].set_visible(False)
    plain_ticks(axes.xaxis, 4)


def forest(
    axes: Axes,
    labels: Sequence[str],
    lower: ArrayLike,
    middle: ArrayLike,
    upper: ArrayLike,
    colours: Any = BLUE,
) -> None:
    """Intervals by name, first at the top."""
    rows = np.arange(len(labels))
    axes.hlines(rows, lower, upper, colors=colours, linewidth=1.5)
    axes.scatter(middle, rows, c=colours, s=16, zorder=3)
    axes.set_yticks(rows, [short(label, 52) for label in labels], fontsize=8.5)
    axes.set_ylim(len(labels) - 0.4, -0.6)


def forest_height(rows: int) -> float:
    return 1.2 + 0.19 * rows


def mark_simulated(figure: Figure) -> None:
    """In a strip of its own at the foot, since a legend may fill the top."""
    strip = 0.15 / figure.get_figheight()
    if isinstance(engine := figure.get_layout_engine(), ConstrainedLayoutEngine):
        engine.set(rect=(0, strip, 1, 1 - strip))
    figure.text(0.995, 0, "simulated data", ha="right", va="bottom", size=9, color="#a34700", weight="bold")


def legend_above(figure: Figure, axes: Axes, columns: int = 4) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=columns)
