"""The status beyond Canada's rules: origin, doubt about benchmarks, the guards on green, and sums."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice.decisions.status import NoStatus, RapidStatus
from broodline.advice.rapid_status import Criteria
from broodline.advice.standing import Counts, criteria_of, standing_of
from broodline.advice.status_doubt import FittedBenchmarks
from broodline.advice.summed_status import summed_status


def table(counts, **columns):
    return pd.DataFrame(
        {"year": range(2000, 2000 + len(counts)), "S_obs": np.array(counts, float), **columns}
    )


def status_of(counts, criteria, fitted=None):
    return standing_of(table(counts), criteria, 1, fitted).status()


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


def benchmarks(over, red=0, **more):
    """Of 100 draws, in so many of which a level of 1,000 is over the upper benchmark, or under the lower."""
    upper = np.repeat([500.0, 1200, 9000], [over, 100 - over - red, red])
    return FittedBenchmarks(upper / 2, upper, **more)


@pytest.mark.parametrize(
    ("fitted", "expected"),
    [
        (benchmarks(90), ("green", "high", "over_upper")),
        (benchmarks(89), ("amber", "low", "unsure")),
        (benchmarks(82, 18), ("amber", "low", "unsure")),
        (benchmarks(100, may_be_low=True), ("amber", "low", "overfished")),
        (benchmarks(10), ("amber", "high", "between")),
        (benchmarks(10, 20), ("amber", "medium", "between")),
        (benchmarks(0, 69), ("red", "low", "under_lower")),
        (benchmarks(0, 90, may_be_low=True), ("red", "high", "under_lower")),
    ],
)
def test_the_confidence_is_from_the_draws_and_green_must_be_sure(fitted, expected):
    found = status_of([1000] * 4, Criteria(4), fitted)
    assert (found.zone, found.confidence, found.rule) == expected


def test_a_great_rise_is_green_though_the_benchmarks_may_be_low():
    assert status_of([200] * 16 + [1000] * 4, Criteria(4), benchmarks(100, may_be_low=True)).zone == "green"


def test_a_draw_that_cannot_replace_itself_is_red():
    upper = np.repeat([500.0, 0], [85, 15])
    found = standing_of(table([1000] * 4), Criteria(4), 1, FittedBenchmarks(upper / 2, upper)).by_year.iloc[
        -1
    ]
    assert (found.zone, found.over_upper, found.chance) == ("amber", 0.85, 0)


@pytest.mark.parametrize("cyclic", [False, True])
def test_doubt_about_the_counts_is_doubt_about_the_colour(cyclic):
    spawners = pd.DataFrame(
        np.repeat([[1000.0], [400]], [80, 20], axis=0) * np.ones(4), columns=range(2000, 2004)
    )
    found = standing_of(table([1000] * 4), Criteria(4, cyclic=cyclic), 1, benchmarks(100, spawners=spawners))
    assert tuple(found.by_year.iloc[-1][["zone", "over_upper", "chance"]]) == ("amber", 0.8, 0.2)


def test_an_agencys_benchmarks_are_taken_as_they_are():
    found = status_of([1000] * 4, Criteria(4, benchmarks=(100, 200)), benchmarks(0, 100))
    assert (found.zone, found.confidence) == ("green", "high")


@pytest.mark.parametrize(("earlier", "rule"), [(150, "long_rise"), (200, "falling")])
def test_a_rise_that_the_same_fall_again_would_undo_is_not_green(earlier, rule):
    found = standing_of(
        table([earlier] * 20 + list(np.geomspace(3000, 1000, 12))), Criteria(4), 1
    ).by_year.iloc[-1]
    assert found.long_trend > 233 and (found.long_trend / 3 > 100, found.rule) == (rule == "long_rise", rule)


@pytest.mark.parametrize(("now", "zone"), [(5900, "amber"), (6100, "green")])
def test_a_stock_under_a_tenth_of_its_best_decade_is_never_green(now, zone):
    found = standing_of(table([60_000] * 10 + [300] * 40 + [now] * 4), Criteria(4), 1)
    assert found.by_year["long_trend"].iloc[-1] > 233
    assert (found.status().zone, found.is_collapsed) == (zone, zone == "amber")


def test_a_cyclic_stock_meets_the_limits_by_its_geometric_mean():
    fish = table([15_000, 300, 200, 400] * 8)
    criteria = criteria_of(fish, {"generation": 4, "benchmarks": {"lower": 4000, "upper": 10_000}}, True)
    found = standing_of(fish, criteria, 1).by_year.iloc[-4:]
    assert criteria.cyclic and set(found["rule"]) == {"very_few"}
    assert list(found["spawners"]) == pytest.approx([(15_000 * 300 * 200 * 400) ** 0.25] * 4)
    assert list(found["short_trend"]) == pytest.approx([0] * 4, abs=1e-6)


def test_the_benchmarks_of_a_cyclic_stock_are_for_its_dominant_line_even_if_another_was_larger():
    counts = [15_000, 300, 200, 400] * 8 + [3000, 20_000]
    found = standing_of(table(counts), Criteria(4, benchmarks=(4000, 10_000), cyclic=True), 1)
    assert tuple(found.by_year.iloc[-1][["judged_year", "judged", "zone"]]) == (2032, 3000, "red")
    assert found.is_under_lower


def test_one_share_is_not_copied_back_over_decades():
    fish = table(np.geomspace(90_000, 14_000, 60), p_HOS=[np.nan] * 50 + [0.9] * 5 + [0.5] * 5)
    found = standing_of(fish, Criteria(4), 1)
    assert found.counts.guessed_origin == [2047, 2048, 2049] and found.counts.unknown_origin[-1] == 2046
    assert found.by_year["long_trend"].isna().all() and found.status().zone == "undetermined"
    assert found.trends.query("quantity == 'raw_mean_wild'")["first_year"].min() == 2045


@pytest.mark.parametrize(("gap", "unknown"), [(10, []), (11, [2004, 2005, 2006, 2007, 2008])])
def test_a_share_is_interpolated_across_ten_years(gap, unknown):
    assert Counts.of(table([100] * (gap + 2), p_HOS=[0.5, *[np.nan] * gap, 0.5])).unknown_origin == unknown


@pytest.mark.parametrize(
    ("p_hos", "is_wild"), [([np.nan] * 20, False), ([np.nan] * 15 + [0.04] * 5, False), ([0.0] * 20, True)]
)
def test_spawners_are_wild_only_where_origin_is_known(p_hos, is_wild):
    counts = Counts.of(table([100] * 20, p_HOS=p_hos))
    assert counts.is_wild == is_wild and list(counts.judged) == [100] * 20


def test_raw_means_leave_zeros_out():
    trends = standing_of(table([0, 100, 0, 400, 0]), None, 1).trends.set_index("quantity")
    assert trends["median"]["raw_mean_total"] == pytest.approx(200)


def test_creeks_that_are_each_too_small_can_be_enough_together():
    creeks = [
        status_of(counts, Criteria(4, True)) for counts in ([900] * 20, [900] * 19, [np.nan, *[900] * 19])
    ]
    found, criteria = summed_status(creeks)
    assert {creek.zone for creek in creeks} == {"red"} and criteria == Criteria(4, True)
    assert list(found["year"]) == list(range(2001, 2019))
    assert tuple(found.iloc[-1][["spawners", "zone"]]) == (pytest.approx(2700), "amber")
    assert summed_status([creeks[0], status_of([np.nan] * 20 + [5], Criteria(4))]) is None
