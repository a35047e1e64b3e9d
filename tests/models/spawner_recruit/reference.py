"""The spawner-recruit model with every option, written forward in time from docs/model.md."""

from types import SimpleNamespace

import numpy as np
from scipy import stats
from scipy.special import logit

from broodline.covariates.gaps import given_measured
from support import fish_table

AGES = (3, 4, 5)
PRIORS = {"early_returns": {"dist": "lognormal", "median": 900, "sd_log": 2}}
SPREADS = {
    "sigma_process": (0.5, 0.6),
    "sigma_obs": (0.2, 0.7),
    "sigma_index": (0.2, 0.7),
    "age_precision": (30, 1),
    "sample_precision": (100, 1.2),
    "sigma_walk": (0.1, 0.7),
    "sigma_age_drift": (0.1, 0.7),
    "sigma_kelt": (0.5, 0.6),
    "q": (1, 5),
}


def lognormal(value, median, sd):
    return stats.lognorm.logpdf(value, sd, scale=median).sum()


def expected_recruits(curve, d, parents, area=1):
    if curve == "beverton_holt":
        return d["alpha"] * parents / (1 + d["beta"] * parents / area)
    if curve == "hockey_stick":
        return d["alpha"] * (parents**-20 + (area / d["beta"]) ** -20) ** (-1 / 20)
    b, spawners = d["beta"] * d["lag_shares"], [*d["S_outside"], *parents]
    crowding = [sum(b[lag] * spawners[t + 3 - lag] for lag in range(4)) for t in range(len(parents))]
    return d["alpha"] * parents * np.exp(-np.array(crowding) / area)


def with_latents(family):
    """Its draws also have the two parameters that beta is made from where a capacity is stated.

    In Stan's units, they are `stated_K` for each population that has one, and `free_beta` for all.
    """

    def label(definition, raw):
        groups = family.label(definition, raw)
        free = raw["log_free_beta"] if "log_free_beta" in raw else -raw["log_inverse_beta"]
        for name, logs in (("stated_K", raw["log_capacity"]), ("free_beta", free)):
            axes = ["chain", "draw", f"{name}_pop"][: logs.ndim]
            groups["posterior"][name] = (axes, np.exp(logs.to_numpy()))
        return groups

    return SimpleNamespace(program=family.program, stan_data=family.stan_data, label=label)


def check_beta(d, stated_k, free_beta, growth):
    """A draw that replaces itself has the stated capacity, and another has a free beta. Says which it is."""
    if growth > 1:
        np.testing.assert_allclose(d["K"], stated_k, rtol=1e-6)
    else:
        np.testing.assert_allclose(d["beta"], (1 - growth) * free_beta, rtol=1e-6)
    return bool(growth > 1)


def lag_parts(d):
    return np.hstack([d.get("lag_shares", [])[1:], d.get("S_outside", [])])


def lag_prior(d, counts):
    """The three years before the series are each near the count of four years later."""
    return lognormal(d["S_outside"], counts.to_numpy()[1:4], 1) if "S_outside" in d else 0


def sd_of(cv):
    return np.sqrt(np.log1p(cv**2))


def with_catches(fish):
    row = np.arange(len(fish))
    return fish.assign(catch=np.select([row == 2, row == 6], [np.nan, 0], 900.0 + 150 * row), cv_catch=0.1)


def with_runs(fish):
    """One year's run is under its spawners."""
    return fish.assign(run=fish["S_obs"] * np.where(fish.index == 3, 0.9, 1.5), cv_run=0.15)


def with_indices(fish):
    row, noise = np.arange(len(fish)), np.random.default_rng(1).lognormal(0, 0.1, (2, len(fish)))
    return fish.assign(
        index_weir=(0.7 * fish["S_obs"] * noise[0]).where(row < 7),
        cv_index_weir=0.1,
        index_air=(0.02 * fish["S_obs"] * noise[1]).where(row % 2 == 1),
        S_obs=fish["S_obs"].where(row > 3),
    )


def with_repeats(fish):
    return fish.assign(
        n_repeat_obs=np.random.default_rng(1).poisson(15, len(fish)) * (fish["n_age4_obs"] > 0)
    )


def with_hatchery(fish):
    return fish.assign(n_W_obs=40, n_H_obs=5 * (fish.index % 3), B_take_obs=50)


INDICES = {"indices": {"weir": {}, "air": {}}}
LIFE = {"selectivity": {"3": 0.2, "4": 0.7, "repeat": 0.5}, "non_spawning_ages": [3], "hatchery_success": 0.6}
CASES = {
    "catch": ([with_catches, with_hatchery], {}),
    "run": ([with_runs], {}),
    "indices": ([with_indices, with_catches], INDICES),
    "walk": ([], {"productivity": "random_walk"}),
    "ages": ([], {"age_drift": True, "overdispersed_ages": True}),
    "repeats": ([with_repeats, lambda fish: fish.assign(F_rate=0.3)], {}),
    "life": ([with_repeats, with_catches, with_hatchery], LIFE),
    "life, ages of the run": ([with_repeats, with_runs], {**LIFE, "ages_of": "run"}),
}


def case(name, years=11, seed=1):
    fish = fish_table(years, seed)
    fish.loc[1, fish.columns.str.startswith("n_age")] = 0
    for dress in CASES[name][0]:
        fish = dress(fish)
    return fish, CASES[name][1]


class Fish:
    """All but recruitment: `natural` is what `log_density` is a density of."""

    def __init__(self, fish, options, harvest):
        self.fish, self.options, self.harvest = fish, options, harvest  # the last for an unknown year's prior
        self.shared = False  # whether the rates are those of a fishery, and not its own
        self.T, self.B = len(fish), len(fish) - AGES[0]
        self.mixed = self.column("n_H_obs") > 0
        self.latent = (self.column("cv_catch") > 0) & (self.column("catch", 1) > 0) | ("cv_run" in fish)

    def column(self, name, blank=0.0):
        return self.fish[name].fillna(blank).to_numpy() if name in self.fish else np.full(self.T, blank)

    def shares(self, d, b):
        return np.array([d["N"][b + age, a] for a, age in enumerate(AGES) if b + age < self.T]) / d["R"][b]

    def early(self, d):
        return [*(d["N"][t, a] for a, age in enumerate(AGES) for t in range(age)), *d.get("repeats", [])[:1]]

    def year(self, d):
        """Hatchery fraction, run by class, catch by class and wild spawners."""
        p_hos, rate = np.zeros(self.T), self.column("F_rate").astype(float)
        p_hos[self.mixed], rate[self.latent] = d.get("p_HOS", 0), d.get("harvest_rate", 0)
        run = np.column_stack([d["N"], d.get("repeats", np.zeros(self.T))])
        taken = run * np.outer(
            rate, [self.options.get("selectivity", {}).get(str(k), 1) for k in (*AGES, "repeat")]
        )
        spawning = [k not in self.options.get("non_spawning_ages", []) for k in (*AGES, "repeat")]
        return p_hos, run, taken, (run - taken) @ spawning - self.column("B_take_obs")

    def kelts(self, d):
        return logit(d["repeats"][1:] / self.year(d)[3][:-1]) if "repeats" in d else []

    def parents(self, d):
        p_hos, *_, wild = self.year(d)
        return (wild + self.options.get("hatchery_success", 1) * wild * p_hos / (1 - p_hos))[: self.B]

    def natural(self, d):
        parts = [np.log(d["R"]), self.early(d), self.kelts(d), d.get("p_HOS", [])]
        parts.append([] if self.shared else d.get("harvest_rate", []))
        return np.hstack([*parts, *(self.shares(d, b)[: len(AGES) - 1] for b in range(self.B))])

    def log_density(self, d):
        p_hos, run, taken, wild = self.year(d)
        medians = np.full(len(self.early(d)), 900.0)
        if self.shared:
            medians[: sum(AGES)] *= len(AGES) * np.repeat(d["age_shares"], AGES)
        spawners, lp = wild / (1 - p_hos), lognormal(self.early(d), medians, 2)
        np.testing.assert_allclose(spawners, d["S"], rtol=1e-6)
        for b in range(self.B):
            p, weights = (
                self.shares(d, b),
                d["age_precision"] * (d["brood_shares"][b] if "brood_shares" in d else d["age_shares"]),
            )
            merged = weights if len(p) == len(weights) else [*weights[: len(p)], weights[len(p) :].sum()]
            lp += stats.dirichlet.logpdf(p[: len(weights) - 1], merged)
        if "repeats" in d:
            lp += stats.norm.logpdf(self.kelts(d), logit(d["kelt_survival"]), d["sigma_kelt"]).sum()
        sampled = run if self.options.get("ages_of") == "run" else run - taken
        for t, aged in enumerate(self.fish[[f"n_age{age}_obs" for age in AGES]].to_numpy()):
            if aged.sum() and "sample_precision" in d:
                lp += stats.dirichlet_multinomial.logpmf(
                    aged, d["sample_precision"] * run[t, :3] / run[t].sum(), aged.sum()
                )
            elif aged.sum():
                whole = [*aged, self.column("n_repeat_obs")[t]]
                lp += stats.multinomial.logpmf(whole, sum(whole), sampled[t] / sampled[t].sum())
        series = [("S_obs", spawners, d["sigma_obs"]), ("run", run.sum(axis=1) / (1 - p_hos), sd_of(0.15))]
        series.append(("catch", taken.sum(axis=1), sd_of(0.1)))
        if "q" in d:
            series += [
                ("index_weir", d["q"][0] * spawners, sd_of(0.1)),
                ("index_air", d["q"][1] * spawners, d["sigma_index"]),
            ]
        for name, true, sd in series:
            seen = self.column(name) > 0
            lp += lognormal(self.column(name)[seen], true[seen], sd)
        for t in np.flatnonzero(self.fish["catch"].isna()) if "catch" in self.fish else []:
            rate = d["harvest_rate"][self.latent[:t].sum()]
            lp += stats.norm.logpdf(logit(rate), self.harvest.rough[t], self.harvest.spread) - np.log(
                rate * (1 - rate)
            )
        hatchery = self.column("n_H_obs")[self.mixed]
        return lp + stats.binom.logpmf(hatchery, hatchery + 40, p_hos[self.mixed]).sum()


def with_holes(values, places):
    return np.where(np.isin(np.arange(len(values)), places), np.nan, values)


def standardised(values):
    return (values - np.nanmean(values)) / np.nanstd(values, ddof=1)


def estimated(name, values, curved=False):
    """A definition's entries for a covariate with `gaps: estimate`."""
    entry = {"values": list(values), "known_after": 1, "estimated": True}
    return {name: entry, f"{name}^2": {**entry, "square_of": name}} if curved else {name: entry}


def gap_prior(values, unknown):
    """A chain: the product of the densities of successive pairs, over those of the gaps that pairs share."""
    mean, covariance = given_measured(standardised(values))
    lp = 0
    for k in range(len(mean) - 1):
        pair = slice(k, k + 2)
        lp += stats.multivariate_normal.logpdf(unknown[pair], mean[pair], covariance[pair, pair])
    return lp - stats.norm.logpdf(unknown, mean, np.sqrt(np.diag(covariance)))[1:-1].sum()
