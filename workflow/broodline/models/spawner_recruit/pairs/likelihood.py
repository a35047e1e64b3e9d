"""The density of a brood's log recruits given those of all other broods, which leave-one-out needs.

With autocorrelated errors the density given only the brood before would not do: the next brood's
density would still hold the recruits that were to be left out.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import log_softmax, logsumexp

from broodline.densities.likelihood import normal_likelihood
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import log_crowding
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.models.spawner_recruit.scoring.conditional import Errors

NODES = np.linspace(-6, 6, 121)[:, None]  # in SDs of a brood's log spawners, given its count


class Likelihood:
    def __init__(self, definition: Definition, posterior: Posterior) -> None:
        self.pairs, self.curve, self.draws = pairs_of(definition), definition["recruitment"], posterior
        self.errors = Errors(definition["errors"], posterior)
        self.crowders = lags.crowders(posterior["S"], posterior, self.pairs.rows)
        self.covariates = design_matrix(definition, len(self.pairs.brood_years))

    def given_spawners(self, point: int, log_spawners: Draws) -> Draws:
        """The draw is on the last axis."""
        pairs, draws, row = self.pairs, self.draws, self.pairs.rows[point]
        error, sd = self.errors.given_others(row, draws["process_error"][:, row])
        effect = draws["gamma"] @ self.covariates[row] if "gamma" in draws else 0
        crowders = self.crowders[:, point] if "lag_shares" in draws else np.exp(log_spawners)
        crowding = log_crowding(self.curve, draws["beta"] * crowders / pairs.area[point])
        mean = np.log(draws["alpha"]) + effect + log_spawners - crowding + error
        return normal_likelihood(np.log(pairs.recruits[point]), mean, sd)

    def given_count(self, point: int) -> Draws:
        """With the true spawners integrated out, unless they crowd later broods too."""
        if "lag_shares" in self.draws:
            return self.given_spawners(point, np.log(self.draws["S"][:, point]))
        log_count, error = np.log(self.pairs.count[point]), self.pairs.known_sd[point]
        if not error:
            return self.given_spawners(point, log_count)
        trust = 1 / (1 + (error / self.draws["spawners_sd"]) ** 2)
        centre = trust * log_count + (1 - trust) * np.log(self.draws["spawners_median"])
        densities = self.given_spawners(point, centre + error * np.sqrt(trust) * NODES)
        return logsumexp(densities + log_softmax(-0.5 * NODES**2), axis=0)


def log_likelihood(definition: Definition, posterior: Posterior) -> Draws:
    """(draw, point), given the true spawners."""
    model = Likelihood(definition, posterior)
    return np.column_stack([model.given_spawners(*pair) for pair in enumerate(np.log(posterior["S"]).T)])


def integrated_likelihood(
    definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    model = Likelihood(definition, posterior)
    return np.column_stack([model.given_count(point) for point in points])
