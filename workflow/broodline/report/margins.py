"""Fitting a figure's margins to its text, with less measuring than Matplotlib does by itself."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from broodline.report.rulers import Ruler

TITLE_PAD_OVER_OFFSET = 17  # points, which clear a multiplier such as 1e6 at the top of the axis


class SettledLayout(ConstrainedLayoutEngine):
    """Constrained layout, of panels whose axes have given way to rulers."""

    def execute(self, fig: Figure) -> None:
        for axes in fig.axes:
            if axes.get_subplotspec() and axes.axison:  # a colour bar is not in the grid
                settle(axes)
        super().execute(fig)


def settle(axes: Axes) -> None:
    """Call it once the panel has all its data, limits and labels."""
    for axis, sides in ((axes.xaxis, ["bottom", "top"]), (axes.yaxis, ["left", "right"])):
        if axis.get_visible() and Ruler.replace(axis):
            axes.spines[sides].set_in_layout(False)  # to measure one, Matplotlib would build every tick
    if (title := axes.get_title("left")) and axes.yaxis.get_major_formatter().get_offset():
        axes.set_title(title, pad=TITLE_PAD_OVER_OFFSET)
