"""The averaged chance of a redd against each variable, with the others at their means."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.draws import INTERVAL, Draws
from broodline.models.occurrence.averaging import Average


@dataclass
class Response:
    variable: str
    logged: bool
    grid: Draws
    bounds: list[Draws]  # for each level of the switch: (lower, median and upper; grid)


@dataclass
class Responses:
    switch: str | None  # the first variable in use that is 0 or 1
    curves: list[Response]


def of(average: Average, seed: int) -> Responses:
    survey, rows = average.survey, average.survey.rows
    used = [name for name in survey.variables if any(name in member.variables for member in average.members)]
    switch = next((name for name in used if survey.is_binary(name)), None)
    usual = {
        name: np.exp(np.log(rows[name]).mean()) if name in survey.logged else rows[name].mean()
        for name in survey.variables
    }
    levels = [{switch: 0}, {switch: 1}] if switch else [{}]
    curves = []
    for name in [name for name in used if name != switch] or survey.variables[:1]:
        logged = name in survey.logged
        grid = (np.geomspace if logged else np.linspace)(rows[name].min(), rows[name].max(), 60)
        frames = (pd.DataFrame({**usual, **level, name: grid}) for level in levels)
        bounds = [np.quantile(average.draws(frame, seed), INTERVAL, axis=0) for frame in frames]
        curves.append(Response(name, logged, grid, bounds))
    return Responses(switch, curves)
