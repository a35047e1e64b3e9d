"""Errors that follow an AR(1) and share a year effect.

In units of each population's sigma, two errors correlate by rho ** (years apart), times `year_share`
if they are of different populations. They lie on a grid (population, year), where some cells are unseen.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from broodline.densities.likelihood import normal_likelihood
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import recruits


def grid(broods: pd.DataFrame) -> tuple[np.ndarray, int, int]:
    """Each brood's cell, and the numbers of populations and of years."""
    pop, names = pd.factorize(broods["pop"])
    year = (broods["year"] - broods["year"].min()).to_numpy(int)
    n_years = int(year.max()) + 1
    return pop * n_years + year, len(names), n_years


def standardised(curve: str, broods: pd.DataFrame, posterior: Posterior) -> tuple[Draws, Draws]:
    """Residuals over sigma, and sigma, as (draw, point)."""
    pop = pd.factorize(broods["pop"])[0]
    natural = [posterior[name] for name in ("alpha", "beta", "sigma")]
    alpha, beta, sigma = (x[:, pop] if x.ndim > 1 else x[:, None] for x in natural)
    expected = recruits(curve, alpha, beta, broods["spawners"].to_numpy())
    return np.log(broods["recruits"].to_numpy() / expected) / sigma, sigma


def _correlations(posterior: Posterior) -> tuple[Draws, Draws]:
    rho, share = (posterior.get(name, np.zeros(len(posterior["beta"]))) for name in ("rho", "year_share"))
    return rho, share


def _precision(rho: float, share: float, n_pops: int, n_years: int) -> Draws:
    whiten = (np.eye(n_years) - rho * np.eye(n_years, k=-1)) / np.sqrt(1 - rho**2)
    whiten[0, 0] = 1
    between = (np.eye(n_pops) - share / (1 + (n_pops - 1) * share)) / (1 - share)
    return np.kron(between, whiten.T @ whiten)


def pointwise(curve: str, broods: pd.DataFrame, posterior: Posterior, held_out: Sequence[int] = ()) -> Draws:
    """The log density (draw, point) of each point given all the others (Bürkner et al. 2021).

    With `held_out`, of those points alone, each given the points that were kept.
    """
    z, sigma = standardised(curve, broods, posterior)
    if "rho" not in posterior:
        every = normal_likelihood(z * sigma, np.zeros(1), sigma)
        return every[:, list(held_out)] if len(held_out) else every
    cell, n_pops, n_years = grid(broods)
    out = np.array(held_out, int)
    kept = np.setdiff1d(np.arange(len(cell)), out)
    seen = cell[kept]
    unseen = np.append(cell[out], np.setdiff1d(np.arange(n_pops * n_years), cell))
    rows = []
    for values, rho, share in zip(z, *_correlations(posterior), strict=True):
        precision = _precision(rho, share, n_pops, n_years)
        spread, link = np.linalg.inv(precision[unseen][:, unseen]), precision[unseen][:, seen]
        whole = np.zeros(len(precision))
        whole[seen], whole[unseen] = values[kept], -spread @ (link @ values[kept])
        if len(out):
            miss, variance = values[out] - whole[cell[out]], np.diag(spread)[: len(out)]
        else:
            variance = 1 / (np.diag(precision)[seen] - (link * (spread @ link)).sum(axis=0))
            miss = (precision @ whole)[seen] * variance
        rows.append(normal_likelihood(miss, np.zeros(1), np.sqrt(variance)))
    return np.array(rows) - np.log(np.broadcast_to(sigma, z.shape)[:, out if len(out) else kept])


def simulate(broods: pd.DataFrame, posterior: Posterior, rng: np.random.Generator) -> Draws:
    """Standardised errors (draw, point), as the model would make them."""
    cell, n_pops, n_years = grid(broods)
    rho, share = (x[:, None] for x in _correlations(posterior))
    own, common = (rng.standard_normal((n_years, len(rho), n)) for n in (n_pops, 1))
    z = np.sqrt(1 - share) * own + np.sqrt(share) * common
    for year in range(1, n_years):
        z[year] = rho * z[year - 1] + np.sqrt(1 - rho**2) * z[year]
    return z.transpose(1, 2, 0).reshape(len(rho), -1)[:, cell]
