"""Harvest rules, compared on catch, closures and risk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.harvest_rules import Rule, compare, outcome, richest_and_safest
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.dynamics.extinction import spread_over
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import BASELINE, Future, Scenario
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import listing, percent
from broodline.words.names import fish

YEARS = 25
FUTURES = 4000


@dataclass
class RulesTried:
    table: pd.DataFrame  # a row for each scenario
    years: int
    rules: dict[str, Rule]  # of the scenarios that have one


def fishing(scenarios: dict[str, Json]) -> dict[str, Json]:
    """Those that set a harvest."""
    return {name: keys for name, keys in scenarios.items() if {"harvest_rule", "harvest_rate"} & set(keys)}


def rules_in(scenarios: dict[str, Json]) -> dict[str, Rule]:
    return {name: Rule(**keys["harvest_rule"]) for name, keys in scenarios.items() if "harvest_rule" in keys}


def assess(assessment: Assessment, analysis: Analysis, stock: Stock) -> RulesTried | None:
    stated = own_scenarios(analysis.study)
    if not (rules := rules_in(stated)):
        return None
    scenarios: dict[str, Json] = {BASELINE: {}, **fishing(stated)}
    averaged, years = AveragedCurves.for_goal(analysis), analysis.study.get("rule_years", YEARS)
    runs: dict[str, list[np.ndarray]] = {name: [] for name in scenarios}
    for model, size in averaged.average.sizes(FUTURES).items():
        points = averaged.points[model]
        rows = spread_over(len(points["alpha"]), size)
        draws, limits = (
            {name: x[rows] for name, x in own.items()} for own in (analysis.posterior(model), points)
        )
        for name, keys in scenarios.items():
            future = Future(
                analysis.definition(model),
                draws,
                analysis.covariates,
                Scenario(**keys),
                analysis.seed("rules", model),
            )
            steps = future.run(-(-years // stock.step))
            runs[name].append(np.array([outcome(future.catch, spawners, limits) for _, spawners in steps]))
    table = compare(runs)
    assessment.add_table("harvest_rules", table.assign(years=years))
    if averaged.average.converged:
        assessment.add_finding(_finding(table, years, rules), Rank.IMPORTANT)
    return RulesTried(table, years, rules)


def _finding(table: pd.DataFrame, years: int, rules: dict[str, Rule]) -> str:
    def result(row: pd.Series) -> str:
        return (
            f"{fish(row.mean_catch)} fish a year, with spawners under the lower benchmark in"
            f" {percent(row.under_in_a_year)} of years."
        )

    def errors(name: str) -> str:
        if name not in rules:
            return " That risk assumes that the harvest rate is met exactly."
        return (
            f" That risk assumes a CV of {rules[name].forecast_cv:g} in the forecast of the run, and of"
            f" {rules[name].implementation_cv:g} in the catch that is taken."
        )

    most, safest = richest_and_safest(table)
    text = (
        f'Over {years} years, "{most.scenario}" gives the most catch: {result(most)}{errors(most.scenario)}'
    )
    if safest.scenario != most.scenario:
        text += f' The safest that allows any catch is "{safest.scenario}": {result(safest)}'
        text += errors(safest.scenario)
    if others := [f'"{name}"' for name in rules if name not in (most.scenario, safest.scenario)]:
        text += f" The table of harvest rules has {listing(others)} too, with the errors assumed."
    return text
