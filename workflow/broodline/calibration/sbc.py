"""Simulation-based calibration (Talts et al. 2018): parameters from the prior, data from the model."""

import numpy as np

from broodline.densities.priors import Prior
from broodline.draws import flatten
from broodline.inference.fitting import Fitter
from broodline.models.spawner_recruit.inputs.stock import stock_definition
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.project.files import Json

AGES, YEARS = (3, 4, 5, 6), range(2000, 2020)
RANKS = 100
# Fixed, not scaled to the data, and narrow enough that every simulated stock is one that could exist.
PRIORS: dict[str, Json] = {
    "alpha": {"dist": "lognormal", "median": 3, "sd_log": 0.5},
    "inverse_beta": {"dist": "lognormal", "median": 10_000, "sd_log": 0.5},
    "gamma": {"dist": "normal", "mean": 0, "sd": 0.3},
    "phi": {"dist": "beta", "a": 3, "b": 3},
    "sigma_process": {"dist": "lognormal", "median": 0.45, "sd_log": 0.35},
    "sigma_obs": {"dist": "lognormal", "median": 0.18, "sd_log": 0.45},
    "age_shares": {"dist": "dirichlet", "weights": [3, 12, 12, 3]},
    "age_precision": {"dist": "lognormal", "median": 30, "sd_log": 0.5},
    "early_returns": {"dist": "lognormal", "median": 2000, "sd_log": 0.8},
}


def one_set(fitter: Fitter, index: int, seed: int) -> list[Json]:
    """A row for each parameter. Sets alternate the curves, and lack a count and three age samples."""
    rng, curve = np.random.default_rng(seed), ("ricker", "beverton_holt")[index % 2]
    priors = {name: Prior(**stated, signed=name == "gamma") for name, stated in PRIORS.items()}
    true: Json = {name: prior.draw(1, rng)[0] for name, prior in priors.items() if name != "early_returns"}
    true["beta"], gamma = 1 / true.pop("inverse_beta"), true.pop("gamma")
    x = rng.normal(size=len(YEARS) - AGES[0])
    early = priors["early_returns"].draw(AGES[-1] * len(AGES), rng).reshape(-1, len(AGES))
    effect, n_aged = gamma * (x - x.mean()) / x.std(ddof=1), np.where(np.arange(len(YEARS)) % 9 == 1, 0, 200)
    fish, spawners = simulate(
        Truth(**true, ages=AGES, recruitment=curve), YEARS, effect, early, n_aged, rng, 0.2
    )
    fish.loc[12, "S_obs"] = np.nan
    definition = {**stock_definition(fish, {}), "recruitment": curve, "errors": "ar1", "priors": PRIORS}
    fit = fitter.refit({**definition, "covariates": {"x": {"values": x.tolist(), "known_after": 0}}}, seed)
    draws = flatten(fit.groups["posterior"])
    pairs = {name: (value, draws[name]) for name, value in true.items() if name != "age_shares"}
    pairs["gamma"] = (gamma, draws["gamma"][:, 0])
    pairs["age_shares[4]"] = (
        true["age_shares"][1],
        draws["age_shares"][:, list(fit.groups["posterior"]["age"]).index(4)],
    )
    pairs["S, uncounted year"] = (spawners[12], draws["S"][:, 12])
    return [
        {
            "parameter": name,
            "rank": int((values[np.linspace(0, len(values) - 1, RANKS - 1).astype(int)] < value).sum()),
            "covered": bool(0.05 <= (values < value).mean() <= 0.95),
            "converged": not fit.faults,
        }
        for name, (value, values) in pairs.items()
    ]
