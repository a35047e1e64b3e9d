"""The ensemble's numbers, against a plain version of it and against closed forms."""

import numpy as np
import pandas as pd
import plain_forecast as plain
import pytest
from scipy import stats

from broodline.advice.forecasting import ensemble, members, scores, shared_errors
from broodline.advice.forecasting.next_year import NextYear
from broodline.compare.forecast_skill import sibling_regression
from broodline.tables.stock.ages import Age

ROWS = 16
T = stats.t(6, scale=np.sqrt(4 / 6))  # with an SD of 1


def made_up(seed):
    """Two stocks share their good and bad years. Each lacks one year's returns."""
    rng, shared = np.random.default_rng(seed), np.exp(np.repeat([0, 1, -0.5, -3], 4))
    by_age = {age: shared * rng.lognormal(size, 0.6, ROWS) for age, size in {3: 5, 4: 7, 5: 6.8}.items()}
    for returns in by_age.values():
        returns[[4 + seed, -1]] = np.nan
    by_age[3][[9, 10, 11]] = 0
    covariates = {"flow": (rng.normal(90, 9, ROWS), 1), "sea": (rng.normal(0, 0.5, ROWS), 4)}
    return by_age, rng.lognormal(7, 0.5, ROWS), covariates


def history(by_age, spawners, covariates):
    classes = {Age(age, None): x for age, x in by_age.items()}
    return members.History(
        np.arange(2000, 2000 + ROWS), 1, sum(by_age.values()), classes, spawners, covariates
    )


@pytest.fixture(scope="module")
def stocks():
    return [plain.Stock(*made_up(seed)) for seed in (1, 2)]


def test_one_stocks_forecasts_members_and_weights(stocks):
    made, stock = ensemble.of_one(history(*made_up(1))), stocks[0]
    np.testing.assert_allclose(made.total, stock.centre, rtol=1e-6)
    assert len(made.members) == 8 and set(made.weights) == set(made.members)
    for name in made.members:
        assert made.weights[name][-1] == pytest.approx(stock.weight(name, -1), rel=1e-5)
        assert made.members[name][-1] == pytest.approx(stock.alone(name, -1))
    assert np.isnan(made.members["siblings"][3]) and np.isfinite(made.members["siblings"][4])
    shares = {
        f"age_{age}": np.log(fish[-1] / stock.summed[-1]) for age, (fish, _, _) in stock.classes.items()
    }
    assert {name: x[-1] for name, x in made.by_age.items()} == pytest.approx(shares)


def test_the_record_of_two_stocks_that_share_their_errors(stocks):
    errors, rows = np.array([np.subtract(stock.logs, stock.centre) for stock in stocks]), range(ROWS)
    shifts = np.array([plain.carried_over(errors, t) for t in rows]).T
    records = shared_errors.records({seed: history(*made_up(seed)) for seed in (1, 2)})
    assert np.abs(shifts).max() > 0.1
    for record, stock, shift, left in zip(records.values(), stocks, shifts, errors - shifts, strict=True):
        assert record.index.name == "year" and list(record.index) == list(range(2000, 2016))
        np.testing.assert_allclose(record["centre"], stock.centre + shift, rtol=1e-6)
        np.testing.assert_allclose(record["sd"], [plain.spread(left, t) for t in rows], rtol=1e-6)
        np.testing.assert_allclose(
            record["widening"], [plain.widening(errors - shifts, t) for t in rows], 1e-6
        )
        expected = np.exp(record["centre"] + record["share age_4"]).to_numpy()
        missed = np.log((stock.by_age[4] + stock.floors) / (expected + stock.floors))
        assert record["sd age_4"][2015] == pytest.approx(plain.spread(missed, ROWS - 1))
        assert record["rule five-year mean"][2015] == pytest.approx(np.log(stock.totals[-6:-1].mean()))
        by_age = np.column_stack(list(stock.by_age.values()))[:-1]
        assert np.exp(record["rule sibling regression"][2015]) == pytest.approx(
            sibling_regression([3, 4, 5])(None, by_age)
        )
        assert list(record["rule last year's return"].isna()[:3]) == [True, True, False]
        assert record.filter(regex="^weight ").iloc[-1].sum() == pytest.approx(1)


def test_intervals_widen_after_large_errors_and_narrow_after_small_ones():
    calm = np.tile([0.3, -0.3], (10, 6))
    after_a_shock, after_a_lull = (shared_errors.widening(np.c_[calm, [[x, 0]] * 10])[-1] for x in (3, 0))
    assert after_a_lull < 0.9 and after_a_shock > 1.5


def test_the_population_model_starts_with_a_quarter_of_the_weight():
    columns = {"observed": [7.0, 7.0, np.nan], "centre": [7.5, 6.6, 8.0], "sd": 0.5, "weight siblings": 1.0}
    record = pd.DataFrame(columns, [2021, 2022, 2023])
    first = shared_errors.with_model(record, {2023: np.exp(4)})
    assert list(first["centre"]) == pytest.approx([7.5, 6.6, 7]) and first["sd"][2023] == pytest.approx(0.5)
    assert list(first.loc[2023, ["weight population model", "weight siblings"]]) == [0.25, 0.75]

    later = shared_errors.with_model(record, {2022: np.exp(7), 2023: np.exp(4)})
    made = {"ours": [np.nan, 6.6, 8], "model": [np.nan, 7, 4]}
    centre, weights = plain.blend(made, [7, 7], 2, {"ours": 0.75, "model": 0.25})
    assert later["centre"][2023] == pytest.approx(centre) and weights["model"] == pytest.approx(16 / 19)
    assert later["sd"][2023] == pytest.approx(0.5 * plain.spread([0.5, 0.3], 2) / plain.spread([0.5, 0.4], 2))


def test_a_stock_of_alternate_years_counts_its_lags_in_generations():
    returns = np.array([0, 0, 500, 900, np.nan])
    pinks = members.History(np.arange(2001, 2011, 2), 2, returns, {Age(2, None): returns}, returns)
    assert pinks.lag(Age(2, None)) == 1 and list(pinks.seen(Age(2, None))) == [0, 0, 0, 1, 1]
    assert members.label(Age(1, members.REPEATS)) == "repeats" and members.label(Age(4, 1)) == "age_4"


def next_year(**columns):
    return NextYear(pd.DataFrame({"centre": np.log(1000), "sd": 0.2, "widening": 1.5, **columns}, [2024]))


def test_next_years_limits_are_those_of_a_students_t():
    made = next_year(
        **{"share age_3": np.log(0.2), "sd age_3": 0.6, "share age_4": np.log(0.8), "sd age_4": 1}
    )
    unit = T.ppf([0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975])
    table = made.table.set_index("quantity").drop(columns="year")
    np.testing.assert_allclose(table.loc["return"], 1000 * np.exp(0.3 * unit))
    np.testing.assert_allclose(table.loc["age_3"], 200 * np.exp(0.9 * unit))
    assert made.chance_over(1500) == pytest.approx(T.sf(np.log(1.5) / 0.3), abs=0.001)
    assert made.forecast_rows().iloc[-1].to_dict() == pytest.approx(
        {"year": 2024, "quantity": "return", "model": "ensemble", "scenario": "baseline"}
        | dict(zip(["lower", "median", "upper"], table.loc["return"].iloc[::3], strict=True))
    )
    one_age = next_year(**{"share age_2": 0, "sd age_2": 9}).table
    assert list(one_age["quantity"]) == ["age_2", "return"] and one_age["upper_95"].nunique() == 1


@pytest.mark.parametrize(
    ("sd", "model", "apart"),
    [
        (0.05, 1240, False),
        (0.05, 1260, True),
        (0.05, 790, True),
        (1, 1990, False),
        (1, 2010, True),
        (1, 510, False),
    ],
)
def test_the_model_dissents_by_a_quarter_outside_the_interval_or_by_double(sd, model, apart):
    found = next_year(sd=sd, **{"member population model": np.log(model)}).dissent()
    assert found == (pytest.approx(model) if apart else None)


def test_each_kind_of_past_forecast_gets_its_own_interval():
    columns = {"observed": np.log(1000), "centre": np.log(800), "sd": 0.2, "widening": 1.5}
    others = ["rule five-year mean", "member siblings", "member one cycle ago", "member last year"]
    record = pd.DataFrame(
        columns | dict.fromkeys([*others, "member population model"], np.log(500)), range(7)
    )
    table = scores.hindcasts(record, {6: 2000}).set_index(["kind", "method", "year"])
    assert table["converged"].all() and list(table["observed"]) == pytest.approx([1000] * 9)
    assert table["upper"].xs(6, level="year").to_dict() == pytest.approx(
        {
            ("ensemble", "ensemble"): 800 * np.exp(0.3 * T.ppf(0.95)),
            ("rule", "five-year mean"): 500 * 2 ** stats.norm.ppf(0.95),
            ("rule", "one cycle ago"): 500 * 2 ** stats.norm.ppf(0.95),
            ("member", "siblings"): 500 * np.exp(plain.spread([np.log(2)] * 6, 6) * T.ppf(0.95)),
            ("official", "official"): 2000 * np.exp(0.7 * T.ppf(0.95)),
        },
        rel=0.005,
    )


def past(method, medians, crps, covered=True):
    kind, medians = "ensemble" if method == "ensemble" else "rule", np.array(medians)
    columns = {"observed": 100, "median": medians, "error": medians - 100, "crps": crps, "covered": covered}
    return pd.DataFrame({"kind": kind, "method": method, "year": range(len(medians)), **columns})


def test_a_rival_beats_the_ensemble_only_clearly_and_over_five_years():
    table = pd.concat(
        [
            past("ensemble", [200, 50, 200, 50, 200, 400], [30] * 5 + [90]),
            past("closer", [110] * 5, 40, [True] * 4 + [False]),
            past("surer", [300] * 5, [28, 28, 28, 28, 32.0]),  # better by 1.2, with an SE of 0.8
            past("surest", [300] * 5, [28, 28, 28, 28, 31.0]),  # by 1.4, with an SE of 0.6
            past("brief", [100] * 4, 0),
        ]
    )
    record = scores.record_of(table).set_index("method")
    assert record["beats_by"].to_dict() == {
        "ensemble": "",
        "closer": "log_error",
        "surer": "",
        "surest": "crps",
        "brief": "",
    }
    assert record.loc["closer"].to_dict() == pytest.approx(
        {"kind": "rule", "years": 5, "log_error": np.log(1.1), "ensemble_log_error": np.log(2), "crps": 40}
        | {"ensemble_crps": 30, "coverage": 0.8, "beats": True, "beats_by": "log_error"}
    )


def test_mean_scores_put_the_best_first():
    table = pd.concat([past("a", [100, 100], 9), past("b", [130, 90], [2, 4], [True, False])]).assign(
        observed=50
    )
    assert scores.mean_scores(table).iloc[0].to_dict() == {
        "kind": "rule",
        "method": "b",
        "crps": 3,
        "mean_error": 10,
        "mean_absolute_error": 20,
        "mean_percent_error": 40,
        "coverage": 0.5,
    }
