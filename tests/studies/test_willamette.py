import numpy as np
import pandas as pd
import pytest

from broodline.compare.loo import psis
from broodline.draws import flatten
from support import published


@pytest.fixture(scope="module")
def willamette(mirror):
    return published("willamette", mirror)


def test_all_512_covariate_values_are_the_authors(willamette, mirror):
    theirs = pd.read_csv(mirror / "willamette/Willamette_Chin_SR_mainstem_flow_covariates.csv").to_numpy()
    ours = np.column_stack(
        [willamette.years, *(c.at(willamette.years) for c in willamette.covariates.values())]
    )
    assert ours.shape == (16, 33)
    np.testing.assert_array_equal(ours, theirs)


def test_as_published_gives_the_papers_estimates(willamette, fitter):
    assert len(willamette.models) == 34
    model = willamette.models[-1]
    fit = fitter.fit(model.definition, 1)
    draws = flatten(fit.groups["posterior"])
    flow = willamette.covariates["smolt2_feb_apr_max"].at(willamette.years)
    assert not fit.faults
    assert 1.45 <= np.median(draws["alpha"]) <= 1.85
    assert 7500 <= np.median(draws["K"]) <= 10_000
    assert -0.011 <= 1000 * np.median(draws["gamma"]) / flow.std(ddof=1) <= -0.007
    assert 325 <= -2 * psis(fit.groups["log_likelihood"]["y"].to_numpy()).elpd.sum() <= 355
