"""Stocks drawn from the spawner-recruit model with any of its options, apart from the code that fits them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.densities.priors import Prior
from broodline.project.files import Json

AGES = (3, 4, 5)
# Fixed, and narrow enough that every stock is one that could exist.
PRIORS: dict[str, Json] = {
    "alpha": {"dist": "lognormal", "median": 4, "sd_log": 0.4},
    "inverse_beta": {"dist": "lognormal", "median": 10_000, "sd_log": 0.5},
    "phi": {"dist": "beta", "a": 4, "b": 4},
    "sigma_process": {"dist": "lognormal", "median": 0.4, "sd_log": 0.3},
    "sigma_obs": {"dist": "lognormal", "median": 0.15, "sd_log": 0.4},
    "age_shares": {"dist": "dirichlet", "weights": [6, 12, 8]},
    "age_precision": {"dist": "lognormal", "median": 30, "sd_log": 0.5},
    "early_returns": {"dist": "lognormal", "median": 3000, "sd_log": 0.6},
    "lag_shares": {"dist": "dirichlet", "weights": [4, 2, 1.5, 1]},
    "q": {"dist": "lognormal", "median": 1, "sd_log": 1},
    "sigma_walk": {"dist": "lognormal", "median": 0.12, "sd_log": 0.5},
    "sigma_age_drift": {"dist": "lognormal", "median": 0.12, "sd_log": 0.5},
    "sample_precision": {"dist": "lognormal", "median": 60, "sd_log": 0.7},
    "logit_kelt_survival": {"dist": "normal", "mean": -2, "sd": 0.5},
    "sigma_kelt": {"dist": "lognormal", "median": 0.5, "sd_log": 0.3},
}


@dataclass
class Simulated:
    fish: pd.DataFrame
    spawners: np.ndarray
    next_return: float
    walk: np.ndarray


def from_priors(rng: np.random.Generator) -> Json:
    priors = {name: Prior(**stated, signed=stated["dist"] == "normal") for name, stated in PRIORS.items()}
    true = {name: prior.draw(1, rng)[0] for name, prior in priors.items()}
    return {**true, "beta": 1 / true["inverse_beta"], "kelt_survival": expit(true["logit_kelt_survival"])}


def simulate(
    true: Json, keys: Json, seen: set[str], n: int, rng: np.random.Generator, effect: np.ndarray | None = None
) -> Simulated:
    """`keys` are the study's; `seen` may hold catch, run and repeats. `effect` is added to log recruits."""
    broods, classes = n - AGES[0], (*AGES, "repeat")
    walk = rng.normal(0, true["sigma_walk"] * (keys.get("productivity") == "random_walk"), n + 1).cumsum()
    drift = rng.normal(0, true["sigma_age_drift"] * keys.get("age_drift", 0), (n + 1, len(AGES))).cumsum(
        axis=0
    )
    walk, odds = walk - walk[:broods].mean(), true["age_shares"] * np.exp(drift - drift[:broods].mean(axis=0))
    selected = np.array([keys.get("selectivity", {}).get(str(k), 1) for k in classes])
    spawning = np.array([k not in keys.get("non_spawning_ages", []) for k in classes])
    rates = rng.uniform(size=n + 1) if seen & {"catch", "run"} else np.full(n + 1, 0.3)
    p_hos = rng.uniform(0, 0.6, n + 1) * ("hatchery_success" in keys)
    run = Prior(**PRIORS["early_returns"]).draw((n + 6) * 4, rng).reshape(-1, 4) * [
        1,
        1,
        1,
        "repeats" in seen,
    ]
    error, spawners = rng.normal(0, true["sigma_process"] / np.sqrt(1 - true["phi"] ** 2)), np.zeros(n + 1)
    recent = list(0.7 * run[-3:].sum(axis=1))
    for t in range(n + 1):
        wild = run[t] * (1 - rates[t] * selected) @ spawning
        spawners[t] = wild / (1 - p_hos[t])
        parents = wild + keys.get("hatchery_success", 1) * (spawners[t] - wild)
        recent = [parents, *recent[:3]]
        surviving = {
            "ricker": np.exp(-true["beta"] * parents),
            "larkin": np.exp(-true["beta"] * true["lag_shares"] @ recent),
            "hockey_stick": min(1, 1 / (true["beta"] * parents)),  # with a sharp corner
        }[keys.get("recruitment", "ricker")]
        made = (
            true["alpha"]
            * parents
            * surviving
            * np.exp(error + walk[t] + (0 if effect is None else effect[t]))
        )
        run[t + np.array(AGES), range(3)] = made * rng.dirichlet(
            true["age_precision"] * odds[t] / odds[t].sum()
        )
        run[t + 1, 3] = (
            wild * expit(rng.normal(true["logit_kelt_survival"], true["sigma_kelt"])) * ("repeats" in seen)
        )
        error = rng.normal(true["phi"] * error, true["sigma_process"])

    def noisy(values: np.ndarray, cv: float) -> np.ndarray:
        return values[:n] * rng.lognormal(0, np.sqrt(np.log1p(cv**2)), n)

    taken, row = run[:n] * np.outer(rates[:n], selected), np.arange(n)
    shares = (run[:n] - taken) / (run[:n] - taken).sum(axis=1, keepdims=True)
    if keys.get("overdispersed_ages"):
        shares[:, :3] = [rng.dirichlet(true["sample_precision"] * x[:3]) for x in shares]
    aged = rng.multinomial(np.where(row % 9 == 1, 0, 200), shares)
    fish = pd.DataFrame(aged, columns=[*(f"n_age{age}_obs" for age in AGES), "n_repeat_obs"])
    fish = fish.assign(
        year=2000 + row, S_obs=spawners[:n] * rng.lognormal(0, true["sigma_obs"], n), F_rate=0.3
    )
    if "catch" in seen:
        fish = fish.assign(
            catch=np.where(row % 11 == 7, np.nan, noisy(taken.sum(axis=1), 0.2)), cv_catch=0.2, F_rate=np.nan
        )
    if "run" in seen:
        fish = fish.assign(run=noisy(run.sum(axis=1), 0.15), cv_run=0.15, F_rate=np.nan)
    if "indices" in keys:
        index = np.where(row % 7 == 5, np.nan, true["q"] * noisy(spawners, 0.1))
        fish = fish.assign(index_weir=index, cv_index_weir=0.1, S_obs=fish["S_obs"].where(row >= n // 2))
    if "hatchery_success" in keys:
        hatchery = rng.binomial(100, p_hos[:n])
        fish = fish.assign(n_H_obs=hatchery, n_W_obs=100 - hatchery, fit_p_HOS=1)
    return Simulated(fish, spawners[:n], float(run[n].sum()), walk[:broods])
