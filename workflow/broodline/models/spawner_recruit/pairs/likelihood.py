"""The density of a brood's log recruits given those of all other broods, which leave-one-out needs.

With autocorrelated errors the density given only the brood before would not do: the next brood's
density would still hold the recruits that were to be left out.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np
from scipy.special import log_softmax, logsumexp

from broodline.densities.likelihood import normal_likelihood
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import log_crowding
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, Gaps
from broodline.models.spawner_recruit.pairs.series import pairs_of
from broodline.models.spawner_recruit.scoring.conditional import Errors

NODES = np.linspace(-6, 6, 121)[:, None]  # in SDs of a brood's log spawners, or of its unknown covariate
LOG_WEIGHTS = log_softmax(-0.5 * NODES**2)


class Effect(NamedTuple):
    """Of the covariates on a brood, as a mixture of normals with one variance."""

    means: Draws  # (node, draw)
    log_weights: Draws  # (node, 1)
    variance: Draws | float = 0.0


class Likelihood:
    def __init__(self, definition: Definition, posterior: Posterior) -> None:
        self.pairs, self.curve, self.draws = pairs_of(definition), definition["recruitment"], posterior
        self.errors = Errors(definition["errors"], posterior)
        self.crowders = lags.crowders(posterior["S"], posterior, self.pairs.rows)
        self.definition = definition
        self.covariates = design_matrix(definition, len(self.pairs.brood_years))

    @cached_property
    def _gaps(self) -> Gaps:
        return Gaps.of([Broods(self.definition, self.pairs.brood_years, self.pairs.rows)])

    def effect_as_drawn(self, point: int) -> Effect:
        draws, row = self.draws, self.pairs.rows[point]
        values = draws["X_filled"][:, row] if "X_filled" in draws else self.covariates[row]
        effect = (draws["gamma"] * values).sum(axis=1) if "gamma" in draws else np.zeros(1)
        return Effect(effect[None], np.zeros((1, 1)))

    def effect_over_gaps(self, point: int) -> Effect:
        """A draw of an unmeasured covariate has learnt from this very brood, so it is integrated out.

        One that a pool shares is left as drawn, since the other populations speak to it too. So is a second
        curved one. Either is then a parameter like any other, which importance sampling allows for.
        """
        effect, row = self.effect_as_drawn(point), self.pairs.rows[point]
        if "X_filled" not in self.draws:
            return effect
        means, log_weights, variance = effect
        filled, gamma = self.draws["X_filled"], self.draws["gamma"]
        is_shared = [entry.get("shared") for entry in self.definition["covariates"].values()]
        cells = [cell for cell in self._gaps.cells if cell.row == row and not is_shared[cell.column]]
        bends = {cell.gap: gamma[:, cell.column] for cell in cells if cell.is_square}
        for cell in (cell for cell in cells if not cell.is_square):
            centre, sd = self._gaps.given_others(cell, filled)
            drawn, slope = filled[:, row, cell.column], gamma[:, cell.column]
            if cell.gap not in bends:
                means, variance = means + slope * (centre - drawn), variance + (slope * sd) ** 2
            elif len(means) == 1:
                values, log_weights = centre + sd * NODES, LOG_WEIGHTS
                means = means + slope * (values - drawn) + bends[cell.gap] * (values**2 - drawn**2)
        return Effect(means, log_weights, variance)

    def given_spawners(self, point: int, log_spawners: Draws, effect: Effect) -> Draws:
        """The draw is on the last axis."""
        pairs, draws, row = self.pairs, self.draws, self.pairs.rows[point]
        error, sd = self.errors.given_others(row, draws["process_error"][:, row])
        crowders = self.crowders[:, point] if "lag_shares" in draws else np.exp(log_spawners)
        crowding = log_crowding(self.curve, draws["beta"] * crowders / pairs.area[point])
        mean = np.log(draws["alpha"]) + log_spawners - crowding + error
        if "year_effect" in draws:  # of a pool, in this population's brood years
            mean = mean + draws["year_effect"][:, row]
        if "year_variance" in draws:  # that effect is being integrated out
            sd = np.sqrt(sd**2 + draws["year_variance"][:, row])
        observed, sd = np.log(pairs.recruits[point]), np.sqrt(sd**2 + effect.variance)
        terms = (
            log_weight + normal_likelihood(observed, mean + shift, sd)
            for shift, log_weight in zip(effect.means, effect.log_weights, strict=True)
        )
        return reduce(np.logaddexp, terms)

    def given_count(self, point: int) -> Draws:
        """With the true spawners integrated out, unless they crowd later broods too."""
        effect = self.effect_over_gaps(point)
        if "lag_shares" in self.draws:
            return self.given_spawners(point, np.log(self.draws["S"][:, point]), effect)
        log_count, error = np.log(self.pairs.count[point]), self.pairs.known_sd[point]
        if not error:
            return self.given_spawners(point, log_count, effect)
        trust = 1 / (1 + (error / self.draws["spawners_sd"]) ** 2)
        centre = trust * log_count + (1 - trust) * np.log(self.draws["spawners_median"])
        densities = self.given_spawners(point, centre + error * np.sqrt(trust) * NODES, effect)
        return logsumexp(densities + LOG_WEIGHTS, axis=0)


def log_likelihood(definition: Definition, posterior: Posterior) -> Draws:
    """(draw, point), given the true spawners and covariates."""
    model = Likelihood(definition, posterior)
    return np.column_stack(
        [
            model.given_spawners(point, log_spawners, model.effect_as_drawn(point))
            for point, log_spawners in enumerate(np.log(posterior["S"]).T)
        ]
    )


def integrated_likelihood(
    definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    model = Likelihood(definition, posterior)
    return np.column_stack([model.given_count(point) for point in points])
