"""CSV files that a spreadsheet opens as data, never as formulas."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.project import files


def as_text(value: object) -> object:
    """Text that a spreadsheet would evaluate, marked as text with a leading apostrophe."""
    risky = isinstance(value, str) and value.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return f"'{value}" if risky else value


def to_csv(frame: pd.DataFrame, digits: int = 10) -> str:
    """On a small table, the `csv` module is several times as quick as pandas."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(as_text, frame.columns))
    writer.writerows(zip(*(_cells(column, f"%.{digits}g") for _, column in frame.items()), strict=True))
    return text.getvalue()


def _cells(column: pd.Series, form: str) -> list[object]:
    """A missing value is blank."""
    values = (column.astype(str) if column.dtype.kind in "mM" else column).tolist()
    pairs = zip(values, np.asarray(pd.isna(column.array)).tolist(), strict=True)
    if column.dtype.kind == "f":
        return ["" if is_missing else form % value for value, is_missing in pairs]
    return ["" if is_missing else as_text(value) for value, is_missing in pairs]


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
