"""Small cases of each piece of advice, whose answers were worked out on paper."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice import goals, harvest_rules, productivity, yield_zones
from broodline.advice.averaging import Average
from broodline.advice.equilibrium import Curve
from broodline.advice.joint_risk import at_least, joint_risk
from broodline.advice.yield_zones import under_lower
from broodline.dynamics.life_history import LifeHistory
from broodline.errors import InputError

# R = 4 S / (1 + S / 1000). Its S_MSY and its MSY are both 1,000, and it nears 4,000 recruits.
KNOWN = Curve("beverton_holt", np.array([4.0]), np.array([1e-3]))


def test_the_benchmarks_of_a_known_curve():
    points = {name: x[0] for name, x in KNOWN.points().items()}
    assert points == pytest.approx(
        {
            "K": 3000,
            "S_MSY": 1000,
            "MSY": 1000,
            "U_MSY": 0.5,
            "U_max": 0.75,
            "S_gen": 1000 / 3,
            "S_MSY_80": 800,
        }
    )
    assert list(KNOWN.yield_at(np.array([250.0, 2999, 5000]))) == pytest.approx([550, 0.75, 0], abs=0.001)
    assert KNOWN.times(np.log(4)).points()["S_MSY"] == pytest.approx(3000)


@pytest.mark.parametrize("form", ["ricker", "beverton_holt"])
def test_the_most_recruits_are_the_top_of_the_curve(form):
    curve = Curve(form, np.array([4.0]), np.array([1e-3]))
    assert curve.most_recruits() == pytest.approx(curve.recruits(np.logspace(0, 9, 9001)).max(), rel=1e-5)


def test_a_curve_with_no_limit_is_refused():
    with pytest.raises(InputError, match="no limit"):
        Curve("exponential", np.ones(1), np.ones(1))


def test_thinning_keeps_each_draws_values_together():
    n = np.arange(1.0, 11)
    few = Curve("ricker", n, 10 * n, shares=np.array([n, 2 * n]), kelt_survival=0.2).thinned(4)
    assert list(few.alpha) == [1, 4, 7, 10] == list(few.beta / 10) == list(few.shares[1] / 2)
    assert few.kelt_survival == 0.2 and len(Curve("ricker", n, n).thinned(5).alpha) == 5


def test_s_gen_allows_for_jacks_that_do_not_spawn():
    """Half the recruits spawn, so this is the known curve in spawners."""
    curve = Curve(
        "beverton_holt", np.array([8.0]), KNOWN.beta, LifeHistory(spawning=(0, 1)), np.full((2, 1), 0.5)
    )
    points = {name: curve.points()[name][0] for name in ("S_MSY", "S_gen", "U_max", "MSY")}
    assert points == pytest.approx({"S_MSY": 1000, "S_gen": 1000 / 3, "U_max": 0.75, "MSY": 2000}, rel=1e-4)


@pytest.mark.parametrize(
    ("spawners", "zone"), [(333, "red"), (334, "amber"), (750, "amber"), (799, "amber"), (801, "green")]
)
def test_the_zones_change_at_s_gen_and_at_80_percent_of_s_msy(spawners, zone):
    assert yield_zones.zones(np.array([spawners]), KNOWN.points())[zone] == 1


def test_a_stock_on_a_benchmark_is_in_the_zone_above():
    points = {"S_gen": np.array(100), "S_MSY": np.array(250), "S_MSY_80": np.array(200)}
    assert yield_zones.zones(np.array([100, 200]), points) == {"red": 0, "amber": 0.5, "green": 0.5}


def test_status_is_the_geometric_mean_of_the_last_generation():
    spawners = np.array([[9000.0, 9000, 9000, 10, 100, 1000], [1, 1, 1, 8, 8, 8]])
    assert list(yield_zones.latest_generation(spawners, 3)) == pytest.approx([100, 8])
    assert list(yield_zones.latest_generation(spawners, 3, cyclic=True)) == [1000, 8]


def test_the_goal_of_a_known_curve_lies_between_the_roots_of_a_quadratic():
    """The yield is 800 where S^2 - 2,200 S + 800,000 = 0."""
    goal = goals.Profiles.of([KNOWN], 2000, goals.Standard())
    assert list(goal.stated[["of", "share", "chance", "best_chance"]]) == ["yield", 0.8, 0.7, 1]
    assert list(goal.stated[["lower", "upper"]]) == pytest.approx([459.7, 1740.3], abs=10)
    assert list(goal.table["spawners"]) == list(range(0, 2001, 10)) and len(goal.ranges) == 24
    assert list(goal.chance("overfishing", np.array([400, 500, 1900]))) == [1, 0, 0]
    assert goal.chances_over(500, 1700) == (1, 1) and goal.chances_over(100, 1900) == (0, 1)
    other = goals.Profiles.of([KNOWN], 20_000, goals.Standard(0.75, 0.6))
    assert list(other.stated[["share", "chance"]]) == [0.75, 0.6] and len(other.ranges) == 40
    most = other.ranges.query("of == 'recruitment' and share == 0.8 and chance == 0.5").iloc[0]
    assert (most["lower"], most["upper"]) == (pytest.approx(4000, abs=100), np.inf)  # 4,000 give 3,200


def test_a_profile_counts_every_draw_of_every_curve():
    """At 1,000 spawners the four draws yield 1,000, 3,500, nothing and 1,000."""
    others = Curve("beverton_holt", np.array([9, 0.5, 4]), np.full(3, 1e-3))
    row = goals.profiles([KNOWN, others], np.array([1000.0, 50]), [0.9]).iloc[0]
    assert row.to_dict() == pytest.approx(
        {
            "spawners": 1000,
            "yield_90": 0.5,  # the best of the second draw is 4,000, at 2,000 spawners
            "recruitment_90": 0,
            "overfishing_90": 0.5,
            "expected_yield": 1375,
            "yield_lower": 75,
            "yield_median": 1000,
            "yield_upper": 3312.5,
        }
    )


def test_a_goals_ends_are_interpolated_and_a_second_hump_is_left_out():
    spawners = np.arange(0.0, 70, 10)
    assert goals.goal_range(spawners, np.array([0.8, 0.5, 0.9, 1, 0.8, 0.4, 0.9]), 0.7) == pytest.approx(
        (15, 42.5)
    )
    assert goals.goal_range(spawners, np.full(7, 0.7), 0.7) == (0, np.inf)
    assert goals.goal_range(spawners[:4], np.array([0.6, 0.8, 1, 0.4]), 0.7) == pytest.approx((5, 25))
    table = pd.DataFrame({"spawners": [0, 10, 20], "yield_80": [0, 0.6, 0.2], "recruitment_80": 0.0})
    row = goals.ranges(table, [0.8], [0.5]).iloc[0]
    assert (row["best_spawners"], row["best_chance"]) == (10, 0.6)


@pytest.mark.parametrize(("past", "present", "top"), [(10, 0, 200), (1000, 0, 1100), (10, 500, 600)])
def test_a_profile_reaches_past_all_that_it_must_show(past, present, top):
    assert goals.top_of_profile(np.arange(101.0), np.full(3, past), present) == pytest.approx(top)


@pytest.mark.parametrize(
    ("draws", "most_seen", "why"),
    [
        ([100] * 8 + [50, 200], 101, None),
        ([100] * 7 + [51, 199, 900], 100, None),
        ([100] * 8 + [50, 200], 100, "never_crowded"),
        ([100] * 7 + [50, 200, 900], 101, "no_bend"),
        ([100] * 7 + [0, 200, 900], 100, "never_crowded"),
        ([100] * 7 + [0, 0, 900], 101, "may_not_replace"),
        ([0] * 6 + [100] * 4, 101, "may_not_replace"),
    ],
)
def test_s_msy_is_identified_unless_it_may_well_be_out_by_a_factor_of_two(draws, most_seen, why):
    found = goals.why_unidentified(np.array(draws), np.array([9, 9, 9, 9, most_seen]))
    assert found == why


def test_a_rules_risk_is_the_share_of_years_under_the_lower_benchmark():
    catch = np.array([[0, 100, 100, 200], [100, 300, 500, 600]])
    spawners = np.array([[300, 900, 900, 900], [200, 900, 900, 100]])
    assert harvest_rules.performance(catch, under_lower(spawners, KNOWN.points())) == pytest.approx(
        {
            "median_catch": 250,
            "mean_catch": 237.5,
            "catch_lower": 61.25,  # of the futures' means: 50, 200, 300 and 400
            "catch_upper": 392.5,
            "years_closed": 1 / 8,
            "under_in_a_year": 3 / 8,
            "under_in_any_year": 2 / 4,
        }
    )


def test_the_safest_rule_must_catch_something_if_any_does():
    table = pd.DataFrame({"median_catch": [0, 0.5, 90, 50], "under_in_a_year": [0, 0.1, 0.3, 0.2]})
    assert [row.name for row in harvest_rules.richest_and_safest(table)] == [2, 1]
    assert harvest_rules.richest_and_safest(table.assign(median_catch=0))[1].name == 0


def test_mean_recruitment_is_that_of_a_long_simulation():
    errors, shocks = np.zeros(100_000), np.random.default_rng(1).normal(0, 0.4, (40, 100_000))
    for shock in shocks:
        errors = 0.6 * errors + shock
    draws = {"sigma_process": np.array(0.4), "phi": np.array(0.6)}
    assert productivity.mean_correction("ar1", draws) == pytest.approx(
        np.log(np.exp(errors).mean()), rel=0.03
    )


def test_a_year_effect_adds_its_long_run_variance():
    draws = {"sigma_process": np.array(0.5), "sigma_year": np.array(0.6), "rho_year": np.array(0.8)}
    assert productivity.mean_correction("independent", draws) == pytest.approx((0.25 + 1) / 2)
    assert productivity.variance("ar1", {**draws, "phi": np.array(0.9999)}) == 20
    pooled = {**draws, "sigma_process": np.array([[0.1, 0.7], [0.5, 0.5]])}
    assert list(productivity.shared_part(pooled)) == pytest.approx([0.8, 0.8])
    assert productivity.shared_part({**pooled, "phi": np.array(0.75**0.5)})[0] == pytest.approx(0.5)


def test_populations_that_fall_together_are_lost_together_more_often_than_by_chance():
    lost = np.array([[1, 1, 0, 0], [1, 0, 0, 0]], bool)
    np.testing.assert_allclose(at_least(lost), [[0.5, 0.25], [0.625, 0.125]])
    table = joint_risk({"a": lost, "b": np.zeros((2, 4), bool)}, Average({"a": 0.5, "b": 0.5}))
    assert table.iloc[1].to_dict() == pytest.approx(
        {
            "at_least": 2,
            "chance": 1 / 8,
            "mc_error": np.sqrt(7 / 512),
            "if_independent": 1 / 32,
            "lowest_model": 0,
            "highest_model": 0.25,
        }
    )
    np.testing.assert_array_equal(at_least(np.zeros((2, 4), bool))[0], [0, 0])
