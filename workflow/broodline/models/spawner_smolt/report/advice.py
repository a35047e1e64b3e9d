"""Forecasts and reference points, over every model that cannot be told apart."""

import numpy as np
import pandas as pd

from broodline.covariates.wording import words
from broodline.draws import Draws
from broodline.models.spawner_smolt.forecast import Future, forecast
from broodline.models.spawner_smolt.posterior import MILLION
from broodline.outputs.results import Results
from broodline.project.text import listing
from broodline.report import names as plain
from broodline.report import tied
from broodline.report.page import Page

HORIZON = 5
SURVIVALS = {"mu_EM": "egg-to-smolt survival (%)", "mu_MS": "marine survival (%)"}
CAPACITY = "capacity (millions of eggs)"
TOTAL = "Total"

ByModel = dict[str, Draws]


def future_of(results: Results, model: str) -> Future:
    horizon = results.study.get("forecast_years", HORIZON)
    definition, draws = results.definition(model), results.posterior(model)
    return Future(definition, draws, results.covariates, horizon, results.seed("forecast"))


def write(page: Page, results: Results, assumed: str) -> None:
    names = tied.models(results)
    if not names:
        page.findings.append(
            "No candidate converged, so no forecast or reference point is given as a finding."
        )
        return
    spawners: dict[tuple[str, int], ByModel] = {}
    points: dict[tuple[str, str], ByModel] = {}
    for model in names:
        future = future_of(results, model)
        for pop, (years, values) in forecast(future).items():
            for year, draws in zip(years, values.T, strict=True):
                spawners.setdefault((pop, year), {})[model] = draws
        for name, label in SURVIVALS.items():
            points.setdefault((label, ""), {})[model] = 100 * future.draws[name]
        for pop, draws in zip(future.basin.pops, future.draws.get("Emax", np.empty((0, 0))).T, strict=False):
            points.setdefault((CAPACITY, pop), {})[model] = draws / MILLION
    page.findings += findings(names, spawners, points, assumed)

    page.section("Across the models")
    page.say(
        f"These cover {plain.models(names)}. The median is of all their draws, and the interval holds each"
        " model's 95% interval. Capacity is for a unit of area, where the fish table gives areas."
    )
    forecasts = pd.DataFrame(
        {"pop": pop or TOTAL, "year": year, **_row(draws)} for (pop, year), draws in spawners.items()
    )
    references = pd.DataFrame(
        {"quantity": name, "pop": pop, **_row(draws)} for (name, pop), draws in points.items()
    )
    page.export("forecast_across_models", forecasts)
    page.export("reference_points", references)
    first = min(year for pop, year in spawners if not pop)
    shown = forecasts[(forecasts["year"] == first) | (forecasts["pop"] == TOTAL)]
    page.table(shown.rename(columns=str.capitalize), "Forecast wild spawners.", "forecast_across_models")
    page.table(references.rename(columns=str.capitalize), "Survivals and capacities.", "reference_points")


def _row(draws: ByModel) -> dict[str, float | str]:
    return {**tied.covering(draws), "disagreement": tied.disagreement(draws)}


def findings(
    names: list[str],
    spawners: dict[tuple[str, int], ByModel],
    points: dict[tuple[str, str], ByModel],
    assumed: str,
) -> list[str]:
    """The population "" is the total, or the mean."""
    totals = {year: draws for (pop, year), draws in spawners.items() if not pop}
    ends = {str(year): totals[year] for year in (min(totals), max(totals))}
    river, sea = (points[label, ""] for label in SURVIVALS.values())
    found = [
        f"{tied.basis(names)}, the populations together are forecast to have "
        + " and ".join(f"{tied.estimate(draws)} wild spawners in {year}" for year, draws in ends.items())
        + f"{assumed}.{_disputed(ends)}",
        f"{tied.basis(names)}, {tied.estimate(river, 2)} percent of eggs become smolts in a typical year, and"
        f" {tied.estimate(sea, 2)} percent of smolts return{assumed}."
        + _disputed({label: points[label, ""] for label in SURVIVALS.values()}),
    ]
    capacities = {pop: draws for (name, pop), draws in points.items() if name == CAPACITY}
    if capacities:
        order = sorted(capacities, key=lambda pop: tied.covering(capacities[pop])["median"])
        extremes = (
            f"{tied.estimate(capacities[pop])} for {words(pop)}"
            for pop in dict.fromkeys([order[0], order[-1]])
        )
        text = f"Capacity, in millions of eggs, is {'from ' * (len(order) > 1)}{' to '.join(extremes)}."
        if apart := [pop for pop, draws in capacities.items() if tied.disagreement(draws)]:
            text += f" The models disagree on it for {listing(map(words, apart))}."
        if unlimited := [name for name in names if name not in capacities[order[0]]]:
            text += f" There is no limit at all in {plain.models(unlimited)}, which cannot be ruled out."
        found.append(text)
    return found


def _disputed(quantities: dict[str, ByModel]) -> str:
    gaps = [f"{name}: {gap}" for name, draws in quantities.items() if (gap := tied.disagreement(draws))]
    return f" The models disagree on {'; and on '.join(gaps)}." if gaps else ""
