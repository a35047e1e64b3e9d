"""What a mark-recapture fit can be trusted for."""

import numpy as np
from scipy import stats

from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import spread_over
from broodline.models.candidates import design_matrix
from broodline.models.mark_recapture.data import priors_of, standard_effort
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, METHODS, OFF, UNKNOWN
from broodline.models.mark_recapture.simulate import simulate_outcomes
from broodline.report import criticism

REPLICATES = 300
AVERAGED = 8  # replicates that stand for a draw's expected counts; the noise of one hides misfit
MOST_MISSED = 0.3  # past this, misassignment can stand in for skipped breeding


def settles_breeding(definition: Definition, epsilon: Draws) -> bool:
    """Whether a prior or the data pin down epsilon (draw, method), for each kind of tag in use."""
    used = (np.array(definition["outcomes"])[..., 1:] != OFF).any(axis=(0, 1))
    if definition["as_published"] or not used.any():
        return False
    prior = priors_of(definition)["epsilon"]
    low, high = stats.beta.interval(0.9, prior.a, prior.b)
    return bool(high - low <= MOST_MISSED or np.quantile(epsilon, 0.95, axis=0)[used].max() <= MOST_MISSED)


def yearly_detections(definition: Definition, draws: Posterior, rng: np.random.Generator) -> criticism.Checks:
    """Yearly detections in the data and in a replicate, each set against the mean of further ones."""
    outcomes, sex, first = (np.array(definition[key]) for key in ("outcomes", "sex", "first"))
    x, effort = design_matrix(definition, len(definition["years"]) - 1), standard_effort(definition)

    def tally(seen: np.ndarray) -> np.ndarray:
        return np.array([(seen == kind).sum(axis=0) for kind in (BREEDING, ELSEWHERE)])

    def replicate(i: int) -> np.ndarray:
        values = {
            "first_breeding": (outcomes[np.arange(len(sex)), first] == BREEDING).any(axis=1),
            **{name: d[i] for name, d in draws.items()},
        }
        male = np.where(sex == UNKNOWN, rng.random(len(sex)) < values["theta"], sex)
        return tally(simulate_outcomes(values, male, first, outcomes != OFF, x, effort, rng))

    picked = spread_over(len(draws["theta"]), REPLICATES)
    one = np.array([replicate(i) for i in picked])
    other = np.array([np.mean([replicate(i) for _ in range(AVERAGED)], axis=0) for i in picked])
    return {
        f"Yearly detections, {method}": (
            criticism.misfit(tally(outcomes)[..., k], other[..., k]),
            criticism.misfit(one[..., k], other[..., k]),
        )
        for k, method in enumerate(METHODS)
        if (outcomes[..., k] != OFF).any()
    }
