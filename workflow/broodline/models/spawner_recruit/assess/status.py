"""The status of a fitted stock, with the fit's benchmarks where the data identify them."""

import pandas as pd

from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import (
    USUAL_GENERATION,
    Counts,
    Standing,
    criteria_of,
    generation_of,
    name_of,
    standing_of,
)
from broodline.advice.status_doubt import FittedBenchmarks
from broodline.assessment import status, trends
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.outputs.analysis import Analysis


def criteria_for(analysis: Analysis) -> Criteria | None:
    return criteria_of(analysis.data["fish"], analysis.study, True, USUAL_GENERATION)


def standing(
    analysis: Analysis, stock: Stock | None, curves: AveragedCurves, identified: bool, overfished: bool
) -> Standing:
    """The benchmarks are those of `curves`, if the data identify them."""
    rows, average = analysis.data["fish"], curves.average
    draws = estimates = fitted = None
    if stock and average.converged:
        fits = {name: analysis.some(name, ["S", "p_HOS"]) for name in average.models}
        spawners = {name: fit["S"] for name, fit in fits.items()}
        if Counts.of(rows).is_wild:
            spawners = {name: fit["S"] * (1 - hatchery_fraction(stock, fit)) for name, fit in fits.items()}
        draws = pd.DataFrame(average.mix(spawners), columns=stock.years)
        estimates = draws.median()
    if identified and average.converged:
        fitted = FittedBenchmarks(curves.mixed("S_gen"), curves.mixed("S_MSY_80"), overfished, draws)
    return standing_of(
        rows, criteria_for(analysis), analysis.seed("trends", name_of(rows)), fitted, estimates
    )


def decide(assessment: Assessment, analysis: Analysis, found: Standing) -> None:
    if not generation_of(analysis.data["fish"], analysis.study):
        assessment.assume(
            f"For status, a generation is taken as {USUAL_GENERATION} years.",
            for_analyst="`generation` sets another.",
        )
    status.decide(assessment, found)


def tabulate(assessment: Assessment, analysis: Analysis, found: Standing) -> None:
    status.tabulate(assessment, analysis.study, found, analysis.data["fish"])
    if (trend := trends.answer(found)).bounds:
        assessment.add_finding(trend.line, Rank.IMPORTANT)
