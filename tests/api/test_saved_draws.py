import numpy as np
import pytest

from broodline.draws import labelled
from broodline.outputs.saved import load_draws, save_fit


@pytest.mark.parametrize(("mean", "sd"), [(0, 1), (1000, 200), (-300, 1)])
def test_rounding_moves_a_large_variable_by_a_hundredth_of_its_sd(tmp_path, mean, sd):
    values = np.random.default_rng(1).normal(mean, sd, (4, 500, 40))
    values[..., 0] = np.random.default_rng(2).normal(mean, 50 * sd, (4, 500))  # the narrowest must decide
    save_fit(tmp_path / "fit.nc", {"posterior": labelled({"S": (["year"], values)}, {})}, {})
    error = load_draws(tmp_path / "fit.nc", "posterior")["S"] - values.reshape(2000, 40)
    assert (np.abs(error).max(axis=0) < 0.015 * values.std(axis=(0, 1))).all()
    assert abs(error[:, 1:].mean()) < 1e-4 * sd
    assert (tmp_path / "fit.nc").stat().st_size < 0.7 * 4 * values.size
