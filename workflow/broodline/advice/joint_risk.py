"""The risk of losing several populations at once."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.averaging import CHANCES_APART, Average
from broodline.advice.decisions.risk import JointRisk
from broodline.draws import Draws


def at_least(lost: np.ndarray) -> tuple[Draws, Draws]:
    """The chance of losing at least 1, 2, ... of (population, future); and that for independent fates."""
    independent = np.ones(1)
    for risk in lost.mean(axis=1):
        independent = np.convolve(independent, [1 - risk, risk])
    joint = np.bincount(lost.sum(axis=0), minlength=len(independent)) / lost.shape[1]
    return joint[::-1].cumsum()[::-1][1:], independent[::-1].cumsum()[::-1][1:]


def joint_risk(lost: Mapping[str, np.ndarray], average: Average) -> pd.DataFrame:
    """A row for each number lost, from each model's futures, of which it has its weight's share."""
    chance, independent = at_least(every := np.hstack(list(lost.values())))
    by_model = pd.DataFrame({model: at_least(own)[0] for model, own in lost.items()})
    ends = np.array([row[list(average.ends(row.to_dict()))] for _, row in by_model.iterrows()])
    return pd.DataFrame(
        {
            "at_least": range(1, len(every) + 1),
            "chance": chance,
            "mc_error": np.sqrt(chance * (1 - chance).clip(0) / every.shape[1]),
            "if_independent": independent,
            "lowest_model": ends[:, 0],
            "highest_model": ends[:, 1],
        }
    )


def choose(table: pd.DataFrame, years: int, closed: pd.DataFrame | None = None) -> JointRisk:
    """From one scenario's `joint_risk`: the chances of losing any, and of losing half.

    `closed` is the same table with the hatcheries closed, if there are any.
    """
    populations, by_number = len(table), table.set_index("at_least")
    several = max((populations + 1) // 2, 2)
    chance, lowest, highest = map(float, by_number.loc[several, ["chance", "lowest_model", "highest_model"]])
    by_model = (lowest, highest) if highest - lowest >= CHANCES_APART else None
    if_closed = None
    if closed is not None:
        chances = closed.set_index("at_least")["chance"]
        if_closed = float(chances[1]), float(chances[several])
    return JointRisk(years, populations, float(by_number["chance"][1]), several, chance, by_model, if_closed)
