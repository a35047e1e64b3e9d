import numpy as np
import pytest
import stanli

from broodline.engines.unconstraining import unconstrained

PROGRAM = """
parameters { real<lower=0> sigma; vector[0] unused; }
transformed parameters { real variance = square(sigma); }
model { sigma ~ normal(0, 1); }
"""


def test_derived_and_empty_parameters_are_still_known_by_stanlis_messages():
    model = stanli.Model(mir=stanli.stan_to_mir(PROGRAM), data="{}")
    assert list(unconstrained(model, {"sigma": 2.0, "variance": 4.0})) == pytest.approx([np.log(2)])
    assert np.isnan(unconstrained(model, {"sigma": -1.0, "variance": 1.0})).all()
