"""The data of chilkat.jags: a model with indices and an observed catch."""

import numpy as np

from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.project.files import Json

MAIN = ("alpha", "beta", "phi", "sigma_process", "q", "age_precision")


def data_and_start(stock: Stock) -> tuple[Json, Json]:
    """JAGS needs whole numbers of fish aged, and rounding them moves nothing visibly."""
    values = np.array([*(index.values for index in stock.indices.values()), stock.count])
    sd = np.array([*(index.known_sd for index in stock.indices.values()), stock.known_sd])
    (series, year), sampled = np.nonzero(values > 0), np.flatnonzero(stock.aged.sum(axis=1))
    data = {
        "n_years": len(stock.years),
        "n_broods": stock.n_broods,
        "n_ages": 3,
        "ages": stock.ages,
        "ones": np.ones(3),
        "scale": stock.scale,
        "log_catch": np.log(stock.catch),
        "catch_sd": stock.harvest.catch_sd,
        "n_readings": len(year),
        "year": year + 1,
        "series": series + 1,
        "log_reading": np.log(values[series, year]),
        "reading_sd": sd[series, year],
        "n_sampled": len(sampled),
        "sampled": sampled + 1,
        "aged": stock.aged[sampled].round(),
        "n_aged": stock.aged[sampled].round().sum(axis=1),
    }
    run, shares = stock.observed_run(), stock.aged.sum(axis=0) / stock.aged.sum()
    start = {
        "log_alpha": 1,
        "log_inverse_beta": np.log(stock.scale),
        "sigma_process": 0.5,
        "age_precision": 20,
        "age_shares": shares,
        "g": np.tile(20 * shares, (stock.n_broods, 1)),
        "rate": stock.catch / run,
        "log_R": np.full(stock.n_broods, np.log(run.mean())),
        "log_early": np.where(np.arange(6)[:, None] < stock.ages, np.log(run.mean() * shares), np.nan),
    }
    return data, start
