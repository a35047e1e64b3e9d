"""A stated prior on capacity: K, the spawners that just replace themselves. See stan/include/capacity.stan."""

from collections.abc import Sequence

import numpy as np

from broodline.densities.priors import Prior
from broodline.project.files import Json

WIDEST_STEP = 0.3  # of log K: the data say at least about that much


def capacity_data(priors: Sequence[dict[str, Prior]], scales: Sequence[float]) -> Json:
    """For Stan, from each population's priors and typical count."""
    stated = [(p, own["capacity"], scales[p]) for p, own in enumerate(priors) if "capacity" in own]
    logs = [np.log(prior.quantiles([0.16, 0.5, 0.84]) / scale) for _, prior, scale in stated]
    return {
        "n_capacities": len(stated),
        "capacity_pop": np.array([p + 1 for p, _, _ in stated], int),
        "prior_capacity": [prior.for_stan(scale) for _, prior, scale in stated],
        "capacity_centre": [middle for _, middle, _ in logs],
        "capacity_scale": [min((high - low) / 2, WIDEST_STEP) for low, _, high in logs],
        "growth_place": [[0.2, 0.5, -20.0] for _ in stated],
    }
