"""From a figure to its files."""

import io
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from broodline.project import files
from broodline.report import fonts

DPI = 130
EXACT_COLOURS = 128  # of a palette's 256


def save(figure: Figure, png: Path, pdf: bool) -> set[str]:
    """Write the PNG, and the PDF beside it if asked. Gives the letters for which there was no font."""
    canvas, missing = FigureCanvasAgg(figure), set[str]()
    figure.set_dpi(DPI)
    with fonts.noting_missing(missing):
        canvas.draw()
        content = io.BytesIO()
        with_palette(np.asarray(canvas.buffer_rgba())).save(content, "png", dpi=(DPI, DPI), compress_level=4)
        files.update(png, content.getvalue())
        if pdf:
            figure.set_layout_engine(None)  # the PDF keeps the layout of the PNG
            content = io.BytesIO()
            figure.savefig(content, format="pdf", dpi=DPI, metadata={"CreationDate": None})
            files.write(png.with_suffix(".pdf"), content.getvalue())
    return missing


def with_palette(pixels: np.ndarray) -> Image.Image:
    """RGBA pixels in 256 colours, which take a third of the room and of the time to compress.

    The commonest colours are kept exactly. Pillow alone would merge a pale band with the white around it.
    """
    packed = pixels.view(np.uint32).ravel()
    starts = np.flatnonzero(np.append(True, packed[1:] != packed[:-1]))  # of runs of one colour
    lengths = np.diff(starts, append=len(packed))
    used, colour_of_run = np.unique(packed[starts], return_inverse=True)
    colours = used.view(np.uint8).reshape(-1, 4)[:, :3]
    commonest = np.argsort(-np.bincount(colour_of_run, lengths), kind="stable")[:EXACT_COLOURS]
    blends = Image.fromarray(colours[None]).quantize(256 - EXACT_COLOURS, Image.Quantize.MAXCOVERAGE)
    palette = np.vstack([colours[commonest], np.reshape(blends.getpalette() or [], (-1, 3))]).astype(float)
    nearest = ((palette**2).sum(axis=1) - 2.0 * colours @ palette.T).argmin(axis=1).astype(np.uint8)
    image = Image.fromarray(np.repeat(nearest[colour_of_run], lengths).reshape(pixels.shape[:2]))
    image.putpalette(palette.astype(np.uint8).tobytes())
    return image
