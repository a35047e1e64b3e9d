"""The status of a fitted stock, with the fit's benchmarks where the data identify them."""

import numpy as np
import pandas as pd

from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import Standing, assess, criteria_of, generation_of, name_of
from broodline.assessment.notes import Rank
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.outputs.analysis import Analysis
from broodline.report import status, trends
from broodline.report.page import Page

USUAL_GENERATION = 4  # years, for pairs, which have no ages


def criteria_for(analysis: Analysis) -> Criteria | None:
    return criteria_of(analysis.data["fish"], analysis.study, True, USUAL_GENERATION)


def assessed(analysis: Analysis, stock: Stock | None, averaged: AveragedCurves, identified: bool) -> Standing:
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
    return assess(rows, criteria_for(analysis), analysis.seed("trends", name_of(rows)), fitted, estimates)


def answer(page: Page, analysis: Analysis, found: Standing) -> None:
    if not generation_of(analysis.data["fish"], analysis.study):
        page.assessment.assume(
            f"For status, a generation is taken as {USUAL_GENERATION} years. `generation` sets another."
        )
    on_trends = found.by_year["rule"].iloc[-1] not in ("very_few", "none_seen")
    on_trends &= not (found.criteria and found.criteria.benchmarks)
    status.answer(page, found, "The fit gives no sound benchmarks, so this rests on trends." * on_trends)


def write(page: Page, analysis: Analysis, found: Standing) -> None:
    status.write(page, analysis, found, analysis.data["fish"])
    trends.write(page, found)
    if (trend := trends.answer(found)).bounds:
        page.assessment.add_finding(trend.line, Rank.IMPORTANT)
