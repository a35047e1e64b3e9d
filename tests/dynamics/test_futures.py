"""Projection and extinction, on cases small enough to follow on paper."""

import numpy as np
import pytest
from scipy import stats

from broodline.draws import flatten
from broodline.dynamics import extinction
from broodline.dynamics.extinction import Criteria, assess, beyond_noise, mixture
from broodline.dynamics.life_history import LifeHistory
from broodline.dynamics.projection import Recruitment, dirichlet, project, quick_dirichlet
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from support import definition_of, fish_table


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


@pytest.mark.parametrize("chunk", [5000, 4])
def test_a_run_is_lost_after_so_many_years_running_under_the_threshold(monkeypatch, chunk):
    monkeypatch.setattr(extinction, "CHUNK", chunk)
    paths, seeds = np.array([[9, 9, 50, 50], [9, 10, 9, 10], [50, 50, 9, 9]]), []

    def projector(scenarios, draws, seed):
        seeds.append(seed)
        return (np.array([year * keys["times"] for keys in scenarios]) for year in paths[draws].T)

    criteria = Criteria(years=4, quasi_extinction=10, years_below=2, draws=3, runs=2)
    risk = assess(projector, [{"times": 1}, {"times": 9}], criteria, 1)
    assert risk.by_draw.tolist() == [[1, 0, 1], [0, 0, 0]] and len(set(seeds)) == -(-6 // chunk)
    np.testing.assert_allclose(risk.by_year, [[0, 1 / 3, 1 / 3, 2 / 3], [0] * 4])
    np.testing.assert_allclose([risk.risk, risk.error], [[2 / 3, 0], [1 / 3, 0]])


def test_a_mixture_gives_each_model_its_share_from_all_its_draws():
    seeds = []

    def model(offset):
        return lambda scenarios, draws, seed: (seeds.append(seed), [offset + draws[None] * len(scenarios)])[1]

    (year,) = mixture([model(0), model(100)], [1, 3], 8)([{}], np.arange(8), 5)
    assert year.tolist() == [[2, 6, 100, 102, 103, 104, 106, 107]] and seeds == [5, 6]
    assert list(extinction.spread_over(9, 3)) == [0, 4, 8]


@pytest.mark.parametrize(("n", "pairs"), [(2, 1), (4, 6)])
def test_risks_differ_beyond_noise_at_one_percent_shared_among_pairs(n, pairs):
    edge, errors = 0.05 * stats.norm.isf(0.005 / pairs), np.array([0.03, *[9] * (n - 2), 0.04])
    assert [beyond_noise(np.linspace(0, x * edge, n), errors) for x in (0.99, 1.01)] == [False, True]
    assert not beyond_noise(np.array([0.3]), np.zeros(1))


def test_death_rates_run_side_by_side_as_each_would_alone(fitter):
    definition = definition_of(fish_table(14, harvest_rate=0.2))
    draws, rates = flatten(fitter.fit(definition, 1).groups["posterior"], 200), np.array([0, 0.3, 0.6])

    def spawners(mortality):
        return list(Future(definition, draws, {}, Scenario(mortality=mortality), 1).run(12))[-1][1]

    together = spawners(rates[:, None])
    np.testing.assert_allclose(together, [spawners(rate) for rate in rates])
    assert together[2].mean() < together[0].mean() / 2


@pytest.mark.parametrize("weights", [(0.0, 0.4, 3.0), (1e-4, 1e-4, 3e-4)])
def test_the_quick_dirichlet_has_the_right_moments(weights):
    weights = np.array(weights)
    shares = quick_dirichlet(np.tile(weights[:, None], 50_000), np.random.default_rng(1))
    mean = weights / weights.sum()
    np.testing.assert_allclose(shares.mean(axis=1), mean, atol=0.01)
    np.testing.assert_allclose(shares.var(axis=1), mean * (1 - mean) / (weights.sum() + 1), rtol=0.05)
