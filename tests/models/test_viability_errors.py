"""Correlated errors, the predictive checks, and risks across models."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.advice.averaging import Average
from broodline.advice.extinction_risk import disagree
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models import family_named
from broodline.models.viability.assess.checks import predictive_checks
from broodline.models.viability.errors import pointwise, simulate
from broodline.models.viability.priors import binding
from broodline.models.viability.projection import sample_of
from broodline.models.viability.reconstruction import Reconstruction
from broodline.studies.willamette_steelhead import risk_checks, waic_checks
from stan_probe import density_gaps

BOUNDS = {"alpha_min": 1, "alpha_max": 200, "beta_max": 0.1, "sigma_max": 4}
DRAW = {"alpha": 3.0, "beta": np.full(3, 0.002), "sigma": np.array([0.4, 0.5, 0.7])}
CORRELATED = {**DRAW, "rho": 0.7, "year_share": 0.6}


def repeated(draw, n):
    return {name: np.array([value] * n) for name, value in draw.items()}


def covariance(cells, rho, share):
    pop, year = cells["pop"].to_numpy(str), cells["year"].to_numpy()
    return rho ** np.abs(year[:, None] - year) * np.where(pop[:, None] == pop, 1, share)


def broods_with(years, rho=0.0, share=0.0, trend=0.0, seed=1):
    rng = np.random.default_rng(seed)
    rows = pd.DataFrame([(pop, year) for pop in "abc" for year in range(years)], columns=["pop", "year"])
    z = np.linalg.cholesky(covariance(rows, rho, share)) @ rng.standard_normal(len(rows))
    errors = np.repeat(DRAW["sigma"], years) * (z + trend * (rows["year"] / years - 0.5))
    spawners = rng.uniform(100, 900, len(rows))
    return rows.assign(spawners=spawners, recruits=3 * spawners * np.exp(errors - 0.002 * spawners))


def errors_of(rows, draw):
    pop = rows["pop"].map("abc".index).to_numpy(int)
    errors = (
        np.log(rows["recruits"] / rows["spawners"] / draw["alpha"]) + draw["beta"][pop] * rows["spawners"]
    )
    return errors.to_numpy(copy=True), draw["sigma"][pop]


@pytest.mark.parametrize(("pops", "gaps", "held_out"), [("abc", [], []), ("abc", [8], [2]), ("a", [3], [])])
def test_stan_density_is_a_multivariate_normal(pops, gaps, held_out):
    whole = broods_with(6)[: 6 * len(pops)]
    definition = {"broods": whole.drop(gaps).to_dict("list"), "recruitment": "ricker", "bounds": BOUNDS}
    definition |= {"shared": "productivity", "errors": "ar1_year"}

    def log_density(draw):
        errors, sigma = errors_of(whole, draw)
        unseen = sorted(gaps + held_out)
        errors[unseen], sigma[unseen] = draw.get("unseen", []), 1
        spread = covariance(whole, draw["rho"], draw.get("year_share", 0)) * np.outer(sigma, sigma)
        return stats.multivariate_normal.logpdf(errors, cov=spread)

    family = family_named("viability")
    assert (
        np.ptp(density_gaps(family, definition, lambda d: np.hstack([*d.values()]), log_density, held_out))
        < 1e-4
    )


@pytest.mark.parametrize("held_out", [[], [3, 4, 9]])
def test_a_point_is_scored_given_only_those_that_were_kept(held_out):
    rows = broods_with(6).drop([1, 17]).reset_index(drop=True)
    errors, sigma = errors_of(rows, DRAW)
    spread = covariance(rows, 0.7, 0.6) * np.outer(sigma, sigma)

    def joint(points):
        return stats.multivariate_normal.logpdf(errors[points], cov=spread[np.ix_(points, points)])

    expected = []
    for i in held_out or rows.index:
        rest = [j for j in rows.index if j != i and j not in held_out]
        expected.append(joint([*rest, i]) - joint(rest))
    np.testing.assert_allclose(pointwise("ricker", rows, repeated(CORRELATED, 1), held_out)[0], expected)


def test_replicates_have_the_models_covariance():
    rows = broods_with(4).drop(5)
    z = simulate(rows, repeated(CORRELATED, 20_000), np.random.default_rng(1))
    np.testing.assert_allclose(np.cov(z.T), covariance(rows, 0.7, 0.6), atol=0.04)


def test_a_projection_has_the_fitted_variance_and_autocorrelation():
    """With one age and no crowding, each year's log growth is that brood's error."""
    rows = broods_with(20).assign(harvest_rate=0.0)
    posterior = repeated({**CORRELATED, "alpha": 1.0, "beta": np.zeros(3)}, 1)
    sample = sample_of(Reconstruction(rows, [1], np.ones((1, 1)), []), "b", "ricker", posterior, 0)
    spawners = follow([sample.picked(np.zeros(20_000, int))], [Scenario()], 30, 1).spawners[:, 0]
    errors = np.diff(np.log(spawners), axis=0)
    assert errors[-1].std() == pytest.approx(0.5, abs=0.01)
    assert np.corrcoef(errors[-2:])[0, 1] == pytest.approx(0.7, abs=0.02)


def firing(check, correlated=False, **misfit):
    """The share of simulated studies in which a check fails, given draws from a regression on each."""
    fired = []
    for seed in range(20):
        rows, rng = broods_with(40, seed=seed, **misfit), np.random.default_rng(seed + 100)
        parts = []
        for _, own in rows.groupby("pop"):
            x, y = np.column_stack([np.ones(40), -own["spawners"]]), np.log(own["recruits"] / own["spawners"])
            best, squares = np.linalg.lstsq(x, y, rcond=None)[:2]
            sigma = np.sqrt(squares / rng.chisquare(37, 400))
            line = best + sigma[:, None] * rng.multivariate_normal([0, 0], np.linalg.inv(x.T @ x), 400)
            parts.append([np.exp(line[:, 0]), line[:, 1], sigma])
        draws = dict(zip(DRAW, np.transpose(parts, (1, 2, 0)), strict=True))
        found = predictive_checks("ricker", rows, repeated(CORRELATED, 400) if correlated else draws, rng)
        fired.append({one.name: one.failed for one in found}[check])
    return np.mean(fired)


@pytest.mark.parametrize(
    ("check", "misfit"),
    [
        ("a, autocorrelation", {"rho": 0.7}),
        ("a, trend", {"trend": 3}),
        ("Populations, shared years", {"share": 0.6}),
    ],
)
@pytest.mark.slow
def test_each_check_fires_on_its_misfit_and_is_otherwise_quiet(check, misfit):
    assert firing(check, **misfit) >= 0.8
    assert firing(check) <= 0.2
    assert firing(check, correlated=True, rho=0.7, share=0.6) <= 0.2


def test_a_bound_binds_only_where_the_draws_reach_it():
    posterior = repeated(DRAW, 100)
    assert binding(BOUNDS, posterior) == binding({**BOUNDS, "alpha_min": 0, "alpha_max": 5}, posterior) == []
    posterior["beta"][:, 1] = np.linspace(0, 0.1, 100)
    assert binding(BOUNDS, posterior) == ["beta_max"]


def test_noise_does_not_pass_for_disagreement():
    rng = np.random.default_rng(1)

    def rows(truth):
        risk = rng.binomial(600, truth) / 600
        return pd.DataFrame({"model": range(33), "risk": risk, "mc_error": np.sqrt(risk * (1 - risk) / 599)})

    alike = [rows(np.full(33, 0.4)) for _ in range(100)]
    average = Average(dict.fromkeys(range(33), 1 / 33))
    assert min(np.ptp(one["risk"]) for one in alike) > 0.04
    assert sum(disagree(average, one) for one in alike) <= 3
    assert disagree(average, rows([0.4] * 28 + [0.6] * 5))


def test_the_scorecard_is_not_padded():
    checks = risk_checks(
        {"Molalla": np.array([0, 0.001, 0.005, 0.2]), "Calapooia": np.array([0.98, 1, 1, 1])}
    )
    assert [(check.published, check.agrees) for check in checks] == [
        (0.021, False),
        (0.209, True),
        (0.993, False),
    ]
    assert not any(
        check.agrees for check in waic_checks({"nothing": 220, "variance": 230, "productivity": 225})
    )
