"""Where counts could fall, given the true numbers and the error of a count."""

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.models.spawner_smolt.basin import Basin
from broodline.models.spawner_smolt.posterior import states_and_sds

MOST_SHOWN = 36  # populations


def of_counts(basin: Basin, draws: Posterior, stage: int, rng: np.random.Generator) -> dict[str, Draws]:
    """By population, the 95% limits as (lower and upper; year). Stage 0 is spawners and 1 is smolts."""
    states, sds = states_and_sds(basin, draws)
    letter, limits = "SM"[stage], {}
    typical = draws[f"mu_tau_{letter}"] * np.exp(
        draws[f"sigma_tau_{letter}"] * rng.standard_normal(len(states))
    )
    for j, name in enumerate(basin.pops[:MOST_SHOWN]):
        at = np.flatnonzero(basin.pop == j) + stage * len(basin.rows)
        sd = np.where(np.isnan(sds[:, at]), typical[:, None], sds[:, at])
        counts = states[:, at] + sd * rng.standard_normal(sd.shape)
        limits[name] = np.exp(np.quantile(counts, [0.025, 0.975], axis=0))
    return limits
