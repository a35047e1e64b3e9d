"""Series that are in proportion to the spawners, each with its own scale."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.models.spawner_recruit.inputs.harvest import log_sd
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import year_list
from broodline.tables.stock.fish_columns import index_columns

USUAL_SD = 0.25  # of a series with no CV, in first guesses only


@dataclass
class Index:
    values: Draws  # NaN where there is none
    known_sd: Draws  # 0 where unknown
    rough_log_q: float


def indices_of(fish: pd.DataFrame, stated: Json, notes: list[Note]) -> dict[str, Index]:
    """Each index is scaled against the count, or against those already scaled, in the years that they
    share.
    """
    found: dict[str, Index] = {}
    waiting, spawners = list(stated), np.log(fish["S_obs"].where(fish["S_obs"] > 0))
    logs = {name: np.log(fish[index_columns(name)[0]].where(lambda x: x > 0)) for name in stated}
    while waiting:
        waiting.remove(name := max(waiting, key=lambda name: (logs[name] - spawners).count()))
        values, cv = (fish[column] for column in index_columns(name))
        if logs[name].isna().all():  # in this population, or before the year of a hindcast
            notes.append(
                Note(f"index {name} is empty", f"The index {name} has no value above zero, and was left out.")
            )
            continue
        if (values == 0).any():
            notes.append(
                Note(
                    f"index {name} has zeros",
                    f"The index {name} is 0 in {year_list(fish['year'][values == 0])}, and was left out"
                    " there.",
                )
            )
        if np.isnan(log_q := (logs[name] - spawners).mean()):
            log_q = logs[name].mean() - spawners.mean()
            notes.append(
                Note(
                    f"index {name} shares no year",
                    f"The index {name} shares no year with another series, so its scale rests on the dynamics"
                    " alone.",
                )
            )
        if isinstance(stated[name].get("cv"), int | float):
            cv = cv.fillna(stated[name]["cv"])
        found[name] = Index(np.exp(logs[name]).to_numpy(), log_sd(cv).fillna(0).to_numpy(), float(log_q))
        spawners = spawners.fillna(logs[name] - log_q)
    return {name: found[name] for name in stated if name in found}
