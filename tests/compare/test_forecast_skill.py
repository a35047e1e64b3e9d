"""Scores of forecasts, and the simple rules."""

import numpy as np
import pytest
from scipy import stats

from broodline.compare.forecast_skill import (
    QUANTILES,
    crps,
    like_past_errors,
    recent_mean,
    rule_forecast,
    score,
    sibling_regression,
    simple_rules,
)


def test_crps_of_a_normal_forecast():
    z = 0.7
    exact = 2 * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - np.pi**-0.5)
    assert crps(stats.norm.ppf(QUANTILES, 10, 2), 10 + 2 * z) == pytest.approx(exact, rel=1e-3)


def test_the_simple_rules():
    jacks = np.array([10, 30, 20, 50, 40, 70, 60.0])
    by_age = np.column_stack([jacks, 5 + 3 * np.roll(jacks, 1)])
    totals, rules = by_age.sum(axis=1), simple_rules([2, 3])
    made = [rule(totals, by_age) for rule in rules.values()]
    assert made == pytest.approx([totals[-1], totals[-5:].mean(), jacks[-5:].mean() + 5 + 3 * 60])
    logs = np.log(rule_forecast(rules["last year's return"], totals, by_age))
    assert logs.std() == pytest.approx(np.sqrt(np.mean(np.diff(np.log(totals))[1:] ** 2)), rel=0.01)


@pytest.mark.parametrize(("observed", "covered"), [(4, False), (5.5, True), (94.5, True), (96, False)])
def test_a_score_has_the_90_percent_interval(observed, covered):
    draws = np.arange(101.0)
    pairwise = np.abs(draws - observed).mean() - np.abs(draws - draws[:, None]).mean() / 2
    assert score(draws, observed) == pytest.approx(
        {"observed": observed, "lower": 5, "median": 50, "upper": 95, "error": 50 - observed}
        | {"crps": pairwise, "covered": covered}
    )


@pytest.mark.parametrize(
    ("lags", "young", "old", "expected"),
    [
        ([3, 4], [1, 2, 3, 4, 9], [0, 10, 20, 30, 40], 90),  # four pairs are enough
        ([3, 4], [2, 3, 4, 9], [10, 20, 30, 40], 25),  # three are not
        ([3, 5], [1, 2, 3, 4, 9], [0, 10, 20, 30, 40], 20),  # no siblings
        ([3, 4], [2, 2, 2, 2, 9], [0, 10, 20, 30, 40], 20),  # no slope to be had
        ([3, 4], [1, 2, 3, 4, 9], [0, 40, 30, 20, 10], 0),  # the line goes below zero
        ([3, 4], [1, 2, 3, 4, np.nan], [0, 10, 20, 30, 40], 20),
    ],
)
def test_siblings_are_used_only_where_they_can_be(lags, young, old, expected):
    made = sibling_regression(lags)(None, np.column_stack([young, old]).astype(float))
    assert made == pytest.approx(np.nanmean(young) + expected)


def test_a_rule_needs_two_past_errors_and_uses_the_last_thirty():
    assert list(simple_rules([2])) == ["last year's return", "five-year mean"]
    assert np.isnan(recent_mean(np.full(3, np.nan), 5))
    assert like_past_errors(np.array([1.0, 5]), np.array([2.0])) is None
    assert like_past_errors(np.array([1.0, 1, 0]), np.array([2.0, 2])) is None
    for n in (2, 31):
        observed = np.array([1000, *[np.e] * 30])[-n:]
        logs = np.log(like_past_errors(np.array([*[1.0] * n, 0.5]), observed))
        assert (logs.mean(), logs.std()) == pytest.approx((np.log(0.5), 1), rel=0.01)
