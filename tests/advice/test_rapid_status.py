"""The rapid status, cyclic dominance and the percentile goal, on worked cases and published ones."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice import rapid_status, standing
from broodline.advice.percentile_goal import percentile_goal
from broodline.advice.rapid_status import Criteria, by_year, is_cyclic, one_line
from broodline.advice.status_doubt import FittedBenchmarks
from broodline.project.study import load_study
from broodline.tables.stock.fish_columns import populations
from broodline.tables.stock.summaries import mean_age, mean_harvest_rate, wild_shares
from support import ROOT, published

FITTED = FittedBenchmarks(np.array([100.0]), np.array([200.0]))
MARKS = (2000, 20_000)


def series(values):
    return pd.Series(values, range(2000, 2000 + len(values)), float)


def last(values, generation=4, **keys):
    return by_year(one_line(series(values)), Criteria(generation, **keys)).iloc[-1]


@pytest.mark.parametrize(
    ("values", "keys", "zone", "confidence"),
    [
        ([1499] * 4, {"absolute": True, "benchmarks": (10, 20)}, "red", "high"),
        ([1500] * 4, {"absolute": True, "benchmarks": (10, 20)}, "amber", "high"),
        ([10_000] * 4, {"absolute": True, "benchmarks": (10, 20)}, "green", "high"),
        ([600] * 4, {"absolute": True, "benchmarks": (10, 20), "limits": (100, 500)}, "green", "high"),
        ([1999] * 4, {"absolute": True, "benchmarks": MARKS}, "red", "high"),
        ([2000] * 4, {"benchmarks": MARKS}, "amber", "high"),
        ([21_990] * 4, {"benchmarks": MARKS}, "amber", "high"),
        ([22_010] * 4, {"benchmarks": MARKS}, "green", "high"),
        ([50] * 11 + [5000] * 4, {"absolute": True}, "amber", "medium"),
        ([50] * 11 + [5000] * 4, {}, "green", "low"),
        ([50] * 10 + [5000] * 4, {}, "undetermined", ""),
        ([1000] * 16 + [745] * 4, {}, "amber", "low"),  # 100 x 0.745 ^ 0.8 is 79
        ([1000] * 16 + [735] * 4, {}, "red", "medium"),
        ([1000] * 16 + [2860] * 4, {}, "amber", "low"),  # 232
        ([1000] * 16 + [2880] * 4, {}, "green", "low"),  # 233
        ([1] * 20 + list(np.geomspace(1000, 290, 12)), {}, "red", "medium"),
        ([1] * 20 + list(np.geomspace(1000, 310, 12)), {}, "green", "low"),
        ([900] * 18 + [np.nan, 900], {"benchmarks": MARKS}, "undetermined", ""),
        ([4] * 3 + [0] * 30, {}, "red", "high"),
    ],
)
def test_each_line_of_the_rules(values, keys, zone, confidence):
    assert tuple(last(values, **keys)[["zone", "confidence"]]) == (zone, confidence)


def test_the_three_measures():
    row = last(100 * 0.9 ** np.arange(20))
    assert (row.spawners, row.short_trend) == pytest.approx((100 * 0.9**17.5, 100 * (0.9**11 - 1)))
    assert row.long_trend == round(100 * 0.9**8)
    assert last([40, 640, 0], 2).spawners == pytest.approx(80)  # the zero counts as 10
    assert np.isfinite(last([9] * 8).short_trend) and np.isnan(last([9] * 7).short_trend)
    assert last(0.9 ** np.arange(20), extra_years=1).short_trend == pytest.approx(100 * (0.9**12 - 1))


def test_smoothing_takes_a_cycle_out_of_the_trends():
    cycle = np.tile([10_000, 10, 10, 10], 6)[:-1]
    plain, smooth = last(cycle), last(cycle, smoothed=["long_trend", "short_trend"])
    assert (smooth.long_trend, smooth.short_trend) == pytest.approx((100, 0), abs=1e-9)
    assert plain.long_trend < 95 and plain.short_trend < -30


def test_no_later_count_changes_an_earlier_status():
    values = np.random.default_rng(1).poisson(2, 40) * 100.0
    values[30:] /= 50
    whole, part = (by_year(series(x), Criteria(3)) for x in (values, values[:25]))
    pd.testing.assert_frame_equal(whole[:25], part)


def test_a_cyclic_stock_is_judged_by_its_dominant_year():
    values = np.tile([2e6, 2e5, 3000, 50], 8)
    assert last(values, benchmarks=(3e5, 1e6)).zone == "red"
    row = last(values, benchmarks=(3e5, 1e6), cyclic=True)
    assert (row.zone, row.judged, row.spawners) == (
        "green",
        2e6,
        pytest.approx((2e6 * 2e5 * 3000 * 50) ** 0.25),
    )


def test_one_line_of_pink_salmon_has_a_count_a_generation():
    line = one_line(series(np.tile([0, 900], 8)[:-1]))
    assert list(line.index) == list(range(2001, 2015, 2))
    assert (
        last(np.tile([np.nan, 900], 8), 2).long_trend == 100
        and last(np.tile([0, 900], 7), 2).rule == "too_short"
    )
    assert one_line(series([np.nan] * 3)).empty


@pytest.mark.parametrize(("dominance", "sd", "found"), [(30, 0.7, True), (3, 0.1, False), (1, 2.0, False)])
def test_cyclic_dominance_is_both_strong_and_steady(dominance, sd, found):
    for seed in range(10):
        noise = np.random.default_rng(seed).lognormal(0, sd, 40) * 1.1 ** np.arange(40)
        assert is_cyclic(series(np.tile([dominance, 1, 1, 1], 10) * noise), 4) == found
    assert not is_cyclic(series(np.tile([99, 1, 1, 1], 3)), 4)


@pytest.mark.parametrize(
    ("counts", "rate", "precise", "expected"),
    [
        (np.arange(10, 111.0), 0.4, False, (1, 30, 70, "")),
        (np.arange(10, 111.0), np.nan, True, (2, 25, 75, "")),
        (np.linspace(100, 800, 101), 0.1, False, (3, 135, 555, "")),
        (np.linspace(100, 300, 101), 0.1, True, (3, 110, 230, "")),
        (np.linspace(100, 399, 101), 0.1, False, (0, np.nan, np.nan, "contrast")),
        (np.arange(10, 111.0), 0.41, True, (0, np.nan, np.nan, "harvest")),
        (np.arange(10.0), 0, True, (0, np.nan, np.nan, "few_counts")),
        (np.array([np.nan, *range(11)]), 0, False, (1, 2, 6, "")),
    ],
)
def test_the_percentile_tiers(counts, rate, precise, expected):
    goal = percentile_goal(counts, rate, precise)
    assert (goal.tier, goal.lower, goal.upper, goal.obstacle or "") == pytest.approx(expected, nan_ok=True)


def test_what_a_table_says_of_origin_age_and_harvest():
    blank = np.nan
    fish = pd.DataFrame(
        {"year": range(2000, 2005), "S_obs": 100.0, "p_HOS": [blank, blank, 0.5, blank, blank]}
    )
    fish = fish.assign(
        n_W_obs=[90, blank, blank, 0, blank], n_H_obs=[10, blank, blank, 2, blank], fit_p_HOS=[1, 1, 1, 1, 0]
    )
    assert list(wild_shares(fish).fillna(-1)) == [0.9, -1, 0.5, 0.2, 1]
    counts = standing.Counts.of(fish)
    assert list(counts.judged) == pytest.approx([90, 70, 50, 20, 100]) and counts.guessed_origin == [2001]
    assert mean_age(fish.assign(n_age3_obs=[1, 0, 0, 0, 0], n_age5_obs=[0, 900, 0, 0, 0])) == 4
    assert mean_harvest_rate(fish.assign(catch=[10, *[blank] * 4], F_rate=[blank, 0.5, *[blank] * 3])) == 0.3
    assert mean_harvest_rate(fish[["S_obs"]].assign(recruits=400)) == 0.75


def test_keys_by_population_and_estimates_for_the_gaps():
    fish = pd.DataFrame({"pop": "Elk odd", "year": range(2000, 2020), "S_obs": [900.0] * 18 + [np.nan, 900]})
    study = {"generation": {"Elk": 3}, "counts": {"Bear": "absolute"}, "status_rules": {"red_under": 50}}
    criteria = standing.criteria_of(fish, study, False)
    assert criteria == Criteria(3, limits=(50, 10_000)) and standing.criteria_of(fish, {}, False) is None
    found = standing.standing_of(fish, criteria, 1, FITTED, pd.Series(9000.0, range(2000, 2020)))
    assert found.estimated == [2018] and found.by_year["zone"].iloc[-1] == "green"
    assert found.by_year["spawners"].iloc[-1] == pytest.approx(900 * 10 ** (1 / 3))
    own = standing.criteria_of(fish, {**study, "benchmarks": {"lower": 5000, "upper": 9000}}, True)
    assert own.absolute and standing.standing_of(fish, own, 1, FITTED).criteria.benchmarks == (5000, 9000)


def assessed(name, mirror):
    study = load_study(ROOT / f"config/studies/{name}.yaml").values
    return {
        pop: standing.standing_of(rows, standing.criteria_of(rows, study, False), 1, end=2014)
        for pop, rows in populations(published(name, mirror).data["fish"]).items()
    }


def test_all_of_canadas_published_statuses(mirror):
    theirs = pd.read_csv(mirror / "rapid_status/Retrospective_RapidStatus_Results_WorkedExamples.csv")
    ours = pd.concat(
        {pop: x.by_year.set_index("year") for pop, x in assessed("rapid_status", mirror).items()}
    )
    zones = ours["zone"].reindex(zip(theirs["CU_ID"], theirs["Year"], strict=True)).fillna("undetermined")
    assert (
        list(zones) == list(theirs["RapidStatus"].str.lower().replace("dd", "undetermined"))
        and len(zones) == 173
    )


def test_noaas_raw_means_and_alaskas_goals(mirror):
    found = assessed("lower_columbia_chinook", mirror)
    for river, means in {
        "Coweeman": [877, 796, 805, 526, 770],
        "Kalama": [2714, 4192, 6911, 6156, 9304],
    }.items():
        rows = found[f"{river} River Fall-run"].trends.query(
            "quantity == 'raw_mean_total' and first_year >= 1990"
        )
        assert list(rows["median"].round()) == means
    counts = pd.read_csv(mirror / "agency_tables/Sample_Esc_data.csv")["Escapement"].to_numpy()
    goals = [percentile_goal(counts, np.nan, precise) for precise in (False, True)]
    assert [(round(x.lower), round(x.upper)) for x in goals] == [(67_856, 129_501), (60_359, 145_045)]


def test_the_cyclic_sockeye_are_found(mirror):
    fraser = pd.read_csv(mirror / "fraser_sockeye/Stock-recruit-Data_Detailed-Format.csv")
    spawners = fraser.groupby(["production_stock_name", "broodyr"])["total_broodyr_spawners"].first()
    cyclic = {
        name
        for name in ("Late Shuswap", "Quesnel", "Scotch", "Pitt")
        if is_cyclic(one_line(spawners[name]), 4)
    }
    assert cyclic == {"Late Shuswap", "Quesnel", "Scotch"}
    bay = pd.read_csv(mirror / "bristol_bay/Spawners_WideFormat.csv", index_col=0)
    assert not any(
        rapid_status.is_cyclic(one_line(bay[name]), g) for name in ("Wood", "Egegik") for g in (4, 5)
    )
