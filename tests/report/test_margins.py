import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.text import Text

from broodline.report import margins, plots
from broodline.report.rulers import Ruler


def drawn(by_matplotlib):
    """With a log axis, an axis upside down, a multiplier under a title, and names for ticks."""
    with mpl.rc_context({"axes.titley": None} if by_matplotlib else {}):
        figure, axes = plots.panels(3, 2)
        axes[0].plot([1990, 2020], [0.3, 4000])
        axes[0].set(yscale="log", xlabel="Year", ylabel="Recruits\na spawner")
        plots.plain_ticks(axes[0].yaxis)
        plots.year_ticks(axes[0])
        axes[1].plot([0, 1], [0, 3e7])
        axes[1].set(title="A title", ylabel="Fish", ylim=(3e7, 0))
        plots.forest(axes[2], ["A long name of a creek", "Elk"], [0, 1], [1, 2], [2, 3])
        axes[2].set_xlabel("Effect")
        if by_matplotlib:
            figure.set_layout_engine("constrained")
        FigureCanvasAgg(figure).draw()
    return figure


def numbers_in_view(axis):
    low, high = sorted(axis.get_view_interval())
    pairs = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=True)
    return [(place, text.get_text()) for place, text in pairs if low <= place <= high]


def test_a_figure_has_the_ticks_and_margins_that_matplotlib_would_give_it():
    ours, theirs = drawn(False), drawn(True)
    for own, other in zip(ours.axes, theirs.axes, strict=True):
        assert own.bbox.extents == pytest.approx(other.bbox.extents, abs=8)
        for axis, peer in ((own.xaxis, other.xaxis), (own.yaxis, other.yaxis)):
            assert numbers_in_view(axis) == numbers_in_view(peer) != []
            assert axis.get_offset_text().get_text() == peer.get_offset_text().get_text()
            if axis.get_label_text():
                gap = axis.label.get_window_extent().p0 - own.bbox.p0
                assert np.abs(gap - (peer.label.get_window_extent().p0 - other.bbox.p0)).min() < 1
    (title,) = (text for text in ours.findobj(Text) if text.get_text() == "A title")
    multiplier = ours.axes[1].yaxis.get_offset_text()
    assert multiplier.get_text() == "1e7"
    assert not title.get_window_extent().overlaps(multiplier.get_window_extent())


def test_rulers_draw_what_matplotlib_would():
    """With minor ticks, turned names, hidden numbers, a grid, and a multiplier."""

    def pixels(is_settled):
        figure = plots.Figure(figsize=(8, 6))
        (top, turned), (bottom, gridded) = figure.subplots(2, 2, gridspec_kw={"wspace": 0.5, "hspace": 0.5})
        top.plot([1990, 2020], [0.3, 4000])
        top.set(yscale="log", ylabel="Recruits\na spawner")
        top.tick_params(labelbottom=False)
        plots.plain_ticks(top.yaxis)
        turned.set_xticks([0, 1], ["Elk", "Bear Creek"], rotation=90, fontsize=7)
        turned.set(xlabel="Creek", yticks=[], ylabel="Chance")
        bottom.set(xlim=(5, -3), ylim=(0, 3e7), xlabel="Effect")
        gridded.grid(axis="y")
        for axes in figure.axes if is_settled else []:
            margins.settle(axes)
        (canvas := FigureCanvasAgg(figure)).draw()
        assert len(figure.findobj(Ruler)) == (6 if is_settled else 0)
        return np.asarray(canvas.buffer_rgba()).astype(int)

    assert np.abs(pixels(True) - pixels(False)).max() < 10


def test_numbers_that_would_run_together_are_thinned_but_names_are_not(monkeypatch):
    printed = []
    monkeypatch.setattr(RendererAgg, "draw_text", lambda _, gc, x, y, text, *a, **k: printed.append(text))
    figure, (numbered, named, *others) = plots.panels(4, 4)
    numbered.set(xscale="log", xlim=(90, 3e5), yticks=[])
    plots.plain_ticks(numbered.xaxis, 3)
    named.set_xticks([0, 0.01, 1], ["Elk", "Bear", "Ash"])
    named.set_yticks([])
    for panel in others:
        panel.set_axis_off()
    figure.set_figwidth(6)
    FigureCanvasAgg(figure).draw()
    assert printed == ["100", "10,000", "Elk", "Bear", "Ash"]
