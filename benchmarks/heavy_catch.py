"""A catch of about 70% of the run, fitted as an exact number and as a rate."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.draws import Draws, flatten
from broodline.dynamics.recruitment import reference_points
from broodline.engines import embedded
from broodline.engines.base import Sampler
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models import stan_family
from broodline.models.spawner_recruit.inputs.stock import stock_definition

ALPHA, BETA, YEARS, STOCKS = 6.0, 1e-4, 40, 80
SHARES = np.array([0.25, 0.5, 0.25])


def simulated(seed: int, count_sd: float) -> tuple[pd.DataFrame, Draws]:
    rng, error = np.random.default_rng(seed), 0.0
    returns, spawners = np.zeros((YEARS + 6, 3)), np.zeros(YEARS)
    returns[:5] = 15_000 * rng.lognormal(0, 0.4, (5, 1)) * SHARES
    for t in range(YEARS):
        spawners[t] = returns[t].sum() * (1 - expit(rng.normal(0.8, 0.5)))
        error = 0.3 * error + rng.normal(0, 0.45)
        recruits = ALPHA * spawners[t] * np.exp(error - BETA * spawners[t])
        returns[t + 3 + np.arange(3), np.arange(3)] = recruits * rng.dirichlet(30 * SHARES)
    run = returns[:YEARS].sum(axis=1)
    counts = spawners * rng.lognormal(0, count_sd, YEARS)
    fish = pd.DataFrame({"year": 1980 + np.arange(YEARS), "S_obs": counts, "catch": run - spawners})
    fish[["n_age3_obs", "n_age4_obs", "n_age5_obs"]] = rng.multinomial(100, returns[:YEARS] / run[:, None])
    return fish, spawners


def scores(fitter: Fitter, seed: int, count_sd: float, catch_as: str) -> dict[str, float]:
    fish, spawners = simulated(seed, count_sd)
    model = {"recruitment": "ricker", "errors": "ar1", "covariates": {}, "priors": {}}
    draws = flatten(fitter.fit(stock_definition(fish, {"catch_as": catch_as}) | model, 1).groups["posterior"])
    ours = reference_points("ricker", draws["alpha"], draws["beta"])["S_MSY"]
    true = reference_points("ricker", np.array(ALPHA), np.array(BETA))["S_MSY"]
    lower, median, upper = np.quantile(draws["S"], [0.05, 0.5, 0.95], axis=0)
    return {
        "log bias of S_MSY": np.log(np.median(ours) / true),
        "log bias of spawners": np.log(median / spawners).mean(),
        "spawners in 90% intervals": np.mean((lower < spawners) & (spawners < upper)),
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        family, built = stan_family("spawner_recruit"), Path(folder) / "program"
        embedded.build(program_source(family.program), built)
        fitter = Fitter(family, "embedded", built, Sampler(chains=1, draws=500, retries=0))
        rows = [
            {"count SD": sd, "catch as": form, **scores(fitter, seed, sd, form)}
            for sd in (0.05, 0.3)
            for form in ("fish", "rate")
            for seed in range(STOCKS)
        ]
    print(pd.DataFrame(rows).groupby(["count SD", "catch as"]).agg(["mean", "sem"]).round(3).T.to_string())


if __name__ == "__main__":
    main()
