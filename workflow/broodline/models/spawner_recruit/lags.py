"""Spawners of earlier years that crowd a brood, as in Larkin's curve, for stan/include/lags_data.stan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import form_of
from broodline.project.files import Json

UNKNOWN_SD = 1.0  # of log spawners with no count, about the nearest count of their cycle line


class Series(NamedTuple):
    """One population. Rows number its brood years from 0, so those before the series are negative."""

    rows: NDArray[np.int64]  # of the broods that the model has
    log_count: dict[int, float]  # by row, in Stan's unit
    count_sd: dict[int, float]  # for rows that have a count but no brood


def outside_rows(rows: NDArray[np.int64], lags: int) -> NDArray[np.int64]:
    """Those that crowd one of these broods, but are not among them."""
    return np.setdiff1d(rows[:, None] - np.arange(lags + 1), rows)


def _places(rows: NDArray[np.int64], lags: int) -> NDArray[np.int64]:
    """(brood, lag): where those spawners are, among the broods' own followed by those outside."""
    every = np.concatenate([rows, outside_rows(rows, lags)])
    order = np.argsort(every)
    return order[np.searchsorted(every[order], rows[:, None] - np.arange(lags + 1))]


def _prior(series: Series, row: int, cycle: int) -> tuple[float, float]:
    nearest = min(series.log_count, key=lambda other: ((other - row) % cycle > 0, abs(other - row)))
    return series.log_count[nearest], series.count_sd.get(row, UNKNOWN_SD)


def lag_data(curve: str, populations: Sequence[Series], shares: Prior) -> Json:
    lags = form_of(curve).lags
    populations = populations if lags else []
    first_own, n_broods = 0, sum(len(series.rows) for series in populations)
    places, priors = [np.zeros((0, lags + 1), int)], list[tuple[float, float]]()
    for series in populations:
        own, n = _places(series.rows, lags), len(series.rows)
        places.append(own + np.where(own < n, first_own, n_broods + len(priors) - n))
        priors += [_prior(series, row, lags + 1) for row in outside_rows(series.rows, lags).tolist()]
        first_own += n
    return {
        "n_lags": lags,
        "n_lagged": n_broods,
        "lagged": np.vstack(places).ravel("F") + 1,
        "lagged_pop": np.repeat(np.arange(len(places)), list(map(len, places))),
        "n_outside": len(priors),
        "outside_mean": [mean for mean, _ in priors],
        "outside_sd": [sd for _, sd in priors],
        "prior_lag_shares": shares.weights[: lags + 1],
    }


def crowders(parents: Draws, posterior: Posterior, rows: NDArray[np.int64] | None = None) -> Draws:
    """(draw, brood): the spawners that beta acts on. Without lags they are the parents themselves."""
    if "lag_shares" not in posterior:
        return parents
    shares = posterior["lag_shares"]
    places = _places(np.arange(parents.shape[1]) if rows is None else rows, shares.shape[1] - 1)
    return np.einsum("dbl,dl->db", np.hstack([parents, posterior["S_outside"]])[:, places], shares)
