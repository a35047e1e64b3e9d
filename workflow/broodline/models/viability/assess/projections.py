"""Each population's future, as the fitted curves project it."""

from broodline.assessment.average import average_of
from broodline.assessment.viability import Projected, criteria_of
from broodline.futures.extinction import Criteria
from broodline.futures.productivity import Period, period_of
from broodline.futures.scenarios import BASELINE, Scenario, scenarios_in
from broodline.futures.sharing import share_out
from broodline.models.viability.projection import has_hatchery, sample_of
from broodline.models.viability.reconstruction import reconstruct
from broodline.outputs.analysis import Analysis


def projected(
    analysis: Analysis,
    models: list[str] | None = None,
    criteria: Criteria | None = None,
    period: Period | None = None,
) -> dict[str, Projected]:
    """Each population under the given models, which count alike, or else under the weighted average.

    The criteria and the period of productivity are the study's, unless they are given.
    """
    run, criteria = reconstruct(analysis.data, analysis.study), criteria or criteria_of(analysis)
    weights = dict.fromkeys(models, 1.0) if models else average_of(analysis).weights
    period = period or period_of(analysis.study)
    fits = [
        (analysis.definition(share.model)["recruitment"], share.of(analysis.posterior(share.model)))
        for share in share_out(weights, criteria.draws)
    ]
    return {
        str(name): Projected(
            [sample_of(run, str(name), *fit, criteria.reproductive_failure, period) for fit in fits],
            rows["year"].to_numpy(),
            rows["spawners"].to_numpy(),
            has_hatchery(rows),
        )
        for name, rows in run.table.groupby("pop", sort=False)
    }


def scenarios(analysis: Analysis) -> dict[str, Scenario]:
    """The others are compared with the first, and its hatchery is closed, so it must hold in every year."""
    stated = scenarios_in(analysis.study.get("scenarios", {"No predation": {}}))
    return {BASELINE: Scenario(), **stated} if next(iter(stated.values())).has_years else stated
