"""What happens to the populations together, when their futures share the year effect."""

from collections.abc import Sequence

import numpy as np

from broodline.covariates.build import Covariate
from broodline.draws import Posterior
from broodline.dynamics.extinction import Criteria
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from broodline.project.files import Json


def lost(
    members: Sequence[tuple[Definition, Posterior]],
    covariates: dict[str, Covariate],
    scenario: Json,
    criteria: Criteria,
    seed: int,
) -> np.ndarray:
    """(population, future): whether each became quasi-extinct. A future is one draw of them all."""
    found = []
    for definition, draws in members:
        future = Future(
            definition,
            draws,
            covariates,
            Scenario(**{"p_HOS": 0, **scenario}),
            seed,
            criteria.reproductive_failure,
        )
        step = future.stock.step
        below, gone = np.zeros(future.size), np.zeros(future.size, bool)
        for _, spawners in future.run(-(-criteria.years // step)):
            below = (below + 1) * (spawners < criteria.quasi_extinction)
            gone |= below >= -(-criteria.years_below // step)
        found.append(gone)
    return np.array(found)
