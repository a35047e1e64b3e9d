"""The status of a fitted stock, with the fit's benchmarks where the data identify them."""

import numpy as np
import pandas as pd

from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import Standing, criteria_of, generation_of, name_of, standing_of
from broodline.assessment import status, trends
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.outputs.analysis import Analysis

USUAL_GENERATION = 4  # years, for pairs, which have no ages


def criteria_for(analysis: Analysis) -> Criteria | None:
    return criteria_of(analysis.data["fish"], analysis.study, True, USUAL_GENERATION)


def standing(analysis: Analysis, stock: Stock | None, averaged: AveragedCurves, identified: bool) -> Standing:
    rows, average = analysis.data["fish"], averaged.average
    lower, upper = (float(np.median(averaged.mixed(name))) for name in ("S_gen", "S_MSY_80"))
    estimates = None
    if stock and average.converged:
        fits = {name: analysis.some(name, ["S", "p_HOS"]) for name in average.models}
        wild = average.mix(
            {name: fit["S"] * (1 - hatchery_fraction(stock, fit)) for name, fit in fits.items()}
        )
        counted = rows["year"][rows.filter(regex="^(S_obs$|index_)").notna().any(axis=1)]
        estimates = pd.Series(np.median(wild, axis=0), stock.years).loc[: counted.max()]
    fitted = (lower, upper) if identified and average.converged else None
    return standing_of(
        rows, criteria_for(analysis), analysis.seed("trends", name_of(rows)), fitted, estimates
    )


def decide(assessment: Assessment, analysis: Analysis, found: Standing) -> None:
    if not generation_of(analysis.data["fish"], analysis.study):
        assessment.assume(
            f"For status, a generation is taken as {USUAL_GENERATION} years. `generation` sets another."
        )
    has_benchmarks = found.criteria and found.criteria.benchmarks
    if has_benchmarks or found.by_year["rule"].iloc[-1] in ("very_few", "none_seen"):
        status.decide(assessment, found)
    else:
        status.decide(assessment, found, "The fit gives no sound benchmarks, so this rests on trends.")


def tabulate(assessment: Assessment, analysis: Analysis, found: Standing) -> None:
    status.tabulate(assessment, analysis.study, found, analysis.data["fish"])
    if (trend := trends.answer(found)).bounds:
        assessment.add_finding(trend.line, Rank.IMPORTANT)
