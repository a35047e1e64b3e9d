"""The ticks, numbers and label of an axis, with less work than Matplotlib does for them.

Matplotlib builds five artists for each tick, and places and measures them all again whenever it needs a
margin. That was half the cost of a figure. A ruler prints every number with the axis's first tick.
"""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis, Tick
from matplotlib.backend_bases import RendererBase
from matplotlib.ticker import FixedLocator
from matplotlib.transforms import Bbox, IdentityTransform

Numbers = list[tuple[float, str]]  # each at its place
Marks = list[tuple[Tick, np.ndarray, list[str]]]  # major and minor: a tick, its places in view, their numbers


class Ruler(Artist):
    """Stands in for an axis whose limits are final."""

    def __init__(self, axis: Axis) -> None:
        super().__init__()
        self.axis, self.along = axis, "xy".index(axis.axis_name)  # type: ignore[attr-defined]
        self._marks: dict[int, Marks] = {}
        self._boxes: dict[str, np.ndarray] = {}  # the corners of each number, in inches from its anchor
        self.set(zorder=axis.get_zorder(), clip_on=False)

    @classmethod
    def replace(cls, axis: Axis) -> bool:
        """Only an axis with nothing but marks and numbers, below or to the left. Gives whether it did."""
        ruler = cls(axis)
        others = [
            part for tick, _, _ in ruler.marks() for part in (tick.gridline, tick.tick2line, tick.label2)
        ]
        if any(part.get_visible() for part in others) or axis.get_major_formatter().get_offset():
            return False
        axis.set_visible(False)
        axis.axes.add_artist(ruler)
        return True

    def marks(self) -> Marks:
        """Matplotlib's default ticks depend on the room that the layout leaves."""
        axis, room = self.axis, self.axis.get_tick_space()
        if room not in self._marks:
            kinds = (
                (axis.get_major_ticks, axis.get_majorticklocs(), axis.get_major_formatter()),
                (axis.get_minor_ticks, axis.get_minorticklocs(), axis.get_minor_formatter()),
            )
            self._marks[room] = []
            for ticks, places, formatter in kinds:
                texts, shown = formatter.format_ticks(list(places)), _in_view(axis, places)
                if len(shown):
                    self._marks[room].append((ticks(1)[0], np.take(places, shown), [texts[k] for k in shown]))
        return self._marks[room]

    def get_tightbbox(self, renderer: RendererBase | None = None) -> Bbox:
        """A long label may run past the ends of its axis, and the layout leaves no room for that."""
        reach = self._reach(renderer)
        if not self.axis.get_label_text():
            return reach
        self._place_label(reach)
        corners = reach.get_points().copy()
        corners[0, 1 - self.along] = self.axis.label.get_window_extent(renderer).min[1 - self.along]
        return Bbox(corners)

    def draw(self, renderer: RendererBase) -> None:
        if self.axis.get_label_text():
            self._place_label(self._reach(renderer))
            self.axis.label.draw(renderer)
        for tick, places, texts in self.marks():
            line, edge = tick.tick1line, np.zeros(len(places))
            before = line.get_data()
            line.set_data(*((edge, places) if self.along else (places, edge)))
            line.draw(renderer)
            line.set_data(*before)
            numbers = _numbers(tick, places, texts)
            for place, text in numbers[:: self._stride(self._corners(tick, numbers, renderer))]:
                self._move(tick, place, text).draw(renderer)

    def _stride(self, corners: np.ndarray) -> int:
        """Of numbers that would run together, only every second or third is printed. Names all are."""
        if isinstance(self.axis.get_major_locator(), FixedLocator):
            return 1
        starts, ends = np.sort(corners[..., self.along], axis=0).T
        return next((k for k in range(1, len(starts)) if (starts[k:] > ends[:-k]).all()), len(starts) or 1)

    def _move(self, tick: Tick, place: float, text: str) -> Artist:
        tick.label1.set_text(text)
        tick.label1.set_position((0, place) if self.along else (place, 0))
        return tick.label1

    def _corners(self, tick: Tick, numbers: Numbers, renderer: RendererBase | None) -> np.ndarray:
        """In pixels, by number, corner and direction. Each number is measured once."""
        at, dpi = np.zeros((len(numbers), 2)), self.axis.axes.figure.dpi
        at[:, self.along] = [place for place, _ in numbers]
        anchors = tick.label1.get_transform().transform(at)
        for (place, text), anchor in zip(numbers, anchors, strict=True):
            if text not in self._boxes:
                box = self._move(tick, place, text).get_window_extent(renderer)
                self._boxes[text] = (box.get_points() - anchor) / dpi
        return anchors[:, None] + dpi * np.reshape([self._boxes[text] for _, text in numbers], (-1, 2, 2))

    def _reach(self, renderer: RendererBase | None) -> Bbox:
        """The panel with its marks and numbers, in pixels."""
        panel, dpi = self.axis.axes.bbox, self.axis.axes.figure.dpi
        corners = [panel.get_points()]
        for tick, places, texts in self.marks():
            corners.append(panel.min - np.eye(2)[[1 - self.along]] * tick.get_tick_padding() * dpi / 72)
            corners.append(self._corners(tick, _numbers(tick, places, texts), renderer).reshape(-1, 2))
        every = np.vstack(corners)
        return Bbox([every.min(axis=0), every.max(axis=0)])

    def _place_label(self, reach: Bbox) -> None:
        axis, across = self.axis, 1 - self.along
        place = axis.axes.bbox.get_points().mean(axis=0)
        place[across] = reach.min[across] - axis.labelpad * axis.axes.figure.dpi / 72
        axis.set_label_coords(place[0], place[1], IdentityTransform())


def _in_view(axis: Axis, places: np.ndarray) -> np.ndarray:
    scale = axis.get_transform()
    low, high = sorted(scale.transform(axis.get_view_interval()))
    slack, scaled = 1e-10 * (high - low), scale.transform(np.asarray(places, float))
    return np.flatnonzero((scaled >= low - slack) & (scaled <= high + slack))


def _numbers(tick: Tick, places: np.ndarray, texts: list[str]) -> Numbers:
    return [pair for pair in zip(places, texts, strict=True) if pair[1] and tick.label1.get_visible()]
