"""A stock's fits, as the driver of futures takes them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from broodline.covariates.build import Covariate
from broodline.draws import Posterior
from broodline.futures.cohorts import Sample
from broodline.futures.scenarios import BASELINE, Scenario, scenarios_in
from broodline.futures.sharing import Share, share_out
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.forecast import Future
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json


def sample_of(
    definition: Definition,
    draws: Posterior,
    covariates: dict[str, Covariate],
    failure: float = 0.0,
    name: str = "",
    synchrony: float = 0.0,
) -> Sample:
    """The last three arguments are those of `Future`."""
    stock = stock_of(definition)
    start = partial(Future, definition, covariates, failure=failure, name=name, synchrony=synchrony)
    vulnerability = stock.fishery.vulnerability if stock.fishery else 1.0
    return Sample(draws, start, int(stock.years[-1]), stock.step, vulnerability)


def draws_for(analysis: Analysis, share: Share) -> Posterior:
    """All but the past returns by age, which are large, and which no future reads."""
    posterior = analysis.posterior(share.model)
    return share.of({name: values for name, values in posterior.items() if name != "N"})


def samples_of(
    analysis: Analysis, weights: Mapping[str, float], total: int, failure: float = 0.0
) -> Iterator[Sample]:
    """So many draws in all, shared among the models. One fit is open at a time."""
    for share in share_out(weights, total):
        yield sample_of(
            analysis.definition(share.model), draws_for(analysis, share), analysis.covariates, failure
        )


def scenarios_of(study: Json) -> dict[str, Scenario]:
    """The baseline, and then those of one population's report."""
    return {BASELINE: Scenario(), **scenarios_in(own_scenarios(study))}


def scenarios_of_risk(study: Json) -> dict[str, Scenario]:
    """The same, with no hatchery spawners unless a scenario states them."""
    return {name: replace(x, p_HOS=x.p_HOS or 0.0) for name, x in scenarios_of(study).items()}
