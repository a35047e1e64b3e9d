"""Detection histories drawn from the model."""

import numpy as np
from scipy.special import expit

from broodline.draws import Draws
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, OFF, UNSEEN
from broodline.project.files import Json


def simulate_outcomes(
    values: Json,
    male: np.ndarray,
    first: np.ndarray,
    working: np.ndarray,
    x: Draws,
    effort: Draws,
    rng: np.random.Generator,
) -> np.ndarray:
    """Outcomes (fish, year, method) wherever a method is `working`. `values` are one draw, by name."""
    n, outcomes = len(male), np.full(working.shape, UNSEEN)
    state, alive = 1 * (rng.random(n) >= values["first_breeding"]), np.ones(n, bool)
    survival = expit(values["survival_intercept"] + values["survival_male"] * male)
    radio_year = np.maximum(working[..., 1].cumsum(axis=1) - 1, 0)
    for t in range(working.shape[1]):
        if t:
            odds = values["switch_intercept"] + np.outer(male, values["switch_male"])
            if x.size:
                odds = (
                    odds
                    + x[t - 1] @ values["switch_covariate"]
                    + np.outer(male, x[t - 1] @ values["switch_covariate_male"])
                )
            state = np.where(
                (t > first) & (rng.random(n) < expit(odds[np.arange(n), state])), 1 - state, state
            )
            alive &= (t <= first) | (rng.random(n) < survival)
        odds = values["capture_intercept"][state] + values["capture_effort"][state] * effort[t]
        odds = odds + male * (
            values["capture_male"][state] + values["capture_effort_male"][state] * effort[t]
        )
        chances = np.column_stack(
            [expit(odds), values["p_tag"][radio_year[:, t], state], values["p_tag"][2, state]]
        )
        placed = (state == 0)[:, None] & (rng.random((n, 3)) >= [1, *values["epsilon"]])
        seen = alive[:, None] & (rng.random((n, 3)) < chances)
        outcomes[:, t] = np.where(seen, np.where(placed, BREEDING, ELSEWHERE), UNSEEN)
    return np.where(working, outcomes, OFF)
