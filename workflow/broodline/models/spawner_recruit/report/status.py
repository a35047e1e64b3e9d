"""The status of a fitted stock, with the fit's benchmarks where the data identify them."""

import numpy as np
import pandas as pd

from broodline.advice.assessment import Assessment, assess, criteria_of, generation_of, name_of
from broodline.advice.rapid_status import Criteria
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.outputs.results import Results
from broodline.report import status, trends
from broodline.report.page import Page, Rank

USUAL_GENERATION = 4  # years, for pairs, which have no ages


def criteria_for(results: Results) -> Criteria | None:
    return criteria_of(results.data["fish"], results.study, True, USUAL_GENERATION)


def assessed(results: Results, stock: Stock | None, averaged: AveragedCurves, identified: bool) -> Assessment:
    rows, average = results.data["fish"], averaged.average
    lower, upper = (float(np.median(averaged.mixed(name))) for name in ("S_gen", "S_MSY_80"))
    estimates = None
    if stock and average.converged:
        fits = {name: results.some(name, ["S", "p_HOS"]) for name in average.models}
        wild = average.mix(
            {name: fit["S"] * (1 - hatchery_fraction(stock, fit)) for name, fit in fits.items()}
        )
        counted = rows["year"][rows.filter(regex="^(S_obs$|index_)").notna().any(axis=1)]
        estimates = pd.Series(np.median(wild, axis=0), stock.years).loc[: counted.max()]
    fitted = (lower, upper) if identified and average.converged else None
    return assess(rows, criteria_for(results), results.seed("trends", name_of(rows)), fitted, estimates)


def answer(page: Page, results: Results, found: Assessment) -> None:
    if not generation_of(results.data["fish"], results.study):
        page.assume(
            f"For status, a generation is taken as {USUAL_GENERATION} years. `generation` sets another."
        )
    on_trends = found.by_year["rule"].iloc[-1] not in ("very_few", "none_seen")
    on_trends &= not (found.criteria and found.criteria.benchmarks)
    status.answer(page, found, "The fit gives no sound benchmarks, so this rests on trends." * on_trends)


def write(page: Page, results: Results, found: Assessment) -> None:
    status.write(page, results, found, results.data["fish"])
    trends.write(page, found)
    if (trend := trends.answer(found)).bounds:
        page.add_finding(trend.line, Rank.IMPORTANT)
