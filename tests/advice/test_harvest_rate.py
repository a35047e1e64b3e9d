"""The advised harvest rate, and the recent productivity that it starts from."""

from dataclasses import replace

import numpy as np
import pytest

from broodline.advice.cycle_lines import gain_from_one_line
from broodline.advice.harvest_rate import advised_rate
from broodline.advice.productivity import cautious_shift, recent_shift
from broodline.advice.stock_facts import StockFacts

RATES = np.linspace(0.2, 0.6, 101)


def test_each_draw_takes_the_least_of_the_long_run_and_of_recent_broods():
    departures = np.repeat([[-9, 1, 1], [-9, -1, 0], [9, 0, -1], [0, 3, -1.0]], 5, axis=1)
    assert list(recent_shift(departures)) == [0, -0.5, -0.5, 0]
    assert list(cautious_shift(departures)) == [0, -0.5, -1, -1]


def rate(rates=RATES, **facts):
    return advised_rate(rates, replace(StockFacts({"fewest_fish": 50}, 9000, 50), **facts))


def test_the_rate_is_the_lower_quartile():
    assert rate() == (pytest.approx(0.3), None)


@pytest.mark.parametrize(
    ("leaves_red_at", "expected"), [(None, 0.15), (60, 0.15), (150, 0.1), (740, 15 / 740)]
)
def test_a_red_stocks_rate_is_cut_by_how_far_it_has_to_go(leaves_red_at, expected):
    assert rate(is_red=True, leaves_red_at=leaves_red_at) == (pytest.approx(expected), None)


def test_when_there_is_no_fishing():
    assert rate(RATES - 0.281) == (0, "productivity") and rate(np.full(4, 0.02)) == (0.02, None)
    assert rate(is_under_lower=True) == (0, "lower_benchmark")
    assert rate(level=49) == (0, "too_few") and rate(is_red=True, leaves_red_at=760) == (0, "red")


def test_the_gain_from_a_cycle_is_that_found_by_brute_force():
    shares, spawners = np.array([0.1, 0.4, 0.3, 0.2]), np.linspace(0, 20, 200_001)
    constant, one_line = ((6 * spawners * np.exp(-b * spawners) - spawners).max() for b in (1, shares[0]))
    assert gain_from_one_line(shares[:, None]) == pytest.approx([one_line / 4 / constant])
