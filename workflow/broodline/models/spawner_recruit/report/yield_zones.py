"""The chance of each zone of yield, draw by draw, and the Kobe plot."""

import numpy as np
import pandas as pd

from broodline.advice import yield_zones
from broodline.advice.rapid_status import logs_of, step_of
from broodline.advice.standing import Standing
from broodline.assessment.average import AVERAGE, TIED
from broodline.draws import Draws
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, removal_rates
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import parents_of
from broodline.models.spawner_recruit.report import goal_figures
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent, year_list
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import interval, worded


def write(
    page: Page,
    analysis: Analysis,
    stock: Stock | None,
    averaged: AveragedCurves,
    found: Standing,
    identified: bool,
) -> None:
    assert found.criteria
    average, cyclic = averaged.average, found.criteria.cyclic
    if stock:
        fits = {name: analysis.some(name, FISHED) for name in average.models}
        parents = {name: parents_of(stock, fit) for name, fit in fits.items()}
        years, step = stock.years, stock.step
    else:  # the latest counts, whose recruits are not yet back, are in no fit
        counts, step = found.counts.total.dropna(), step_of(found.counts.total)
        years, seen = counts.index.to_numpy(), np.exp(logs_of(counts.to_numpy()))
        parents = {name: np.tile(seen, (len(x), 1)) for name, x in averaged.each("S_MSY").items()}
    n = min(max(round(found.criteria.generation / step), 1), len(years))
    recent = {name: yield_zones.latest_generation(x, n, cyclic) for name, x in parents.items()}
    by_model = pd.DataFrame(
        {name: yield_zones.zones(x, averaged.points[name]) for name, x in recent.items()}
    ).T
    chances = {str(zone): average.mean(column.to_dict()) for zone, column in by_model.items()}
    level = interval(average.mix(recent))
    rows = [{"model": name, **interval(recent[name]), **by_model.loc[name]} for name in recent]
    rows += [{"model": name, **level, **chances} for name in (TIED, AVERAGE)]
    page.assessment.add_table(
        "status", pd.DataFrame(rows).assign(first_year=years[-n], last_year=years[-1], identified=identified)
    )
    if average.converged:
        page.headline["status"] = chances
    if not (identified and average.converged):
        return

    lower, upper = (worded(interval(averaged.mixed(name)), fish) for name in ("S_gen", "S_MSY_80"))
    worth = stock.life.hatchery_success if stock and stock.mixed.any() else None
    page.section("Zones of yield")
    page.say(
        "These zones ask only whether there are enough spawners for a high yield. Unlike the status, they "
        "allow for"
        " doubt about the benchmarks, and say nothing of the risk to a small stock. The"
        f" {'dominant year' if cyclic else 'geometric mean'} of {year_list(years[-n:])} is "
        f"{worded(level, fish)}"
        f" spawners{f', with each hatchery fish counted as {worth:g}' if worth is not None else ''}."
        f" The chance that this is under S_gen, {lower}, is {percent(chances['red'])}."
        f" The chance that it is over 80% of S_MSY, {upper}, is {percent(chances['green'])}."
    )
    if stock:
        rates = average.mix({name: removal_rates(stock, fit) for name, fit in fits.items()})
        _kobe(page, years, average.mix(parents), rates, averaged)


def _kobe(page: Page, years: np.ndarray, spawners: Draws, rates: Draws, averaged: AveragedCurves) -> None:
    best, limit = averaged.mixed("S_MSY"), averaged.mixed("U_MSY")
    if (viable := best > 0).mean() > 0.5:
        ratios = spawners[viable] / best[viable, None], rates[viable] / limit[viable, None]
        caption = "A Kobe plot of the draws that sustain a yield: medians, and the last year's 80% intervals."
        page.figure("kobe", goal_figures.kobe(years, *ratios), caption)
