"""What is claimed of the covariates, branch by branch."""

import numpy as np
import pandas as pd
import pytest

from broodline.advice.decisions.effects import Effect, NoClearEffect, NoEffectEstimated, SupportedEffects
from broodline.advice.effects import choose_effects, in_own_units

NAMES = ["flow", "heat", "snow", "wind"]
ROWS = pd.DataFrame(
    {
        "covariate": ["flow", "flow", "heat"],
        "model": ["a", "b", "c"],
        "p_other_sign": [0.2, 0.1, 0.1],
        "step": [500.0, 500.0, 1.5],
        "units": ["cfs", "cfs", "C"],
        "percent_lower": [-30.0, -40.0, 1.0],
        "percent_median": [-20.0, -25.0, 2.0],
        "percent_upper": [-10.0, -5.0, 3.0],
    }
)
FLOW = Effect("flow", "b", 500, "cfs", {"lower": -40, "median": -25, "upper": -5})
HEAT = Effect("heat", "c", 1.5, "C", {"lower": 1, "median": 2, "upper": 3})


def correlations(*with_heat):
    """Of flow, snow and wind with heat."""
    table = pd.DataFrame(np.eye(4), NAMES, NAMES)
    table.loc["heat", ["flow", "snow", "wind"]] = table.loc[["flow", "snow", "wind"], "heat"] = with_heat
    return table


def test_with_no_converged_model_nothing_is_estimated():
    assert choose_effects(ROWS[:0], [], correlations(0, 0, 0)) == NoEffectEstimated()


def test_with_no_support_the_first_of_the_nearest_is_given_and_all_that_were_tried_count():
    assert choose_effects(ROWS, [], correlations(0, 0, 0)) == NoClearEffect(FLOW, tried=4)


def test_supported_effects_keep_their_order_and_their_models():
    found = choose_effects(ROWS, [["heat", "c"], ["flow", "b"]], correlations(0, 0, 0))
    assert found == SupportedEffects([HEAT, FLOW], alike=[])


def test_a_covariate_of_either_sign_may_stand_in_for_the_first_effect_alone():
    likeness = correlations(0.8, -0.81, 0.81)
    assert choose_effects(ROWS, [("heat", "c"), ("flow", "b")], likeness).alike == ["snow", "wind"]
    assert choose_effects(ROWS, [("flow", "b"), ("heat", "c")], likeness).alike == []


def test_an_effect_is_rescaled_to_a_round_step_near_the_sd():
    series = pd.DataFrame({"heat": [0, 1, 2, 3], "flow": [1000, np.nan, 2234, 3468]})
    rows = pd.DataFrame({"covariate": ["flow"], "lower": np.log(0.5), "median": 0.0, "upper": np.log(3)})
    row = in_own_units(rows, series.std()).iloc[0]
    assert (row["sd"], row["step"]) == pytest.approx((1234, 1200))
    assert list(row.filter(like="percent_")) == pytest.approx(
        [100 * (factor ** (1200 / 1234) - 1) for factor in (0.5, 1, 3)]
    )
