"""The update of a forecast by daily counts, on simulated runs."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import broodline
from broodline.advice.in_season import MEMORY, SLOPE_SDS, USUAL_SLOPES, Update, first_day_better, skill
from broodline.assessment import in_season
from broodline.assessment.in_season import PRESEASON
from broodline.assessment.record import Assessment
from broodline.errors import InputError, Place
from broodline.models import daily_counts
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import fish_table, fits_in

YEARS, DAYS = range(1985, 2021), 60
KEYS = {"begin": "06-01", "end": "07-30"}


def daily(seed=1, first="06-01"):
    """Runs that differ in size and in timing."""
    rng, parts = np.random.default_rng(seed), []
    for year in YEARS:
        shares = norm.pdf(np.arange(DAYS), 30 + rng.normal(0, 3), 8) * rng.lognormal(0, 0.3, DAYS)
        fish = (rng.lognormal(10, 0.5) * shares / shares.sum()).round()
        parts.append(pd.DataFrame({"date": pd.date_range(f"{year}-{first}", periods=DAYS), "fish": fish}))
    return pd.concat(parts, ignore_index=True)


@pytest.fixture
def seasons(tmp_path):
    def read(table, **keys):
        table.to_csv(path := tmp_path / "daily.csv", index=False)
        return daily_counts.read(Path(path), {"in_season": KEYS | keys}, Place("s.yaml"))

    return read


def record_of(runs, error=0.3):
    """A forecast that is right on average, whatever its size, for logs of runs with mean 10 and SD 0.5."""
    seen = np.log(runs) + np.random.default_rng(5).normal(0, error, len(runs))
    centre = 10 + (seen - 10) * 0.25 / (0.25 + error**2)
    return pd.DataFrame({"observed": np.log(runs), "centre": centre, "sd": error}).rename_axis("year")


def assessed(found, record=None, **study):
    assessment = Assessment("", tables={} if record is None else {PRESEASON: record.reset_index()})
    in_season.assess(assessment, {"in_season": {}, **study}, found)
    return assessment


def test_a_day_matches_a_ridge_regression_written_apart(seasons):
    table = daily()
    runs = table.groupby(table["date"].dt.year)["fish"].sum()
    record, counts = record_of(runs), table["fish"].to_numpy().reshape(-1, DAYS).cumsum(axis=1)
    m = record["centre"].to_numpy()
    x = np.column_stack([np.ones(len(m)), np.log(counts[:, 30]) - m, 1 - counts[:, 23] / counts[:, 30]])
    y, w = (np.log(runs.to_numpy()) - m)[:-1], MEMORY ** np.arange(len(m) - 1)[::-1]
    w *= w.sum() / (w**2).sum()
    rows, targets = x[:-1] * np.sqrt(w)[:, None], y * np.sqrt(w)
    sd = np.sqrt(np.linalg.lstsq(rows, targets)[1][0] / (w.sum() - 3))
    prior = np.column_stack([np.zeros(2), np.diag(sd / SLOPE_SDS)])
    slopes = np.linalg.lstsq(np.vstack([rows, prior]), np.r_[targets, sd / SLOPE_SDS * USUAL_SLOPES])[0]
    found = Update(seasons(table), record, False).updated(len(m) - 1).centre
    assert found[30] == pytest.approx(m[-1] + x[-1] @ slopes) != found[29]


def test_intervals_cover_and_never_reach_under_the_count(seasons):
    found = [assessed(seasons(daily(seed), as_of="2020-07-20")).tables for seed in range(4)]
    assert 0.85 <= pd.concat(x["in_season_hindcasts"] for x in found)["covered"].mean() <= 0.95
    assert all((x["in_season"]["lower"] >= x["in_season"]["cumulative"]).all() for x in found)
    errors = (
        found[0]["in_season_hindcasts"]
        .eval("abs(median / observed - 1)")
        .groupby(found[0]["in_season_hindcasts"]["day"])
    )
    assert errors.mean()["07-10"] < 0.3 * errors.mean()["06-01"]


def test_later_data_change_no_hindcast(seasons):
    table = daily().drop(index=[620, 1221, 1222])
    later = table.assign(fish=table["fish"].mask(table["date"] > "2005-06-25", table["fish"] * 3 + 40))
    before, after = (
        Update(seasons(x), None, False).hindcasts().set_index(["year", "day"]) for x in (table, later)
    )
    columns, day = ["median", "preseason"], (2005, "06-25")
    pd.testing.assert_frame_equal(before.loc[:day, columns], after.loc[:day, columns])
    assert before.loc[(2005, "06-26"), "median"] != after.loc[(2005, "06-26"), "median"]


def test_a_missed_day_is_not_a_zero_and_a_season_cut_short_is_not_whole(seasons):
    table = daily()
    is_missed = table["date"].between("2020-06-22", "2020-06-23")
    whole, missed, zeros = (
        assessed(seasons(x, as_of="2020-06-26")).tables["in_season"]["median"].iloc[-1]
        for x in (table, table[~is_missed], table.assign(fish=table["fish"].mask(is_missed, 0)))
    )
    assert missed == pytest.approx(whole, rel=0.1) and abs(zeros - whole) > 2 * abs(missed - whole)
    totals = seasons(table[~table["date"].between("2010-07-08", "2010-07-30")]).totals
    assert list(totals.index[totals.isna()]) == [2010]


def test_a_season_over_the_new_year_belongs_to_the_year_in_which_it_ends(seasons):
    table = daily(first="12-01")
    found = seasons(table, begin="12-01", end="01-29", as_of="2020-12-20")
    assert (found.year, found.today, found.totals[1986]) == (2021, 19, table["fish"][:DAYS].sum())
    assert list(assessed(found).tables["in_season"]["date"].iloc[[0, -1]]) == ["2020-12-01", "2020-12-20"]


@pytest.mark.parametrize("is_useful", [True, False])
def test_an_index_that_never_helped_leaves_the_preseason_forecast(seasons, is_useful):
    table = daily()
    source = table if is_useful else daily(2)
    record = record_of(source.groupby(source["date"].dt.year)["fish"].sum())
    found = seasons(table.assign(fish=table["fish"] / 70), as_of="2020-07-10")
    assert (
        first_day_better(skill(Update(found, record, True).hindcasts(), found.daily.columns)) is not None
    ) == is_useful
    today = assessed(found, record, in_season={"kind": "index"}).answers[0].bounds["median"]
    assert (today == pytest.approx(np.exp(record["centre"][2020]))) != is_useful


def test_dates_with_no_year_take_it_from_their_row(seasons):
    table = daily()
    short = pd.DataFrame(
        {"year": table["date"].dt.year, "date": table["date"].dt.strftime("%m/%d"), "fish": table["fish"]}
    )
    pd.testing.assert_frame_equal(seasons(short).daily, seasons(table).daily)
    with pytest.raises(InputError):
        seasons(table.assign(fish=table["fish"].groupby(table["date"].dt.year).cumsum()))


def test_a_count_of_this_years_run_is_no_preseason_predictor(project):
    table = daily()
    by_year = table["fish"].groupby(table["date"].dt.year)
    runs = pd.DataFrame({"run": by_year.sum(), "early": by_year.apply(lambda x: x[:32].sum())})
    keys = {"table": runs.rename_axis("year").reset_index(), "family": "returns", "hindcast_years": None}
    entry = {"source": "data/creek.csv", "column": "early", "tied_to": "return", "abundance": True}
    with pytest.raises(InputError, match="`in_season`"):
        check_study(load_study(project.study(covariates={"early": entry}, **keys)), {})
    assert check_study(load_study(project.study(covariates={"early": entry | {"lag": -1}}, **keys)), {})


@pytest.mark.slow
def test_a_new_day_makes_a_new_page_and_nothing_before_it(project):
    table, keys = daily(), {"in_season": {"counts": "data/daily.csv", **KEYS}, "goal": {"run": 20000}}
    project.write("data/daily.csv", table[table["date"] <= "2020-07-01"])
    fish = fish_table(20).assign(catch=500)
    project.study(table=fish, family="returns", **keys)
    project.run()
    folder = project.root / "results/creek"
    stamp, first = (folder / "work/page.json").stat().st_mtime_ns, project.table("summary").iloc[0]
    project.write("data/daily.csv", table[table["date"] <= "2020-07-02"])
    assert fits_in(project.run()) == [] and (folder / "work/page.json").stat().st_mtime_ns == stamp
    today, summary = broodline.load(folder).table("in_season").iloc[-1], project.table("summary").iloc[0]
    assert (summary["quantity"], today["date"]) == ("in_season", "2020-07-02")
    assert summary["median"] == pytest.approx(today["median"]) != first["median"]
    assert 0 < today["chance_over_goal"] <= 1 and "2 July" in (folder / "report.html").read_text()
    project.study(table=fish, family="returns")
    project.run("tables")
    assert "in_season" not in {*project.table("summary")["quantity"], *broodline.load(folder).tables}
    assert not (folder / "tables/in_season.csv").exists()
