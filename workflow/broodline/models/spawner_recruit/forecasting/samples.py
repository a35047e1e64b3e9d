"""A stock's fits, as the driver of futures takes them."""

from functools import partial

from broodline.covariates.build import Covariate
from broodline.draws import Posterior
from broodline.futures.cohorts import Sample
from broodline.futures.productivity import Period
from broodline.futures.scenarios import BASELINE, Scenario, scenarios_in
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.breeding import spell_of, starting
from broodline.models.spawner_recruit.forecasting.forecast import Future
from broodline.models.spawner_recruit.inputs.fishery import own_scenarios
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.project.files import Json

UNREAD = ("N", "R", "process_error", "walk")  # these are large, and no future reads them once it has started


def sample_of(
    definition: Definition,
    draws: Posterior,
    covariates: dict[str, Covariate],
    failure: float = 0.0,
    name: str = "",
    synchrony: float = 0.0,
    period: Period = "long_run",
) -> Sample:
    """By default the model goes on as it was fitted. `Future` explains the arguments before `period`."""
    stock, spell = stock_of(definition), spell_of(definition, draws, period)
    draws = {key: x for key, x in starting(definition, draws, spell).items() if key not in UNREAD}
    start = partial(
        Future,
        definition,
        covariates,
        failure=failure,
        name=name,
        synchrony=synchrony,
        spell=spell.years.tolist() if spell else (),
    )
    vulnerability = stock.fishery.vulnerability if stock.fishery else 1.0
    return Sample(draws, start, int(stock.years[-1]), stock.step, vulnerability)


def scenarios_of(study: Json) -> dict[str, Scenario]:
    """The baseline, and then those of one population's report."""
    return {BASELINE: Scenario(), **scenarios_in(own_scenarios(study))}
