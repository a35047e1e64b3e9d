"""What the calibration concludes from its simulated data sets."""

import numpy as np
import pandas as pd
import pytest

from broodline.assessment.record import Assessment
from broodline.calibration import assess
from broodline.calibration.sbc import RANKS


def fits(parameter, covered, ranks, converged=True):
    return pd.DataFrame(
        {"parameter": parameter, "rank": ranks, "covered": np.arange(100) < covered, "converged": converged}
    )


def claims(effect, claimed, right):
    sets = np.arange(100)
    return pd.DataFrame({"effect": effect, "claimed": sets < claimed, "likeness": 1.0 * (sets < right)})


def topics(assessment):
    return [caution.topic for caution in assessment.cautions]


def test_sound_fits_raise_no_caution():
    assessment = Assessment("")
    found = assess.coverage(assessment, fits("alpha", 90, np.arange(100) * RANKS // 100))
    assert (found.outside, topics(assessment)) == ([False], [])
    assert assessment.tables["coverage"].loc[0, "coverage"] == 0.9
    assert assessment.tables["coverage"].loc[0, "p_uniform"] > 0.99


def test_narrow_intervals_and_unconverged_fits_are_caught():
    assessment, converged = Assessment(""), np.arange(100) > 2
    even = np.arange(100) * RANKS // 100
    rows = pd.concat([fits("alpha", 90, even, converged), fits("beta", 70, 0, converged)])
    found = assess.coverage(assessment, rows)
    assert (found.outside, topics(assessment)) == ([False, True], ["coverage", "unconverged"])
    assert found.table["p_uniform"][1] < 1e-6


@pytest.mark.parametrize(("false_claims", "cautions"), [(3, []), (30, ["false claims"])])
def test_power_counts_only_the_right_covariate_and_false_claims_are_limited(false_claims, cautions):
    assessment = Assessment("")
    table = assess.power(assessment, pd.concat([claims(0.0, false_claims, 0), claims(0.5, 90, 85)]))
    assert table["claimed"].tolist() == [false_claims / 100, 0.9]
    np.testing.assert_array_equal(table["claimed_rightly"], [np.nan, 0.85])
    assert topics(assessment) == cautions
