import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.ticker import FuncFormatter
from PIL import Image

from broodline.report import layout, plots, rendering


def figure(last=3.0, label="Spawners", scale="linear"):
    made, (left, right) = plots.panels(2, 2, sharex=True)
    plots.band(left, [1, 2, 3], np.array([[1e3, 2e4, 1e5], [2e3, 3e4, 1e5 * last]]), label="estimate")
    right.axvspan(1, 2, color="#fafafa")
    made.colorbar(right.scatter(np.linspace(1, 3, 50), np.arange(50), c=np.arange(50)))
    left.set(ylabel=label, yscale=scale, title="A title")
    plots.plain_ticks(left.yaxis)
    plots.legend_above(made, left)
    made.set_dpi(rendering.DPI)
    return made


def test_a_figure_is_drawn_again_only_if_it_would_look_different(tmp_path):
    png, pdf = tmp_path / "a.png", tmp_path / "a.pdf"

    def is_redrawn(made, as_pdf=False):
        before = png.stat().st_ino
        rendering.save(made, png, as_pdf)
        return png.stat().st_ino != before

    rendering.save(figure(), png, False)
    assert not pdf.exists() and not is_redrawn(figure(), as_pdf=True) and pdf.read_bytes().startswith(b"%PDF")
    assert not is_redrawn(figure()) and pdf.exists()
    assert is_redrawn(figure(last=3.0001)) and not pdf.exists()
    assert is_redrawn(figure(last=3.0001, label="Fish")) and is_redrawn(figure(3.0001, "Fish", "log"))
    png.write_bytes(png.read_bytes()[:-200])
    assert is_redrawn(figure(3.0001, "Fish", "log"))


def test_a_figure_that_holds_an_outside_function_is_always_drawn():
    made = figure()
    made.axes[0].xaxis.set_major_formatter(FuncFormatter(figure))
    assert rendering.fingerprint(made) == "" != rendering.fingerprint(figure())


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_the_quick_layout_and_palette_look_like_matplotlibs_own(tmp_path, scale):
    ours, theirs = figure(scale=scale), figure(scale=scale)
    rendering.save(ours, tmp_path / "a.png", False)
    FigureCanvasAgg(theirs).draw()
    for one, other in zip(ours.axes, theirs.axes, strict=True):
        np.testing.assert_allclose(one.bbox.get_points(), other.bbox.get_points(), atol=1)
        assert list(one.get_yticks()) == list(other.get_yticks())
    with layout.laid_out(ours), Image.open(tmp_path / "a.png") as image:
        ours.canvas.draw()
        exact, saved = np.asarray(ours.canvas.buffer_rgba())[..., :3], np.asarray(image.convert("RGB"))
    error = np.abs(exact.astype(int) - saved).max(axis=2)
    pale = (exact == 0xFA).all(axis=2)
    assert pale.sum() > 1000 and not error[pale].any() and error.max() < 25


def test_the_mark_of_simulated_data_covers_nothing():
    made = figure()
    made.axes[1].set_xlabel("A label that runs to the edge " * 2)
    plots.mark_simulated(made)
    FigureCanvasAgg(made).draw()
    mark = made.texts[-1].get_window_extent()
    assert not any(mark.overlaps(part.get_tightbbox()) for part in (*made.axes, *made.legends))
