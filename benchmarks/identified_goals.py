"""How often the test for an identified S_MSY withholds a good goal, and passes a bad one.

The test was chosen on the first 200 seeds, and is scored here on the next 200.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.advice import goals
from broodline.draws import Draws, flatten
from broodline.dynamics.recruitment import capacity, reference_points
from broodline.engines import embedded
from broodline.engines.base import Sampler
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models import stan_family
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate

SEEDS = range(200, 400)
AGES, SHARES, BETA = (3, 4), (0.4, 0.6), np.array(1e-4)


def quick_fitter(folder: Path) -> Fitter:
    family = stan_family("spawner_recruit")
    embedded.build(program_source(family.program), folder / "program")
    return Fitter(family, "embedded", folder / "program", Sampler(chains=1, draws=500, retries=0))


def fitted(fitter: Fitter, seed: int) -> tuple[float, Draws, Draws]:
    """The true S_MSY, its draws and the counts, of a stock fished at any rate that it can bear."""
    rng, curve = np.random.default_rng(seed), ("ricker", "beverton_holt")[seed % 2]
    alpha, years = 1.5 + rng.lognormal(np.log(3), 0.6), rng.integers(15, 46)
    rate = (1 - 1 / alpha) * rng.uniform(0, 1) ** 0.5
    truth = Truth(
        alpha, float(BETA), rng.uniform(0, 0.6), rng.uniform(0.3, 0.7), 0.15, AGES, SHARES, 30, curve
    )
    run = capacity(curve, np.array(alpha * (1 - rate)), BETA) / (1 - rate)
    early = run * rng.lognormal(0, 0.5, (AGES[-1], 1)) * np.array(SHARES)
    fish, _ = simulate(truth, range(years), np.zeros(years), early, np.full(years, 100), rng, rate)
    model = {"recruitment": curve, "errors": "ar1", "covariates": {}, "priors": {}}
    draws = flatten(fitter.fit(stock_definition(fish, {}) | model, seed).groups["posterior"])
    true = float(reference_points(curve, np.array(alpha), BETA)["S_MSY"])
    return true, reference_points(curve, draws["alpha"], draws["beta"])["S_MSY"], fish["S_obs"].to_numpy()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        fitter = quick_fitter(Path(folder))
        stocks = [fitted(fitter, seed) for seed in SEEDS]
    with np.errstate(divide="ignore"):
        factors = [np.exp(abs(np.log(np.median(draws) / true))) for true, draws, _ in stocks]
    out_by = pd.cut(factors, [0, 1.5, 2, np.inf], labels=["under 1.5", "1.5 to 2", "over 2"])
    withheld = [bool(goals.why_unidentified(draws, counts)) for _, draws, counts in stocks]
    print(pd.crosstab(out_by, np.array(withheld), rownames=["out by a factor"], colnames=["withheld"]))


if __name__ == "__main__":
    main()
