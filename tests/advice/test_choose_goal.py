"""Each way to a goal or to none, with no page."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from broodline.advice.choose_goal import CurveFacts, goal_from_counts, goal_from_fit
from broodline.advice.decisions.goal import LeastBest, NoGoal, PercentileGoal, RangeGoal, Rebuild
from broodline.advice.equilibrium import Curve
from broodline.advice.goals import Profiles, Standard, may_be_overfished, profiles
from broodline.advice.percentile_goal import Percentiles, percentile_goal
from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import standing_of
from broodline.advice.stock_facts import StockFacts

KNOWN = Curve("beverton_holt", np.array([4.0]), np.array([1e-3]))  # S_MSY and MSY are both 1,000
ENDS = sorted(np.roots([1, -2200, 800_000]))  # where 4S / (1 + S / 1000) - S = 800
CURVE = CurveFacts(
    True, None, np.array([1000.0]), Profiles.of([KNOWN], 4000, Standard()), np.arange(101.0), KNOWN.growth_at
)
STOCK = StockFacts({"least_count": 100, "fewest_fish": 50}, 5000, 150)
COUNTS = Percentiles(9.0, 1, 300, 700)
SPREAD = np.arange(1001.0)  # draws of S_MSY, of which a tenth are under 100


def goal(stock=STOCK, counts=COUNTS, **curve):
    return goal_from_fit(stock, replace(CURVE, **curve), counts)


def test_an_identified_curve_gives_the_range_that_meets_the_standard():
    found = goal()
    assert [found.lower, found.upper] == pytest.approx(ENDS, abs=20)
    assert found == RangeGoal(found.lower, found.upper, 0.8, 0.7, None, False)


@pytest.mark.parametrize("floor", ["lower_benchmark", "threshold", "least_count", "fewest_fish"])
def test_the_highest_floor_raises_the_lower_end(floor):
    stock = replace(STOCK, floors={**STOCK.floors, floor: 600})
    assert (goal(stock).lower, goal(stock).upper, goal(stock).floor) == (600, goal().upper, floor)
    assert goal_from_counts(stock, Percentiles(9, 1, 0, 720)) == PercentileGoal(600, 720, 1, floor=floor)


def test_a_floor_that_leaves_hardly_any_range_leaves_it_open():
    stock = replace(STOCK, floors={"least_count": 600})
    assert goal_from_counts(stock, Percentiles(9, 1, 0, 719)).upper == np.inf
    assert goal_from_counts(stock, Percentiles(9, 1, 600, 610)) == PercentileGoal(600, 610, 1)


@pytest.mark.parametrize(("alpha", "closes"), [(2.05, True), (2.15, False)])
def test_a_goal_closes_the_fishery_if_its_spawners_no_longer_replace_themselves(alpha, closes):
    assert goal(growth=replace(KNOWN, alpha=np.array([alpha])).growth_at).closes_fishery == closes  # at 1,100


def test_a_fit_that_did_not_converge_gives_no_goal():
    assert goal(converged=False) == NoGoal("unconverged")


def test_there_is_no_goal_if_no_escapement_meets_the_standard():
    apart = Profiles.of([Curve("beverton_holt", np.full(2, 4.0), np.array([1e-3, 1e-5]))], 4000, Standard())
    assert goal(profiles=apart, s_msy=SPREAD) == NoGoal("standard_unmet", None, LeastBest(100, 200))


@pytest.mark.parametrize(
    ("s_msy", "expected"),
    [
        ([0, 0, 0, 900], NoGoal("no_yield", "may_not_replace")),
        ([0, 0, 900, 900], PercentileGoal(300, 700, 1, "may_not_replace")),
    ],
)
def test_counts_stand_in_for_a_doubtful_curve_unless_it_probably_has_no_yield(s_msy, expected):
    assert goal(doubt="may_not_replace", s_msy=np.array(s_msy)) == expected


def test_a_stock_with_no_goal_is_told_the_least_s_msy_and_what_would_test_it():
    rough = Percentiles(2.0, obstacle="contrast")
    found = goal(counts=rough, doubt="no_bend", s_msy=SPREAD, past=SPREAD)
    assert found == NoGoal("contrast", "no_bend", LeastBest(100, 900))
    assert goal(replace(STOCK, level=200), rough, doubt="no_bend", s_msy=SPREAD).least.is_under_way
    assert goal(counts=rough, doubt="no_bend", s_msy=np.array([0, 0, 5, 5, 5.0])).least is None


def test_a_stock_that_may_be_overfished_gets_no_goal_from_its_curve_or_its_counts():
    assert goal(doubt="overfished", s_msy=SPREAD) == NoGoal("overfished", "overfished", LeastBest(100, 200))


@pytest.mark.parametrize(
    ("over", "twofold", "rate", "found"),
    [(25, 5, 0.3, True), (24, 5, 0.3, False), (25, 4, 0.3, False), (25, 5, 0.1, True), (25, 5, 0.09, False)],
)
def test_when_a_stock_may_be_overfished(over, twofold, rate, found):
    s_msy, u_msy = np.where(np.arange(100) < twofold, 200, 100), np.where(np.arange(100) < over, 0, 0.3)
    assert may_be_overfished(s_msy, u_msy, rate, np.array([101, 101, 100])) == found
    assert not may_be_overfished(s_msy, u_msy, rate, np.array([101, 101, 101, 100]))


@pytest.mark.parametrize(
    ("fact", "reason"), [("is_collapsed", "collapsed"), ("is_mostly_hatchery", "hatchery")]
)
def test_past_counts_give_no_goal_where_they_are_no_guide(fact, reason):
    assert goal_from_counts(replace(STOCK, **{fact: True}), COUNTS) == NoGoal(reason)


def test_a_red_stock_is_told_what_would_rebuild_it():
    red = replace(STOCK, is_red=True, leaves_red_at=1500)
    poor = Curve(
        "beverton_holt", np.array([1.25, 2, 2.6, 4, 1.0]), np.full(5, 1e-3)
    )  # it takes an alpha of 2.5
    assert goal(red, growth=poor.growth_at) == Rebuild(1500, False, 0.4, 1.25)
    assert goal(red, converged=False) == goal_from_counts(red, COUNTS) == Rebuild(1500)
    assert goal(replace(red, most_seen=1499)) == Rebuild(1500, is_beyond_record=True)
    assert goal(replace(red, leaves_red_at=None)) == Rebuild(None)
    assert goal_from_counts(replace(red, leaves_red_at=20), COUNTS) == Rebuild(50)


def facts(counts, study=None, **criteria):
    fish = pd.DataFrame({"year": range(2000, 2000 + len(counts)), "S_obs": np.array(counts, float)})
    return StockFacts.of(standing_of(fish, Criteria(4, **criteria), 1), fish, study or {})


def test_the_floors_of_a_stock():
    found = facts([0, 80, 900, 900, 900, 900], {"viability": {"quasi_extinction": 70}}, benchmarks=(60, 200))
    assert found == StockFacts(
        {"least_count": 80, "lower_benchmark": 60, "threshold": 70, "fewest_fish": 50},
        900,
        pytest.approx(900),
    )
    assert facts([2000] * 4, absolute=True).floors["red_limit"] == 1500
    assert found.threshold == 70 and facts([9] * 4, {"viability": {}}).threshold == 100
    assert facts([0.4, 9.5]).floors == {"least_count": 0.4} and facts([0.4, 9.5]).threshold == 0  # thousands


@pytest.mark.parametrize(
    ("counts", "criteria", "target"),
    [
        ([900] * 4, {"absolute": True, "benchmarks": (100, 200)}, 1500),
        ([900] * 4, {"absolute": True, "benchmarks": (2000, 4000)}, 2000),
        ([900] * 4 + [np.nan, 9000], {"absolute": True}, 1500),
        ([1024] * 16 + [32] * 4, {}, 0.79 * 512),
        ([1] * 20 + list(np.geomspace(1000, 290, 12)), {}, None),
    ],
)
def test_the_level_at_which_a_stock_leaves_red(counts, criteria, target):
    found = facts(counts, **criteria)
    assert found.is_red and found.leaves_red_at == (target and pytest.approx(target, rel=0.05))


def test_zeros_give_no_goal_that_begins_at_zero():
    counts = [0, 0, 0, 0, 640, 30] * 2 + [640, 700, 900, 800, 640, 700]
    assert goal_from_counts(facts(counts), percentile_goal(np.array(counts, float), 0, False)).lower == 50


def test_one_wild_draw_does_not_move_the_expected_yield():
    alpha = np.append(np.full(999, 4.0), 1e6)
    row = profiles([Curve("beverton_holt", alpha, np.full(1000, 1e-3))], np.array([1000.0])).iloc[0]
    assert row["expected_yield"] == pytest.approx(1000)


def test_a_collapse_a_hatchery_and_the_lower_benchmark_reach_the_facts():
    assert facts([60_000] * 10 + [300] * 40 + [2400] * 4).is_collapsed
    assert facts([900] * 4, benchmarks=(901, 2000)).is_under_lower
    for share, is_mostly_hatchery in ((0.5, False), (0.51, True)):
        fish = pd.DataFrame({"year": range(2000, 2004), "S_obs": 1000.0, "p_HOS": share})
        found = StockFacts.of(standing_of(fish, Criteria(4), 1), fish, {})
        assert found.is_mostly_hatchery == is_mostly_hatchery
