"""A stock's recent spawners against the benchmarks of Canada's Wild Salmon Policy."""

import numpy as np

from broodline.draws import Draws


def under_lower(spawners: Draws, points: dict[str, Draws]) -> np.ndarray:
    """A stock that cannot replace itself has no benchmarks, and counts as under them."""
    return (spawners < points["S_gen"]) | (points["S_MSY"] == 0)


def zones(spawners: Draws, points: dict[str, Draws]) -> dict[str, float]:
    """The chance of each zone, draw by draw. Red goes first, as S_gen may pass 80% of S_MSY."""
    red = under_lower(spawners, points)
    green = ~red & (spawners >= points["S_MSY_80"])
    return {"red": float(red.mean()), "amber": float((~red & ~green).mean()), "green": float(green.mean())}


def generation(returns: Draws, lags: np.ndarray) -> int:
    """The mean age at return, in runs, from the returns at each age."""
    return max(1, round(float(returns @ lags / returns.sum())))


def latest_generation(spawners: Draws, runs: int) -> Draws:
    """The geometric mean of the last so many of (draw, year)."""
    return np.exp(np.log(spawners[:, -runs:]).mean(axis=1))
