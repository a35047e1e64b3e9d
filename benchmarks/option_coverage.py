"""Simulation-based calibration of each option of the spawner-recruit model, forecasts included.

python -m benchmarks.option_coverage [SETS [OPTION ...]]
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks import published, stocks
from broodline.draws import flatten
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.inference.fitting import Fitter
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.project.files import Json, seed_for

YEARS = 26
OPTIONS: dict[str, tuple[Json, set[str]]] = {
    "larkin": ({"recruitment": "larkin"}, set()),
    "hockey_stick": ({"recruitment": "hockey_stick"}, set()),
    "catch": ({}, {"catch"}),
    "run": ({}, {"run"}),
    "indices": ({"indices": {"weir": {}}}, set()),
    "random_walk": ({"productivity": "random_walk"}, set()),
    "age_drift": ({"age_drift": True}, set()),
    "overdispersed_ages": ({"overdispersed_ages": True}, set()),
    "repeats": ({}, {"repeats"}),
    "selective": (
        {"selectivity": {"3": 0.2, "4": 0.7}, "non_spawning_ages": [3], "hatchery_success": 0.5},
        set(),
    ),
}


def ranks(fitter: Fitter, option: str, index: int) -> Json:
    """The share of draws under each true value."""
    (keys, seen), rng = OPTIONS[option], np.random.default_rng(seed := seed_for(option, index))
    true = stocks.from_priors(rng)
    made = stocks.simulate(true, keys, seen, YEARS, rng)
    model = {"recruitment": "ricker", "errors": "ar1", "covariates": {}, "priors": stocks.PRIORS}
    definition: Any = {**stock_definition(made.fish, keys), **model, **keys}
    fit = fitter.refit(definition, seed)
    draws = flatten(fit.groups["posterior"])
    returns = follow([sample_of(definition, draws, {})], [Scenario()], 1, seed).returns[0, :, 0]
    pairs = {
        name: (value, draws[name]) for name, value in true.items() if name in draws and not np.ndim(value)
    }
    pairs |= (
        {"own share": (true["lag_shares"][0], draws["lag_shares"][:, 0])} if "lag_shares" in draws else {}
    )
    pairs |= {
        "spawners": (made.spawners[7], draws["S"][:, 7]),
        "forecast": (made.next_return, returns.sum(axis=0)),
    }
    return {
        "converged": not fit.faults,
        **{name: float(np.mean(x < value)) for name, (value, x) in pairs.items()},
    }


def main(sets: str = "100", *options: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        fitter = published.fitter_of("spawner_recruit", Path(name))
        for option in options or OPTIONS:
            with contextlib.redirect_stdout(io.StringIO()):
                table = pd.DataFrame([ranks(fitter, option, index) for index in range(int(sets))])
            converged = table.pop("converged")
            covered = ((table >= 0.05) & (table <= 0.95)).mean()
            uniform = table.apply(lambda x: stats.kstest(x, "uniform").pvalue)
            print(
                f"{option}: {converged.sum()} of {sets} converged; 90% intervals cover {covered.mean():.1%}"
                f" ({covered.min():.0%} for {covered.idxmin()} to {covered.max():.0%}; forecasts"
                f" {covered['forecast']:.0%}); least p of uniform ranks {uniform.min():.3f}"
                f" ({uniform.idxmin()}, of {len(uniform)})",
                flush=True,
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
