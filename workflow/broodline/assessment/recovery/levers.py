"""What levers would do: the grid, and the least change in each that is needed."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from broodline.advice.decisions.recovery import Grid, Need
from broodline.assessment.recovery.populations import Outlooks
from broodline.draws import Draws
from broodline.futures.harvest_rule import HIGHEST_RATE
from broodline.futures.needed import Reach, cells_of, covariate_of, keys_of, least_change
from broodline.futures.objectives import Objective
from broodline.futures.prospects import Prospects
from broodline.futures.scenarios import MULTIPLIERS, Scenario, scenario_of
from broodline.project.files import Json


def grid_of(outlooks: Outlooks, levers: Json) -> Grid:
    scenarios, names = _scenarios(cells_of(levers)), outlooks.populations
    widest = outlooks.widest(scenarios)
    return Grid(
        list(levers),
        outlooks.support(names, widest) if widest.covariates or widest.flow else None,
        [k for k, scenario in enumerate(scenarios) if outlooks.is_outside(names, scenario)],
    )


def grid_table(outlooks: Outlooks, objectives: Sequence[Objective], levers: Json) -> pd.DataFrame:
    scenarios = _scenarios(cells := cells_of(levers))
    chances = outlooks.given(outlooks.widest(scenarios)).chances(objectives, scenarios)
    return pd.DataFrame(
        {**cell, "pop": objective.pop, "objective": objective.name, "chance": chance}
        for objective, row in zip(objectives, chances, strict=True)
        for cell, chance in zip(cells, row, strict=True)
    )


def needs_of(
    outlooks: Outlooks, objectives: Sequence[Objective], levers: Sequence[str]
) -> dict[Objective, list[Need]]:
    found: dict[Objective, list[Need]] = {objective: [] for objective in objectives}
    for lever, names in product(levers, dict.fromkeys(objective.populations for objective in objectives)):
        own, reach = [x for x in objectives if x.populations == names], _reach(outlooks, names, lever)
        widest = outlooks.widest(_tried(lever, reach.rungs))
        support = outlooks.support(names, widest) if widest.covariates else 1.0
        ends = (float(reach.rungs[0]), float(reach.rungs[-1]))
        for objective, value in zip(
            own, least_changes(outlooks.given(widest), own, lever, reach), strict=True
        ):
            found[objective].append(Need(lever, reach.today, value, ends, support))
    return found


def least_changes(
    prospects: Prospects, objectives: Sequence[Objective], lever: str, reach: Reach
) -> list[float | None]:
    """For each objective. One that is met with no change needs today's value."""

    def meets(objective: Objective, values: Draws) -> np.ndarray:
        return prospects.chances([objective], _tried(lever, values))[0] >= objective.chance

    found = []
    chances = prospects.chances(objectives, [Scenario(), *_tried(lever, reach.rungs)])
    for objective, row in zip(objectives, chances, strict=True):
        is_met = row >= objective.chance
        value = reach.today if is_met[0] else least_change(reach, is_met[1:], partial(meets, objective))
        found.append(None if np.isnan(value) else value)
    return found


def _scenarios(cells: Iterable[Json]) -> list[Scenario]:
    return [scenario_of(keys_of(cell)) for cell in cells]


def _tried(lever: str, values: Draws) -> list[Scenario]:
    return _scenarios({lever: float(value)} for value in values)


def _reach(outlooks: Outlooks, names: Sequence[str], lever: str) -> Reach:
    """A covariate stays within its record, and short of any value that is far outside the data."""
    if lever in MULTIPLIERS:
        return Reach.of_multiplier()
    if lever == "harvest_rate":
        return Reach.between(outlooks.given().usual_rate(names), 0.0, HIGHEST_RATE)
    analysis = outlooks.populations[names[0]].analysis
    covariate = analysis.covariates[covariate_of(lever)]
    fitted = covariate.at(np.array(analysis.inputs["years"]))
    low, usual, high = covariate.natural(np.array([np.nanmin(fitted), np.nanmean(fitted), np.nanmax(fitted)]))
    today = {"centre": usual, "at_most": high, "at_least": low}[lever.rpartition(".")[2]]
    rungs = Reach.between(today, low, high).rungs
    is_kept = [
        x == today or not outlooks.is_outside(names, y)
        for x, y in zip(rungs, _tried(lever, rungs), strict=True)
    ]
    return Reach(float(today), rungs[is_kept], is_exact=not lever.endswith(".centre"))
