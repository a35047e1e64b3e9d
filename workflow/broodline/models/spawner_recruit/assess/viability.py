"""Viability of a fitted stock, averaged over the models, where its study file asks for it."""

import numpy as np

from broodline.advice.decisions.risk import PopulationRisk
from broodline.advice.standing import label_of, name_of
from broodline.assessment import status, viability
from broodline.assessment.average import average_of, basis
from broodline.assessment.record import Assessment
from broodline.assessment.viability import Projected, ViabilityEvidence
from broodline.futures.extinction import Criteria
from broodline.models.spawner_recruit.forecasting.forecast import has_hatchery
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis


def assess(assessment: Assessment, analysis: Analysis, view: View) -> ViabilityEvidence | None:
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return None
    name, past = label_of(name_of(analysis.data["fish"])), np.median(view.draws["S"], axis=0)

    def projected(weights: dict[str, float], criteria: Criteria) -> dict[str, Projected]:
        samples = StartingPoint(analysis, assessment).samples(
            weights, criteria.draws, criteria.reproductive_failure
        )
        return {name: Projected(list(samples), view.stock.years, past, has_hatchery(view.stock))}

    scenarios = scenarios_of(analysis.study)
    evidence = viability.assess(
        assessment,
        analysis,
        projected(average.weights, viability.criteria_of(analysis)),
        scenarios,
        basis(average),
        lambda model, criteria: projected({model: 1.0}, criteria),
    )
    assert isinstance(risk := assessment.risk, PopulationRisk)
    status.add_risk(assessment, risk.chance, risk.years)
    return evidence
