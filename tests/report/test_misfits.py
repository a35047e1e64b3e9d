"""A failed predictive check says which data it is of, and which way they err."""

import numpy as np
import pytest

from broodline.assessment import misfits
from broodline.assessment.predictive import Check, Checked, age_check


def check(data, measure, p):
    return Check(data, measure, np.zeros(1000), np.where(np.arange(1000) < round(1000 * p), 1.0, -1.0))


@pytest.mark.parametrize(("p", "failed"), [(0.024, True), (0.025, False), (0.975, False), (0.976, True)])
def test_a_check_fails_in_either_tail(p, failed):
    found = check(Checked("Count errors", "the spawner counts"), "sum of squares", p)
    assert (found.name, found.p, found.failed) == ("Count errors, sum of squares", p, failed)


def test_a_failed_check_says_what_went_wrong_and_what_to_do():
    index, trend = misfits.explained(
        [
            check(Checked("Errors of mr", "the estimates of the index", index="mr"), "sum of squares", 0),
            check(Checked("Recruitment", "recruitment"), "trend", 1),
        ]
    )
    assert index.meaning.startswith('The estimates of the index "mr" scatter more')
    assert "Check their" in index.for_analyst and "steady decline" in trend.meaning


def test_populations_that_fail_alike_share_a_caution_whatever_their_names():
    rise, decline = misfits.explained(
        check(Checked(name, "the recruitment", population=name), "trend", p)
        for name, p in {"Elk": 0, "Ash": 1, "Errors of Fir": 0}.items()
    )
    assert "the recruitment of Elk and Errors of Fir," in rise.meaning
    assert "the recruitment of Ash," in decline.meaning


def test_ages_are_checked_on_shares_that_a_saved_fit_has_rounded_past_one():
    aged, exact = np.array([[30, 70, 0]]), np.tile([0.3, 0.699999, 0.000001], (500, 1, 1))
    rounded = np.tile([0.3001, 0.7001, 0.000001], (500, 1, 1))
    as_fitted, as_saved = (age_check(aged, shares, np.random.default_rng(1)) for shares in (exact, rounded))
    assert as_saved.p == pytest.approx(as_fitted.p, abs=0.05) and as_saved.p > 0.9
