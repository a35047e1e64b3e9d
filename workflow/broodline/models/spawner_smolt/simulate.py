"""Fish and fecundity tables drawn from the Beverton-Holt model, year by year."""

import numpy as np
import pandas as pd
from scipy.special import expit, logit, softmax

from broodline.draws import Data
from broodline.models.spawner_smolt.history import eggs
from broodline.tables.stock.fish_columns import age_column

TRUTH = {
    "mu_Emax": 1.0,
    "sigma_Emax": 0.8,
    "mu_EM": 0.3,
    "sigma_pop_EM": 0.3,
    "sigma_year_EM": 0.3,
    "sigma_EM": 0.4,
    "rho_EM": 0.3,
    "mu_MS": 0.006,
    "sigma_year_MS": 0.5,
    "sigma_MS": 0.4,
    "rho_MS": 0.4,
    "mu_tau_S": 0.1,
    "mu_tau_M": 0.1,
    "sigma_tau_S": 0.4,
    "sigma_tau_M": 0.4,
}
MEAN_EGGS, EGG_SD, AGE_SD = 2500, 500, 0.5


def simulate(
    n_pops: int, years: range, rng: np.random.Generator, ages: tuple[int, ...] = (3, 4, 5), smolt_age: int = 1
) -> Data:
    """Every other population has a smolt trap, and one SD in five is unknown."""
    n, shape = len(years), (len(years), n_pops)
    size = n + ages[-1]

    def survival(stage: str, by_pop: float | np.ndarray) -> np.ndarray:
        rho, sd = TRUTH[f"rho_{stage}"], TRUTH[f"sigma_year_{stage}"]
        effects = [rng.normal(0, sd / np.sqrt(1 - rho**2))]
        for shock in rng.normal(0, sd, size - 1):
            effects.append(rho * effects[-1] + shock)
        noise = rng.normal(0, TRUTH[f"sigma_{stage}"], (size, n_pops))
        return expit(logit(TRUTH[f"mu_{stage}"]) + np.array(effects)[:, None] + by_pop + noise)

    egg_limit = 1e6 * rng.lognormal(TRUTH["mu_Emax"], TRUTH["sigma_Emax"], n_pops)
    in_river, at_sea = survival("EM", rng.normal(0, TRUTH["sigma_pop_EM"], n_pops)), survival("MS", 0)
    ratios = rng.normal(0, AGE_SD, (size, n_pops, len(ages))) * (np.array(ages) < ages[-1])
    shares = softmax(ratios, axis=2)
    usual = egg_limit * TRUTH["mu_EM"] / 2
    smolts = usual * rng.lognormal(0, 0.5, (size, n_pops))
    adults = usual[:, None] * TRUTH["mu_MS"] / len(ages) * rng.lognormal(0, 0.7, shares.shape)
    for t in range(n):
        smolts[t + smolt_age] = (
            eggs("beverton_holt", adults[t].sum(axis=1) * MEAN_EGGS / 2, egg_limit) * in_river[t]
        )
        for a, age in enumerate(ages):
            adults[t + age - smolt_age, :, a] = smolts[t] * at_sea[t] * shares[t, :, a]

    columns = {
        "pop": np.tile([f"pop_{j:03}" for j in range(n_pops)], (n, 1)),
        "year": np.tile(years, (n_pops, 1)).T,
    }
    for stage, true in (
        ("S", adults[:n].sum(axis=2)),
        ("M", np.where(np.arange(n_pops) % 2, np.nan, smolts[:n])),
    ):
        tau = TRUTH[f"mu_tau_{stage}"] * rng.lognormal(0, TRUTH[f"sigma_tau_{stage}"], shape)
        columns[f"{stage}_obs"] = true * rng.lognormal(0, tau)
        columns[f"tau_{stage}_obs"] = np.where((rng.random(shape) < 0.2) | np.isnan(true), np.nan, tau)
    samples = rng.multinomial(120, adults[:n] / adults[:n].sum(axis=2, keepdims=True))
    columns |= {age_column(age): samples[..., a] for a, age in enumerate(ages)}
    fecundity = pd.DataFrame(
        {"age_E": np.repeat(ages, 40), "E_obs": rng.normal(MEAN_EGGS, EGG_SD, 40 * len(ages))}
    )
    return {
        "fish": pd.DataFrame({name: values.T.ravel() for name, values in columns.items()}),
        "fecundity": fecundity,
    }
