"""A pooled population's missing years, with the help of populations whose series move with its own."""

import numpy as np

from broodline.covariates.gaps import given_measured, given_neighbours, neighbours


def test_a_like_series_narrows_the_gaps_that_it_covers_and_an_unlike_one_does_nothing():
    rng = np.random.default_rng(1)
    like, unlike = rng.normal(size=(2, 150))
    truth, is_gap = 0.96 * like + 0.28 * rng.normal(size=150), np.arange(150) % 3 == 1
    series = np.where(is_gap, np.nan, truth)
    alone, like[1] = given_measured(series), np.nan
    assert np.array_equal(given_neighbours(series, neighbours(series, [unlike]))[1], alone[1])
    mean, covariance = given_neighbours(series, neighbours(series, [10 + 3 * like, unlike]))
    sd = np.sqrt(np.diag(covariance))
    np.testing.assert_allclose(sd[1:], 0.28, atol=0.06)
    assert 0.7 < np.mean(((truth[is_gap] - mean) / sd)[1:] ** 2) ** 0.5 < 1.3
    assert (mean[0], covariance[0, 0]) == (alone[0][0], alone[1][0, 0])
