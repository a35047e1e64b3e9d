"""When estimated spawners count as lying to one side of the counts."""

import numpy as np
import pytest
from scipy import stats

from broodline.compare.count_bias import count_bias

COUNTS = np.full(20, 1000.0)
SCATTER = np.exp(np.tile([[0.1, -0.1]], 10))


@pytest.mark.parametrize("ratio", [1.95, 0.6])
def test_a_steady_gap_is_measured_over_the_counts_above_zero(ratio):
    found = count_bias(ratio * COUNTS * SCATTER, np.array([0, np.nan, *COUNTS[2:]]))
    assert (found.ratio, found.years_that_side, found.years) == (pytest.approx(ratio), 18, 18)


def test_a_small_gap_or_one_lost_in_scatter_passes():
    assert count_bias(1.05 * COUNTS[None], COUNTS) is None
    assert count_bias(1.3 * COUNTS * SCATTER**8, COUNTS) is None


def test_the_level_is_that_of_a_two_sided_t_test():
    gaps, counts = np.array([[0.9, 0.5, -0.1, 0.7, 0.6]]), np.array([0.5, 1, 20, 300, 40])
    p = stats.ttest_1samp(gaps[0], 0).pvalue
    assert count_bias(counts * np.exp(gaps), counts, 0.99 * p) is None
    assert count_bias(counts * np.exp(gaps), counts, 1.01 * p).years_that_side == 4
    assert count_bias(2 * COUNTS[None, :3], COUNTS[:3]) and not count_bias(2 * COUNTS[None, :2], COUNTS[:2])
