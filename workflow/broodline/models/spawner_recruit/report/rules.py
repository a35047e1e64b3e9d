"""Harvest rules, compared on catch, closures and risk."""

import numpy as np
import pandas as pd

from broodline.advice.harvest_rules import Rule, performance
from broodline.advice.status import under_lower
from broodline.dynamics.extinction import spread_over
from broodline.models.spawner_recruit.forecast import Future, Scenario
from broodline.models.spawner_recruit.report import goal_figures
from broodline.models.spawner_recruit.report.forecasts import BASELINE
from broodline.models.spawner_recruit.report.goals import rivals_for
from broodline.models.spawner_recruit.report.view import View
from broodline.outputs.results import Results
from broodline.project.files import Json
from broodline.project.text import number, percent
from broodline.report.page import Page

YEARS = 25
FUTURES = 4000


def write(page: Page, results: Results, view: View) -> None:
    stated = results.study.get("scenarios", {})
    if not any("harvest_rule" in keys for keys in stated.values()):
        return
    fished = {name: keys for name, keys in stated.items() if {"harvest_rule", "harvest_rate"} & set(keys)}
    scenarios: dict[str, Json] = {BASELINE: {}, **fished}
    rivals, years = rivals_for(results), results.study.get("rule_years", YEARS)
    runs: dict[str, list[np.ndarray]] = {name: [] for name in scenarios}
    for model, points in rivals.draws.items():
        rows = spread_over(len(points["alpha"]), max(FUTURES // len(rivals.draws), 200))
        draws, limits = (
            {name: x[rows] for name, x in own.items()} for own in (results.posterior(model), points)
        )
        for name, keys in scenarios.items():
            future = Future(
                results.definition(model),
                draws,
                results.covariates,
                Scenario(**keys),
                results.seed("rules", model),
            )
            steps = future.run(-(-years // view.stock.step))
            runs[name].append(
                np.array([(future.catch, under_lower(spawners, limits)) for _, spawners in steps])
            )
    table = pd.DataFrame(
        {"scenario": name, **performance(*np.concatenate(parts, axis=2).swapaxes(0, 1))}
        for name, parts in runs.items()
    )
    page.export("harvest_rules", table.assign(years=years))
    page.find(_finding(table, years, view.assuming), 27)
    page.section("Harvest rules")
    rules = {name: Rule(**keys["harvest_rule"]) for name, keys in scenarios.items() if "harvest_rule" in keys}
    errors = [f'{x.forecast_cv:g} and {x.implementation_cv:g} in "{name}"' for name, x in rules.items()]
    page.say(
        "Each rule sets a catch from a forecast of the run, and the fishery then misses that catch. Their"
        f" CVs are {'; '.join(errors)}. Other scenarios have no such errors, and the baseline keeps the"
        " recent rate. All share their random numbers, and the models that cannot be told apart count"
        " alike."
    )
    headings = ["Scenario", "Mean catch", "2.5% of futures", "97.5% of futures", "Years closed"]
    headings += ["Under S_gen in a year", "Under S_gen in any year"]
    shown = table.assign(**{name: table[name].map(percent) for name in table.columns[4:]})
    page.table(shown.set_axis(headings, axis=1), f"The next {years} years under each rule.", "harvest_rules")
    page.figure(
        "harvest_rules",
        goal_figures.trade_off(table),
        "What each rule's catch costs in risk and in closures.",
    )


def _finding(table: pd.DataFrame, years: int, assuming: str) -> str:
    most = table.loc[table["mean_catch"].idxmax()]
    safest = (
        table[table["mean_catch"] >= min(1e-9, most["mean_catch"])].nsmallest(1, "under_in_a_year").iloc[0]
    )
    other = (
        f'; "{safest.scenario}" is the safest that allows any, with {number(safest.mean_catch)} and'
        f" {percent(safest.under_in_a_year)}"
    )
    return (
        f'Over {years} years, "{most.scenario}" gives the most catch, {number(most.mean_catch)} fish a'
        f" year, with spawners under the lower benchmark in {percent(most.under_in_a_year)} of"
        f" years{assuming}{'' if safest.scenario == most.scenario else other}."
    )
