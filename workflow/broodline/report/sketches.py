"""The small pictures of a summary, as shapes that the page draws itself, sharp at any width."""

from collections.abc import Callable, Mapping, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from broodline.project.files import Json
from broodline.project.text import number
from broodline.report.plots import BLUE, GREY, ORANGE, ZONES, short
from broodline.words.names import fish

WIDTH, HEIGHT = 260, 108
MARGIN = 14  # the height of a line of text
MOST_ROWS = 5


def _scale(low: float, high: float, start: float, end: float) -> Callable[[float], float]:
    return lambda value: round(
        float(np.interp(value, [low, high if high > low else low + 1], [start, end])), 1
    )


def _line(x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1) -> Json:
    return {"kind": "line", "points": [(x1, y1), (x2, y2)], "colour": colour, "width": width}


def _text(x: float, y: float, text: str, anchor: str = "start") -> Json:
    return {"kind": "text", "x": x, "y": y, "text": text, "anchor": anchor}


def _dot(x: float, y: float, colour: str, size: float = 3.5) -> Json:
    return {"kind": "dot", "x": x, "y": y, "colour": colour, "size": size}


def series(
    label: str,
    years: ArrayLike,
    values: ArrayLike,
    bands: Sequence[tuple[float, float, str]] = (),
    ahead: tuple[int, Mapping[str, float]] | None = None,
    zones: Mapping[int, str] | None = None,
) -> Json:
    """Values over time from zero up, on coloured bands (from, to, colour), and any forecast `ahead`.

    The `zones` of status, by year, make a strip along the top.
    """
    known = np.isfinite(np.asarray(values, float))
    when, past = np.asarray(years)[known], np.asarray(values, float)[known]
    edges = [edge for band in bands for edge in band[:2] if np.isfinite(edge)]
    top = max([*past, *edges, *([ahead[1]["upper"]] if ahead else [])])
    last = ahead[0] if ahead else when[-1]
    x, y = _scale(when[0], last, 4, WIDTH - 4), _scale(0, top, HEIGHT - MARGIN, MARGIN)
    shapes = [
        {"kind": "band", "y": y(high), "height": round(y(low) - y(high), 1), "colour": colour}
        for low, high, colour in bands
    ]
    points = [(x(year), y(value)) for year, value in zip(when, past, strict=True)]
    shapes += [
        *(_line(0, y(level), WIDTH, y(level), GREY, 0.4) for level in (0, top)),
        {"kind": "line", "points": points, "colour": BLUE, "width": 1.5},
    ]
    for zone, run in groupby(zones or {}, (zones or {}).get):
        spell, half = list(run), (last - when[0]) / max(len(zones or {}) - 1, 1) / 2
        if zone in ZONES:
            shapes.append(_line(x(spell[0] - half), 5, x(spell[-1] + half), 5, ZONES[zone], 7))
    if ahead:
        lower, median, upper = (y(ahead[1][key]) for key in ("lower", "median", "upper"))
        shapes += [_line(x(last), lower, x(last), upper, ORANGE, 2), _dot(x(last), median, ORANGE)]
    else:
        shapes.append(_dot(*points[-1], BLUE, 2.5))
    foot = HEIGHT - 2
    shapes.append(_text(0, MARGIN + 11 if zones else MARGIN - 4, fish(top)))
    shapes += [
        _text(0, foot, str(when[0])),
        _text(WIDTH / 2, foot, label, "middle"),
        _text(WIDTH, foot, str(last), "end"),
    ]
    return {"label": label, "width": WIDTH, "height": HEIGHT, "shapes": shapes}


def intervals(
    label: str,
    rows: Mapping[str, Mapping[str, float]],
    reference: float | None = None,
    form: Callable[[float], str] = number,
    colours: Sequence[str] = (),
) -> Json:
    """A median and interval for each of the first few names. A range alone, or a median alone, is a bar."""
    shown = dict(list(rows.items())[:MOST_ROWS])
    values = [x for row in shown.values() for x in (row.get("lower", 0), *row.values())]
    low, high = (end([*values, *([] if reference is None else [reference])]) for end in (min, max))
    left = min(116, 8 + 5.6 * max(map(len, shown)))
    x, foot = _scale(low, high, left, WIDTH - 5), MARGIN * len(shown) + 6
    shapes = [_line(left, foot, WIDTH - 5, foot, GREY, 0.5)]
    shapes += [] if reference is None else [_line(x(reference), 0, x(reference), foot, GREY)]
    for k, (name, row) in enumerate(shown.items()):
        y, colour = MARGIN * k + 9, colours[k] if colours else BLUE
        shapes.append(_text(0, y + 4, short(name, 20)))
        if "lower" in row:
            shapes.append(_line(x(row["lower"]), y, x(row["upper"]), y, colour, 2 if "median" in row else 9))
            shapes += [_dot(x(row["median"]), y, colour)] if "median" in row else []
        else:
            shapes.append(_line(x(0), y, x(row["median"]), y, colour, 9))
    shapes += [_text(left, foot + 12, form(low)), _text(WIDTH, foot + 12, form(high), "end")]
    shapes.append(_text(WIDTH, foot + 25, label, "end"))
    return {"label": label, "width": WIDTH, "height": foot + 28, "shapes": shapes}
