"""Reference points: those of each model and of their average, and their profiles."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.decisions.interval import Interval
from broodline.advice.goals import DRAWS, yield_chances
from broodline.assessment.average import AVERAGE, disagreement
from broodline.assessment.record import Assessment
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import overfishing_profile
from broodline.models.spawner_recruit.curves import NEEDED, AveragedCurves, every_point, recent_broods
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number
from broodline.words import names
from broodline.words.summaries import interval, whole_percent

YIELD_SHARES = (0.75, 0.85, 0.95)
BINS = 50


@dataclass
class ReferencePoints:
    estimates: dict[str, Interval]  # of the model average, by quantity
    disagreements: dict[str, str]
    recent_years: str  # the broods of recent productivity, if a model has one
    yields: pd.DataFrame  # by escapement, the chance of each share of MSY
    overfishing: pd.DataFrame  # by harvest rate, the chance that it is over each limit
    past_rates: np.ndarray  # a histogram, from 0 to 1


def form_of(quantity: str) -> Callable[[float], str]:
    if quantity.startswith("alpha"):
        return partial(number, digits=2)
    return whole_percent if quantity.startswith("U_") else names.fish


def assess(
    assessment: Assessment, analysis: Analysis, view: Shown, averaged: AveragedCurves, rates: Draws | None
) -> ReferencePoints:
    """`rates` are the share of each year's run that was removed."""
    average, every = averaged.average, {name: every_point(analysis, name) for name in analysis.models}
    by_quantity = {
        quantity: {name: every[name][quantity] for name in average.models if quantity in every[name]}
        for quantity in dict.fromkeys(quantity for name in average.models for quantity in every[name])
    }
    mixed = {quantity: average.mix(draws) for quantity, draws in by_quantity.items()}
    table = _every_model(analysis, every, mixed if average.converged else {})
    assessment.add_table("reference_points", table.assign(assumed=listing(view.assumed)))
    assessment.add_table("reference_point_draws", _mixed_draws(average, every))
    return ReferencePoints(
        {quantity: interval(draws) for quantity, draws in mixed.items()},
        {name: disagreement(average, draws, form_of(name)) for name, draws in by_quantity.items()},
        _recent_years(analysis, average),
        _yields(view, averaged),
        _overfishing(averaged),
        np.histogram([] if rates is None else np.clip(rates, 0, None), BINS, (0, 1))[0],
    )


def _recent_years(analysis: Analysis, average: Average) -> str:
    spans = (recent_broods(analysis.definition(name), analysis.some(name, NEEDED)) for name in average.models)
    return next((f"{years[0]}-{years[-1]}" for years in spans if years), "")


def _every_model(analysis: Analysis, every: dict[str, Posterior], mixed: Posterior) -> pd.DataFrame:
    converged = analysis.table("convergence").set_index("model")["faults"] == ""
    return pd.DataFrame(
        {"model": model, "quantity": name, **interval(x), "converged": converged.get(model, True)}
        for model, points in {**every, AVERAGE: mixed}.items()
        for name, x in points.items()
    )


def _mixed_draws(average: Average, every: dict[str, Posterior]) -> pd.DataFrame:
    """The draws behind the average, each with the model that it came from."""
    table = pd.concat(
        [pd.DataFrame({"model": name, **every[name]}) for name in average.models], ignore_index=True
    )
    return table.iloc[average.mix(table.groupby("model").indices)]


def _yields(view: Shown, averaged: AveragedCurves) -> pd.DataFrame:
    top = max(np.quantile(averaged.mixed("K"), 0.8), 1.2 * np.median(view.draws["S"]))
    spawners = np.linspace(0, top, 150)
    chances = yield_chances(averaged.sample(DRAWS), spawners, YIELD_SHARES)
    columns = {f"{share:.0%} of MSY": chance for share, chance in chances.items()}
    return pd.DataFrame(columns, pd.Index(spawners, name="spawners"))


def _overfishing(averaged: AveragedCurves) -> pd.DataFrame:
    rates, best = np.linspace(0, 1, 101), averaged.mixed("U_MSY")
    limits = {"75% of U_MSY": 0.75 * best, "U_MSY": best, "U_max": averaged.mixed("U_max")}
    return pd.DataFrame({name: overfishing_profile(limit, rates) for name, limit in limits.items()}, rates)
