"""The answers of a spawner-smolt study."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.standing import Standing
from broodline.assessment import comparison, effects, populations
from broodline.assessment.average import average_of
from broodline.assessment.average import state as state_average
from broodline.assessment.criticism import Criticism
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_smolt.assess import checks, futures, goal, outlook, scatter
from broodline.models.spawner_smolt.samples import histories_of
from broodline.outputs.analysis import Analysis
from broodline.tables.stock import assumptions

ODDS = effects.Response("odds of survival", "the odds of survival")


@dataclass
class Evidence:
    outlook: outlook.Outlook
    goal: goal.GoalEvidence | None  # of a lone population whose curve has a limit
    futures: futures.FuturesEvidence
    effects: effects.Estimates | None
    standing: Standing | None  # of a lone population
    ranking: comparison.Ranking
    scatter: dict[str, dict[str, Draws]]  # of the counts, by figure and population
    checks: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    model, average = analysis.verdict["featured"], average_of(analysis)
    fits = {name: histories_of(analysis, name) for name in average.models}
    featured = fits.get(model) or histories_of(analysis, model)
    first, rng = next(iter(featured.values())), np.random.default_rng(analysis.seed("report"))
    definition, basin, draws = first.definition, first.basin, first.draws
    assessment.assume_all(assumptions.of_table(analysis.data["fish"]))
    state_average(assessment, analysis.table("comparison"))
    advice = None
    if len(featured) == 1:
        advice = goal.assess(
            assessment, analysis, average, {x: own[basin.pops[0]] for x, own in fits.items()}
        )
    ahead = outlook.assess(assessment, analysis, average, fits)
    estimates = effects.assess(assessment, analysis, ODDS) if analysis.covariates else None
    if len(analysis.table("comparison")) > 1:
        assessment.add_finding(comparison.verdict(analysis.table("comparison")))
    if advice:
        standing: Standing | None = advice.standing
    else:
        standing = populations.assess(assessment, analysis, analysis.data["fish"], absolute=True)
    prospects = futures.assess(assessment, analysis, fits)
    ranking = comparison.assess(assessment, analysis)
    stages = {"spawners": 0, "smolts": 1, "forecast": 0}
    limits = {figure: scatter.of_counts(basin, draws, stage, rng) for figure, stage in stages.items()}
    checked = checks.assess(assessment, analysis, definition, basin, draws, rng)
    return Evidence(ahead, advice, prospects, estimates, standing, ranking, limits, checked)
