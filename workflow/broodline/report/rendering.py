"""From a figure to its files. A figure that would look as it did is not drawn again."""

import contextlib
import copyreg
import hashlib
import io
import pickle
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import TransformNode
from PIL import Image, PngImagePlugin

from broodline.project import files
from broodline.report import fonts, layout, plots

DPI = 130
FINGERPRINT = "Figure"  # the PNG's text field that holds it
EXACT_COLOURS = 128  # of a palette's 256


def save(figure: Figure, png: Path, pdf: bool) -> set[str]:
    """Write the PNG, and the PDF beside it if asked. Gives the letters for which there was no font."""
    mark, pdf_file, missing = fingerprint(figure), png.with_suffix(".pdf"), set[str]()
    is_drawn = bool(mark) and mark == _fingerprint_in(png)
    if not is_drawn:
        pdf_file.unlink(missing_ok=True)
    elif not pdf or pdf_file.is_file():
        return missing
    canvas = FigureCanvasAgg(figure)
    figure.set_dpi(DPI)
    with fonts.noting_missing(missing), layout.laid_out(figure):
        if not is_drawn:
            canvas.draw()
            # With letters missing it is drawn each time, so that a font that is installed later gets used.
            files.write(png, _png(np.asarray(canvas.buffer_rgba()), "" if missing else mark))
        if pdf:
            content = io.BytesIO()
            figure.savefig(content, format="pdf", dpi=DPI, metadata={"CreationDate": None})
            files.write(pdf_file, content.getvalue())
    return missing


def fingerprint(figure: Figure) -> str:
    """A checksum of all that the figure holds and of how it is drawn, or nothing if that cannot be known."""
    content = io.BytesIO()
    try:
        _Describer(content, pickle.HIGHEST_PROTOCOL).dump(figure)
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
        return ""
    style = repr([item for item in dict.items(mpl.rcParams) if item[0] != "backend"])
    return hashlib.sha256(content.getvalue() + style.encode() + _drawing_code()).hexdigest()


class _Describer(pickle.Pickler):
    """What it writes is only ever summed, and never loaded."""

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, TransformNode):  # each lists those that use it, by their addresses in memory
            return copyreg.__newobj__, (type(thing),), {**vars(thing), "_parents": None}  # type: ignore[attr-defined]
        known = ("matplotlib", "numpy", "copyreg", "functools", "pandas", plots.__name__)
        if isinstance(thing, FunctionType) and not thing.__module__.startswith(known):
            raise pickle.PicklingError("A function's name does not say what it would draw.")
        return NotImplemented


@cache
def _drawing_code() -> bytes:
    sources = (__file__, layout.__file__, plots.__file__)
    return mpl.__version__.encode() + b"".join(Path(source).read_bytes() for source in sources)


def _fingerprint_in(png: Path) -> str:
    with contextlib.suppress(OSError, SyntaxError), Image.open(png) as image:  # the second is a damaged file
        image.verify()
        return str(image.info.get(FINGERPRINT, ""))
    return ""


def _png(pixels: np.ndarray, mark: str) -> bytes:
    content, text = io.BytesIO(), PngImagePlugin.PngInfo()
    text.add_text(FINGERPRINT, mark)
    with_palette(pixels).save(content, "png", pnginfo=text, dpi=(DPI, DPI))
    return content.getvalue()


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
