import numpy as np
import pandas as pd
import pytest

from broodline.compare.aic import aic_table, wald_intervals


def test_akaike_weights_are_shared_among_converged_models_within_ten():
    models = {"model": list("edcba"), "n_parameters": [2, 3, 2, 1, 2], "log_lik": [-10, -10, -15, -1, -10]}
    table = aic_table(pd.DataFrame({"faults": ["", "", "", "no maximum", ""], **models}))
    assert list(table["model"]) == list("aedcb") and list(table["aic"]) == [24, 24, 26, 34, 4]
    np.testing.assert_array_equal(table["d_aic"], [0, 0, 2, 10, np.nan])
    np.testing.assert_allclose(table["weight"], np.array([1, 1, np.exp(-1), 0, np.nan]) / (2 + np.exp(-1)))
    assert list(table) == [
        *[
            "model",
            "aic",
            "d_aic",
            "weight",
            "log_lik",
            "n_parameters",
            "converged",
            "faults",
            "average_weight",
        ]
    ]


def test_a_wald_interval():
    row = wald_intervals(pd.DataFrame({"model": ["a"], "parameter": "Q", "estimate": 3, "se": 0.5})).iloc[0]
    assert row.to_dict() == pytest.approx(
        {
            "model": "a",
            "parameter": "Q",
            "lower": 2.02,
            "median": 3,
            "upper": 3.98,
            "rhat": np.nan,
            "ess": np.nan,
        },
        nan_ok=True,
    )
