"""Reference points and forecasts against numerical and closed-form answers."""

import numpy as np
import pytest

from broodline.covariates.build import Covariate
from broodline.dynamics.recruitment import recruits, reference_points
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from support import definition_of, fish_table

CURVES = ["ricker", "beverton_holt"]
ALPHA, BETA, SIZE = 4.0, 1e-3, 40_000


def future(years, curve="ricker", errors="independent", scenarios=None, covariates=None, **draws):
    """A 10-year stock of ages 3-5 whose every draw is the same."""
    one = {
        "alpha": ALPHA,
        "beta": BETA,
        "sigma_process": 0.0,
        "age_precision": 1e12,
        "age_shares": [0.2, 0.5, 0.3],
    }
    one |= {"S": np.full(10, 500.0), "process_error": np.zeros(7), "at_sea": [70.0, 800.0], **draws}
    posterior = {name: np.repeat(np.array(value)[None], SIZE, axis=0) for name, value in one.items()}
    fitted = {name: covariate.at(range(2000, 2007)) for name, covariate in (covariates or {}).items()}
    definition = definition_of(fish_table(10), curve, errors, fitted)
    return follow([sample_of(definition, posterior, covariates or {})], scenarios or [Scenario()], years, 1)


def test_fish_at_sea_return_at_the_ages_left_to_them():
    first, second = future(2).returns[:, :, 0]
    young = recruits("ricker", ALPHA, BETA, 500)
    np.testing.assert_allclose(first.mean(axis=1), [0.2 * young, 500, 70], rtol=1e-4)
    np.testing.assert_allclose(second.mean(axis=1), [0.2 * young, 0.5 * young, 300], rtol=1e-4)


@pytest.mark.parametrize("curve", CURVES)
def test_without_noise_fishing_at_u_msy_settles_at_s_msy(curve):
    points = reference_points(curve, np.array(ALPHA), np.array(BETA))
    spawners = future(90, curve, scenarios=[Scenario(harvest_rate=points["U_MSY"])]).spawners[-1]
    np.testing.assert_allclose(spawners, points["S_MSY"], rtol=1e-3)


@pytest.mark.parametrize(
    ("errors", "carried"), [("ar1", [0.3, 0.18]), ("ma1", [0.3, 0]), ("independent", [0, 0])]
)
def test_process_errors_carry_forward(errors, carried):
    last = np.append(np.zeros(6), 0.5)
    years = future(2, errors=errors, sigma_process=0.4, phi=0.6, first_shock=0.0, process_error=last).returns
    logs = [np.log(returns[0] / (0.2 * recruits("ricker", ALPHA, BETA, 500))) for returns in years[:, :, 0]]
    np.testing.assert_allclose(np.mean(logs, axis=1), carried, atol=0.01)
    np.testing.assert_allclose(
        np.std(logs, axis=1), [0.4, 0.4 * np.hypot(1, 0.6 * (errors != "independent"))], atol=0.01
    )


def test_a_scenario_changes_only_windows_that_close_after_the_data():
    flow = Covariate("flow", {year: 100.0 + 10 * (year - 2003) for year in range(2000, 2012)}, known_after=1)
    scenarios = [Scenario(), Scenario(covariates={"flow": {"multiply": 0.8}})]
    runs = future(3, scenarios=scenarios, covariates={"flow": flow}, gamma=[-0.3]).returns[:, 0, :, 0].T
    sd = flow.at(range(2000, 2007)).std(ddof=1)
    np.testing.assert_allclose(runs[1] / runs[0], [1, 1, np.exp(0.3 * 0.2 * flow.values[2009] / sd)])
