"""The trade-off against closed forms, and a rule on the summed run against sums worked by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from benchmarks.fishery import true_trade_off

from broodline.advice.equilibrium import Curve
from broodline.advice.fishery_rate import FisheryRate
from broodline.advice.harvest_rate import advised_rate
from broodline.advice.stock_facts import StockFacts
from broodline.advice.tradeoff import RATES, TradeOff, synchrony
from broodline.futures.driver import drive
from broodline.futures.harvest_rule import Rule
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from support import definition_of, fish_table

ALPHA, BETA = np.array([1.6, 2.5, 4.0, 9.0]), np.array([1e-3, 1e-3, 2e-4, 5e-5])


def trade_off(curve="ricker", **vulnerability):
    curves = {k: [Curve(curve, a[None], b[None])] for k, a, b in zip("abcd", ALPHA, BETA, strict=True)}
    return TradeOff.of(curves, dict.fromkeys(curves, 1.0) | vulnerability)


def test_ricker_stocks_sum_as_the_closed_form_says():
    found, (catch, spawners, overfished) = trade_off(), true_trade_off(ALPHA, BETA)
    lost = (ALPHA * (1 - RATES[:, None]) <= 1).mean(axis=1)
    for name, expected in {"catch": catch, "spawners": spawners, "overfished": overfished}.items():
        np.testing.assert_allclose(found.totals[name][:, 0], expected, atol=1e-6)
    assert (found.totals["lost"][:, 0] != lost).sum() <= 2  # two stocks replace themselves exactly at a rate
    points = {name: x[0] for name, x in found.points().items()}
    assert points["mixed_U_MSY"] == RATES[catch.argmax()]
    assert points["mixed_S_MSY"] == pytest.approx(spawners[catch.argmax()])
    assert (points["overfished_at_MSY"], points["lost_at_MSY"]) == (0.75, 0.5)
    # The stocks' own U_MSY are 0.221, 0.404, 0.564 and 0.756.
    assert [points[f"U_{share}_overfished"] for share in (10, 30, 50)] == [0.22, 0.40, 0.56]
    best, halving = found.choice()
    assert (best["overfished"], halving["overfished"], halving["rate"]) == (3, 1, 0.40)


def test_a_less_vulnerable_stock_bears_a_higher_rate():
    found = trade_off("beverton_holt", a=0.5)
    assert found.overfished_above["a"][0] == pytest.approx((1 - 1.6**-0.5) / 0.5)
    assert found.lost_above["a"][0] == pytest.approx((1 - 1 / 1.6) / 0.5)
    rate = np.array([0.15, 0.3, 0.3, 0.3])
    spawners = (ALPHA * (1 - rate) - 1) / BETA
    assert found.totals["catch"][30, 0] == pytest.approx((spawners * rate / (1 - rate)).sum())


def advised(*alphas, cuts=None, sizes=None, vulnerability=None):
    """Beverton-Holt stocks, which are overfished above 1 - alpha^-0.5 and lost above 1 - 1 / alpha."""
    curves = {
        str(k): [Curve("beverton_holt", np.ones(100) * alpha, np.ones(100) / size)]
        for k, (alpha, size) in enumerate(zip(alphas, sizes or [1000] * len(alphas), strict=True))
    }
    return FisheryRate.of(TradeOff.of(curves, dict.fromkeys(curves, 1.0) | (vulnerability or {})), cuts)


def test_like_stocks_are_advised_the_rate_of_any_one_alone():
    alpha = np.linspace(2, 9, 100)
    alone, _ = advised_rate(1 - alpha**-0.5, StockFacts({}, 2000, 1000))
    assert advised(alpha, alpha, alpha).rate == pytest.approx(alone, abs=0.01)


@pytest.mark.parametrize(
    ("stocks", "keys", "rate", "limit"),
    [
        ((1.25, *[9] * 7), {}, 0.2, "lost"),
        ((1.25, *[9] * 7), {"vulnerability": {"0": 0.5}}, 0.4, "lost"),
        ((np.linspace(1, 2, 100), *[9] * 7), {}, 0.2, "lost"),  # its lower quartile is 1.25
        ((4, 4, 4, *[9] * 5), {}, 0.5, "overfished"),
        ((4, *[9] * 7), {"sizes": [1e6, *[1] * 7]}, 0.5, "yield"),
        ((0.9, *[9] * 7), {}, 0, "lost"),
        ((1.01, *[9] * 7), {}, 0, "lost"),  # no fishery can be held to 1%
        ((4, 4, *[9] * 6), {"cuts": {"7": 0}}, 0.5, "overfished"),
        ([9] * 8, {"cuts": {"0": 0, "1": 0}}, 0, "overfished"),
        ([9] * 2, {"cuts": {"0": 0.3}}, 0.2, "overfished"),
    ],
)
def test_the_advised_rate_is_the_least_of_its_limits(stocks, keys, rate, limit):
    found = advised(*stocks, **keys)
    assert (found.rate, found.set_by, found.weakest) == (pytest.approx(rate, abs=1e-4), limit, ["0"])


def futures(sigma, size=2000, **keys):
    """Two stocks that each return 3 fish a spawner, a year later, and have 1,000 and 3,000 spawners."""
    definition = definition_of(fish_table(12, ages=(1,), age_shares=(1.0,)), errors="independent")
    found = {}
    for name, spawners in {"a": 1000.0, "b": 3000.0}.items():
        one = {"alpha": 3.0, "beta": 1e-15, "sigma_process": sigma, "S": np.full(12, spawners)}
        one["process_error"] = np.zeros(11)
        draws = {key: np.repeat(np.array(x)[None], size, axis=0) for key, x in one.items()}
        found[name] = sample_of(definition, draws, {}, name=name, **keys)
    return found


def test_a_rule_acts_on_the_summed_run():
    """The run is 12,000, of which a rate of 1 would take 7,500. So 6,000 are taken at a rate of 0.8."""
    rule, samples = Rule(escapement=6000, forecast_cv=0, implementation_cv=0), futures(0.0, 2)
    samples["b"] = replace(samples["b"], vulnerability=0.5)
    ((_, fished),) = drive(samples, [Scenario(harvest_rule=rule)], 1, 1)
    np.testing.assert_allclose(fished["a"].catch + fished["b"].catch, 6000)
    np.testing.assert_allclose([fished[k].spawners[0, 0] for k in "ab"], [600, 5400])


@pytest.mark.parametrize("shared", [0.0, 0.6])
def test_stocks_fitted_alone_keep_their_shared_years(shared):
    ((_, fished),) = drive(futures(0.5, synchrony=shared), [Scenario(0.3)], 1, 1)
    logs = pd.DataFrame({name: np.log(x.spawners[0]) for name, x in fished.items()})
    assert synchrony(logs) == pytest.approx(shared, abs=0.05)
    np.testing.assert_allclose(logs.std(), 0.5, rtol=0.05)
