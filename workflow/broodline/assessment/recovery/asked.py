"""What a study asks of its futures, population by population."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np

from broodline.advice.decisions.recovery import NoAim
from broodline.advice.standing import stated
from broodline.assessment.recovery.populations import Population
from broodline.futures.objectives import ALL, MEASURES, USUAL_CHANCE, USUAL_YEARS, Objective
from broodline.notes import POPULATION_LEFT_OUT
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json

RECOVERY = "Recovery"  # the objective of a study that asks that question, and states none
USUAL_LEVERS = ["productivity", "capacity", "harvest_rate"]
MOST_YEARS = 0.5  # `goal_met: true`


def wants_futures(study: Json) -> bool:
    return has_objectives(study) or bool(study.get("scenarios")) or "years" in study.get("future", {})


def has_objectives(study: Json) -> bool:
    return "objectives" in study or study.get("question") == "recovery"


def years_of(study: Json) -> int:
    return study.get("future", {}).get("years", USUAL_YEARS)


def levers_of(study: Json) -> list[str]:
    """Those whose least change is to be found."""
    return study.get("needed", USUAL_LEVERS if study.get("question") == "recovery" else [])


def objectives_of(
    analysis: Analysis, populations: Mapping[str, Population], last_year: Callable[[str], int]
) -> tuple[list[Objective], list[NoAim]]:
    """Those that can be given a chance, and the others. A sum is for a study's own page."""
    study, found, unanswered = analysis.study, [], []
    default = {RECOVERY: {"spawners": {name: own.target for name, own in populations.items()}}}
    left_out = [note.population for note in analysis.cautions if note.topic == POPULATION_LEFT_OUT]
    for label, keys in study.get("objectives", default if has_objectives(study) else {}).items():
        measure, summed = next(key for key in keys if key in MEASURES), keys.get("summed", False)
        if summed and analysis.folder.is_population:
            continue
        if summed and left_out:
            unanswered.append(NoAim(label, ALL, True, "left_out", left_out))
            continue
        for names in [tuple(populations)] if summed else [(name,) for name in populations]:
            if (level := stated(keys, measure, names[0])) is None:
                continue
            level = MOST_YEARS if level is True else level
            obstacles = {name: x for name in names if (x := _obstacle(populations[name], measure, level))}
            if obstacles:
                reason = next(iter(obstacles.values()))
                lacking = [name for name, own in obstacles.items() if own == reason]
                unanswered.append(NoAim(label, ALL if summed else names[0], summed, reason, lacking))
                continue
            by = keys.get("by", max(map(last_year, names)) + years_of(study))
            chance = 1 - level if measure == "extinction_risk" else keys.get("chance", USUAL_CHANCE)
            found.append(Objective(label, names, measure, level, by, chance, summed))
    return found, unanswered


def _obstacle(
    population: Population, measure: str, level: float
) -> Literal["unconverged", "no_cohorts", "no_goal"] | None:
    if not population.sample:
        return "no_cohorts"
    if not population.average.converged:
        return "unconverged"
    if np.isnan(level) or (measure == "goal_met" and np.isnan(population.record.goal)):
        return "no_goal"
    return None
