"""The answers of an occurrence study."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.assessment.record import Assessment
from broodline.compare.aic import CONFIDENCE_SET
from broodline.errors import InputError
from broodline.models.occurrence.assess import checks, habitat, responses
from broodline.models.occurrence.averaging import Average, Member
from broodline.models.occurrence.formulas import terms_of
from broodline.models.occurrence.laplace import fit
from broodline.models.occurrence.survey import Survey, design, variables_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing
from broodline.words import names


@dataclass
class Evidence:
    responses: responses.Responses
    habitat: habitat.Habitat
    checks: checks.CheckedSet


def assess(assessment: Assessment, analysis: Analysis) -> Evidence:
    table = analysis.table("comparison")
    best = table.query("weight > 0")
    if best.empty:
        raise InputError(
            f"No model could be fitted: {table['faults'][0]}."
            f" See {analysis.folder.table('model_comparison')}."
        )
    if unsound := int((~table["converged"]).sum()):
        assessment.warn(
            f"{count(unsound, 'model')} could not be fitted soundly, and are not ranked.",
            topic="models not fitted soundly",
        )
    average = _refitted(analysis, best)
    assessment.add_finding(
        f"{len(best)} of the {len(table):,} models are within {CONFIDENCE_SET} AIC of the best."
        f" {_in_every_model(average)}"
    )
    assessment.assume(
        f"The results average {count(len(best), 'model')}, each weighted by how well it fits.",
        for_analyst="These are Akaike weights.",
    )
    assessment.assume(
        f"They are for an average year, and rest on {len(average.survey.rows):,} survey records."
    )
    return Evidence(
        responses.of(average, analysis.seed("responses")),
        habitat.assess(assessment, average, analysis.study.get("scenarios", {}), analysis.seed("habitat")),
        checks.assess(assessment, average, best, np.random.default_rng(analysis.seed("checks"))),
    )


def _refitted(analysis: Analysis, best: pd.DataFrame) -> Average:
    """The saved fits keep no covariances, so the confidence set is fitted again."""
    study = analysis.study
    survey = Survey.of(analysis.data, variables_of(study), study.get("logged", []))
    scores, nesting, members = survey.scores(survey.rows), survey.nesting(), []
    for _, row in best.iterrows():
        terms = terms_of([row[group] for group in study["hypotheses"]])
        estimate = fit(design(scores, terms, len(survey.rows)), survey.present, nesting)
        members.append(Member(row["model"], row["weight"], terms, estimate))
    return Average(survey, members)


def _in_every_model(average: Average) -> str:
    always = sorted(set.intersection(*(member.variables for member in average.members)))
    if not always:
        return "No variable is in all of them."
    return f"All of them have {listing(map(names.variable, always), 12)}."
