"""The tables of a life-cycle study, drawn from the model."""

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.draws import Data
from broodline.tables.stock.fish_columns import age_column

TRUTH = {
    "b": 110,
    "sigma_b": 0.35,
    "mu_T": 1.0,
    "slope_T": -1.8,
    "mu_H": 0.1,
    "intercept_M": -3.8,
    "transport_M": -0.5,
    "sigma_M": 0.7,
    "sigma_theta": 0.4,
    "theta5": 0.9,
    "phi_R": 0.8,
    "sigma_count": 0.4,
}


def simulate(n_units: int, surveys: range, rng: np.random.Generator) -> Data:
    """Fish return at ages 4 to 6, and units pair up into the groups whose carcasses are pooled."""
    years = np.arange(surveys.start - 6, surveys.stop)
    n, late = len(years), years >= np.median(surveys)
    delta = expit(rng.normal(TRUTH["mu_T"] + TRUTH["slope_T"] * late, 0.4))
    in_river = expit(rng.normal(TRUTH["mu_H"], 0.3, n))
    at_sea = expit(rng.normal(TRUTH["intercept_M"] + TRUTH["transport_M"] * delta, TRUTH["sigma_M"]))
    sar, theta4 = (
        (0.98 * delta + (1 - delta) * in_river) * at_sea,
        expit(rng.normal(0, TRUTH["sigma_theta"], n).cumsum()),
    )
    b = TRUTH["b"] * rng.lognormal(0, TRUTH["sigma_b"], n_units)
    spawners, returns = rng.lognormal(3.5, 0.7, (n, n_units)), np.zeros((n + 6, n_units, 3))
    for t in range(n):
        spawners[t] = spawners[t] if t < 6 else returns[t].sum(axis=1)
        young = theta4[min(t + 3, n - 1)]
        for a, share in enumerate(
            (young, (1 - young) * TRUTH["theta5"], (1 - young) * (1 - TRUTH["theta5"]))
        ):
            returns[t + 4 + a, :, a] = spawners[t] * b * sar[min(t + 2, n - 1)] * TRUTH["phi_R"] * share
    units = pd.DataFrame(
        {"unit": [f"u{i:02}" for i in range(n_units)], "river": [f"r{i // 2}" for i in range(n_units)]}
    )
    counts = rng.poisson(spawners[6:] * rng.lognormal(0, TRUTH["sigma_count"], (n - 6, n_units)))
    redds = (
        pd.DataFrame(counts, pd.Index(surveys, name="year"), pd.Index(units["unit"]))
        .unstack()
        .rename("redds")
        .reset_index()
    )
    carcasses = []
    for river, members in units.groupby("river"):
        pooled = returns[6:n, members.index].sum(axis=1)
        aged = rng.multinomial(30, pooled / pooled.sum(axis=1, keepdims=True))
        carcasses.append(
            pd.DataFrame(aged, columns=[age_column(age) for age in (4, 5, 6)]).assign(
                group=river, year=surveys
            )
        )
    back = rng.binomial(3000, sar)
    passage = pd.DataFrame(
        {
            "year": years,
            "late_era": 1 * late,
            "smolts_tagged": 3000,
            "adults_returned": back,
            "adults_tagged": back,
        }
    )
    passage["adults_passed"] = rng.binomial(back, TRUTH["phi_R"])
    passage[["transported", "in_river_survival"]] = np.column_stack(
        [rng.beta(40 * x, 40 * (1 - x)) for x in (delta, in_river)]
    )
    return {
        "redds": redds,
        "carcasses": pd.concat(carcasses, ignore_index=True),
        "passage": passage[6:],
        "units": units,
    }
