"""spawner_recruit.stan against the papers' equations, written in their own brood-year form."""

import numpy as np
import pytest
from scipy import stats

from broodline.models import family_named
from stan_probe import density_gaps
from support import definition_of, fish_table

PRIORS = {
    "alpha": {"dist": "half_normal", "sd": 10},
    "inverse_beta": {"dist": "normal", "mean": 3000, "sd": 20000},
    "gamma": {"dist": "normal", "mean": 0.1, "sd": 2},
    "phi": {"dist": "beta", "a": 3, "b": 2},
    "sigma_process": {"dist": "half_normal", "sd": 7.07, "of": "variance"},
    "sigma_obs": {"dist": "lognormal", "median": 0.3, "sd_log": 0.5},
    "age_precision": {"dist": "half_normal", "sd": 10},
    "early_returns": {"dist": "lognormal", "median": 900, "sd_log": 2},
}
LIMIT = 700


class Paper:
    def __init__(self, fish, ages, curve, errors, covariates):
        self.fish, self.ages, self.curve, self.errors = fish, ages, curve, errors
        self.T, self.B = len(fish), len(fish) - ages[0]
        self.X = [(x - x.mean()) / x.std(ddof=1) for x in covariates.values()]
        self.mixed = np.flatnonzero(self.column("n_H_obs", 0) > 0)

    def column(self, name, default):
        return self.fish[name].fillna(default).to_numpy() if name in self.fish else np.full(self.T, default)

    def shares(self, draw, b):
        """A brood's shares at the ages that it has reached."""
        return (
            np.array([draw["N"][b + age, a] for a, age in enumerate(self.ages) if b + age < self.T])
            / draw["R"][b]
        )

    def early(self, draw):
        return [draw["N"][t, a] for a, age in enumerate(self.ages) for t in range(age)]

    def natural(self, draw):
        parts = [
            draw["alpha"],
            1 / draw["beta"],
            draw["sigma_process"] ** 2,
            np.log(draw["R"]),
            self.early(draw),
        ]
        parts += [
            draw[name]
            for name in ("gamma", "phi", "first_shock", "sigma_obs", "p_HOS", "age_precision")
            if name in draw
        ]
        if len(self.ages) > 1:
            parts += [
                draw["age_shares"][:-1],
                *(self.shares(draw, b)[: len(self.ages) - 1] for b in range(self.B)),
            ]
        return np.hstack(parts)

    def log_density(self, draw):
        sigma, phi = draw["sigma_process"], draw.get("phi", 0)
        lp = stats.halfnorm.logpdf(draw["alpha"], scale=10) + stats.norm.logpdf(1 / draw["beta"], 3000, 20000)
        lp += (
            stats.halfnorm.logpdf(sigma**2, scale=7.07)
            + stats.norm.logpdf(draw.get("gamma", []), 0.1, 2).sum()
        )
        lp += stats.beta.logpdf((phi + 1) / 2, 3, 2) + stats.lognorm.logpdf(draw["sigma_obs"], 0.5, scale=0.3)
        lp += stats.lognorm.logpdf(self.early(draw), 2, scale=900).sum()

        p_hos = np.zeros(self.T)
        p_hos[self.mixed] = draw.get("p_HOS", 0)
        run = draw["N"].sum(axis=1)
        wild = (run - self.column("catch", 0)) * (1 - self.column("F_rate", 0)) - self.column("B_take_obs", 0)
        spawners = wild / (1 - p_hos)
        area = self.column("A", 1)
        crowding = (draw["beta"] * spawners * area[-1] / area)[: self.B]
        expected = (
            draw["alpha"]
            * spawners[: self.B]
            / (np.exp(crowding) if self.curve == "ricker" else 1 + crowding)
        )
        w = np.log(draw["R"] / expected) - sum(
            g * x for g, x in zip(draw.get("gamma", []), self.X, strict=True)
        )
        if self.errors == "ma1":
            shock = draw["first_shock"]
            lp += stats.norm.logpdf(shock, 0, sigma)
            for error in w:
                lp += stats.norm.logpdf(error, phi * shock, sigma)
                shock = error - phi * shock
        else:
            lp += (
                stats.norm.logpdf(w[0], 0, sigma / np.sqrt(1 - phi**2))
                + stats.norm.logpdf(w[1:], phi * w[:-1], sigma).sum()
            )

        if len(self.ages) > 1:
            weights = draw["age_precision"] * draw["age_shares"]
            lp += stats.halfnorm.logpdf(draw["age_precision"], scale=10) + stats.dirichlet.logpdf(
                draw["age_shares"], self.ages
            )
            for b in range(self.B):
                p = self.shares(draw, b)
                merged = weights if len(p) == len(weights) else [*weights[: len(p)], weights[len(p) :].sum()]
                lp += stats.dirichlet.logpdf(p[: len(weights) - 1], merged)
            for t, aged in enumerate(self.fish[[f"n_age{age}_obs" for age in self.ages]].to_numpy()):
                lp += stats.multinomial.logpmf(aged, aged.sum(), draw["N"][t] / run[t]) if aged.sum() else 0

        for t, (count, known) in enumerate(zip(self.fish["S_obs"], self.column("tau_S_obs", 0), strict=True)):
            error = stats.norm(np.log(spawners[t]), known or draw["sigma_obs"])
            lp += (
                0
                if np.isnan(count)
                else error.logpdf(np.log(count))
                if count
                else error.logcdf(np.log(LIMIT))
            )
        hatchery = self.column("n_H_obs", 0)[self.mixed]
        return (
            lp
            + stats.binom.logpmf(
                hatchery, hatchery + self.column("n_W_obs", 0)[self.mixed], p_hos[self.mixed]
            ).sum()
        )


def real_world(fish):
    """Every optional column at once."""
    row = np.arange(len(fish))
    fish = fish.assign(
        catch=np.where(row < 6, 400.0 + 50 * row, 0),
        F_rate=np.where(row < 6, 0, 0.3),
        B_take_obs=60.0 * (row % 2),
        n_W_obs=40,
        n_H_obs=5 * (row % 3),
        A=np.where(row < 4, 2.0, 5.0),
        tau_S_obs=np.select([row == 1, row == 7, row == 9], [0.05, 0.3, 0.9], np.nan),
    )
    fish.loc[[4, 7], "S_obs"] = 0
    return fish


@pytest.mark.parametrize(
    ("ages", "curve", "errors", "n_covariates", "dress"),
    [
        ((3, 4, 5, 6), "ricker", "ar1", 1, lambda fish: fish),
        ((3, 4, 5, 6), "ricker", "ma1", 0, lambda fish: fish.assign(F_rate=0.25)),
        ((3, 4, 5), "beverton_holt", "independent", 3, real_world),
        ((2, 5), "beverton_holt", "ar1", 2, real_world),
        ((2,), "ricker", "ma1", 1, real_world),
    ],
)
def test_stan_density_is_the_papers(ages, curve, errors, n_covariates, dress):
    fish = fish_table(12, ages=ages, age_shares=tuple(np.full(len(ages), 1 / len(ages))))
    fish.loc[5, "S_obs"] = np.nan
    fish.loc[:1, fish.columns.str.startswith("n_age")] = 0
    fish = dress(fish)
    rng = np.random.default_rng(2)
    covariates = {f"x{k}": rng.normal(50, 9, 12 - ages[0]) for k in range(n_covariates)}
    priors = {**PRIORS, "age_shares": {"dist": "dirichlet", "weights": list(ages)}}
    definition = definition_of(fish, curve, errors, covariates, priors, detection_limit=LIMIT)
    paper = Paper(fish, ages, curve, errors, covariates)

    gaps = density_gaps(family_named("spawner_recruit"), definition, paper.natural, paper.log_density)

    assert np.ptp(gaps) < 1e-4


def test_holding_points_out_removes_just_their_likelihood():
    fish = fish_table(12)
    priors = {**PRIORS, "age_shares": {"dist": "dirichlet", "weights": [3, 4, 5]}}
    without = fish.copy()
    without.loc[3, "S_obs"] = np.nan
    without.loc[8, fish.columns.str.startswith("n_age")] = 0
    paper = Paper(without, (3, 4, 5), "ricker", "ar1", {})

    family, definition = family_named("spawner_recruit"), definition_of(fish, priors=priors)
    gaps = density_gaps(family, definition, paper.natural, paper.log_density, held_out=[3, 12 + 8])

    assert np.ptp(gaps) < 1e-4
