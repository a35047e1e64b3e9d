"""What AIC does not show of a fitted occurrence model."""

import numpy as np
from scipy import stats
from scipy.spatial import KDTree
from scipy.special import expit

from broodline.draws import Draws
from broodline.models.occurrence.laplace import Estimate, Nesting, fit
from broodline.models.occurrence.survey import Survey

FOLDS = 8
SIMULATIONS = 250
NEIGHBOURS = 8


def auc(present: Draws, scores: Draws) -> float:
    """The chance that a record with redds scores above one without."""
    hits = present == 1
    return float((stats.rankdata(scores)[hits].mean() - (hits.sum() + 1) / 2) / (~hits).sum())


def cross_validated_auc(survey: Survey, x: Draws) -> float:
    """Each population, or else each eighth of the sub-basins, is predicted from the rest."""
    rows = survey.rows
    by_population = "population" in rows and rows["population"].nunique() > 1
    folds = (
        rows["population"].factorize()[0]
        if by_population
        else rows["subbasin"].factorize(sort=True)[0] % FOLDS
    )
    scores = np.zeros(len(rows))
    for fold in np.unique(folds):
        kept = folds != fold
        scores[~kept] = x[~kept] @ fit(x[kept], survey.present[kept], survey.nesting(kept)).beta
    return auc(survey.present, scores)


def r_squared(x: Draws, estimate: Estimate) -> tuple[float, float]:
    """Marginal and conditional, on the logit scale (Nakagawa and others 2017)."""
    fixed, random = np.var(x @ estimate.beta, ddof=1), np.sum(estimate.sds**2)
    total = fixed + random + np.pi**2 / 3
    return float(fixed / total), float((fixed + random) / total)


def reach_residuals(
    x: Draws, present: Draws, nesting: Nesting, estimate: Estimate, rng: np.random.Generator
) -> Draws:
    """Where each reach's years with redds fall among simulated ones: uniform if the model is right.

    A reach's records are not independent, so they are summed; and the sub-basin effects stay at their
    estimates, so that neighbouring reaches are independent too.
    """
    known = x @ estimate.beta + estimate.basin_effects[nesting.basin][nesting.reach]
    own = rng.normal(0, estimate.sds[0], (SIMULATIONS, len(nesting.basin)))
    simulated = np.array(
        [
            nesting.by_reach(1.0 * (rng.random(len(x)) < expit(known + effect[nesting.reach])))
            for effect in own
        ]
    )
    seen = nesting.by_reach(present)
    return (
        (simulated < seen).sum(axis=0) + rng.random(len(seen)) * ((simulated == seen).sum(axis=0) + 1)
    ) / (SIMULATIONS + 1)


def neighbours(places: Draws) -> np.ndarray:
    """(place, neighbour): the nearest others."""
    k = min(NEIGHBOURS, len(places) - 1)
    found = KDTree(places).query(places, k + 1)[1]
    return np.take_along_axis(
        found, np.argsort(found == np.arange(len(found))[:, None], kind="stable"), axis=1
    )[:, :k]
