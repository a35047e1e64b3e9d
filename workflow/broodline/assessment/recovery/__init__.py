"""What it would take: each objective's chance by scenario, the grid, what is needed, and the futures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from broodline.advice.decisions.recovery import WHOLE_WEIGHT, Aim, Need, Recovery
from broodline.assessment.record import Assessment
from broodline.assessment.recovery import asked, levers, words
from broodline.assessment.recovery.populations import Outlooks, Population
from broodline.futures.objectives import (
    OF_A_GENERATION,
    Objective,
    best_generation,
    generation_of,
    median_year,
)
from broodline.futures.prospects import Prospects
from broodline.futures.scenarios import BASELINE, Scenario, scenarios_in
from broodline.outputs import futures_file
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json

__all__ = ["Population", "assess"]


def assess(
    assessment: Assessment,
    analysis: Analysis,
    populations: Mapping[str, Population],
    stated: Mapping[str, Json],
    one_fishery: bool = False,
) -> None:
    """`stated` are the scenarios. With `one_fishery`, a harvest rule acts on the summed run.

    What a population's own assessment already has is taken from there, so that two pages never differ.
    """
    study = analysis.study
    if not asked.wants_futures(study):
        return
    usable = {name: own for name, own in populations.items() if own.sample and own.average.converged}
    outlooks, scenarios = (
        Outlooks(analysis, usable, one_fishery),
        {BASELINE: Scenario(), **scenarios_in(stated)},
    )
    objectives, unanswered = asked.objectives_of(
        analysis, populations, lambda name: outlooks.given().last_year(name)
    )
    if usable:
        _save_futures(analysis, outlooks.given(), scenarios, objectives)
    if not objectives and not unanswered:
        return
    parts = [own.assessment for own in usable.values() if own.assessment.recovery]
    aims, grid = [], study.get("grid", {}) if objectives else {}
    if one_fishery and analysis.folder.is_population and any(x.startswith("harvest_rule") for x in grid):
        grid = {}  # the rule is the whole fishery's
    if objectives:
        table = _objectives_table(outlooks.given(), objectives, scenarios, asked.years_of(study))
        table = _with_parts(parts, "objectives", table)
        assessment.add_table("objectives", table)
        _if_covariates_matter(assessment, outlooks, objectives, scenarios)
        aims = _aims(outlooks, objectives, table, scenarios, parts)
        if needed := [(x.population, x.objective, y.lever, y.value) for x in aims for y in x.needs]:
            assessment.add_table(
                "needed", pd.DataFrame(needed, columns=["pop", "objective", "lever", "value"])
            )
    if grid:
        left = [x for x in objectives if x.summed or "grid" not in usable[x.pop].assessment.tables]
        made = levers.grid_table(outlooks, left, grid) if left else None
        cells = [*(own.tables["grid"] for own in parts if "grid" in own.tables), made]
        assessment.add_table("grid", pd.concat(cells, ignore_index=True))
    size = outlooks.given().size if usable else 0
    outside = [name for name, x in scenarios.items() if outlooks.is_outside(usable, x)]
    assessment.recovery = Recovery(
        aims, unanswered, size, outside, levers.grid_of(outlooks, grid) if grid else None
    )
    words.decide(assessment, analysis, assessment.recovery)


def _save_futures(
    analysis: Analysis,
    prospects: Prospects,
    scenarios: Mapping[str, Scenario],
    objectives: Sequence[Objective],
) -> None:
    names = list(prospects.records)
    ends = [prospects.last_year(name) for name in names]
    years = range(
        min(ends) + 1, max([max(ends) + asked.years_of(analysis.study), *(x.by for x in objectives)]) + 1
    )
    most = futures_file.futures_kept(len(scenarios) * len(names) * len(years))
    found = prospects.futures(list(scenarios.values()), years, most)
    futures_file.save(analysis.folder.futures, found, list(scenarios), names, years)


def _objectives_table(
    prospects: Prospects, objectives: Sequence[Objective], scenarios: Mapping[str, Scenario], years: int
) -> pd.DataFrame:
    due = {x: _each_year(prospects, x, years) for x in objectives}
    every = list(dict.fromkeys([*objectives, *(x for own in due.values() for x in own)]))
    chances = dict(zip(every, prospects.chances(every, list(scenarios.values())), strict=True))
    table = pd.DataFrame(
        {
            "scenario": scenario,
            "pop": objective.pop,
            "objective": objective.name,
            "chance": (chance := chances[objective][k]),
            "mc_error": np.sqrt(chance * (1 - chance) / prospects.size),
            "median_year": median_year({x.by: chances[x][k] for x in due[objective]}, objective.by),
        }
        for objective in objectives
        for k, scenario in enumerate(scenarios)
    )
    return table.astype({"median_year": "Int64"})


def _each_year(prospects: Prospects, objective: Objective, years: int) -> list[Objective]:
    if objective.measure not in OF_A_GENERATION:
        return []
    first = max(map(prospects.last_year, objective.populations)) + 1
    return [replace(objective, by=year) for year in range(first, max(first + years, objective.by + 1))]


def _with_parts(parts: Sequence[Assessment], name: str, table: pd.DataFrame) -> pd.DataFrame:
    """The table, with the populations' own figures in any rows that they have too."""
    keys = ["scenario", "pop", "objective"]
    own = [part.tables[name].astype(dict.fromkeys(keys, str)) for part in parts if name in part.tables]
    return table[keys].merge(pd.concat([*own, table]).drop_duplicates(keys), "left").astype(table.dtypes)


def _if_covariates_matter(
    assessment: Assessment,
    outlooks: Outlooks,
    objectives: Sequence[Objective],
    scenarios: Mapping[str, Scenario],
) -> None:
    """The average mutes a scenario whose covariates some models lack, so give it by the others too."""
    rows = []
    for name, scenario in scenarios.items():
        bearings = outlooks.bearings(outlooks.populations, scenario)
        if not any(x.changed and x.share < WHOLE_WEIGHT for x in bearings):
            continue
        chances = outlooks.given(scenario).chances(objectives, [Scenario(), scenario])
        rows += [
            (name, x.pop, x.name, *row, outlooks.support(x.populations, scenario))
            for x, row in zip(objectives, chances, strict=True)
        ]
    if rows:
        columns = ["scenario", "pop", "objective", "baseline_chance", "chance", "support"]
        assessment.add_table("objectives_if_covariates_matter", pd.DataFrame(rows, columns=columns))


def _aims(
    outlooks: Outlooks,
    objectives: Sequence[Objective],
    table: pd.DataFrame,
    scenarios: Mapping[str, Scenario],
    parts: Sequence[Assessment],
) -> list[Aim]:
    known = {(x.objective, x.population): x.needs for own in parts if own.recovery for x in own.recovery.aims}
    rows = {key: own.set_index("scenario") for key, own in table.groupby(["objective", "pop"])}
    sought = [x for x in objectives if (x.name, x.pop) not in known]
    answerable = [x for x in sought if not np.isnan(rows[x.name, x.pop]["chance"][BASELINE])]
    needs = levers.needs_of(outlooks, answerable, asked.levers_of(outlooks.analysis.study))
    known |= {(x.name, x.pop): needs.get(x, []) for x in sought}
    # A covariate's scenario rests on whether it matters, and on its range, which its own section judges.
    plain = [name for name, x in scenarios.items() if name != BASELINE and not (x.covariates or x.flow)]
    return [_aim(outlooks, x, rows[x.name, x.pop], plain, known[x.name, x.pop]) for x in objectives]


def _aim(
    outlooks: Outlooks, objective: Objective, rows: pd.DataFrame, plain: list[str], needs: list[Need]
) -> Aim:
    records = [outlooks.populations[name].record for name in objective.populations]
    chance, year = rows.loc[BASELINE, ["chance", "median_year"]]
    better = rows["chance"][plain].dropna()
    better = better[better > np.nan_to_num(chance + 0.01, nan=-1)]
    return Aim(
        objective.name,
        objective.pop,
        objective.summed and len(records) > 1,
        objective.measure,
        objective.level,
        objective.by,
        generation_of(records),
        objective.chance,
        None if np.isnan(chance) else float(chance),
        None if pd.isna(year) else int(year),
        objective.measure == "spawners" and bool(objective.level > best_generation(records)),
        (str(better.idxmax()), float(better.max())) if len(better) else None,
        needs,
    )
