"""Chilkat in Broodline and in JAGS: the least bulk ESS of the main parameters a CPU second."""

import contextlib
import io
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks import jags, published
from broodline.compare.convergence import diagnose
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.project.files import Json

MAIN = ("alpha", "beta", "phi", "sigma_process", "q", "age_precision")


def data_and_start(stock: Stock) -> tuple[Json, Json]:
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
        "log_capacity": np.log(stock.scale),
        "sigma_process": 0.5,
        "age_precision": 20,
        "age_shares": shares,
        "g": np.tile(20 * shares, (stock.n_broods, 1)),
        "rate": stock.catch / run,
        "log_R": np.full(stock.n_broods, np.log(run.mean())),
        "log_early": np.where(np.arange(6)[:, None] < stock.ages, np.log(run.mean() * shares), np.nan),
    }
    return data, start


def main() -> None:
    with tempfile.TemporaryDirectory() as name, contextlib.redirect_stdout(io.StringIO()):
        definitions, fitter = published.load("chilkat", Path(name))
        begun = time.process_time()
        posterior = fitter.fit(definitions["constant-base"], 1).groups["posterior"]
        seconds = time.process_time() - begun
    ours = diagnose(np.dstack([posterior[name] for name in MAIN]))
    # JAGS gives the draws in the order monitored. Its data hold whole fish aged, which moves nothing visibly.
    draws, their_seconds = jags.run(
        "chilkat.jags", *data_and_start(stock_of(definitions["constant-base"])), MAIN, 2, 4000, 20_000, 5, 1
    )
    theirs = diagnose(draws)
    rates = ours.ess_bulk.min() / seconds, theirs.ess_bulk.min() / their_seconds
    gap = np.abs(ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)
    print(
        f"Broodline {rates[0]:.1f} in {seconds:.1f} s, JAGS {rates[1]:.1f} in {their_seconds:.0f} s:"
        f" {rates[0] / rates[1]:.0f} times"
    )
    print(
        f"JAGS's R-hat {theirs.r_hat.max():.3f}; largest gap between means {gap.max():.1f} Monte Carlo errors"
    )


if __name__ == "__main__":
    main()
