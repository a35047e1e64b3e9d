"""Reference points, goals, status and harvest rules, against root finders, projection and closed forms."""

import numpy as np
import pytest
from scipy import optimize, stats

from broodline.advice import goals, yield_zones
from broodline.advice.equilibrium import Curve
from broodline.advice.productivity import variance
from broodline.dynamics.life_history import LifeHistory

ALPHA, BETA = np.array([1.2, 3.0, 9.0]), np.full(3, 1e-4)
FORMS = ["ricker", "beverton_holt"]


@pytest.mark.parametrize("form", FORMS)
def test_s_gen_and_s_max_are_what_a_search_finds(form):
    for k in range(3):
        curve = Curve(form, ALPHA[k : k + 1], BETA[k : k + 1])
        points = {name: x[0] for name, x in curve.points().items()}
        root = optimize.brentq(lambda s, c=curve, p=points: c.recruits(s)[0] - p["S_MSY"], 0, points["S_MSY"])
        assert points["S_gen"] == pytest.approx(root)
        peak = optimize.minimize_scalar(lambda s, c=curve: -c.recruits(s)[0], bounds=(0, 1e6)).x
        assert points.get("S_max", 1e6) == pytest.approx(peak, rel=1e-4)


@pytest.mark.parametrize("form", FORMS)
def test_with_no_repeats_surviving_the_search_gives_the_closed_forms(form):
    plain, searched = (Curve(form, ALPHA, BETA, LifeHistory(has_repeats=x)) for x in (False, True))
    for name, values in plain.points().items():
        np.testing.assert_allclose(searched.points()[name], values, rtol=1e-4)
    grid = np.array([[500.0], [5000.0], [50_000.0]])
    np.testing.assert_allclose(searched.yield_at(grid), plain.yield_at(grid), rtol=1e-5, atol=1e-3)


def test_points_with_repeats_jacks_and_selectivity_are_where_a_stock_settles():
    shares, selected = np.array([0.2, 0.5, 0.3]), np.array([0.1, 0.6, 1])
    life = LifeHistory(tuple(selected), (0, 1, 1), True, 0.5)
    curve = Curve("ricker", np.array([4.0]), np.array([1e-4]), life, shares[:, None], 0.2)
    rates, spawners = np.linspace(0, 1, 4001), 1000.0
    for _ in range(600):
        run, repeats = np.outer(4 * spawners * np.exp(-1e-4 * spawners), shares), 0.2 * spawners
        catch = rates * (run @ selected + 0.5 * repeats)
        spawners = (run * (1 - np.outer(rates, selected)))[:, 1:].sum(axis=1) + repeats * (1 - 0.5 * rates)
    best = catch.argmax()
    settled = {"K": spawners[0], "U_MSY": rates[best], "S_MSY": spawners[best], "MSY": catch[best]}
    assert {name: curve.points()[name][0] for name in settled} == pytest.approx(settled, rel=2e-3)
    assert curve.yield_at(spawners[1000:1001])[0] == pytest.approx(catch[1000], rel=1e-4)


@pytest.mark.parametrize(("errors", "expected"), [("ar1", 0.25 / 0.64), ("ma1", 0.25 * 1.36)])
def test_the_mean_correction(errors, expected):
    assert variance(errors, {"sigma_process": np.array(0.5), "phi": np.array(0.6)}) == pytest.approx(expected)


def test_the_goal_of_an_uncertain_capacity_has_a_closed_form():
    """With alpha known, an escapement meets the share while beta S lies between two roots."""
    beta = 1e-4 * np.exp(0.2 * stats.norm.ppf((np.arange(4000) + 0.5) / 4000))
    curve = Curve("ricker", np.full(4000, 4.0), beta)
    most, best = (curve.points()[name][0] * beta[0] for name in ("MSY", "S_MSY"))
    low, high = (
        optimize.brentq(lambda x: 4 * x * np.exp(-x) - x - 0.8 * most, *ends)
        for ends in ((0, best), (best, 2))
    )
    table = goals.profiles([curve], grid := np.linspace(100, 20_000, 400))

    def under(x):
        return stats.norm.cdf(np.log(x / (1e-4 * grid)) / 0.2)

    np.testing.assert_allclose(table["yield_80"], under(high) - under(low), atol=1e-3)
    np.testing.assert_allclose(table["overfishing_80"], under(low), atol=1e-3)
    ends = goals.goal_range(grid, table["yield_80"].to_numpy(), 0.7)
    np.testing.assert_allclose(np.interp(ends, grid, under(high) - under(low)), 0.7, atol=2e-3)
    assert np.isnan(goals.goal_range(grid, table["yield_90"].to_numpy(), 0.99)).all()


def test_a_stock_that_cannot_replace_itself_is_never_green():
    points = Curve("ricker", np.array([0.8, 4, 4, 4]), np.full(4, 1e-4)).points()
    assert yield_zones.zones(np.array([9e3, 1e3, 3e3, 6e3]), points) == {
        "red": 0.5,
        "amber": 0.25,
        "green": 0.25,
    }
