"""The rate that a harvest rule takes of one run."""

import numpy as np
import pytest
from scipy import stats

from broodline.advice.harvest_rules import catches
from broodline.futures.harvest_rule import Rule


def test_each_rule_without_error_and_with():
    run, still = np.array([50.0, 150, 400]), np.zeros((2, 3))
    exact = {"forecast_cv": 0, "implementation_cv": 0}
    assert list(Rule(0.4, **exact).harvest(run, run, still)) == [0.4] * 3
    assert list(run * Rule(escapement=100, **exact).harvest(run, run, still)) == [0, 50, 300]
    assert list(Rule(0.5, ramp=[100, 200], **exact).harvest(run, run, still)) == [0, 0.25, 0.5]

    run, noise = np.full(200_000, 120.0), np.random.default_rng(1).normal(size=(2, 200_000))
    rates = Rule(0.2, forecast_cv=0.3, implementation_cv=0.2).harvest(run, run, noise)
    assert (rates.mean(), stats.variation(rates)) == pytest.approx((0.2, np.sqrt(1.09 * 1.04 - 1)), rel=0.01)
    catch = (run * Rule(escapement=100).harvest(run, run, noise))[None]
    closed = stats.lognorm.cdf(100, np.sqrt(np.log(1.09)), scale=120 / np.sqrt(1.09))
    assert catches(catch)["years_closed"] == pytest.approx(closed, abs=0.005)


def test_a_rule_takes_its_surplus_from_the_fish_available_and_never_over_95_percent():
    rule = Rule(escapement=100, forecast_cv=0, implementation_cv=0)
    rates = rule.harvest(np.array([300.0, 9000]), np.array([250.0, 9000]), np.zeros((2, 2)))
    assert list(rates) == [0.8, 0.95]


def test_a_ramp_follows_the_forecast_and_not_the_run():
    """With a CV of 0.75, this noise makes the forecast 1.25 times the run."""
    rule = Rule(0.4, ramp=[100, 200], forecast_cv=0.75, implementation_cv=0)
    noise = np.array([np.sqrt(np.log(1.5625)), 0])
    assert rule.harvest(np.array(120.0), np.array(120.0), noise) == pytest.approx(1.25 * 0.4 * 0.5)


@pytest.mark.parametrize(("run", "rate"), [(500, 0.2), (1250, 0.2), (2000, 0.5), (10_000, 0.7), (100, 0.7)])
def test_a_rule_keeps_between_its_least_catch_and_its_cap(run, rate):
    rule = Rule(escapement=1000, max_rate=0.7, least_catch=100, forecast_cv=0, implementation_cv=0)
    assert rule.harvest(np.array([run]), np.array([run]), np.zeros((2, 1))) == pytest.approx(rate)
