"""The chance of each zone of yield, draw by draw."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice import yield_zones
from broodline.advice.decisions.interval import Interval
from broodline.advice.rapid_status import logs_of, runs_of, step_of
from broodline.advice.standing import Standing
from broodline.assessment.average import AVERAGE
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, removal_rates
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import parents_of
from broodline.outputs.analysis import Analysis
from broodline.words.summaries import interval

KOBE_LEVELS = [0.1, 0.5, 0.9]


@dataclass
class Kobe:
    """Each year's spawners and harvest rate over S_MSY and U_MSY, as (level, year) quantiles."""

    years: np.ndarray
    spawners: Draws
    rates: Draws


@dataclass
class Zones:
    identified: bool
    chances: dict[str, float]
    years: list[int]  # of the last generation
    level: Interval  # of its spawners
    lower: Interval  # S_gen
    upper: Interval  # 80% of S_MSY
    hatchery_worth: float | None
    kobe: Kobe | None


def assess(
    assessment: Assessment,
    analysis: Analysis,
    stock: Stock | None,
    averaged: AveragedCurves,
    found: Standing,
    identified: bool,
) -> Zones:
    assert found.criteria
    average, cyclic, kobe = averaged.average, found.criteria.cyclic, None
    if stock:
        fits = {name: analysis.some(name, FISHED) for name in average.models}
        parents = {name: parents_of(stock, fit) for name, fit in fits.items()}
        years, step = stock.years, stock.step
        rates = average.mix({name: removal_rates(stock, fit) for name, fit in fits.items()})
        kobe = _kobe(years, average.mix(parents), rates, averaged)
    else:  # the latest counts, whose recruits are not yet back, are in no fit
        counts, step = found.counts.total.dropna(), step_of(found.counts.total)
        years, seen = counts.index.to_numpy(), np.exp(logs_of(counts.to_numpy()))
        parents = {name: np.tile(seen, (len(x), 1)) for name, x in averaged.each("S_MSY").items()}
    n = min(runs_of(found.criteria, step), len(years))
    recent = {name: yield_zones.latest_generation(x, n, cyclic) for name, x in parents.items()}
    by_model = pd.DataFrame(
        {name: yield_zones.zones(x, averaged.points[name]) for name, x in recent.items()}
    ).T
    chances = {str(zone): average.mean(column.to_dict()) for zone, column in by_model.items()}
    level = interval(average.mix(recent))
    rows = [{"model": name, **interval(recent[name]), **by_model.loc[name]} for name in recent]
    rows.append({"model": AVERAGE, **level, **chances})
    assessment.add_table(
        "status", pd.DataFrame(rows).assign(first_year=years[-n], last_year=years[-1], identified=identified)
    )
    lower, upper = (interval(averaged.mixed(name)) for name in ("S_gen", "S_MSY_80"))
    worth = stock.life.hatchery_success if stock and stock.mixed.any() else None
    return Zones(
        identified and average.converged, chances, list(years[-n:]), level, lower, upper, worth, kobe
    )


def _kobe(years: np.ndarray, spawners: Draws, rates: Draws, averaged: AveragedCurves) -> Kobe | None:
    """Of the draws that sustain a yield, if most do."""
    best, limit = averaged.mixed("S_MSY"), averaged.mixed("U_MSY")
    if (viable := best > 0).mean() <= 0.5:
        return None
    ratios = spawners[viable] / best[viable, None], rates[viable] / limit[viable, None]
    return Kobe(years, *(np.quantile(x, KOBE_LEVELS, axis=0) for x in ratios))
