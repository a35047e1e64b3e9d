"""The stock's recent spawners against the benchmarks."""

import numpy as np
import pandas as pd

from broodline.advice import status
from broodline.draws import Draws
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, removal_rates
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.models.spawner_recruit.report import goal_figures
from broodline.models.spawner_recruit.report.view import Shown
from broodline.outputs.results import Results
from broodline.project.text import percent, year_list
from broodline.report import plots, sketches
from broodline.report.answers import NO_ANSWER, Answer
from broodline.report.average import AVERAGE, TIED, UNCONVERGED, warn_of_chances
from broodline.report.names import fish
from broodline.report.page import Page
from broodline.report.summaries import interval, worded

MANY_STRAYS = 0.05
PAIRS_AVERAGED = 4  # broods, where there are no ages to give a generation
ZONES_APART = 0.2  # models disagree on status if a zone's chance differs by this much
MEANINGS = {
    "red": "under the lower benchmark",
    "amber": "between the benchmarks",
    "green": "above the upper benchmark",
}


def write(page: Page, results: Results, view: Shown, stock: Stock | None, averaged: AveragedCurves) -> None:
    average = averaged.average
    fits = {name: results.some(name, FISHED) for name in average.models}
    years, n = view.broods.years, PAIRS_AVERAGED
    if stock:
        years, n = stock.years, status.generation(view.draws["N"].mean(axis=(0, 1)), stock.lags)
    recent = {name: status.latest_generation(fit["S"], n) for name, fit in fits.items()}
    by_model = pd.DataFrame({name: status.zones(recent[name], averaged.points[name]) for name in fits}).T
    chances = {str(zone): average.mean(column.to_dict()) for zone, column in by_model.items()}
    level = interval(average.mix(recent))
    rows = [{"model": name, **interval(recent[name]), **by_model.loc[name]} for name in fits]
    rows += [{"model": name, **level, **chances} for name in (TIED, AVERAGE)]
    page.export("status", pd.DataFrame(rows).assign(first_year=years[-n], last_year=years[-1]))

    title, lower, upper = f"Status in {year_list(years[-n:])}", *map(averaged.mixed, ("S_gen", "S_MSY_80"))
    if average.converged:
        page.headline["status"] = chances
        answer = _answer(title, level, chances)
        strays = stock and average.mean(
            {k: hatchery_fraction(stock, x)[:, -n:].mean() for k, x in fits.items()}
        )
        page.headline["mixed"] = bool(strays and strays >= MANY_STRAYS)
        if strays and page.headline["mixed"]:
            answer.note = f"This counts the {percent(strays)} of spawners that are of hatchery origin."
        edges = np.maximum.accumulate([0, np.median(lower), np.median(upper), np.inf])
        bands = list(zip(edges[:-1], edges[1:], plots.ZONES.values(), strict=True)) if edges[2] else []
        answer.picture = sketches.series("spawners" + " and the zones" * bool(bands), *view.spawners, bands)
        page.answer(answer)
        own = by_model[answer.verdict].to_dict()
        if np.ptp([own[name] for name in average.ends(own)]) > ZONES_APART:
            warn_of_chances(page, average, f"the chance that the status is {answer.verdict}", own)
    else:
        page.answer(Answer("status", title, UNCONVERGED, NO_ANSWER))
    page.say(
        f"Status sets the geometric mean of the spawners of {year_list(years[-n:])} against two benchmarks,"
        f" draw by draw. The lower is S_gen, {worded(interval(lower), fish)} spawners. The upper is 80% of"
        f" S_MSY, {worded(interval(upper), fish)}. A draw in which the stock cannot replace itself is red."
        f" The chance is {percent(chances['red'])} for red, {percent(chances['amber'])} for amber and"
        f" {percent(chances['green'])} for green."
    )
    if stock:
        spawners = average.mix({name: fit["S"] for name, fit in fits.items()})
        rates = average.mix({name: removal_rates(stock, fit) for name, fit in fits.items()})
        _kobe(page, years, spawners, rates, averaged)


def _answer(title: str, level: dict[str, float], chances: dict[str, float]) -> Answer:
    zone = max(chances, key=lambda name: chances[name])
    text = (
        f"Spawners averaged {worded(level, fish)}, and the chance that this is {MEANINGS[zone]} is"
        f" {percent(chances[zone])}."
    )
    return Answer("status", title, text, zone.capitalize(), bounds=level, verdict=zone)


def _kobe(page: Page, years: np.ndarray, spawners: Draws, rates: Draws, averaged: AveragedCurves) -> None:
    best, limit = averaged.mixed("S_MSY"), averaged.mixed("U_MSY")
    if (viable := best > 0).mean() > 0.5:
        ratios = spawners[viable] / best[viable, None], rates[viable] / limit[viable, None]
        caption = "A Kobe plot of the draws that sustain a yield: medians, and the last year's 80% intervals."
        page.figure("kobe", goal_figures.kobe(years, *ratios), caption)
