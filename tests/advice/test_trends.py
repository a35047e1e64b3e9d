"""Trends, against the same posterior worked out with whole matrices, and against simulated truth."""

import numpy as np
import pandas as pd
import pytest
from benchmarks.trend_coverage import covered
from scipy.special import softmax

from broodline.advice import trends


def test_the_paths_have_the_mean_and_covariance_of_the_exact_posterior():
    """Generalised least squares for a line, with the random walk as correlated error."""
    rng, time = np.random.default_rng(1), np.arange(16.0)
    logs = 5 - 0.1 * time + rng.normal(0, 0.3, 16).cumsum() + rng.normal(0, 0.3, 16)
    seen = ~np.isin(time, [4, 9, 10])
    line, walk, parts = np.c_[time**0, time], np.minimum.outer(time, time), []
    for share in np.arange(0.05, 1, 0.1):
        inverse = np.linalg.inv(share * walk[seen][:, seen] + (1 - share) * np.eye(13))
        precision = line[seen].T @ inverse @ line[seen]
        fit = np.linalg.solve(precision, line[seen].T @ inverse @ logs[seen])
        left, gain = logs[seen] - line[seen] @ fit, share * walk[:, seen] @ inverse
        squares, rest = left @ inverse @ left, line - gain @ line[seen]
        weight = (np.linalg.slogdet(inverse)[1] - np.linalg.slogdet(precision)[1] - 11 * np.log(squares)) / 2
        spread = share * (walk - gain @ walk[seen]) + rest @ np.linalg.solve(precision, rest.T)
        mean = line @ fit + gain @ left
        parts.append((weight, mean, spread * squares / 9 + np.outer(mean, mean)))
    weights, means, moments = map(np.array, zip(*parts, strict=True))
    mean = softmax(weights) @ means
    covariance = np.tensordot(softmax(weights), moments, 1) - np.outer(mean, mean)
    draws = np.vstack([trends.paths(np.where(seen, np.exp(logs), np.nan), rng) for _ in range(15)])
    np.testing.assert_allclose(draws.mean(axis=0), mean, atol=0.01)
    np.testing.assert_allclose(np.cov(draws.T), covariance, atol=0.04 * covariance.max())


def measured(values, generation=4, wild=1.0):
    total = pd.Series(values, range(2020 - len(values), 2020), float)
    return (
        trends.measures(total, wild * total, generation, 2019, np.random.default_rng(1))
        .groupby("quantity")
        .last()
    )


def test_a_steady_decline_gives_its_own_rate():
    table = measured(1000 * 0.96 ** np.arange(22), wild=0.5)
    assert table["median"].to_dict() == pytest.approx(
        {
            **dict.fromkeys(["raw_mean_total", "mean_total"], 1000 * 0.96**19),
            **dict.fromkeys(["raw_mean_wild", "mean_wild"], 500 * 0.96**19),
            **dict.fromkeys(["change_total", "change_wild"], 100 * (0.96**5 - 1)),
            "slope": np.log(0.96),
            "change_in_three_generations": 100 * (0.96**12 - 1),
            "chance_of_decline_30": 1,
            "chance_of_decline_50": 0,
        },
        rel=1e-3,
    )
    first = table["first_year"][["mean_wild", "change_wild", "slope", "chance_of_decline_30"]]
    assert list(first) == [2015, 2010, 2005, 2007] and set(table["last_year"]) == {2019}


def test_too_few_counts_give_no_trend():
    assert set(measured([5, 9, 7, 8, 6]).index) == {"raw_mean_total", "raw_mean_wild"}
    assert "slope" not in measured([9, 8] * 5 + [np.nan] * 6 + [7]).index
    assert (
        "slope" in measured([9, 8] * 5).index
        and "chance_of_decline_30" not in measured([9, 8] * 9, None).index
    )
    assert measured([9, 8] * 5 + [0] * 5)["median"]["raw_mean_wild"] == 0


@pytest.mark.slow
def test_the_slopes_interval_covers_on_small_counts_with_gaps_and_zeros():
    assert 0.85 <= np.nanmean([covered(seed, 6)[0] for seed in range(200)]) <= 0.95
