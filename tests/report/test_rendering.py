import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from broodline.report import plots, rendering


def figure():
    made, (left, right) = plots.panels(2, 2, sharex=True)
    plots.band(left, [1, 2, 3], np.array([[1e3, 2e4, 1e5], [2e3, 3e4, 3e5]]), label="estimate")
    right.axvspan(1, 2, color="#fafafa")
    made.colorbar(right.scatter(np.linspace(1, 3, 50), np.arange(50), c=np.arange(50)))
    left.set(ylabel="Spawners", title="A title")
    plots.plain_ticks(left.yaxis)
    plots.legend_above(made, left)
    made.set_dpi(rendering.DPI)
    return made


def test_a_pdf_is_made_if_asked_for_and_the_same_figure_leaves_its_png_alone(tmp_path):
    png, pdf = tmp_path / "a.png", tmp_path / "a.pdf"
    rendering.save(figure(), png, False)
    first = png.stat().st_ino
    assert not pdf.exists()
    rendering.save(figure(), png, True)
    assert pdf.read_bytes().startswith(b"%PDF") and png.stat().st_ino == first
    rendering.save(plots.single()[0], png, False)
    assert png.stat().st_ino != first


def test_the_palette_keeps_pale_bands_and_changes_other_colours_little(tmp_path):
    made = figure()
    rendering.save(made, tmp_path / "a.png", False)
    with Image.open(tmp_path / "a.png") as image:
        exact, saved = np.asarray(made.canvas.buffer_rgba())[..., :3], np.asarray(image.convert("RGB"))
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
