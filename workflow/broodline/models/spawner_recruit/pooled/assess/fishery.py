"""The history of a shared fishery: its harvest rate, and its catch against the one reported."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.assessment.average import average_of
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.pooled.posterior import shared_catches
from broodline.outputs.analysis import Analysis
from broodline.project.text import year_list
from broodline.words.summaries import interval

FAR = 3  # SDs between a reported catch and the fitted one


@dataclass
class FisheryHistory:
    fitted: pd.DataFrame  # fishery.csv
    reported: Draws  # each year's catch


def assess(assessment: Assessment, analysis: Analysis, pool: Pool) -> FisheryHistory | None:
    first, average = pool.stocks[0], average_of(analysis)
    if not first.fishery:
        return None
    fitted = {}
    for model in average.models:
        draws = analysis.some(model, ["S", "N", "repeats", "harvest_rate", "fishery_rate"])
        spawners = draws["S"].reshape(-1, len(pool.names), len(first.years)).sum(axis=1)
        rate = np.zeros_like(spawners)
        rate[:, first.harvest.latent] = draws.get("fishery_rate", 0)
        fitted[model] = np.stack([rate, sum(shared_catches(pool, draws).values()), spawners], axis=1)
    mixed = dict(zip(("harvest_rate", "catch", "spawners"), average.mix(fitted).swapaxes(0, 1), strict=True))
    rows = (
        {"year": year, "quantity": name, **interval(x)}
        for name, values in mixed.items()
        for year, x in zip(first.years, values.T, strict=True)
    )
    assessment.add_table("fishery", table := pd.DataFrame(rows))
    assessment.assume(
        f"The catch is of these {len(pool.names)} populations and no others. They have one harvest rate a"
        " year, scaled by any stated difference in how easily each is caught.",
        "one harvest rate a year",
        for_analyst="`vulnerability` states that.",
    )
    if "spread_process" not in analysis.definition(average.models[0])["priors"]:
        assessment.assume("Recruitment is taken to be equally variable in all the populations.")
    reported, sd = first.fishery.catch, first.fishery.harvest.catch_sd
    gap = np.log(np.median(mixed["catch"], axis=0)[sd > 0] / reported[sd > 0]) / sd[sd > 0]
    if (far := np.abs(gap) > FAR).any():
        assessment.warn(
            f"The fit does not match the reported catch of {year_list(first.years[sd > 0][far])} within its"
            " stated error.",
            Harm.MISFIT,
            topic="the fit does not match the reported catch",
            for_analyst="Check those catches, and that they are of these populations alone.",
        )
    return FisheryHistory(table, reported)
