"""Harvest rules, compared on catch, closures and risk."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.harvest_rules import performance, richest_and_safest
from broodline.advice.yield_zones import under_lower
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.futures.driver import follow
from broodline.futures.harvest_rule import Rule
from broodline.futures.scenarios import BASELINE, Scenario
from broodline.futures.sharing import share_out
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, percent
from broodline.words.names import fish

YEARS = 25
FUTURES = 4000


@dataclass
class RulesTried:
    table: pd.DataFrame  # a row for each scenario
    years: int
    rules: dict[str, Rule]  # of the scenarios that have one


def fishing(scenarios: dict[str, Scenario]) -> dict[str, Scenario]:
    """The baseline, and those that set a harvest."""
    return {BASELINE: Scenario(), **{name: x for name, x in scenarios.items() if x.sets_harvest}}


def rules_in(scenarios: dict[str, Scenario]) -> dict[str, Rule]:
    return {name: x.harvest_rule for name, x in scenarios.items() if x.harvest_rule}


def assess(assessment: Assessment, analysis: Analysis) -> RulesTried | None:
    scenarios = fishing(scenarios_of(analysis.study))
    if not (rules := rules_in(scenarios)):
        return None
    averaged, years = AveragedCurves.for_goal(analysis), analysis.study.get("rule_years", YEARS)
    weights = averaged.average.weights
    samples, seed = (
        list(StartingPoint(analysis, assessment).samples(weights, FUTURES)),
        analysis.seed("rules"),
    )
    parts = [share.of(averaged.points[share.model]) for share in share_out(weights, FUTURES)]
    points = {name: np.concatenate([own[name] for own in parts]) for name in ("S_gen", "S_MSY")}
    rows = []
    for name, scenario in scenarios.items():  # one at a time, since each keeps every year of its futures
        found = follow(samples, [scenario], years, seed)
        under = under_lower(found.spawners[:, 0], points)
        rows.append({"scenario": name, **performance(found.catch[:, 0], under)})
    table = pd.DataFrame(rows)
    assessment.add_table("harvest_rules", table.assign(years=years))
    if averaged.average.converged:
        assessment.add_finding(_finding(table, years, rules), Rank.IMPORTANT)
    return RulesTried(table, years, rules)


def _finding(table: pd.DataFrame, years: int, rules: dict[str, Rule]) -> str:
    def result(row: pd.Series) -> str:
        return (
            f"{fish(row.median_catch)} fish a year in the median future. Spawners are then under the lower"
            f" benchmark in {percent(row.under_in_a_year)} of years."
        )

    def errors(name: str) -> str:
        if name not in rules:
            return " That risk assumes that the harvest rate is met exactly."
        return (
            f" That risk assumes a typical error of {rules[name].forecast_cv:.0%} in the forecast of the"
            " run, and of"
            f" {rules[name].implementation_cv:.0%} in the catch that is taken."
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
