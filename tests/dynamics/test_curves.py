"""Reference points, against a search along each curve."""

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from broodline.dynamics.recruitment import overfishing_profile, recruits, reference_points
from broodline.errors import InputError

CURVES = ["ricker", "beverton_holt", "hockey_stick", "larkin"]
BETA = 1e-3


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize("alpha", [1.2, 4.0, 30.0])
def test_reference_points_by_search(curve, alpha):
    points = reference_points(curve, np.array(alpha), np.array(BETA))
    best = minimize_scalar(lambda s: s - recruits(curve, alpha, BETA, s), bounds=(0, 1e4))
    assert points["S_MSY"] == pytest.approx(best.x, rel=1e-5)
    assert points["MSY"] == pytest.approx(-best.fun)
    assert points["U_MSY"] == pytest.approx(-best.fun / (best.x - best.fun), rel=1e-5)
    assert recruits(curve, alpha, BETA, points["K"]) == pytest.approx(points["K"])
    assert recruits(curve, alpha, BETA, 1e-6) * (1 - points["U_max"]) == pytest.approx(1e-6)


@pytest.mark.parametrize("curve", CURVES)
def test_draws_below_replacement_count_as_overfished(curve):
    alpha, beta = np.array([0.8, 4.0]), np.full(2, BETA)
    points = reference_points(curve, alpha, beta)
    assert points["K"][0] < 0 == points["S_MSY"][0] == points["U_max"][0]
    assert list(overfishing_profile(points["U_max"], np.array([0.01, 0.8]))) == [0.5, 1]


def test_a_misspelt_curve_is_refused_with_the_likely_one():
    with pytest.raises(InputError, match='no spawner-recruit curve "riker". .*ricker'):
        recruits("riker", 2, BETA, 100)
