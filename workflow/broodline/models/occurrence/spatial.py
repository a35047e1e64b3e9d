"""Whether neighbouring reaches are more alike than the model allows.

Fitted sub-basin effects absorb patches, and leave the residuals within a sub-basin negatively correlated.
Shuffled residuals are therefore no null: it comes from surveys simulated from the model and fitted afresh.
"""

import numpy as np
from scipy import stats
from scipy.special import expit

from broodline.draws import Draws
from broodline.models.occurrence.diagnostics import neighbours
from broodline.models.occurrence.laplace import Estimate, Likelihood, Nesting, fit

REFITS = 99


def likeness(x: Draws, present: Draws, nesting: Nesting, estimate: Estimate, places: Draws) -> Draws:
    """Two Moran's Is: of residuals among neighbours, and of intercepts across the borders of sub-basins.

    The first sees patches smaller than a sub-basin, and the second those that span several.
    """
    likelihood, near = Likelihood(x, present, nesting), neighbours(places)
    fitted, _ = likelihood.mode(x @ estimate.beta, estimate.sds**2)
    residuals, intercepts = (
        np.nan_to_num(stats.zscore(v)) for v in (nesting.by_reach(present - fitted), likelihood.effects)
    )
    across = nesting.basin[near] != nesting.basin[:, None]
    return np.array(
        [
            np.mean(residuals[:, None] * residuals[near]),
            (intercepts[:, None] * intercepts[near])[across].sum() / max(across.sum(), 1),
        ]
    )


def null(
    x: Draws,
    nesting: Nesting,
    estimate: Estimate,
    places: Draws,
    rng: np.random.Generator,
    refits: int = REFITS,
) -> Draws:
    """(refit, statistic), from surveys with new and independent effects of reach and sub-basin."""
    found = []
    for _ in range(refits):
        own = rng.normal(0, estimate.sds[0], len(nesting.basin))
        own += rng.normal(0, estimate.sds[1], nesting.basin.max() + 1)[nesting.basin]
        present = 1.0 * (rng.random(len(x)) < expit(x @ estimate.beta + own[nesting.reach]))
        found.append(likeness(x, present, nesting, fit(x, present, nesting), places))
    return np.array(found)


def p_value(seen: Draws, simulated: Draws) -> float:
    """One p for both statistics: the rank of whichever is higher, in SDs."""
    both = np.vstack([seen, simulated])
    both = both[:, np.ptp(both, axis=0) > 0]  # sub-basins far apart have no borders
    highest = stats.zscore(both).max(axis=1, initial=-np.inf)
    return float(np.mean(highest >= highest[0]))
