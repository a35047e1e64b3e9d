"""Broods and their returns, on cases small enough to follow on paper."""

import numpy as np
import pytest
from scipy import stats

from broodline.dynamics.life_history import LifeHistory
from broodline.dynamics.projection import Recruitment, dirichlet, project, quick_dirichlet


def test_each_brood_returns_at_its_ages():
    """A spawner leaves 1 fish at age 2 and 3 at age 3, and half of the run is caught."""
    steps = []

    def breed(spawners, step):
        steps.append(step)
        return np.array([spawners, 3 * spawners])

    def escape(returns, step):
        return returns.sum() / 2 + step

    years = list(project([2, 3], [np.array([9, 10]), np.array([20, 30])], [100], breed, escape, 4))
    assert [list(returns) for returns, _ in years] == [[20, 10], [100, 30], [15, 300], [66, 45]]
    assert [spawners for _, spawners in years] == [15, 66, 159.5, 58.5] and steps == [-1, 0, 1, 2, 3]


def test_errors_are_carried_from_brood_to_brood():
    stock = Recruitment("ricker", 3, 0.01, sigma=0.5, ar=0.8, ma=0.4, error=1, shock=0.5, failure=50)
    assert stock.draw(100, 2) == pytest.approx(300 * np.exp(-1 + 0.8 + 0.2 + 1))
    assert stock.draw(50, 0, effect=0.3, area=2) == pytest.approx(150 * np.exp(-0.25 + 0.3 + 1.6 + 0.4))
    assert stock.draw(49, 0) == 0


def test_dirichlet_shares_are_beta_even_for_tiny_weights():
    weights = np.array([[0.5], [2], [0], [1e-9]]) * np.ones(5000)
    shares = dirichlet(weights, np.random.default_rng(1))
    assert stats.kstest(shares[0], stats.beta(0.5, 2).cdf).pvalue > 0.01 and not shares[2].any()
    np.testing.assert_allclose(dirichlet(weights[[3, 3]], np.random.default_rng(1)).sum(axis=0), 1)


def test_selective_harvest_and_who_counts_as_a_parent():
    life, run = LifeHistory((0.2, 1), (0, 1), hatchery_success=0.5), np.array([[100.0], [400]])
    assert life.escaping(run, 0.5).tolist() == [[90], [200]] and life.spawners(run) == 400
    np.testing.assert_allclose(life.before_harvest(np.array([[90.0], [200]]), 0.5), run)
    assert life.worth(0.4) == 0.8 and life.by_class and not LifeHistory().by_class


@pytest.mark.parametrize("weights", [(0.0, 0.4, 3.0), (1e-4, 1e-4, 3e-4)])
def test_the_quick_dirichlet_has_the_right_moments(weights):
    weights = np.array(weights)
    shares = quick_dirichlet(np.tile(weights[:, None], 50_000), np.random.default_rng(1))
    mean = weights / weights.sum()
    np.testing.assert_allclose(shares.mean(axis=1), mean, atol=0.01)
    np.testing.assert_allclose(shares.var(axis=1), mean * (1 - mean) / (weights.sum() + 1), rtol=0.05)
