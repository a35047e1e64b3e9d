"""Covariates with unmeasured years: whether intervals cover the truth, and leave-one-out against refits.

python -m benchmarks.gaps [SETS]
"""

import contextlib
import io
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from benchmarks import published
from broodline.draws import Draws, flatten
from broodline.inference.fitting import Fitter
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.project.files import Json, seed_for

BROODS, MISSING = 30, 6
MODEL = {"recruitment": "ricker", "errors": "ar1", "priors": {}}


def wandering(rho: float, rng: np.random.Generator) -> Draws:
    """AR(1), with an SD of 1."""
    x = rng.standard_normal(BROODS)
    for t in range(1, BROODS):
        x[t] = rho * x[t - 1] + np.sqrt(1 - rho**2) * x[t]
    return x


def covariate(index: int, rng: np.random.Generator) -> tuple[Draws, NDArray[np.bool_]]:
    """In SDs of its measured years, and which those are not: a run of years, or in odd sets any."""
    x = wandering(rng.uniform(0, 0.8), rng)
    run = rng.integers(BROODS - MISSING + 1) + np.arange(MISSING)
    is_gap = np.isin(np.arange(BROODS), rng.choice(BROODS, MISSING, replace=False) if index % 2 else run)
    return (x - x[~is_gap].mean()) / x[~is_gap].std(ddof=1), is_gap


def entries(z: Draws, is_gap: NDArray[np.bool_], curved: bool = False) -> Json:
    entry = {"values": np.where(is_gap, np.nan, z).tolist(), "known_after": 1, "estimated": True}
    return {"x": entry, "x^2": {**entry, "square_of": "x"}} if curved else {"x": entry}


def pairs(effect: Draws, rng: np.random.Generator) -> Json:
    spawners = rng.lognormal(np.log(4000), 0.6, BROODS)
    recruits = 4 * spawners * np.exp(effect + 0.4 * wandering(0.3, rng) - spawners / 5000)
    table = pd.DataFrame({"year": 1990 + np.arange(BROODS), "S_obs": spawners, "recruits": recruits})
    return {**pairs_definition(table), **MODEL}


def aged(effect: Draws, rng: np.random.Generator) -> Json:
    truth = Truth(3.0, 1 / 4000, 0.3, 0.4, 0.15, (3, 4, 5), (0.25, 0.5, 0.25), 40)
    early, years = 4000 * rng.lognormal(0, 0.6, (5, 1)) * truth.age_shares, range(1990, 1993 + BROODS)
    table, _ = simulate(truth, years, effect, early, np.full(len(years), 150), rng)
    return {**stock_definition(table, {}), **MODEL}


def covered(fitter: Fitter, index: int, curved: bool) -> Json:
    rng = np.random.default_rng(seed := seed_for("gaps", index, curved))
    z, is_gap = covariate(index, rng)
    slope, bend = rng.normal(0, 0.5), rng.normal(0, 0.25) if curved else 0.0
    definition: Any = {**pairs(slope * z + bend * z**2, rng), "covariates": entries(z, is_gap, curved)}
    fit = fitter.fit(definition, seed)
    draws = flatten(fit.groups["posterior"])

    def share(x: Draws, true: Draws | float) -> float:
        lower, upper = np.quantile(x, [0.05, 0.95], axis=0)
        return float(np.mean((lower < true) & (true < upper)))

    found = {
        "converged": not fit.faults,
        "slope": share(draws["gamma"][:, 0], slope),
        "missing years": share(draws["X_filled"][:, is_gap, 0], z[is_gap]),
    }
    return found | {"square": share(draws["gamma"][:, 1], bend)} if curved else found


def against_refits(fitter: Fitter, has_ages: bool, curved: bool) -> str:
    """At the points that bear most on the broods with no covariate, which here has a strong effect."""
    rng = np.random.default_rng(1)
    z, is_gap = covariate(0, rng)
    effect = 0.6 * z - 0.25 * z**2 if curved else 0.6 * z
    definition: Any = {**(aged if has_ages else pairs)(effect, rng), "covariates": entries(z, is_gap, curved)}
    fit = fitter.fit(definition, 1)
    points = fitter.cross_validate(definition, fit, 1, refits=False)[0]
    years = 1990 + np.flatnonzero(is_gap) + (4 if has_ages else 0)
    points = points[points["year"].isin(years) & (points["kind"] != "age")]
    exact = [fitter.after(fit.groups).score_held_out(definition, 1, [i])[0][0] for i in points.index]
    return (
        f"elpd {points['elpd'].sum():.2f} and by refits {sum(exact):.2f}; the greatest difference is"
        f" {np.abs(points['elpd'] - exact).max():.2f}, and the greatest k {points['k'].max():.2f}"
        f" ({points['k_plain'].max():.2f} with nothing integrated); faults: {fit.faults}"
    )


def main(sets: str = "100") -> None:
    with tempfile.TemporaryDirectory() as name:
        fitter = published.fitter_of("spawner_recruit.pairs", Path(name))
        for label, curved in (("straight", False), ("curved", True)):
            with contextlib.redirect_stdout(io.StringIO()):
                quick = replace(fitter, sampler=replace(fitter.sampler, warmup=200))
                table = pd.DataFrame([covered(quick, index, curved) for index in range(int(sets))])
                scores = against_refits(fitter, False, curved)
            shares = ", ".join(f"{key} {share:.1%}" for key, share in table.mean().items())
            print(f"Pairs, {label}, {sets} sets with 90% intervals: {shares}\n  {scores}", flush=True)
        with contextlib.redirect_stdout(io.StringIO()):
            scores = against_refits(published.fitter_of("spawner_recruit", Path(name)), True, False)
        print(f"Ages, straight\n  {scores}")


if __name__ == "__main__":
    main(*sys.argv[1:])
