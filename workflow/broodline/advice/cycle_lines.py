"""The cycle lines of a stock: the years that are a whole number of generations apart."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from broodline.advice.rapid_status import CYCLES_TESTED, logs_of
from broodline.draws import Draws


class Line(NamedTuple):
    last_year: int
    typical: float  # the geometric mean of its recent spawners
    earlier: list[float]  # the same for each of the years that lead up to it, latest first
    spawners: np.ndarray  # in all its years


def lines_of(spawners: pd.Series, generation: int, lags: int) -> list[Line]:
    """The dominant line comes first, and the rest in the order that they follow it."""
    seen = spawners.dropna()
    logs = pd.Series(logs_of(seen.to_numpy(float)), seen.index).groupby(seen.index % generation)
    typical = np.exp(logs.agg(lambda x: x.tail(CYCLES_TESTED).mean()))
    if len(typical) < generation:
        return []
    return [
        Line(
            int(logs.get_group(line).index[-1]),
            float(typical[line]),
            [float(typical[(line - lag) % generation]) for lag in range(1, lags + 1)],
            np.exp(logs.get_group(line).to_numpy()),
        )
        for line in (typical.idxmax() + np.arange(generation)) % generation
    ]


def gain_from_one_line(lag_shares: Draws) -> Draws:
    """Under Larkin's curve, the yield of keeping one line alone over that of the best constant escapement.

    `lag_shares` is (lag, draw). The line that is kept is crowded only by its own share, and the yield is in
    inverse proportion to the crowding. But it comes only once in a cycle.
    """
    return 1 / (len(lag_shares) * lag_shares[0])
