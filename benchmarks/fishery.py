"""Simulated fisheries on several stocks: whether the trade-off's intervals hold the truth.

python -m benchmarks.fishery [FISHERIES]
"""

import contextlib
import io
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks import published
from broodline.advice.tradeoff import RATES, TradeOff
from broodline.draws import flatten
from broodline.errors import Place
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.inputs.fishery import share_out
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import cut
from broodline.project.files import Json
from broodline.tables.columns import Table

AGES = np.array([3, 4, 5])
BURN_IN = 10  # years before the table begins


def simulate(n_stocks: int, years: int, rng: np.random.Generator) -> tuple[pd.DataFrame, Json]:
    """A tidy table, and each stock's Ricker curve. Half the counts are missing; half have no ages."""
    alpha, beta = rng.lognormal(np.log(4), 0.35, n_stocks), rng.lognormal(np.log(2e-4), 0.6, n_stocks)
    shares, n = np.array([0.25, 0.45, 0.3]) * rng.lognormal(0, 0.2, (n_stocks, 3)), BURN_IN + years
    run, effect, rows = np.zeros((n + AGES[-1], n_stocks, 3)), 0.0, []
    for age, lag in enumerate(AGES):
        run[:lag, :, age] = np.log(alpha).clip(0.1) / beta / 3
    for t, rate in enumerate(rng.uniform(0.15, 0.65, n)):
        total, effect = run[t].sum(axis=1), rng.normal(0.5 * effect, 0.3)
        spawners, odds = (1 - rate) * total, shares * rng.lognormal(0, 0.25, 3)
        made = alpha * spawners * np.exp(effect - beta * spawners + rng.normal(0, 0.35, n_stocks))
        catch = rate * total.sum() * rng.lognormal(0, 0.1)
        for k in range(n_stocks):
            run[t + AGES, k, range(3)] = made[k] * rng.dirichlet(40 * odds[k] / odds[k].sum())
            counted = rng.uniform() < 0.5 or t == BURN_IN + k
            aged = rng.multinomial(150 * (counted and k % 2 == 0), run[t, k] / total[k])
            count = spawners[k] * rng.lognormal(0, 0.2) if counted else np.nan
            rows.append((f"Creek {k + 1}", 2000 + t - BURN_IN, count, 0.2, catch, 0.1, *aged))
    names = ["pop", "year", "S_obs", "tau_S_obs", "catch", "cv_catch", *(f"n_age{age}_obs" for age in AGES)]
    table = pd.DataFrame(rows, columns=names).query("year >= 2000")
    return table.sort_values(["pop", "year"], ignore_index=True), {"alpha": alpha, "beta": beta}


def true_trade_off(alpha: np.ndarray, beta: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """At each of RATES: the summed catch and spawners, and the share of stocks overfished."""
    rate = RATES[:, None]
    spawners = np.maximum(np.log(alpha * (1 - rate)), 0) / beta
    overfished = rate > np.log(alpha * (1 - rate))  # where yield falls as the rate rises
    return (spawners * rate / (1 - rate)).sum(axis=1), spawners.sum(axis=1), overfished.mean(axis=1)


def defined(fish: pd.DataFrame, **keys: Any) -> Any:
    table, study = Table(Place("simulated"), fish), {"fishery": "shared", **keys}
    share_out(table, study)
    model = {"recruitment": "ricker", "errors": "independent", "covariates": {}, "priors": {}}
    return {"populations": population_data(table.frame, study, []), **model}


def main(fisheries: str = "30") -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        short = {"chains": 2, "warmup": 200, "draws": 500, "thin": 1, "max_treedepth": 6, "retries": 0}
        fitter = published.fitter_of("spawner_recruit.pooled", Path(folder), **short)
        for seed in range(int(fisheries)):
            fish, true = simulate(8, 25, np.random.default_rng(seed))
            definition, (catch, spawners, share) = defined(fish), true_trade_off(**true)
            with contextlib.redirect_stdout(io.StringIO()):
                draws = flatten(fitter.refit(definition, seed).groups["posterior"])
            pool, best, low = Pool.of(definition["populations"]), catch.argmax(), np.argmax(share >= 0.25)
            curves = {
                x: [curve_of(pool.definition_of(definition, x), cut(pool, draws, x))] for x in pool.names
            }
            found = TradeOff.of(curves, dict.fromkeys(curves, 1.0))
            points = found.points()
            for name, value, x in (
                ("mixed S_MSY", spawners[best], points["mixed_S_MSY"]),
                ("mixed U_MSY", RATES[best], points["mixed_U_MSY"]),
                ("share overfished at MSY", share[best], points["overfished_at_MSY"]),
                ("share overfished at the true U_MSY", share[best], found.totals["overfished"][best]),
                ("share where a quarter truly are", share[low], found.totals["overfished"][low]),
            ):
                lower, upper = np.quantile(x, [0.05, 0.95])
                centre = x.mean() if name.startswith("share") else np.median(x)
                rows.append((name, lower <= value <= upper, value, centre, centre - value))
    table = pd.DataFrame(rows, columns=["quantity", "in 90% interval", "true", "estimate", "error"])
    groups = table.groupby("quantity", sort=False)
    print(groups.mean().assign(se=groups["error"].sem()).round(3).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
