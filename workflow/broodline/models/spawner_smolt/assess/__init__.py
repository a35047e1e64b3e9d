"""The answers of a spawner-smolt study."""

from dataclasses import dataclass

import numpy as np

from broodline.advice.standing import Standing
from broodline.assessment import average, comparison, effects, populations
from broodline.assessment.criticism import Criticism
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.spawner_smolt.assess import checks, outlook, scatter
from broodline.models.spawner_smolt.basin import basin_of
from broodline.outputs.analysis import Analysis
from broodline.tables.stock import assumptions

ODDS = effects.Response("odds of survival", "the odds of survival")


@dataclass
class Evidence:
    outlook: outlook.Outlook
    effects: effects.Estimates | None
    standing: Standing | None  # of a lone population
    ranking: comparison.Ranking
    scatter: dict[str, dict[str, Draws]]  # of the counts, by figure and population
    checks: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    model = analysis.verdict["featured"]
    definition, draws = analysis.definition(model), analysis.posterior(model)
    basin, rng = basin_of(definition), np.random.default_rng(analysis.seed("report"))
    assessment.assume_all(assumptions.of_table(analysis.data["fish"]))
    average.state(assessment, analysis.table("comparison"))
    ahead = outlook.assess(assessment, analysis)
    estimates = effects.assess(assessment, analysis, ODDS) if analysis.covariates else None
    if len(analysis.table("comparison")) > 1:
        assessment.add_finding(comparison.verdict(analysis.table("comparison")))
    standing = populations.assess(assessment, analysis, analysis.data["fish"], absolute=True)
    ranking = comparison.assess(assessment, analysis)
    stages = {"spawners": 0, "smolts": 1, "forecast": 0}
    limits = {figure: scatter.of_counts(basin, draws, stage, rng) for figure, stage in stages.items()}
    checked = checks.assess(assessment, analysis, definition, basin, draws, rng)
    return Evidence(ahead, estimates, standing, ranking, limits, checked)
