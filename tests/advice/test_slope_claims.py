"""What is claimed of slopes that differ, from made-up posteriors."""

import numpy as np
import pandas as pd
from scipy import stats

from broodline.advice.slopes import overtaken, pattern

NORMAL = stats.norm.ppf((np.arange(4000) + 0.5) / 4000)


def around(sd=0.05, **means):
    rng = np.random.default_rng(1)
    return {name: mean + sd * rng.permutation(NORMAL) for name, mean in means.items()}


def test_the_sign_changes_between_groups_that_are_each_clear_and_differ():
    found = pattern(around(north=0.2, middle=0.03, south=-0.15), {}, 2)
    assert (found.groups.raised, found.groups.lowered) == (["north"], ["south"])
    assert found.differences == [("north", "south")]
    assert found.changes_sign


def test_groups_may_differ_with_one_sign():
    found = pattern(around(north=0.5, south=0.2), {}, 1)
    assert found.differences == [("north", "south")]
    assert not found.changes_sign


def test_a_difference_must_be_clearer_among_more_groups_and_covariates():
    """North less south is 2.5 of its SDs, a two-sided tail of 0.012."""
    two = around(north=2.5 * 0.05 * 2**0.5, south=0.0)
    assert pattern(two, {}, 1).differences
    assert not pattern(two, {}, 3).differences
    assert not pattern(two | around(0.5, middle=0.1), {}, 1).differences


def test_without_groups_the_sign_changes_only_if_populations_are_clear_on_both_sides():
    assert pattern({}, around(a=0.2, b=-0.2, c=0.0), 1).changes_sign
    assert not pattern({}, around(a=0.2, b=-0.05), 1).changes_sign


def test_one_slope_is_passed_over_only_for_a_converged_twin_that_predicts_better():
    table = pd.DataFrame(
        {
            "model": [name + way for name in "xyz" for way in ("", "-by_population")],
            "slopes": ["shared", "by_population"] * 3,
            "looic": [10, 9, 10, 11, 10, 9],
            "converged": [True] * 5 + [False],
        }
    )
    assert overtaken(table) == ["x"]
