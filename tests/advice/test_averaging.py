"""The weighted average of models, and recent productivity."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from broodline.advice.averaging import Average
from broodline.advice.productivity import departs, latest_regime
from broodline.futures.sharing import Share, share_out


def normal(mean, n):
    return stats.norm.ppf((np.arange(n) + 0.5) / n, mean)


def test_the_mixture_has_the_closed_forms_quantiles_whatever_each_models_draws():
    mixed = Average({"a": 0.8, "b": 0.2}).mix(
        {"a": normal(0, 4000), "b": normal(3, 9000), "c": normal(50, 9)}
    )
    for level in (0.025, 0.5, 0.975):
        exact = optimize.brentq(
            lambda x, level=level: 0.8 * stats.norm.cdf(x) + 0.2 * stats.norm.cdf(x, 3) - level, -9, 9
        )
        assert np.quantile(mixed, level) == pytest.approx(exact, abs=0.01)


def test_one_model_is_its_own_average_and_a_quantity_is_mixed_over_those_that_have_it():
    np.testing.assert_array_equal(Average({"a": 0.7, "b": 0.3}).mix({"b": normal(0, 99)}), normal(0, 99))
    assert Average({"a": 0.5, "b": 0.3, "c": 0.2}).mean({"a": 1, "c": 8}) == pytest.approx(3)


def test_draws_are_shared_out_whole():
    assert share_out({"a": 0.666, "b": 0.333, "c": 0.001}, 100) == [Share("a", 67), Share("b", 33)]


def test_models_without_weight_or_convergence_have_no_part():
    table = pd.DataFrame({"model": list("abcd"), "average_weight": [0.3, 0, 0.7, np.nan]})
    assert Average.of(table) == Average({"c": 0.7, "a": 0.3}) and Average.of(table).models == ["c", "a"]
    assert Average.of(table.assign(average_weight=np.nan)) == Average({"a": 1.0}, converged=False)


def test_only_models_with_real_weight_can_disagree():
    draws = {name: np.full(3, value) for name, value in {"a": 100, "b": 120, "c": 130, "d": 900}.items()}
    assert Average({"a": 0.5, "b": 0.41, "d": 0.09}).disagreement(draws) == {}
    assert Average({"a": 0.5, "b": 0.38, "c": 0.06, "d": 0.06}).disagreement(draws) == {"a": 100, "c": 130}
    two = Average({"a": 0.5, "b": 0.5})
    assert two.chances_disagreement({"a": 0.14, "b": 0.1}) == {}
    assert list(two.chances_disagreement({"a": 0.16, "b": 0.1}).items()) == [("b", 0.1), ("a", 0.16)]


@pytest.mark.parametrize(("high", "low", "first"), [(18, 42, 18), (40, 12, 40), (46, 4, 40), (3, 3, 3)])
def test_the_latest_regime_begins_at_the_shift_but_is_ten_broods_long(high, low, first):
    effects = np.repeat([1.1, -0.5], [high, low]) + 0.3 * (-1) ** np.arange(high + low)
    assert latest_regime(effects) == pytest.approx(first, abs=1 if low == 4 else 0)


@pytest.mark.parametrize(("recent", "found"), [(2.7, True), (2.8, False), (3.2, False), (3.4, True)])
def test_recent_productivity_departs_by_a_tenth(recent, found):
    assert departs(recent, 3.0) == found
