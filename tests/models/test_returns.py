"""Returns with no spawners: how they are read, what predicts them, and their report."""

import numpy as np
import pandas as pd
import pytest

import broodline
from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.next_year import NextYear
from broodline.commands.describe import Draft
from broodline.errors import InputError
from broodline.models.returns.history import histories
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import fish_table, fits_in, published

AGES = {3: 0.1, 4: 0.6, 5: 0.3}
BROODS = pd.RangeIndex(1980, 2020, name="year")
STRENGTH = pd.Series(np.random.default_rng(1).lognormal(9, 0.8, len(BROODS)), BROODS)


def by_brood(noise=0.15):
    """Fish that return after 2022 are still at sea."""
    rng = np.random.default_rng(2)
    fish = {age: STRENGTH * share * rng.lognormal(0, noise, len(BROODS)) for age, share in AGES.items()}
    return pd.DataFrame({f"Age {age}": x.round().where(BROODS + age <= 2022) for age, x in fish.items()})


def by_year(noise=0.15):
    shifted = {f"Age {age}": by_brood(noise)[f"Age {age}"].set_axis(BROODS + age) for age in AGES}
    return pd.DataFrame(shifted).dropna()


def checked(project, table, **keys):
    study = load_study(project.study(table=table, **keys))
    return study, check_study(study, {})


def made(project, table, **keys):
    study, found = checked(project, table, **keys)
    assert study.family == "returns"
    own = histories(study.values, found.data["fish"], found.units[""].predictors)
    return NextYear(*shared_errors.records(own).values())


def test_every_shape_of_the_same_returns_gives_one_forecast(project):
    runs, broods = by_year(), by_brood()
    total = runs.sum(axis=1)
    long = runs.set_axis(list(AGES), axis=1).rename_axis(columns="age").stack().rename("run")
    shapes = [
        broods.rename_axis("Brood Year"),
        broods,  # only the blanks show that these are brood years
        broods.fillna(0),
        broods.assign(Total=broods.sum(axis=1)).rename_axis("BY"),
        runs.assign(Total=total),
        (100 * runs.div(total, axis=0)).assign(Return=total),
        long,
    ]
    expected = made(project, runs.reset_index()).table
    assert expected["year"].iloc[-1] == 2023
    assert expected["median"].iloc[1] == pytest.approx(6 * runs["Age 3"].iloc[-1], rel=0.25)
    for table in shapes:
        pd.testing.assert_frame_equal(made(project, table.reset_index()).table, expected, rtol=1e-5)


def test_complete_broods_under_a_plain_header_are_asked_about(project):
    table = by_brood().dropna().reset_index()
    with pytest.raises(InputError, match="shape: .brood_table"):
        checked(project, table)
    assert made(project, table, shape="brood_table").year == 2021
    assert made(project, table, shape="run_table").year == 2018


@pytest.mark.parametrize(
    "table",
    [
        by_year()
        .assign(Weir=lambda x: x["Age 4"] * np.linspace(0.5, 0.9, len(x)), Redds=900 + np.arange(38.0))
        .reset_index(),
        fish_table(20).drop(columns="S_obs"),
        by_year().sum(axis=1).rename("run").reset_index(),
    ],
    ids=["unnamed spawners", "an age sample", "totals"],
)
def test_a_table_that_may_be_something_else_is_not_forecast_unasked(project, table):
    with pytest.raises(InputError, match="family: .returns"):
        checked(project, table)


def test_jacks_predict_but_stay_out_of_the_total(project):
    runs = by_year()
    adults = made(project, runs.reset_index(), forecast_ages=[4, 5])
    assert list(adults.table["quantity"]) == ["age_4", "age_5", "return"]
    np.testing.assert_allclose(np.exp(adults.record["observed"][:-1]), runs[["Age 4", "Age 5"]].sum(axis=1))
    scores = adults.hindcasts.assign(miss=lambda x: np.log(x["median"] / x["observed"]))
    assert scores.query("method == 'ensemble'")["miss"].abs().mean() < 0.25
    assert abs(scores.query("method == 'sibling regression'")["miss"].median()) < 0.07
    pairs = adults.siblings().query("age == '4'").set_index("year")
    assert pairs.loc[2022, ["siblings", "returned"]].tolist() == pytest.approx(
        [runs["Age 3"][2021], runs["Age 4"][2022]]
    )


def test_a_blank_common_age_is_not_taken_for_no_fish(project):
    runs = by_year()
    runs.loc[2000, "Age 4"] = np.nan
    _, found = checked(project, runs.reset_index())
    assert np.isnan(found.data["fish"].set_index("year")["run"][2000])
    assert any("blank in 2000" in note.text for note in found.units[""].notes)


@pytest.mark.parametrize(
    ("names", "keys"), [(list(by_year()), {"ocean_entry_age": 2}), (["1.1", "1.2", "1.3"], {})]
)
def test_a_smolt_count_predicts_only_when_tied_to_the_right_year(project, names, keys):
    runs = by_year(0.5).set_axis(names, axis=1).reset_index()
    project.write(
        "data/smolts.csv", pd.DataFrame({"year": BROODS + 2, "value": 20 * STRENGTH.to_numpy()})[8:]
    )

    def weight(**entry):
        smolts = {"source": "data/smolts.csv", "abundance": True, **entry}
        found = made(project, runs, covariates={"smolts": smolts}, **keys)
        return (found.record["observed"] - found.record["centre"]).abs()[-20:].mean(), found

    (right, found), (wrong, _) = weight(tied_to="ocean_entry"), weight()
    assert right < 0.9 * wrong and found.members()["member"][0] == "predictor smolts"
    assert weight(lag=2)[0] == pytest.approx(right)


def test_totals_are_forecast_from_a_column_beside_them(project):
    rng = np.random.default_rng(3)
    pdo = rng.normal(size=31).round(2)
    total = np.append(np.exp(10 - 0.8 * pdo[:-1] + rng.normal(0, 0.1, 30)).round(), np.nan)
    table = pd.DataFrame({"Year": range(1995, 2026), "Adults": total, "pdo": pdo})
    found = made(project, table, covariates={"pdo": {"source": "data/creek.csv", "column": "pdo"}})
    assert found.year == 2025 and list(found.table["quantity"]) == ["return"]
    assert found.table["median"][0] == pytest.approx(np.exp(10 - 0.8 * pdo[-1]), rel=0.25)


@pytest.mark.parametrize(
    ("entry", "keys", "message"),
    [
        ({"tied_to": "ocean_entry"}, {}, "ocean_entry_age"),
        ({"tied_to": "return", "lag": 1}, {}, "too late"),
        ({"lag": -30}, {"years": [1985, 2000]}, "needs 5 or more"),
        ({}, {"forecast_ages": [4, 6]}, "has no age 6"),
        ({}, {"years": [2019, None]}, "4 years with a return"),
    ],
)
def test_what_cannot_be_forecast_is_refused(project, entry, keys, message):
    project.write("data/x.csv", STRENGTH.rename("value").reset_index())
    covariates = {"x": {"source": "data/x.csv", **entry}}
    with pytest.raises(InputError, match=message):
        checked(project, by_year().reset_index(), family="returns", covariates=covariates, **keys)


def test_a_new_project_is_given_the_family(project):
    project.write("data/x.csv", by_brood().rename_axis("Brood Year").reset_index())
    assert "\nfamily: returns\n" in Draft([project.root / "data/x.csv"], {"fish": "data/x.csv"}).text()


def test_the_field_tables_are_read_as_they_are(mirror):
    spring = published("columbia_spring", mirror).data["fish"].set_index("year")
    assert spring["run"][2022] == 23_957 + 170_275 + 14_594 + 340
    assert published("salmon_prize_2025", mirror).data["fish"]["pop"].nunique() == 14


def test_several_stocks_go_to_their_reports_with_no_fit(project):
    tables = {"=Elk": by_year(), "Ash": 3 * by_year(0.3)[:-1], "Brief": by_year()[:3]}
    project.write(
        "data/official.csv", pd.DataFrame({"pop": "Ash", "year": range(2000, 2020), "forecast": 9000})
    )
    table = pd.concat(tables, names=["Stock"]).reset_index()
    project.study(table=table, official_forecasts="data/official.csv", goal={"run": 9000})
    assert fits_in(project.run()) == []
    result = broodline.load("results/creek")
    assert result.populations == ["=Elk", "Ash"] and "Brief was left out" in result.report.read_text()
    own = result.population("Ash")
    total, members = own.table("next_year").iloc[-1], own.table("forecast_members")
    assert own.table("summary").set_index("quantity")["median"]["forecast"] == total["median"]
    assert total["year"] == 2022 and 0 < total["chance_over_goal"] < 1
    assert members["weight"].sum() == pytest.approx(1) and members["member"][0] == "siblings"
    assert "official" in set(own.table("forecast_record")["method"]) and "siblings" in own.tables
