"""Laying out a finished figure, without the work that Matplotlib repeats in case something has changed."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox


@contextlib.contextmanager
def laid_out(figure: Figure) -> Iterator[None]:
    """Inside this the figure can be saved in any format, and must not be changed."""
    replaced: list[tuple[Any, str, Callable]] = []
    for axes in figure.axes:
        if axes.get_aspect() == "auto" and not axes.get_box_aspect():  # a map or a colour bar keeps its shape
            replaced.append((axes, "get_tightbbox", _remembered_margins(axes)))
        for axis in (axes.xaxis, axes.yaxis):
            if hasattr(axis, "_update_ticks"):  # it is private: a Matplotlib without it is only slower
                replaced.append((axis, "_update_ticks", _remembered_ticks(axis)))
    for owner, name, method in replaced:
        setattr(owner, name, method)
    try:
        if engine := figure.get_layout_engine():
            engine.execute(figure)
            figure.set_layout_engine(None)
        yield
    finally:
        for owner, name, _ in replaced:
            delattr(owner, name)


def _remembered_ticks(axis: Any) -> Callable[[], Any]:
    """Ticks are asked for a dozen times, and change only with the size of the axes."""
    work_out, last = axis._update_ticks, dict[str, Any]()

    def ticks() -> Any:
        if last.get("for") != (now := (*axis.get_view_interval(), *axis.axes.bbox.size)):
            last.update({"for": now, "ticks": work_out()})
        return last["ticks"]

    return ticks


def _remembered_margins(axes: Any) -> Callable[..., Any]:
    """The layout measures the room for labels twice. That is needed only if resizing changed the ticks."""
    measure, last = axes.get_tightbbox, dict[str, Any]()

    def bounds(*arguments: Any, **options: Any) -> Bbox | None:
        ticks = [list(axis.get_majorticklocs()) for axis in (axes.xaxis, axes.yaxis)]
        if last.get("for") == ticks:
            return Bbox(axes.bbox.get_points() + last["margins"])
        if (box := measure(*arguments, **options)) is not None:
            last.update({"for": ticks, "margins": np.subtract(box.get_points(), axes.bbox.get_points())})
        return box

    return bounds
