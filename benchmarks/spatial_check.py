"""Power and false alarms of the occurrence family's spatial check: `python -m benchmarks.spatial_check`.

Each survey is refitted once under its own null, and a pattern's surveys pool those refits (the warp-speed
method of Giacomini, Politis and White 2013).
"""

import numpy as np
from scipy import stats
from scipy.spatial.distance import cdist
from scipy.special import expit

from broodline.draws import Draws
from broodline.models.occurrence import diagnostics, spatial
from broodline.models.occurrence.formulas import parse
from broodline.models.occurrence.laplace import Nesting, fit
from broodline.models.occurrence.survey import Survey, design
from broodline.studies import redds

SURVEYS, SHUFFLED = 100, 24
PERMUTATIONS = 999
PATTERNS = {"none": 0, "small patches": 3, "patches": 10, "regions": 30}  # a sub-basin is 10 across


def intercepts(nesting: Nesting, places: Draws, reach: float, rng: np.random.Generator) -> Draws:
    """The sub-basins' share of the variance goes to a field whose correlation is 1/e at `reach`, if any."""
    if reach:
        shared = np.linalg.cholesky(np.exp(-cdist(places, places) / reach)) @ rng.normal(size=len(places))
    else:
        shared = rng.normal(size=nesting.basin.max() + 1)[nesting.basin]
    return redds.SDS["sigma_subbasin"] * shared + rng.normal(0, redds.SDS["sigma_reach"], len(places))


def shuffled_p(values: Draws, places: Draws, rng: np.random.Generator) -> float:
    """The usual test, which ours is set against: the chance of so high a Moran's I in shuffled values."""
    z, others = stats.zscore(values), diagnostics.neighbours(places)
    indices = [
        np.mean(v * v[others].mean(axis=1)) for v in (z, *(rng.permutation(z) for _ in range(PERMUTATIONS)))
    ]
    return float(np.mean(np.array(indices) >= indices[0]))


def main() -> None:
    data, terms, rng = redds.draw(), parse(" + ".join(redds.EFFECTS)), np.random.default_rng(1)
    survey = Survey.of(data, sorted({name for term in terms for name in term}), redds.LOGGED)
    x, nesting = design(survey.scores(survey.rows), terms, len(survey.rows)), survey.nesting()
    fixed, places = x @ [redds.INTERCEPT, *redds.EFFECTS.values()], data["reaches"][["x", "y"]].to_numpy()
    for name, reach in PATTERNS.items():
        seen, null, shuffled = [], [], 0
        for k in range(SURVEYS):
            logits = fixed + intercepts(nesting, places, reach, rng)[nesting.reach]
            present = 1.0 * (rng.random(len(x)) < expit(logits))
            found = fit(x, present, nesting)
            seen.append(spatial.likeness(x, present, nesting, found, places))
            null.append(spatial.null(x, nesting, found, places, rng, 1))
            if k < SHUFFLED:
                residuals = diagnostics.reach_residuals(x, present, nesting, found, rng)
                shuffled += shuffled_p(residuals, places, rng) <= 0.05
        fired = sum(spatial.p_value(one, np.vstack(null)) <= 0.05 for one in seen)
        print(f"{name}: {fired} of {SURVEYS}; by shuffling, {shuffled} of {SHUFFLED}", flush=True)


if __name__ == "__main__":
    main()
