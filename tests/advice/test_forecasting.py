"""The forecast ensemble: that nothing leaks, that it finds what there is to find, and that it reports
fairly.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from broodline.advice.forecasting import ensemble, members, scores, shared_errors
from broodline.advice.forecasting.method import METHOD
from broodline.advice.forecasting.next_year import NextYear, standing
from broodline.assessment import saving
from broodline.assessment.record import Assessment
from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.models.histories import age_shares, history_of
from broodline.models.spawner_recruit.assess.next_year import warn_if_apart
from broodline.models.spawner_recruit.forecasting.history import saved_records
from broodline.pipeline.checking import check_study
from broodline.project.layout import Folder
from broodline.project.study import load_study
from broodline.tables.stock.ages import Age
from support import fish_table

CUT = 2022


def stocks(later=1.0):
    """Two populations, an index and a covariate. From CUT on, every figure is multiplied by noise."""
    rng = np.random.default_rng(1)
    table = pd.concat(
        [fish_table(30, seed, harvest_rate=0.3).assign(pop=f"p{seed}") for seed in (1, 2)], ignore_index=True
    )
    table["weir"] = (0.5 * table["S_obs"] * rng.lognormal(0, 0.2, 60)).round()
    table.loc[table["year"] % 7 == 0, "S_obs"] = np.nan
    flow = pd.DataFrame({"year": range(1990, 2035), "value": rng.normal(100, 10, 45)})
    for frame in (table, flow):
        for name in frame.columns.drop(["year", "pop"], errors="ignore"):
            noise = later ** rng.uniform(0, 1, len(frame)) * (0.5 if name == "F_rate" and later != 1 else 1)
            changed = frame[name] * np.where(frame["year"] >= CUT, noise, 1)
            frame[name] = changed.clip(0, 0.9) if name == "F_rate" else changed.round()
    return table, flow


def records(project, table, flow, **keys):
    project.write("data/flow.csv", flow)
    covariates = {f"flow{lag}": {"source": "data/flow.csv", "lag": lag} for lag in (1, 4)}
    covariates["sea"] = {"source": "data/flow.csv", "tied_to": "ocean_entry", "abundance": True}
    covariates["river"] = {"source": "data/flow.csv", "tied_to": "return", "lag": -1}
    keys["ocean_entry_age"] = 3
    study = load_study(project.study(table=table, covariates=covariates, **keys))
    checked = check_study(study, {})
    return {
        name: pd.DataFrame(x).set_index("year")
        for name, x in saved_records(study, checked.data, checked.populations()).items()
    }


@pytest.mark.parametrize(
    "keys", [{"ignore": ["weir"], "forecast_ages": [4, 5]}, {"indices": {"weir": {"column": "weir"}}}]
)
@pytest.mark.slow
def test_no_later_datum_reaches_a_forecast(project, keys):
    before, after = (records(project, *stocks(later), **keys) for later in (1.0, 9.0))
    for name in before:
        one, other = (made[name].drop(columns="observed") for made in (before, after))
        assert (
            one.loc[CUT, ["weight covariates", "weight predictor sea", "weight all predictors"]] > 0
        ).all()
        pd.testing.assert_frame_equal(one.loc[:CUT], other.loc[:CUT], rtol=1e-9)
        assert abs(one["centre"][CUT + 1] - other["centre"][CUT + 1]) > 0.01


def test_the_leak_test_fires_on_a_covariate_that_is_measured_too_late():
    def centre(last, known_after):
        values = {year: float(np.sin(year)) + last * (year + 4 >= CUT) for year in range(1990, 2035)}
        flow = replace(Covariate("flow", values), known_after=known_after)
        return shared_errors.records({"": history_of(fish_table(30), [3, 4, 5], 1, {"flow": flow})})[""][
            "centre"
        ][CUT]

    assert centre(0, 4) == pytest.approx(centre(5, 4), rel=1e-12)
    assert abs(centre(0, 1) - centre(5, 1)) > 1e-4


def test_a_drifting_regression_is_weighted_least_squares():
    rng = np.random.default_rng(2)
    x, method = rng.normal(size=(25, 2)), replace(METHOD, level_memory=0.9, slope_memory=0.9)
    y = x @ [1, -2] + rng.normal(size=25)
    root, design = np.sqrt(0.9 ** np.arange(24)[::-1]), np.column_stack([np.ones(25), x])
    slopes = np.linalg.lstsq(design[:24] * root[:, None], y[:24] * root)[0]
    assert members.regression(y, x, np.zeros(2), np.array(1e-9), method)[24] == pytest.approx(
        design[24] @ slopes
    )


def test_freshwater_ages_are_kept_apart_and_siblings_win_where_they_should():
    rng, by_class = np.random.default_rng(3), {}
    for freshwater, ratio in ((1, 5), (2, 0.3)):
        young = rng.lognormal(7, 1, 51)
        by_class[Age(freshwater + 3, freshwater)] = np.append(young[1:] / 10, np.nan)
        by_class[Age(freshwater + 4, freshwater)] = np.append(
            ratio * young[:-1] * rng.lognormal(0, 0.05, 50), np.nan
        )
    history = members.History(np.arange(51), 1, sum(by_class.values()), by_class, np.full(51, np.nan))
    record = shared_errors.records({"": history})[""]
    table = scores.record_of(scores.hindcasts(record)).set_index("method")
    assert record["weight siblings"][50] > 0.7 and record["weight spawners"][50] == 0
    assert table["log_error"]["ensemble"] < 0.4 * table["log_error"]["last year's return"]


def test_weights_start_equal_and_follow_past_errors():
    errors = np.array([[0.1] * 30, [1.0] * 30])
    weights = ensemble.weigh(errors, np.ones((2, 30), bool), METHOD)
    assert weights[0, 0] == 0.5 and weights[0, 1] < weights[0, 29] and weights[0, 29] > 0.99


def test_intervals_cover_on_simulated_stocks():
    made = [history_of(fish_table(35, seed), [3, 4, 5], 1, {}) for seed in range(100, 115)]
    table = pd.concat(
        scores.hindcasts(shared_errors.records({"": history})[""].filter(regex="^(?!rule|member)"))
        for history in made
    )
    assert 0.85 <= table["covered"].mean() <= 0.95


def test_errors_that_populations_share_are_carried_over():
    rng = np.random.default_rng(4)
    errors = np.repeat(rng.normal(size=10), 6) + rng.normal(size=(8, 60))
    alone = np.vstack([shared_errors.carried_over(own[None]) for own in errors])
    assert (
        np.abs(errors - shared_errors.carried_over(errors)).mean()
        < np.abs(errors - alone).mean()
        < np.abs(errors).mean()
    )


def test_a_clearly_better_rule_is_named():
    rng = np.random.default_rng(5)
    observed = rng.normal(8, 0.1, 30)
    columns = {"observed": observed, "sd": 0.5, "widening": 1, "rule five-year mean": 8.0}
    worse, better = (
        standing(
            scores.record_of(
                scores.hindcasts(
                    pd.DataFrame({**columns, "centre": observed + rng.normal(0, sd, 30), "sd": sd})
                )
            )
        )
        for sd in (0.6, 0.05)
    )
    assert (worse[1].method, worse[1].score) == ("five-year mean", "log_error") and better[1] is None
    assert worse[1].theirs < 0.15 < 0.4 < worse[1].ours == worse[0]


@pytest.mark.parametrize(("model", "warned"), [(7860, True), (2000, False), (900, True)])
def test_the_report_warns_where_the_model_and_the_ensemble_disagree(model, warned):
    columns = {"centre": np.log(1710), "sd": 0.3, "widening": 1, "member population model": np.log(model)}
    warn_if_apart(assessment := Assessment(""), NextYear(pd.DataFrame(columns, [2023])))
    assert [f"expects {model:,} fish" in text for text in assessment.warnings] == ([True] if warned else [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("year,forecast\n2010,4000\n", "add a `pop` column"),
        ("pop,year,forecast\np3,2010,4000\n", r'row 2 \(2010\): "p3" is not a population'),
        ("pop,year,forecast\np1,2010,4\n", "fish table's units"),
        ("pop,year,forecast\np1,2010,4000\np1,2010,5000\n", "more than once"),
    ],
)
def test_official_forecasts_that_cannot_be_scored_are_refused(project, text, message):
    project.write("data/official.csv", text)
    with pytest.raises(InputError, match=message):
        records(project, *stocks(), official_forecasts="data/official.csv", ignore=["weir"])


def test_the_ensemble_is_the_headline_and_official_forecasts_are_scored_alike(project):
    table = fish_table(25)
    project.write(
        "data/official.csv", pd.DataFrame({"Year": table["year"], "Forecast": 1.02 * table["S_obs"]})
    )
    project.study(table=table, hindcast_years=1, official_forecasts="data/official.csv", goal={"run": 3000})
    project.configure(sampler={})
    project.run()
    forecast, made, past = (project.table(name) for name in ("forecast", "next_year", "hindcasts"))
    assert set(forecast["model"]) == {"model average", "ensemble"}
    assert list(made["quantity"]) == ["age_3", "age_4", "age_5", "return"]
    assert made["median"][:3].sum() == pytest.approx(made["median"][3], rel=1e-4)
    assert (made.filter(regex="^(lower|median|upper)").diff(axis=1).iloc[:, 1:] > 0).all(axis=None)
    assert (made["chance_over_goal"][3] > 0.5) == (made["median"][3] > 3000)
    years = past.groupby("method")["year"].nunique()
    assert years["ensemble"] == years["official"] == years["last year's return"] == 20 and years["base"] == 1
    assert project.table("forecast_record").set_index("method")["log_error"]["official"] == pytest.approx(
        np.log(1.02), rel=1e-3
    )
    assert saving.load(Folder(project.root / "results/creek")).forecast.rival.official


def next_return(fish):
    return np.exp(shared_errors.records({"": history_of(fish, [3, 4, 5], 1, {})})[""]["centre"].iloc[-1])


def test_one_aged_fish_hardly_moves_the_forecast():
    fish = fish_table(35, sigma_process=0.15, sigma_obs=0.05, age_precision=200)
    one = fish.copy()
    one.loc[34, ["n_age3_obs", "n_age4_obs", "n_age5_obs"]] = [0, 0, 1]
    assert next_return(one) == pytest.approx(next_return(fish), rel=0.15)


def test_a_sample_is_weighed_by_its_size_and_the_whole_run_is_not():
    shares = age_shares(pd.DataFrame([[30, 10], [0, 5], [0, 0], [0.5, 99.5], [0, 100]]))[0]
    assert list(shares) == pytest.approx([30 / 40, 7.5 / 15, 30 / 45, 0.005, 0])


def test_zeros_are_forecast_from_and_scored():
    fish = fish_table(25)
    fish.loc[22:, fish.columns != "year"] = 0
    record = shared_errors.records({"": history_of(fish, [3, 4, 5], 1, {})})[""]
    assert next_return(fish) < 0.05 * fish["S_obs"][:22].min()
    assert {2022, 2023, 2024} <= set(scores.hindcasts(record).query("kind == 'ensemble'")["year"])
