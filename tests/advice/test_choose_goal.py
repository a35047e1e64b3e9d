"""Each way to a goal or to none, and each kind of status, with no page."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice.choose_goal import goal_from_counts, goal_from_fit
from broodline.advice.decisions.goal import NoGoal, PercentileGoal, RangeGoal
from broodline.advice.decisions.status import NoStatus, RapidStatus
from broodline.advice.equilibrium import Curve
from broodline.advice.goals import Profiles, Standard
from broodline.advice.percentile_goal import Percentiles
from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import standing_of

KNOWN = Curve("beverton_holt", np.array([4.0]), np.array([1e-3]))  # S_MSY and MSY are both 1,000
PROFILES = Profiles.of([KNOWN], 4000, Standard())
COUNTS = Percentiles(9.0, 1, 300, 700)


def test_an_identified_curve_gives_the_range_that_meets_the_standard():
    goal = goal_from_fit(True, None, np.array([1000.0]), PROFILES, COUNTS)
    ends = sorted(np.roots([1, -2200, 800_000]))  # where 4S / (1 + S / 1000) - S = 800
    assert isinstance(goal, RangeGoal) and (goal.yield_share, goal.chance) == (0.8, 0.7)
    assert [goal.lower, goal.upper] == pytest.approx(ends, abs=20)


def test_a_fit_that_did_not_converge_gives_no_goal():
    assert goal_from_fit(False, None, np.array([1000.0]), PROFILES, COUNTS) == NoGoal("unconverged")


def test_there_is_no_goal_if_no_escapement_meets_the_standard():
    apart = Profiles.of([Curve("beverton_holt", np.full(2, 4.0), np.array([1e-3, 1e-5]))], 4000, Standard())
    assert goal_from_fit(True, None, np.array([1e3, 1e5]), apart, COUNTS) == NoGoal("standard_unmet")


@pytest.mark.parametrize(
    ("s_msy", "expected"),
    [
        ([0, 0, 0, 900], NoGoal("no_yield", "may_not_replace")),
        ([0, 0, 900, 900], PercentileGoal(300, 700, 1, "may_not_replace")),
    ],
)
def test_counts_stand_in_for_a_doubtful_curve_unless_it_probably_has_no_yield(s_msy, expected):
    assert goal_from_fit(True, "may_not_replace", np.array(s_msy), PROFILES, COUNTS) == expected


def test_counts_that_give_no_goal_say_why():
    assert goal_from_counts(Percentiles(2.0, obstacle="contrast"), "no_bend") == NoGoal("contrast", "no_bend")
    assert goal_from_counts(COUNTS) == PercentileGoal(300, 700, 1)


def status_of(counts, criteria):
    fish = pd.DataFrame({"year": range(2000, 2000 + len(counts)), "S_obs": counts})
    return standing_of(fish, criteria, 1).status()


def test_a_status_is_that_of_the_last_year_with_its_trend():
    status = status_of(1000 * 0.9 ** np.arange(20), Criteria(4, absolute=True))
    assert isinstance(status, RapidStatus) and status.is_by_limit
    assert (status.year, status.zone, status.confidence, status.rule) == (2019, "red", "high", "very_few")
    assert [status.spawners, status.trend, status.decline] == pytest.approx(
        [1000 * 0.9**17.5, -0.1, 1], rel=0.01
    )


def test_a_missing_status_says_why():
    assert status_of([np.nan] * 3, Criteria(4)) == NoStatus("no_counts")
    unknown = status_of(1000 * 0.9 ** np.arange(20), None)
    assert (unknown.reason, unknown.decline) == ("no_generation", None)
    assert unknown.trend == pytest.approx(-0.1, rel=0.01)
