"""Summaries of draws whose distribution is known, and the limits that a fit must meet."""

import numpy as np
import pandas as pd
import pytest
import stanli
import xarray as xr
from scipy import signal, stats

from broodline.compare.convergence import Health, Limits, diagnose, summarise
from broodline.draws import labelled
from broodline.engines.base import Sampler


def test_a_summary_of_known_draws():
    noise = np.random.default_rng(1).normal(size=(4, 5000, 1, 2))
    variables = {
        "gamma": (["pop", "age"], 2 * noise + [-2, 10]),
        "alpha": ([], np.exp(noise[..., 0, 0]) - 0.9),
    }
    summary = summarise(labelled(variables, {"pop": ["Elk"], "age": [3, 4]}), ["gamma", "absent", "alpha"])
    assert summary.index.name == "parameter" and list(summary.index) == [
        "gamma[Elk,3]",
        "gamma[Elk,4]",
        "alpha",
    ]
    assert summary.iloc[0].to_dict() == pytest.approx(
        {"lower": -5.92, "median": -2, "upper": 1.92, "rhat": 1, "ess": 20_000, "p_other_sign": 0.159},
        rel=0.05,
    )
    assert stats.norm.isf(summary["p_other_sign"].iloc[1]) == pytest.approx(
        5, abs=0.1
    )  # no draw is so far out
    assert summary["p_other_sign"]["alpha"] == pytest.approx(stats.norm.cdf(np.log(0.9)), abs=0.01)


def test_mixing_of_an_autoregression_and_of_a_stuck_chain():
    chains = 3 + signal.lfilter([0.8], [1, -0.6], np.random.default_rng(1).normal(size=(4, 5000, 2)), axis=1)
    chains[0, :, 1] += 2
    found = diagnose(chains)
    assert (
        list(found.mean) == pytest.approx([3, 3.5], abs=0.05) and found.r_hat[0] < 1.01 < 1.2 < found.r_hat[1]
    )
    assert (found.ess_bulk[0], found.mcse_mean[0]) == pytest.approx((5000, 5000**-0.5), rel=0.1)


def test_health_is_that_of_the_worst_parameter_and_a_blank_is_a_failure():
    summary, diverging = (
        pd.DataFrame({"rhat": [1.0, 1.2], "ess": [90, 800]}),
        xr.DataArray([[1, 0, 1], [0] * 3]),
    )
    assert Health.of(summary, diverging) == Health(1.2, 90, 2, 6)
    assert Health.of(summary * np.nan, diverging) == Health(np.inf, 0, 2, 6)


def test_each_limit_and_its_remedy():
    assert Health(1.01, 400, 4, 4000).faults(Limits()) == []
    assert Health(1.012, 399, 5, 4000).faults(Limits()) == [
        "R-hat 1.012 is over 1.01",
        "bulk ESS 399 is under 400",
        "5 of 4000 draws diverged",
    ]
    sampler = Sampler(warmup=200, draws=1000, adapt_delta=0.5, max_treedepth=10)
    for poor in (Health(1.02, 400, 0, 4000), Health(1.01, 399, 0, 4000)):
        assert poor.stricter(sampler, Limits()) == Sampler(warmup=300, draws=2000, adapt_delta=0.5)
    assert Health(1.01, 400, 5, 4000).stricter(sampler, Limits()) == Sampler(
        warmup=300, adapt_delta=0.9, max_treedepth=11
    )


@pytest.mark.parametrize("shape", [(4, 600), (2, 801)])
def test_r_hat_ess_and_monte_carlo_error_are_stans(shape):
    rng, persistence = np.random.default_rng(1), np.linspace(-0.7, 0.9, 100)
    draws = np.array([signal.lfilter([1], [1, -rho], rng.standard_t(5, shape)) for rho in persistence])
    draws[..., 1::9] = draws[..., :-1:9]  # a rejected step repeats a draw
    draws[3, 0] += 1
    draws[4, 0] *= 3
    draws[5] = draws[5] > 0
    draws = np.moveaxis(draws, 0, 2)
    ours, stans = diagnose(draws), stanli.Fit([f"x{i}" for i in range(100)], draws, None, 0, 0).summary()
    assert min(ours.r_hat[3:5]) > 1.02
    np.testing.assert_allclose(ours.r_hat, stans.r_hat, rtol=1e-6)
    np.testing.assert_allclose(ours.ess_bulk, stans.ess_bulk, rtol=0.01)
    continuous = np.arange(100) != 5  # Stan may give no error for draws of 0 and 1
    np.testing.assert_allclose(ours.mcse_mean[continuous], stans.mcse_mean[continuous], rtol=0.01)


def test_draws_that_are_constant_or_not_finite_have_no_r_hat_or_ess():
    draws = np.random.default_rng(1).normal(size=(4, 100, 4))
    draws[..., 1], draws[0, 0, 2], draws[0, 0, 3] = 1, np.inf, np.nan
    found = diagnose(draws)
    assert list(np.isnan(found.r_hat)) == list(np.isnan(found.ess_bulk)) == [False, True, True, True]
