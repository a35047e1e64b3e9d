"""What is said of next year's return, branch by branch."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast, NoForecast, OverGoal, Rival
from broodline.advice.forecasting.next_year import NextYear, standing
from broodline.advice.forecasting.scores import ENSEMBLE, FIRST_ROW, OFFICIAL
from broodline.assessment.forecast import decide
from broodline.assessment.record import Assessment

FISH = {"lower": 500.0, "median": 1000.0, "upper": 2000.0}


def skill(*others, years=14):
    """Each other is a kind, a method, its log error, the ensemble's in its years, and what it won by."""
    columns = ["kind", "method", "log_error", "ensemble_log_error", "beats_by"]
    table = pd.DataFrame([(ENSEMBLE, ENSEMBLE, 0.3, 0.3, ""), *others], columns=columns)
    return table.assign(years=years, crps=700, ensemble_crps=900, beats=table["beats_by"] != "")


def test_a_short_record_says_nothing_of_the_error():
    rule = ("rule", "last year", 0.1, 0.3, "log_error")
    assert standing(None) == standing(skill(rule, years=FIRST_ROW - 1)) == (None, None)
    assert standing(skill(years=FIRST_ROW)) == (0.3, None)


def test_only_a_rule_or_the_official_forecast_that_clearly_won_is_a_rival():
    others = ("member", "siblings", 0.1, 0.3, "log_error"), ("rule", "last year", 0.2, 0.3, "")
    assert standing(skill(*others)) == (0.3, None)


def test_the_rival_is_the_one_that_gained_most_in_its_own_years():
    others = ("rule", "last year", 0.1, 0.2, "log_error"), (OFFICIAL, OFFICIAL, 0.2, 0.8, "log_error")
    assert standing(skill(*others)) == (0.3, Rival(OFFICIAL, True, 14, "log_error", 0.2, 0.8))


def test_a_rival_is_better_by_the_score_that_showed_it():
    found = standing(skill(("rule", "last year", 0.29, 0.3, "crps")))
    assert found == (0.3, Rival("last year", False, 14, "crps", 700, 900))


def test_the_forecast_is_the_last_row_of_the_record():
    columns = {"observed": [7.0, np.nan], "centre": [np.nan, np.log(1000)], "sd": 0.3, "widening": 1}
    made = NextYear(pd.DataFrame(columns, [2023, 2024]))
    lower, median, upper = made.quantiles(np.array([0.025, 0.5, 0.975]))["return"]
    fish = {"lower": lower, "median": median, "upper": upper}
    assert made.forecast("return") == EnsembleForecast(2024, fish, "return") and median == pytest.approx(1000)
    found = made.forecast("wild_return", [5, 4], goal=upper)
    assert (found.ages, found.over_goal) == ((4, 5), OverGoal(upper, pytest.approx(0.025, abs=0.003)))


@pytest.mark.parametrize(
    ("forecast", "bounds"),
    [
        (NoForecast("unconverged"), {"forecast": {}}),
        (NoForecast("no_ages"), {"forecast": {}}),
        (ModelForecast(2024, FISH, "wild_spawners"), {"forecast": FISH}),
        (
            EnsembleForecast(2024, FISH, "return", over_goal=OverGoal(900, 0.6)),
            {"forecast": FISH, "chance_over_goal": {"median": 0.6}},
        ),
    ],
)
def test_the_answers_have_the_figures_of_the_decision(forecast, bounds):
    decide(assessment := Assessment(""), forecast)
    assert assessment.forecast == forecast
    assert {answer.quantity: answer.bounds for answer in assessment.answers} == bounds
