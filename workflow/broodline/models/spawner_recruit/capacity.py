"""A stated prior on capacity: K, the spawners that just replace themselves.

Only a stock that can replace itself has one. So a trial fit first asks the data, without that prior, whether
it can. docs/model.md has the reasons, and stan/include/capacity.stan the equations.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from broodline.advice.harvest_rate import CAUTION
from broodline.advice.standing import stated as value_for
from broodline.densities.priors import Prior, with_stated
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.models.spawner_recruit.definition import Definition
from broodline.project.files import Json

FORM = Prior("lognormal")  # there is no default: this only says which forms a stated prior may take
SURE = 0.01  # a smaller chance of failing is left out, because a chain that strays there cannot return
TOO_DOUBTFUL = CAUTION  # with this chance of failing, no fishing is advised
WIDEST_STEP = 0.3  # of log K, for the sampler
FREE_BETA_SD = 0.5  # of log beta, in draws that fail. With a wider prior the sampler diverges there.
NO_LEAST = -20.0  # of log growth


class DataAlone(NamedTuple):
    """What the trial fit found. Growth is the spawners that each leaves, with no crowding and no fishing."""

    log_growth: float
    log_growth_sd: float
    failing: float  # the chance that growth is under 1
    least_capacity: float  # the 1% quantile of K
    most_capacity: float  # the 99% quantile

    @classmethod
    def of(cls, growth: Draws, capacity: Draws) -> "DataAlone":
        found = (np.log(growth).mean(), np.log(growth).std(), np.mean(growth < 1))
        return cls(*(float(f"{x:.3g}") for x in (*found, *np.quantile(capacity, [0.01, 0.99]))))

    def disputes(self, prior: Prior) -> Literal["too_large", "too_small"] | None:
        low, high = prior.quantiles([0.16, 0.84])
        if low > self.most_capacity:
            return "too_large"
        return "too_small" if high < self.least_capacity else None

    def rules_out(self, prior: Prior) -> bool:
        """Whether the prior would settle a doubt that the data leave about the stock's replacing itself."""
        is_raised = self.failing >= SURE and self.disputes(prior) == "too_large"
        return self.failing >= TOO_DOUBTFUL or is_raised


def is_by_population(stated: Json) -> bool:
    return all(isinstance(value, dict) for value in stated.values())


def apart(priors: Json) -> Json:
    """A study's other priors."""
    return {name: prior for name, prior in priors.items() if name != "capacity"}


def for_population(priors: Json, name: str) -> Json:
    """A study's priors, with that population's own capacity or with none."""
    if "capacity" not in priors or not is_by_population(priors["capacity"]):
        return priors
    own = value_for(priors, "capacity", name)
    return apart(priors) | ({"capacity": own} if own else {})


def prior_from(stated: Json) -> Prior:
    if stated["dist"] == "lognormal" and "median" not in stated:
        raise InputError("lognormal takes median and sd_log.")
    prior = FORM.replaced(stated, is_sd=False)
    if prior.dist == "normal" and prior.mean <= 0:
        raise InputError("its mean must be above zero.")
    return prior


def stated_prior(definition: Definition) -> Prior | None:
    return prior_from(definition["priors"]["capacity"]) if "capacity" in definition["priors"] else None


def data_alone(definition: Definition) -> DataAlone | None:
    return DataAlone(*definition["data_alone"]) if "data_alone" in definition else None


def used_prior(definition: Definition) -> Prior | None:
    """The stated prior, unless the trial fit set it aside."""
    prior, found = stated_prior(definition), data_alone(definition)
    return None if prior and found and found.rules_out(prior) else prior


def with_capacity(defaults: dict[str, Prior], stated: Json, definition: Definition) -> dict[str, Prior]:
    """As `with_stated`. Beside a capacity, the prior of `inverse_beta` is only for the draws that fail."""
    priors = with_stated(defaults, apart(stated))
    if prior := used_prior(definition):
        return priors | {"capacity": prior, "inverse_beta": for_failing_draws(priors["inverse_beta"])}
    return priors


def for_failing_draws(inverse_beta: Prior) -> Prior:
    return Prior("lognormal", median=inverse_beta.median, sd_log=FREE_BETA_SD)


def capacity_data(definitions: Sequence[Definition], scales: Sequence[float]) -> Json:
    """For Stan, from each population's definition and typical count."""
    priors = {p: prior for p, own in enumerate(definitions) if (prior := used_prior(own))}
    logs = [np.log(prior.quantiles([0.16, 0.5, 0.84]) / scales[p]) for p, prior in priors.items()]
    return {
        "n_capacities": len(priors),
        "capacity_pop": np.array(list(priors), int) + 1,
        "prior_capacity": [prior.for_stan(scales[p]) for p, prior in priors.items()],
        "capacity_centre": [middle for _, middle, _ in logs],
        "capacity_scale": [min((high - low) / 2, WIDEST_STEP) for low, _, high in logs],
        "growth_place": [_growth_place(definitions[p]) for p in priors],
    }


def _growth_place(definition: Definition) -> list[float]:
    """The sampler's centre and step for log growth, and the least that it may be.

    Chains start within a step of the centre, so some start as failing where that is likely enough.
    """
    found = data_alone(definition)
    if found is None:
        return [0.2, 0.5, NO_LEAST]
    # The trial's curve is Ricker's, and a hockey stick is less productive than that.
    if found.failing < SURE and definition["recruitment"] != "hockey_stick":
        return [found.log_growth, found.log_growth_sd, 0.0]
    return [found.log_growth, 2 * found.log_growth_sd, NO_LEAST]
