"""How often the weighted average's 90% interval holds the true S_MSY: python -m benchmarks.average_coverage.

Each stock has a Ricker or a Beverton-Holt curve, and one covariate that matters in half of them. The
candidates are both curves, with and without it, fitted and scored as a study's are.
"""

import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.compare.ranking import Scored, comparison_table
from broodline.draws import flatten
from broodline.dynamics.recruitment import reference_points
from broodline.engines import embedded
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter, describe
from broodline.models import stan_family
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate

STOCKS, YEARS = 100, 25
CURVES, AGES, SHARES = ("ricker", "beverton_holt"), (3, 4), (0.4, 0.6)


def one_stock(fitter: Fitter, seed: int) -> list[dict[str, object]]:
    rng = np.random.default_rng(seed)
    alpha, sigma, phi = rng.lognormal(np.log(4), 0.4), rng.uniform(0.3, 0.6), rng.uniform(0, 0.5)
    truth = Truth(alpha, 1 / 4000, phi, sigma, 0.15, AGES, SHARES, 30, CURVES[seed % 2])
    flow = rng.normal(size=YEARS - AGES[0])
    flow = (flow - flow.mean()) / flow.std(ddof=1)
    early = 4000 * rng.lognormal(0, 0.6, (AGES[-1], 1)) * np.array(SHARES)
    effect, harvest = 0.3 * (seed // 2 % 2) * flow, rng.uniform(0.1, 0.5)
    fish, _ = simulate(truth, range(YEARS), effect, early, np.full(YEARS, 100), rng, harvest)
    fits, draws = [], {}
    for curve, covariates in product(CURVES, ({}, {"flow": {"values": flow.tolist(), "known_after": 1}})):
        options = {"recruitment": curve, "errors": "ar1", "covariates": covariates, "priors": {}}
        definition, name = stock_definition(fish, {}) | options, f"{curve} {len(covariates)}"
        fit = fitter.fit(definition, seed)
        points, error = fitter.cross_validate(definition, fit, seed)
        fits.append(Scored(name, fit.summary, points, {**describe(fit), "looic_mcse": error}))
        posterior = flatten(fit.groups["posterior"][["alpha", "beta"]])
        draws[name] = reference_points(curve, posterior["alpha"], posterior["beta"])["S_MSY"]
    table = comparison_table(fits)
    true = float(reference_points(truth.recruitment, np.array(alpha), np.array(truth.beta))["S_MSY"])
    rows: list[dict[str, object]] = []
    for method, x in (("average", Average.of(table).mix(draws)), ("best model", draws[table["model"][0]])):
        lower, upper = np.quantile(x, [0.05, 0.95])
        rows.append({"method": method, "too high": lower > true, "too low": upper < true})
    return rows


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        family, built = stan_family("spawner_recruit"), Path(folder) / "program"
        embedded.build(program_source(family.program), built)
        fitter = Fitter(family, "embedded", built, replace(family.sampler, chains=2, draws=800))
        table = pd.DataFrame(row for seed in range(STOCKS) for row in one_stock(fitter, seed))
    table["covered"] = ~table["too high"] & ~table["too low"]
    print(table.groupby("method").mean().round(2).to_string())


if __name__ == "__main__":
    main()
