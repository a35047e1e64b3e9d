"""Viability of a fitted stock, averaged over the models, where its study file asks for it."""

import numpy as np

from broodline.advice.decisions.risk import PopulationRisk
from broodline.assessment import status, viability
from broodline.assessment.average import average_of, basis
from broodline.assessment.record import Assessment
from broodline.assessment.viability import Projected, ViabilityEvidence
from broodline.futures.extinction import Criteria
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.forecast import has_hatchery
from broodline.models.spawner_recruit.forecasting.samples import scenarios_of
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.words import names


def assess(assessment: Assessment, analysis: Analysis, view: View) -> ViabilityEvidence | None:
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return None
    past = np.median(view.draws["S"], axis=0)

    def projected(weights: dict[str, float], criteria: Criteria) -> dict[str, Projected]:
        samples = StartingPoint(analysis, assessment).samples(
            weights, criteria.draws, criteria.reproductive_failure
        )
        return {assessment.title: Projected(list(samples), view.stock.years, past, has_hatchery(view.stock))}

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
    _warn_of_light_covariates(assessment, analysis, scenarios)
    return evidence


def _warn_of_light_covariates(
    assessment: Assessment, analysis: Analysis, scenarios: dict[str, Scenario]
) -> None:
    weights = average_of(analysis).weights
    for name, scenario in scenarios.items():
        for covariate in scenario.covariates:
            held = sum(
                w for model, w in weights.items() if covariate in analysis.definition(model)["covariates"]
            )
            if held < 0.5:
                assessment.warn(
                    f'The risk of quasi-extinction may understate the effect of "{name}", because'
                    f" the models that have its covariate ({names.covariate(covariate, short=True)}) get"
                    f" {percent(held)} of the weight.",
                    topic=f"the risk may understate the effect of {covariate} in {name}",
                )
