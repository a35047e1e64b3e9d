"""The answers of a life-cycle study."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment import comparison
from broodline.assessment.average import state
from broodline.assessment.criticism import Criticism
from broodline.assessment.record import Assessment
from broodline.covariates.wording import words
from broodline.models.life_cycle.assess import average_growth, checks, tables
from broodline.models.life_cycle.assess.average_growth import AveragedGrowth, Bounds, Removal
from broodline.models.life_cycle.growth import growth_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.words.summaries import HDI

REMOVABLE = 4  # dams


@dataclass
class Evidence:
    scales: dict[str, str]  # at each, the model whose return timing is nearest to the featured model's
    average: Average  # of the models at the featured model's scale
    growth_since: dict[int, Bounds]  # by a few first broods; none if no model converged
    removals: list[Removal]  # from no dam up
    survival_parameters: pd.DataFrame
    growth_by_start_year: pd.DataFrame
    rankings: list[comparison.Ranking]  # at each scale that has several models
    checks: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    model, table = analysis.verdict["featured"], analysis.table("comparison")
    featured = growth_of(analysis, model, whole=True)
    models = {name: growth_of(analysis, name) for name in analysis.models}
    group = table[table["scale"] == analysis.models[model]["about"]["scale"]]
    average = Average.of(group)
    averaged = AveragedGrowth(average, {name: models[name] for name in average.models})
    most = min(analysis.study.get("removable_dams", REMOVABLE), featured.dams)

    assessment.intervals = HDI
    _state_dams(assessment, featured.dams, given="dams" in analysis.study)
    state(assessment, group)
    removals = [average_growth.removal(averaged, dams) for dams in range(most + 1)]
    growth_since = average_growth.answers(assessment, averaged, removals)

    survival, by_start_year = tables.survival_parameters(featured), tables.growth_by_start_year(models)
    assessment.add_table("survival_parameters", survival)
    assessment.add_table("growth_by_start_year", by_start_year)
    assessment.add_table("growth_rates", tables.growth_rates(featured))
    assessment.add_table("dam_removal", tables.dam_removal(models, average, most))

    lag = min(table["return_lag"], key=lambda lag: abs(lag - featured.definition["return_lag"]))
    scales = {row.scale: row.model for row in table[table["return_lag"] == lag].itertuples()}
    rankings = _rank_timings(assessment, analysis, table)
    checked = checks.assess(assessment, analysis, featured, scales)
    return Evidence(scales, average, growth_since, removals, survival, by_start_year, rankings, checked)


def _state_dams(assessment: Assessment, dams: int, given: bool) -> None:
    text = (
        f"Every death in the river corridor is put down to the dams, shared equally among {dams} of them, so"
        " the gain from removing them is an upper limit."
    )
    if given:
        assessment.assume(text)
    else:
        assessment.assume(text, f"{dams} dams", for_analyst="The study gives no number of dams: set `dams`.")


def _rank_timings(
    assessment: Assessment, analysis: Analysis, table: pd.DataFrame
) -> list[comparison.Ranking]:
    groups = {str(scale): group for scale, group in table.groupby("scale", sort=False)}
    rankings = [
        comparison.assess(assessment, analysis, group, scale)
        for scale, group in groups.items()
        if len(group) > 1
    ]
    if rankings:
        verdicts = " ".join(f"By {words(scale)}, {_timing(group)}." for scale, group in groups.items())
        assessment.add_finding(
            f"Return timings were compared by how well they predict redds and carcass ages. {verdicts}"
        )
    return rankings


def _timing(group: pd.DataFrame) -> str:
    ranked = group[group["converged"]]
    if len(ranked) < 2 or ranked["n_bad_k"].any():
        return "the ranking is unreliable"
    close = ranked[~ranked["worse_than_best"]]
    if len(close) > 1:
        return f"first returns after {listing(close['return_lag'])} years cannot be told apart"
    second = ranked.iloc[1]
    return (
        f"first returns after {close['return_lag'].iloc[0]} years predict best, by {second['d_looic']:.0f}"
        f" LOOIC (standard error {second['se_diff']:.0f})"
    )
