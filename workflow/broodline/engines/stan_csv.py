"""The files of draws that CmdStan writes: comments, a header, and a row for each draw."""

from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

METRIC_FOLLOWS = "# Diagonal elements of inverse mass matrix"


class Variable(NamedTuple):
    """A run of columns such as `z.1.1,z.2.1,z.1.2,z.2.2`, in which the first index changes fastest."""

    columns: slice
    shape: tuple[int, ...]

    def of(self, rows: Any) -> Any:
        """Its values, from an array whose last axis is the file's columns."""
        return rows[..., self.columns].reshape((*rows.shape[:-1], *self.shape), order="F")


def header(path: Path) -> list[str]:
    with path.open(encoding="latin-1") as lines:
        return next((line for line in lines if not line.startswith("#")), "").strip().split(",")


def variable_of(column: str) -> str:
    return column.partition(".")[0]


def variables_in(columns: list[str]) -> dict[str, Variable]:
    found, first = {}, 0
    for name, group in groupby(columns, variable_of):
        own = list(group)
        found[name] = Variable(slice(first, first + len(own)), tuple(map(int, own[-1].split(".")[1:])))
        first += len(own)
    return found


def inverse_metric(path: Path) -> Any:
    with path.open(encoding="latin-1") as lines:
        for line in lines:
            if line.startswith(METRIC_FOLLOWS):
                return np.array(next(lines, "").lstrip("#").split(","), float)
    raise ValueError("the result of the warm-up is missing")


def rows(path: Path, shape: tuple[int, int]) -> Any:
    """The draws, as (draw, column). It raises ValueError unless they are all there."""
    with path.open(encoding="latin-1") as lines:
        whole = [line for line in lines if line.endswith("\n") and not line.startswith("#")][1:]
    if len(whole) != shape[0]:
        raise ValueError(f"{len(whole)} of {shape[0]} were written")
    return np.loadtxt(whole, delimiter=",", comments=None).reshape(shape)
