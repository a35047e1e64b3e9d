"""Fitting a figure's margins to its text, with less measuring than Matplotlib does by itself."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import AutoLocator, FixedFormatter, FixedLocator
from matplotlib.transforms import Bbox, ScaledTranslation

POINTS = 72  # in an inch
TITLE_PAD_OVER_OFFSET = 17  # points, which clear a multiplier such as 1e6 at the top of the axis


class SettledLayout(ConstrainedLayoutEngine):
    """Constrained layout, of panels whose ticks and axis labels have been placed once and for all.

    Left alone, Matplotlib works out an axis's ticks again each time that it measures a spine or a label.
    """

    def execute(self, fig: Figure) -> None:
        for axes in fig.axes:
            if axes.get_subplotspec() and axes.axison:  # a colour bar is not in the grid
                _settle(axes, fig)
        super().execute(fig)


def _settle(axes: Axes, figure: Figure) -> None:
    x, y, inches = axes.xaxis, axes.yaxis, figure.dpi_scale_trans
    for axis, side in ((x, "bottom"), (y, "left")):
        if axis.get_major_ticks(1)[0].label1.get_visible():  # the numbers reach further than the spine
            axes.spines[side].set_in_layout(False)
    if _has_own_ticks(x):
        _fix_ticks(x)
        below = (_reach(axes, x).y0 - axes.bbox.y0) / figure.dpi - x.labelpad / POINTS
        x.set_label_coords(0.5, 0, axes.transAxes + ScaledTranslation(0, below, inches))
    if _has_own_ticks(y):
        _fix_ticks(y)
        beside = (_reach(axes, y).x0 - axes.bbox.x0) / figure.dpi - y.labelpad / POINTS
        y.set_label_coords(0, 0.5, axes.transAxes + ScaledTranslation(beside, 0, inches))
    if (title := axes.get_title("left")) and _has_offset(y):
        axes.set_title(title, pad=TITLE_PAD_OVER_OFFSET)


def _has_own_ticks(axis: Axis) -> bool:
    """Matplotlib's default ticks depend on the size that the layout has yet to give the panel."""
    locator = axis.get_major_locator()
    return not isinstance(locator, AutoLocator) and getattr(locator, "numticks", None) != "auto"


def _has_offset(axis: Axis) -> bool:
    formatter = axis.get_major_formatter()
    formatter.set_locs(list(axis.get_majorticklocs()))
    return bool(formatter.get_offset())


def _fix_ticks(axis: Axis) -> None:
    """Keep the ticks that are in view, as they are worded now."""
    if isinstance(axis.get_major_locator(), FixedLocator):
        return
    places, formatter = np.asarray(axis.get_majorticklocs()), axis.get_major_formatter()
    texts = formatter.format_ticks(list(places))
    scale = axis.get_transform()
    low, high = sorted(scale.transform(axis.get_view_interval()))
    slack, scaled = 1e-10 * (high - low), scale.transform(places)
    shown = np.flatnonzero((scaled >= low - slack) & (scaled <= high + slack))
    fixed = FixedFormatter([texts[k] for k in shown])
    fixed.set_offset_string(formatter.get_offset())
    axis.set_major_locator(FixedLocator(list(places[shown])))
    axis.set_major_formatter(fixed)


def _reach(axes: Axes, axis: Axis) -> Bbox:
    """The panel with those numbers of this axis that its label must clear, in pixels."""
    numbers = axis.get_ticklabels(which="both") if axis.get_label_text() else []
    return Bbox.union([axes.bbox, *(text.get_window_extent() for text in numbers if text.get_text())])
