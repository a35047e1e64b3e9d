"""Harvest rules, compared on catch, closures and risk."""

import numpy as np
import pandas as pd

from broodline.advice.harvest_rules import Rule, compare, outcome, richest_and_safest
from broodline.assessment.notes import Rank
from broodline.dynamics.extinction import spread_over
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.report import goal_figures
from broodline.models.spawner_recruit.report.forecasts import BASELINE
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import listing, percent
from broodline.report.page import Page
from broodline.words.names import fish

YEARS = 25
FUTURES = 4000


def write(page: Page, analysis: Analysis, view: View) -> None:
    stated = own_scenarios(analysis.study)
    if not any("harvest_rule" in keys for keys in stated.values()):
        return
    fished = {name: keys for name, keys in stated.items() if {"harvest_rule", "harvest_rate"} & set(keys)}
    scenarios: dict[str, Json] = {BASELINE: {}, **fished}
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
            steps = future.run(-(-years // view.stock.step))
            runs[name].append(np.array([outcome(future.catch, spawners, limits) for _, spawners in steps]))
    table = compare(runs)
    page.assessment.add_table("harvest_rules", table.assign(years=years))
    rules = {name: Rule(**keys["harvest_rule"]) for name, keys in scenarios.items() if "harvest_rule" in keys}
    if averaged.average.converged:
        page.assessment.add_finding(_finding(table, years, rules), Rank.IMPORTANT)
    page.section("Harvest rules")
    page.say(
        "Each rule sets a catch from a forecast of the run, and the fishery then misses that catch. The table"
        " gives the size of both errors, which `forecast_cv` and `implementation_cv` set. Other scenarios"
        " have no such errors, and the baseline keeps the recent rate. All share their random numbers."
    )
    headings = ["Scenario", "Mean catch", "2.5% of futures", "97.5% of futures", "Years closed"]
    headings += ["Under S_gen in a year", "Under S_gen in any year"]
    shown = table.assign(**{name: table[name].map(percent) for name in table.columns[4:]})
    errors = {
        heading: [f"{getattr(rules[name], key):g}" if name in rules else "" for name in scenarios]
        for heading, key in (("CV of the forecast", "forecast_cv"), ("CV of the catch", "implementation_cv"))
    }
    page.table(
        shown.set_axis(headings, axis=1).assign(**errors),
        f"The next {years} years under each rule.",
        "harvest_rules",
        places=dict.fromkeys(headings[1:4], "fish"),
    )
    page.figure(
        "harvest_rules",
        goal_figures.trade_off(table),
        "What each rule's catch costs in risk and in closures.",
    )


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
