"""Leave-one-out on a normal mean, where it has a closed form."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats
from scipy.special import softmax

from broodline.compare import loo

Y = np.array([-1.2, -0.4, 0.1, 0.3, 0.5, 0.9, 1.6, 2.8])


def log_likelihood(seed, draws=1000):
    """Y is normal with SD 1, under a flat prior on its mean."""
    means = np.random.default_rng(seed).normal(Y.mean(), 8**-0.5, (4, draws, 1))
    return stats.norm.logpdf(Y, means)


def pareto_fit(excess):
    """Shape and scale of a generalised Pareto for sorted excesses (Zhang and Stephens 2009)."""
    n = len(excess)
    size = 30 + int(np.sqrt(n))
    quartile = excess[int(n / 4 + 0.5) - 1]
    grid = 1 / excess[-1] + (1 - np.sqrt(size / (np.arange(size) + 0.5))) / (3 * quartile)
    shapes = np.log1p(-grid[:, None] * excess).mean(axis=1)
    theta = grid @ softmax(n * (np.log(-grid / shapes) - shapes - 1))
    shape = np.log1p(-theta * excess).mean()
    return (n * shape + 5) / (n + 10), -shape / theta  # with PSIS's weak pull toward 0.5


def test_psis_gives_the_exact_scores():
    exact = stats.norm.logpdf(Y, (Y.sum() - Y) / 7, np.sqrt(8 / 7))
    np.testing.assert_allclose(loo.psis(log_likelihood(1, 5000)).elpd, exact, atol=0.02)
    np.testing.assert_allclose(
        loo.held_out(log_likelihood(1, 5000))[0], stats.norm.logpdf(Y, Y.mean(), np.sqrt(9 / 8)), atol=0.01
    )


def test_monte_carlo_errors_are_the_scatter_between_seeds():
    fits = [log_likelihood(seed, 250) for seed in range(60)]
    smoothed, held = [loo.psis(x) for x in fits], [loo.held_out(x[..., -2:]) for x in fits]
    stated = np.mean([loo.monte_carlo_error(x.influence) for x in smoothed])
    assert stated == pytest.approx(np.std([x.elpd.sum() for x in smoothed]), rel=0.25)
    assert np.mean([error for _, error in held]) == pytest.approx(
        np.std([x.sum() for x, _ in held]), rel=0.25
    )
    assert loo.monte_carlo_error(np.ones((4, 50, 2))) == 0


@pytest.mark.parametrize("shape", [0.3, 0.9])
def test_k_is_the_shape_of_a_pareto_tail(shape):
    excess = stats.genpareto.ppf((np.arange(20_000) + 0.5) / 20_000, shape, scale=2)
    assert pareto_fit(excess) == pytest.approx((shape, 2), abs=0.005)
    log_weights, k = loo.smooth(np.log(excess))
    assert k == pytest.approx(shape, abs=0.02) and log_weights.max() == 0


@pytest.mark.parametrize(("n", "efficiency", "tail"), [(1000, 1, 95), (1000, 0.5, 135), (100, 1, 20)])
def test_only_the_tail_is_smoothed_and_two_fits_of_it_agree(n, efficiency, tail):
    """The tail is the lesser of n / 5 and 3 sqrt(n / efficiency), rounded up. `smooth` fits it with ArviZ."""
    ratios = np.sort(np.random.default_rng(3).normal(size=n))
    smoothed, k = loo.smooth(ratios, efficiency)
    shifts = smoothed - ratios
    assert np.isclose(shifts, shifts[0], rtol=0, atol=1e-12)[: n - tail + 1].sum() == n - tail
    assert k == pytest.approx(pareto_fit(np.exp(ratios[-tail:]) - np.exp(ratios[-tail - 1]))[0])


def test_equal_weights_need_no_smoothing_and_too_few_cannot_have_it():
    log_weights, k = loo.smooth(np.repeat([3.0, 1.0], [30, 70]))
    assert k == 0 and set(log_weights) == {0, -2}
    assert loo.smooth(np.arange(8.0))[1] == np.inf
    assert loo.relative_efficiency(np.full((4, 50, 1), np.nan)) == 1


def test_autocorrelated_draws_count_for_less():
    """An AR(1) series has an efficiency of (1 - phi) / (1 + phi)."""
    chains = signal.lfilter([0.01], [1, -0.6], np.random.default_rng(1).normal(size=(4, 5000, 1)), axis=1)
    assert loo.relative_efficiency(chains) == pytest.approx(0.25, rel=0.1)


def test_folds_keep_a_years_points_together_and_neighbours_apart():
    points = pd.DataFrame({"pop": list("bbbbaaaa"), "year": [2003, 2001, 2002, 2002] * 2})
    assert [loo.fold_points(points, k, 3) for k in range(3)] == [[0, 5], [1, 6, 7], [2, 3, 4]]
    assert loo.fold_points(points[["year"]], 0, 2) == [0, 1, 4, 5]


def test_failed_points_share_refits_unless_each_would_lose_too_much():
    points = pd.DataFrame({"year": np.arange(20) // 2, "reliable": np.arange(20) >= 6})
    assert loo.batches(points, 2) == [[0, 2, 4], [1, 3, 5]]
    assert loo.batches(points, 9) == [[k] for k in range(6)]
    assert loo.batches(points, 1) == loo.batches(points, 0) == []


def test_a_refit_may_leave_out_a_fifth_of_the_points_or_one():
    points = pd.DataFrame({"year": [3, 1, 4, 2, *range(5, 11)], "reliable": np.arange(10) >= 4})
    assert loo.batches(points, 2) == [[0, 1], [2, 3]]
    assert loo.batches(points[3:6], 1) == [[3]] and loo.batches(points[2:6], 1) == []


def test_the_jackknife_gives_the_error_of_a_score_in_the_far_tail():
    def by_moments(draws):
        return np.full((len(draws["x"]), 1), stats.norm.logpdf(6, draws["x"].mean(), draws["x"].std()))

    chains = signal.lfilter([0.8], [1, -0.6], np.random.default_rng(1).normal(size=(200, 800)))
    scores, errors = zip(*(loo.jackknife(by_moments, {"x": x}) for x in chains), strict=True)
    assert np.median(scores) == pytest.approx(stats.norm.logpdf(6), abs=0.5)
    assert np.mean(errors) == pytest.approx(np.std(scores), rel=0.2) and np.std(scores) > 1
    assert loo.held_out(by_moments({"x": chains[0]})[None])[1] < 1e-9  # the usual error would miss it


def test_a_score_that_rests_on_one_lucky_draw_has_a_large_error():
    """The point is eight SDs from its prediction, which no draw comes near."""
    states = np.random.default_rng(1).normal(size=(200, 2, 400, 1))
    scores, errors = zip(*(loo.held_out(stats.norm.logpdf(8, x, 0.7)) for x in states), strict=True)
    assert np.std(scores) > 2.5 and np.sqrt(np.mean(np.square(errors))) == pytest.approx(
        np.std(scores), rel=0.3
    )
