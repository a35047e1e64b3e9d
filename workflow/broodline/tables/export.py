"""CSV files that a spreadsheet opens as data, never as formulas."""

from pathlib import Path

import numpy as np
import pandas as pd

from broodline.project import files


def as_text(value: object) -> object:
    """Text that a spreadsheet would evaluate, marked as text with a leading apostrophe."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return f"'{value}" if risky else value


def to_csv(frame: pd.DataFrame, digits: int = 10) -> str:
    safe = frame.rename(columns=as_text)
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(as_text)
    form = f"%.{digits}g"
    for place in np.flatnonzero(safe.dtypes == "float64").tolist():  # five times as quick as `float_format`
        safe.isetitem(place, [form % x if x == x else "" for x in safe.iloc[:, place].tolist()])
    return safe.to_csv(index=False, lineterminator="\n", float_format=form)


def write_csv(path: Path, frame: pd.DataFrame, digits: int = 10) -> None:
    files.update(path, to_csv(frame, digits))


def read_csv(path: Path) -> pd.DataFrame:
    """A table that `write_csv` wrote, with its names as text and its apostrophes taken off again."""
    labels = dict.fromkeys(("model", "pop", "scenario", "objective", "method", "age"), str)
    frame = pd.read_csv(path, dtype=labels, keep_default_na=False, na_values=[""])
    for name in frame.select_dtypes(exclude=["number", "bool"]):
        frame[name] = frame[name].map(_unmarked)
    return frame.rename(columns=_unmarked)


def _unmarked(value: object) -> object:
    return value[1:] if isinstance(value, str) and value[1:] and as_text(value[1:]) == value else value
