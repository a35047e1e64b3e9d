"""The answers of a mark-recapture study."""

from dataclasses import dataclass

import pandas as pd

from broodline.assessment import comparison
from broodline.assessment.average import average_of, state
from broodline.assessment.criticism import Criticism
from broodline.assessment.record import Assessment
from broodline.models.mark_recapture.assess import checks, rates, sexing
from broodline.models.mark_recapture.assess.rates import BySex
from broodline.outputs.analysis import Analysis
from broodline.words.summaries import HDI


@dataclass
class Evidence:
    rates: dict[str, BySex]  # those that were answered
    settled: list[str]  # the models whose rates of breeding may be shown
    derived: pd.DataFrame
    sex_tree: sexing.SexTree | None
    ranking: comparison.Ranking
    checks: Criticism


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    average, featured = average_of(analysis), analysis.verdict["featured"]
    fits = {model: analysis.posterior(model, [*rates.VARIABLES, "epsilon"]) for model in analysis.models}
    settled = [
        model
        for model, draws in fits.items()
        if checks.settles_breeding(analysis.definition(model), draws["epsilon"])
    ]
    if not set(average.models) <= set(settled):
        settled = []
    assessment.intervals = HDI
    state(assessment, analysis.table("comparison"))
    marked = len(analysis.definition(featured)["ids"])
    answered = rates.answers(assessment, average, fits, marked, breeding=bool(settled))
    assessment.add_table("derived", derived := rates.derived(average, fits, settled))
    ranking = comparison.assess(assessment, analysis)
    if len(ranking.standing) > 1:
        assessment.add_finding(ranking.verdict)
    if "as_published" in analysis.models:
        assessment.add_finding(
            "The dissertation's rate of missed breeders, under 10%, is an artefact of taking each fish's"
            " first state as observed: the published model returns such a rate even where half are missed."
        )
    sex_tree = sexing.assess(assessment, analysis.data) if "steroids" in analysis.data else None
    checked = checks.assess(assessment, analysis, breeding=featured in settled)
    return Evidence(answered, settled, derived, sex_tree, ranking, checked)
