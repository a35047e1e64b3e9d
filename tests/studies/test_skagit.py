import numpy as np
import pandas as pd
import pytest

from broodline.draws import flatten
from support import published


@pytest.fixture(scope="module")
def skagit(mirror):
    return published("skagit", mirror)


def test_the_covariates_are_the_authors(skagit, mirror):
    theirs = pd.read_csv(mirror / "skagit/skagit_sthd_covars.csv").to_numpy()
    ours = np.column_stack([skagit.years, *(c.at(skagit.years) for c in skagit.covariates.values())])
    assert ours.shape == (38, 5)
    np.testing.assert_array_equal(ours, theirs)


def test_as_published_gives_the_papers_estimates(skagit, fitter):
    fit = fitter.fit(skagit.models[-1].definition, 1)
    draws = flatten(fit.groups["posterior"])
    assert not fit.faults
    assert 5 <= np.median(draws["alpha"]) <= 9
    assert 6900 <= np.median(draws["K"]) <= 8200
    np.testing.assert_allclose(np.median(draws["gamma"], axis=0), [-0.11, 0.08, 0.09, -0.20], atol=0.03)
