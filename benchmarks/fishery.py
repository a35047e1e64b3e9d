"""Simulated fisheries on several stocks: whether the trade-off and the advised rate see the weak ones.

python -m benchmarks.fishery [FISHERIES]
"""

import contextlib
import io
import sys
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks import published
from broodline.advice.fishery_rate import FisheryRate
from broodline.advice.productivity import cautious_shift
from broodline.advice.tradeoff import RATES, TradeOff
from broodline.draws import Posterior, flatten
from broodline.errors import Place
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.inputs.fishery import share_out
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import cut
from broodline.models.spawner_recruit.recent import departures
from broodline.project.files import Json
from broodline.tables.columns import Table

AGES = np.array([3, 4, 5])
BURN_IN = 10  # years before the table begins
WEAK = 1.6  # recruits a spawner: such a stock is overfished at a rate of 0.22, and lost at 0.375


def simulate(n_stocks: int, years: int, rng: np.random.Generator, weak: int = 0) -> tuple[pd.DataFrame, Json]:
    """A tidy table, and each stock's Ricker curve. Half the counts are missing; half have no ages."""
    alpha, beta = rng.lognormal(np.log(4), 0.35, n_stocks), rng.lognormal(np.log(2e-4), 0.6, n_stocks)
    alpha[:weak] = WEAK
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


def scores(definition: Any, draws: Posterior, true: Json) -> dict[str, float]:
    """The advised rate here takes no account of the stocks' status, which could only lower it."""
    pool, long_run, cautious = Pool.of(definition["populations"]), {}, {}
    for name in pool.names:
        own, part = pool.definition_of(definition, name), cut(pool, draws, name)
        curve = curve_of(own, part)
        long_run[name], cautious[name] = [curve], [curve.times(cautious_shift(departures(own, part)[1]))]
    alike = dict.fromkeys(pool.names, 1.0)
    points, (catch, _, share) = TradeOff.of(long_run, alike).points(), true_trade_off(**true)
    lower, upper = np.quantile(points["mixed_U_MSY"], [0.05, 0.95])
    return {
        "boldness": points["U_10_overfished"].mean(),
        "true rate that overfishes none": RATES[share == 0][-1],
        "its estimate": np.median(points["U_10_overfished"]),
        "true rate for the most yield": RATES[catch.argmax()],
        "its median": np.median(points["mixed_U_MSY"]),
        "in its 90% interval": lower <= RATES[catch.argmax()] <= upper,
        "advised rate": FisheryRate.of(TradeOff.of(cautious, alike)).rate,
    }


def outcome(rate: float, true: Json) -> dict[str, float]:
    """What a rate would truly do in the long run."""
    (catch, _, share), at = true_trade_off(**true), round(100 * rate)
    return {
        "no fishing": rate == 0,
        "a stock is lost": (true["alpha"] * (1 - rate) <= 1).any(),
        "share overfished": share[at],
        "share of the most yield": catch[at] / catch.max(),
    }


def main(fisheries: str = "8") -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        short = {"chains": 1, "warmup": 200, "draws": 400, "thin": 1, "max_treedepth": 6, "retries": 0}
        fitter = published.fitter_of("spawner_recruit.pooled", Path(folder), **short)
        for seed, weak in product(range(int(fisheries)), (0, 2)):
            fish, true = simulate(8, 25, np.random.default_rng(seed), weak)
            found = {}
            for way in ("pooled", "independent"):
                definition = defined(fish) | {"independent_productivity": way == "independent"}
                with contextlib.redirect_stdout(io.StringIO()):
                    draws = flatten(fitter.refit(definition, seed).groups["posterior"])
                found[way] = scores(definition, draws, true)
            least = min(own["advised rate"] for own in found.values())
            found["reported"] = min(found.values(), key=lambda own: own["boldness"]) | {"advised rate": least}
            for way, own in found.items():
                loses = outcome(own["its median"], true)["a stock is lost"]
                row = {**own, "a stock is lost at that median": loses, **outcome(own["advised rate"], true)}
                rows.append({"weak stocks": weak, "fit": way, **row})
    table = pd.DataFrame(rows).drop(columns="boldness").groupby(["weak stocks", "fit"], sort=False).mean()
    print(table.T.round(2).to_string())


if __name__ == "__main__":
    main(*sys.argv[1:])
