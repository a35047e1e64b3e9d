"""Viability of a fitted stock, averaged over the models, where its study file asks for it."""

from collections.abc import Iterator, Sequence

import numpy as np

from broodline.advice.decisions.risk import PopulationRisk
from broodline.assessment import status, viability
from broodline.assessment.average import average_of, basis
from broodline.assessment.record import Assessment
from broodline.assessment.viability import Projected, ViabilityEvidence
from broodline.draws import Draws
from broodline.dynamics.extinction import Criteria, Projector, spread_over
from broodline.models.spawner_recruit.forecasting.forecast import BASELINE, Future, Scenario
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import percent
from broodline.words import names


def assess(assessment: Assessment, analysis: Analysis, view: View) -> ViabilityEvidence | None:
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return None
    step, past = view.stock.step, np.median(view.draws["S"], axis=0)

    def projected(shares: dict[str, float], criteria: Criteria) -> dict[str, Projected]:
        projector = _projector(analysis, criteria, step, shares)
        return {assessment.title: Projected(projector, view.stock.years, past, step)}

    scenarios = {BASELINE: {}, **own_scenarios(analysis.study)}
    evidence = viability.assess(
        assessment,
        analysis,
        projected(average.weights, viability.criteria_of(analysis)),
        scenarios,
        f"{basis(average)}, with no hatchery spawners",
        lambda model, criteria: projected({model: 1.0}, criteria),
        hatchery=False,
    )
    assert isinstance(risk := assessment.risk, PopulationRisk)
    status.add_risk(assessment, risk.chance, risk.years)
    _warn_of_light_covariates(assessment, analysis, scenarios)
    return evidence


def _projector(analysis: Analysis, criteria: Criteria, step: int, shares: dict[str, float]) -> Projector:
    """The draws are divided among models by their shares."""
    edges = np.round(np.cumsum([0, *shares.values()]) * criteria.draws).astype(int)
    parts = []
    for model, first, stop in zip(shares, edges[:-1], edges[1:], strict=True):
        if stop == first:
            continue
        posterior = analysis.posterior(model)
        kept = spread_over(len(posterior.pop("N")), stop - first)
        parts.append(
            (analysis.definition(model), {name: x[kept] for name, x in posterior.items()}, first, stop)
        )

    def projector(scenarios: Sequence[Json], draws: np.ndarray, seed: int) -> Iterator[Draws]:
        def one(scenario: Json) -> Iterator[Draws]:
            futures = []
            for definition, posterior, first, stop in parts:
                if len(rows := draws[(draws >= first) & (draws < stop)] - first):
                    chosen, change = (
                        {name: x[rows] for name, x in posterior.items()},
                        Scenario(**{"p_HOS": 0, **scenario}),
                    )
                    future = Future(
                        definition,
                        chosen,
                        analysis.covariates,
                        change,
                        seed + first,
                        criteria.reproductive_failure,
                    )
                    futures.append(future.run(-(-criteria.years // step)))
            return (np.hstack([spawners for _, spawners in year]) for year in zip(*futures, strict=True))

        if all(list(scenario) == ["mortality"] for scenario in scenarios):  # one pass serves them all
            return one({"mortality": np.array([[scenario["mortality"]] for scenario in scenarios])})
        return map(np.array, zip(*map(one, scenarios), strict=True))

    return projector


def _warn_of_light_covariates(assessment: Assessment, analysis: Analysis, scenarios: dict[str, Json]) -> None:
    weights = average_of(analysis).weights
    for name, scenario in scenarios.items():
        for covariate in scenario.get("covariates", {}):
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
