"""Zones of yield: a stock's recent spawners against each draw's own benchmarks."""

import numpy as np

from broodline.draws import Draws


def under_lower(spawners: Draws, points: dict[str, Draws]) -> np.ndarray:
    """A stock that cannot replace itself has no benchmarks, and counts as under them."""
    return (spawners < points["S_gen"]) | (points["S_MSY"] == 0)


def in_zones(spawners: Draws, points: dict[str, Draws]) -> dict[str, np.ndarray]:
    """Whether each draw is in each zone. Red goes first, as S_gen may pass 80% of S_MSY."""
    red = under_lower(spawners, points)
    green = ~red & (spawners >= points["S_MSY_80"])
    return {"red": red, "amber": ~red & ~green, "green": green}


def zones(spawners: Draws, points: dict[str, Draws]) -> dict[str, float]:
    """The chance of each zone."""
    return {zone: float(inside.mean()) for zone, inside in in_zones(spawners, points).items()}


def latest_generation(spawners: Draws, runs: int, cyclic: bool = False) -> Draws:
    """The geometric mean of the last so many of (draw, year), or the dominant year among them."""
    return spawners[:, -runs:].max(axis=1) if cyclic else np.exp(np.log(spawners[:, -runs:]).mean(axis=1))
