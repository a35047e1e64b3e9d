"""Leave-one-out against R's loo, ArviZ, quadrature of Stan's own density, and brute-force refits."""

import subprocess
from dataclasses import replace

import arviz_stats
import numpy as np
import pytest
import xarray as xr
from benchmarks.exact_loo import brute_force
from scipy import stats

from broodline.compare import loo
from broodline.compare.convergence import summarise
from broodline.densities.integration import Proposal, integrate
from broodline.engines.base import Sampler
from broodline.models.family import Scoring
from support import definition_of, fish_table, fits_in, need_r


@pytest.fixture(scope="module")
def fitted(fitter):
    definition = definition_of(fish_table(12))
    return definition, fitter.fit(definition, 1)


def test_plain_loo_is_rs(fitted, tmp_path):
    need_r("loo")
    stored = fitted[1].groups["log_likelihood"]["y"].to_numpy()
    np.savetxt(tmp_path / "ll.txt", stored.reshape(-1, stored.shape[-1]))
    np.savetxt(tmp_path / "r_eff.txt", loo.relative_efficiency(stored))
    script = (
        "ll <- as.matrix(read.table('ll.txt')); x <- loo::loo(ll, r_eff = scan('r_eff.txt'));"
        " write(loo::relative_eff(exp(ll), rep(1:4, each = nrow(ll) / 4)), 'theirs.txt', 1);"
        " cat(x$estimates['looic', 1], x$diagnostics$pareto_k)"
    )
    done = subprocess.run(["Rscript", "-e", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    looic, *k = map(float, done.stdout.split())
    ours = loo.psis(stored)
    assert -2 * ours.elpd.sum() == pytest.approx(looic, abs=0.001)
    np.testing.assert_allclose(ours.k, k, atol=1e-4)
    np.testing.assert_allclose(loo.relative_efficiency(stored), np.loadtxt(tmp_path / "theirs.txt"), rtol=0.1)


@pytest.mark.filterwarnings("ignore:Estimated shape")
def test_arviz_reads_a_fit_and_agrees(fitted):
    tree = xr.DataTree.from_dict(fitted[1].groups)
    one = tree.isel(point=[3])
    stored = one["log_likelihood"]["y"].to_numpy()
    theirs = arviz_stats.loo(one, reff=float(loo.relative_efficiency(stored)[0]))
    assert loo.psis(stored).elpd.sum() == pytest.approx(theirs.elpd, abs=0.05)
    ours = summarise(fitted[1].groups["posterior"], ["alpha"]).iloc[0]
    assert ours["rhat"] == pytest.approx(float(arviz_stats.rhat(tree)["alpha"]), abs=1e-4)
    assert ours["ess"] == pytest.approx(float(arviz_stats.ess(tree)["alpha"]), rel=0.02)


@pytest.mark.parametrize("held_out", [False, True])
@pytest.mark.parametrize("centre", [0.0, 1.5])
def test_integration_is_unbiased_even_with_poor_proposals(held_out, centre):
    """x ~ N(0, I) and y ~ N(x, 0.5) in two dimensions, so y ~ N(0, 1.25)."""
    rng, y, draws = np.random.default_rng(1), 1.0, 100_000
    current = rng.normal(0, 1, (2, draws)) if held_out else rng.normal(0.8 * y, np.sqrt(0.2), (2, draws))
    proposals = [Proposal(np.full((2, draws), centre), spread * np.eye(2)) for spread in (0.5, 1.5)]

    def densities(x):
        return -0.5 * (x**2).sum(axis=0), stats.norm.logpdf(y, x, 0.5).sum(axis=0)

    values = np.exp(integrate(densities, current, proposals, 8, rng))
    estimate = values.mean() if held_out else 1 / (1 / values).mean()
    assert estimate == pytest.approx(stats.norm.pdf(y, 0, np.sqrt(1.25)) ** 2, rel=0.03)


def untidy():
    fish = fish_table(10, ages=(2, 3), age_shares=(0.4, 0.6)).assign(catch=500, n_W_obs=50, n_H_obs=10)
    fish.loc[6, "S_obs"] = 0
    return fish


@pytest.mark.parametrize(
    ("fish", "curve", "errors"),
    [
        (untidy(), "ricker", "ar1"),
        (fish_table(9, ages=(2, 3), age_shares=(0.4, 0.6)), "beverton_holt", "ma1"),
        (fish_table(12, ages=(2,), age_shares=(1.0,)), "ricker", "independent"),
    ],
    ids=["untidy", "ma1", "one age"],
)
def test_integrated_loo_is_what_refitting_gives(fitter, fish, curve, errors):
    priors = {
        "sigma_obs": {"dist": "lognormal", "median": 0.25, "sd_log": 0.2},
        "early_returns": {"dist": "lognormal", "sd_log": 1},
    }
    definition = definition_of(fish, curve, errors, priors=priors)
    points, error = fitter.cross_validate(definition, fitter.fit(definition, 1), 1)
    exact, errors = brute_force(
        replace(fitter, sampler=Sampler(chains=2, adapt_delta=0.9)),
        definition,
        range(len(points)),
        100,
    )
    assert points["reliable"].all()
    # Few draws of a refit reach the count of zero, so its own score is uncertain by 0.3 or more.
    assert (np.abs(points["elpd"] - exact) < np.maximum(0.35, 3 * errors)).all()
    assert abs(points["elpd"].sum() - exact.sum()) < 3.5 * np.hypot(error / 2, np.linalg.norm(errors))


def test_points_with_high_k_share_the_refits_or_are_flagged(fitter, fitted, monkeypatch):
    definition, fit = fitted
    usual, _ = fitter.cross_validate(definition, fit, 1)
    monkeypatch.setattr(loo, "HIGH_K", np.sort(usual["k"].dropna())[-3] - 1e-9)
    monkeypatch.setattr(fitter.family, "scoring", Scoring(most_refits=2))
    points, _ = fitter.cross_validate(definition, fit, 1)
    flagged = ~fitter.cross_validate(definition, fit, 1, refits=False)[0]["reliable"]
    assert flagged.sum() >= 3 and (flagged == (points["method"] == "refit")).all()
    assert points["reliable"].all()
    np.testing.assert_allclose(points["elpd"], usual["elpd"], atol=0.3)


def test_k_fold_takes_the_place_of_importance_sampling_and_refits_nothing_else(project):
    target = "results/creek/tables/model_comparison.csv"
    project.study(table=fish_table(14))
    project.run(target)
    before = project.table("model_comparison")["looic"][0]

    assert fits_in(project.run(target, "--config", "folds=5")) == []

    assert set(project.table("loo_points")["method"]) == {"fold"}
    assert 0 < abs(project.table("model_comparison")["looic"][0] - before) < 0.06 * before
