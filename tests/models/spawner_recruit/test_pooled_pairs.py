"""Pools of pairs, slopes by population and groups: densities against ones written apart, and the claims."""

import numpy as np
import pandas as pd
import pytest
from reference import check_beta, lognormal, with_latents
from scipy import stats
from scipy.linalg import block_diag

from broodline.models import family_named
from broodline.models.spawner_recruit.pooled_pairs.pool import population_data
from stan_probe import density_gaps

FAMILY = family_named("spawner_recruit.pooled_pairs")
SPAN = np.arange(2000, 2010)
GROUPS = {"a": "north", "b": "south", "c": "north"}
COMMON = {
    "mean_alpha": (3, 1.2),
    "mean_sigma_process": (0.5, 0.6),
    "sigma_year": (0.35, 0.7),
    "sigma_group_year": (0.2, 0.7),
    "spread_alpha": (0.3, 0.7),
    "spread_capacity": (0.8, 0.7),
    "spread_process": (0.3, 0.7),
    "spread_gamma": (0.1, 0.7),
}
SAMPLED = (
    *(*COMMON, "mean_inverse_beta", "correlation", "rho_year", "phi", "year_effect", "group_year_effect"),
    *("alpha", "sigma_process", "gamma_pop", "S", "spawners_median", "spawners_sd", "S_outside", "stated_K"),
)


def pairs_tables(noisy):
    """They cover different years, a lacks one, and b has an area that changes."""
    rng, years = np.random.default_rng(1), {"a": np.delete(SPAN[:8], 4), "b": SPAN[2:], "c": SPAN[1:7]}
    tables = {}
    for (name, own), size in zip(years.items(), (1000, 5000, 300), strict=True):
        spawners, ratio = size * rng.lognormal(0, 0.5, len(own)), rng.lognormal(0.5, 0.5, len(own))
        tables[name] = pd.DataFrame({"year": own, "S_obs": spawners, "recruits": spawners * ratio, "A": 2.0})
    tables["b"]["A"] = [3.0] * 3 + [5.0] * 5
    tables["b"]["tau_S_obs"] = 0.2 if noisy else np.nan
    return tables


def ar1(values, phi, sd):
    lags = np.abs(np.subtract.outer(*[np.arange(len(values))] * 2))
    return stats.multivariate_normal.logpdf(values, cov=sd**2 / (1 - phi**2) * phi**lags)


def standardised(values):
    return (values - np.nanmean(values)) / np.nanstd(values, ddof=1)


@pytest.mark.filterwarnings("error:stanli:RuntimeWarning")  # it warns where it falls to its slow interpreter
@pytest.mark.parametrize(
    ("curve", "errors", "slopes", "grouped", "noisy", "capacity"),
    [
        ("ricker", "ar1", True, True, False, False),
        ("beverton_holt", "independent", True, False, True, True),
        ("larkin", "ar1", False, True, True, False),
    ],
)
def test_stan_density_is_the_equations(curve, errors, slopes, grouped, noisy, capacity):
    """One covariate is shared, and each population has its own series of the other. One pair is held out."""
    tables, rng = pairs_tables(noisy), np.random.default_rng(2)
    shared = rng.normal(size=len(SPAN))
    local = {
        k: np.where(np.isin(SPAN, x["year"]), rng.normal(5, 2, len(SPAN)), np.nan) for k, x in tables.items()
    }
    fish = pd.concat(tables, names=["pop"]).reset_index(0)
    definition = {
        "populations": population_data(fish.assign(group=fish["pop"].map(GROUPS)) if grouped else fish),
        "recruitment": curve,
        "errors": errors,
        "covariates": {
            "x": {"values": list(shared)},
            "z": {"values": [], "by_population": {k: list(x) for k, x in local.items()}},
        },
        "priors": {"capacity": {"c": {"dist": "lognormal", "median": 500, "sd_log": 0.4}}}
        if capacity
        else {},
        **({"slopes": "by_population"} if slopes else {}),
    }
    scales = np.array([stats.gmean(x["S_obs"]) for x in tables.values()])
    areas, member = np.array([2, 5, 2]), [0, 1, 0] if grouped else [0, 0, 0]
    typical = stats.gmean(scales / areas)
    ends = np.cumsum([np.ptp(x["year"]) + 1 for x in tables.values()])
    unseen = [4, 8 + 2]  # among the errors: the year that a lacks, and b's third pair

    def inverse_betas(d):
        return typical / d["free_beta"] if capacity else 1 / d["beta"] / areas

    def natural(d):
        parts = [d.get(key, []) for key in SAMPLED] + [d.get("gamma_group", d["gamma"]), inverse_betas(d)]
        parts += [d["process_error"][unseen], d["lag_shares"][:, 1:] if curve == "larkin" else []]
        return np.hstack([np.ravel(x) for x in parts])

    def priors(d):
        lp = sum(lognormal(d[key], *prior) for key, prior in COMMON.items() if key in d)
        lp += lognormal(d["mean_inverse_beta"], typical, 2)
        lp += sum(stats.beta.logpdf((1 + d.get(k, 0)) / 2, 2, 2) for k in ("correlation", "rho_year", "phi"))
        means = d.get("gamma_group", d["gamma"][None])
        lp += stats.norm.logpdf(means, 0, 0.5).sum()
        if slopes:
            lp += stats.norm.logpdf(d["gamma_pop"], means[member], d["spread_gamma"]).sum()
            np.testing.assert_allclose(d["gamma"], means[member].mean(axis=0))
        own = np.log([d["alpha"], inverse_betas(d), d["sigma_process"]]).T
        sd = np.array([d[f"spread_{key}"] for key in ("alpha", "capacity", "process")])
        covariance = np.diag(sd**2)
        covariance[0, 1] = covariance[1, 0] = d["correlation"] * sd[0] * sd[1]
        centre = np.log([d[f"mean_{key}"] for key in ("alpha", "inverse_beta", "sigma_process")])
        lp += stats.multivariate_normal.logpdf(own, centre, covariance).sum() - own.sum()
        lp += stats.invweibull.logcdf(d["sigma_process"], 4, scale=0.15).sum()
        lp += ar1(d["year_effect"], d["rho_year"], d["sigma_year"])
        lp += sum(ar1(x, d["rho_year"], d["sigma_group_year"]) for x in d.get("group_year_effect", []))
        if noisy:
            lp += lognormal(d["spawners_median"], scales[1], 2) + lognormal(d["spawners_sd"], 0.6, 0.7)
            lp += lognormal(d["S"], d["spawners_median"], d["spawners_sd"])
            lp += lognormal(tables["b"]["S_obs"], d["S"], 0.2)
        if capacity:
            c, stated = {key: d[key][2] for key in ("K", "beta")}, d["stated_K"][0] * scales[2]
            check_beta(c, stated, d["free_beta"][2] / typical / 2, d["alpha"][2])
            lp += lognormal(stated, 500, 0.4)
        return lp

    def log_density(d):
        lp, outside = priors(d), iter(d.get("S_outside", []))
        for p, (name, table) in enumerate(tables.items()):
            years, counts = table["year"].to_numpy(), table.set_index("year")["S_obs"]
            crowders = spawners = d["S"] if noisy and name == "b" else counts.to_numpy()
            if curve == "larkin":
                every = dict(zip(years, spawners, strict=True))
                for year in sorted(set(range(years[0] - 3, years[-1])) - set(years)):
                    every[year] = next(outside)
                    lp += lognormal(every[year], counts[year + 4 if year < years[0] else year - 4], 1)
                crowders = (
                    np.array([[every[year - lag] for lag in range(4)] for year in years]) @ d["lag_shares"][p]
                )
            density = d["beta"][p] * crowders / (table["A"] / areas[p]).to_numpy()
            gamma = d["gamma_pop"][p] if slopes else d["gamma"]
            effect = d["year_effect"] + gamma[0] * standardised(shared) + gamma[1] * standardised(local[name])
            effect = effect + (d["group_year_effect"][member[p]] if grouped else 0)
            expected = d["alpha"][p] * spawners * np.exp(effect[years - 2000])
            expected /= 1 + density if curve == "beverton_holt" else np.exp(density)
            w = np.split(d["process_error"], ends)[p].copy()
            seen = (name != "b") | (years != 2004)
            w[years[seen] - years[0]] = np.log(table["recruits"].to_numpy() / expected)[seen]
            lp += ar1(w, d.get("phi", 0), d["sigma_process"][p])
        return lp

    family = with_latents(FAMILY) if capacity else FAMILY
    assert np.ptp(density_gaps(family, definition, natural, log_density, [7 + 2], 3, 0.3)) < 1e-3


@pytest.mark.parametrize("grouped", [True, False])
def test_a_pair_is_scored_given_all_the_others_with_its_years_effects_integrated_out(grouped):
    """Against one normal of all the effects and errors, given the other years' and that year's other sums."""
    tables, rng, n = pairs_tables(False), np.random.default_rng(3), len(SPAN)
    fish = pd.concat(tables, names=["pop"]).reset_index(0).assign(A=1.0)
    own = population_data(fish.assign(group=fish["pop"].map(GROUPS)) if grouped else fish)
    definition = {
        "populations": own,
        "recruitment": "ricker",
        "errors": "ar1",
        "covariates": {},
        "priors": {},
    }
    years = [SPAN] * 3 + [np.arange(x["year"].min(), x["year"].max() + 1) for x in tables.values()]
    sds, rhos = [0.4, *[0.3 if grouped else 1e-4] * 2, 0.5, 0.6, 0.7], [0.5] * 3 + [0.3] * 3
    covariance = block_diag(
        *(sd**2 / (1 - r**2) * r ** np.abs(t[:, None] - t) for t, sd, r in zip(years, sds, rhos, strict=True))
    )
    year, series = np.concatenate(years), np.repeat(np.arange(6), list(map(len, years)))
    state = np.sqrt(np.diag(covariance)) * rng.normal(size=len(year))
    pop = fish["pop"].map({"a": 3, "b": 4, "c": 5})
    sums = np.array(
        [
            (year == t) & np.isin(series, [0, 2 if p == 4 else 1, p])
            for t, p in zip(fish["year"], pop, strict=True)
        ],
        float,
    )
    excess = np.log(fish["recruits"] / fish["S_obs"] / 2).to_numpy() + 1e-4 * fish["S_obs"].to_numpy()
    is_seen = sums.any(axis=0) & (series > 2)
    state[is_seen] += excess - sums @ state
    draws = {"alpha": [2.0] * 3, "beta": [1e-4] * 3, "sigma_process": sds[3:], "phi": 0.3, "rho_year": 0.5}
    draws |= {"sigma_year": 0.4, "year_effect": state[:n], "process_error": state[3 * n :]}
    if grouped:
        draws |= {"sigma_group_year": 0.3, "group_year_effect": state[n : 3 * n].reshape(2, n)}
    expected = []
    for k, t in enumerate(fish["year"]):
        fixed = (year != t) | ((series > 2) & ~is_seen)
        known = np.vstack([np.eye(len(year))[fixed], sums[(fish["year"] == t) & (np.arange(len(fish)) != k)]])
        gain = np.linalg.solve(known @ covariance @ known.T, known @ covariance @ sums[k])
        variance = (sums[k] - gain @ known) @ covariance @ sums[k]
        expected.append(stats.norm.logpdf(excess[k], gain @ known @ state, np.sqrt(variance)))
    posterior = {name: np.array([x]) for name, x in draws.items()}
    found = FAMILY.integrated_likelihood(definition, posterior, range(len(fish)), False, 1)
    np.testing.assert_allclose(found[0], expected, atol=0.01)
