"""A daily, monthly or annual series with no step skipped."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from broodline.project.text import listing, runs

STEPS = {"D": "day", "M": "month", "Y": "year"}


@dataclass
class Series:
    name: str
    start: np.datetime64  # its unit is the series' step
    values: NDArray[np.float64]  # NaN where missing
    units: str = ""
    remarks: dict[str, NDArray[np.datetime64]] = field(default_factory=dict)  # such as "provisional"
    sensors: dict[str, NDArray[np.datetime64]] = field(default_factory=dict)  # the times that each gave
    caveat: str = ""
    is_gauge: bool = False  # then it has units, even if they are not known

    @classmethod
    def of(cls, name: str, times: ArrayLike, values: ArrayLike, step: str, units: str = "") -> "Series":
        """From distinct times in any order; a time that is not given is missing."""
        when = np.asarray(times).astype(f"datetime64[{step}]")
        offsets = (when - when.min()).astype(int)
        dense = np.full(offsets.max() + 1, np.nan)
        dense[offsets] = values
        return cls(name, when.min(), dense, units)

    @property
    def step(self) -> str:
        return np.datetime_data(self.start.dtype)[0]

    def times(self) -> NDArray[np.datetime64]:
        """The times that have a value."""
        return self.start + np.flatnonzero(np.isfinite(self.values)).astype(f"timedelta64[{self.step}]")

    def held(self) -> NDArray[np.datetime64]:
        """Those times, and any whose value is missing only because the sensors disagree."""
        return np.unique(np.concatenate([self.times(), *self.sensors.values()]))

    def at(self, times: NDArray[np.datetime64]) -> NDArray[np.float64]:
        offsets = (times - self.start).astype(int)
        inside = (offsets >= 0) & (offsets < len(self.values))
        return np.where(inside, self.values[np.where(inside, offsets, 0)], np.nan)

    def spans(self, first: np.datetime64, last: np.datetime64) -> bool:
        times = self.times()
        return bool(
            len(times) and times[0] <= first.astype(times.dtype) and last.astype(times.dtype) <= times[-1]
        )


def dates_in_words(times: NDArray[np.datetime64]) -> str:
    """Runs of times as running text: "2001-03-04 to 2001-03-09 and 2002-01-01"."""

    def shown(step: int) -> str:
        return str(np.array(step).astype(times.dtype))

    return listing(shown(a) if a == b else f"{shown(a)} to {shown(b)}" for a, b in runs(times.astype(int)))
