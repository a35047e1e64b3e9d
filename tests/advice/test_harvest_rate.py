"""The advised harvest rate, and the recent productivity that it starts from."""

from dataclasses import replace

import numpy as np
import pytest

from broodline.advice.cycle_lines import gain_from_one_line
from broodline.advice.decisions.status import NoStatus, RapidStatus
from broodline.advice.harvest_rate import advised_rate
from broodline.advice.productivity import cautious_shift, recent_shift

STATUS = RapidStatus(2020, "amber", "high", "between", 50, None, None)
RATES = np.linspace(0.2, 0.6, 101)


def test_each_draw_takes_the_least_of_the_long_run_and_of_recent_broods():
    departures = np.repeat([[-9, 1, 1], [-9, -1, 0], [9, 0, -1], [0, 3, -1.0]], 5, axis=1)
    assert list(recent_shift(departures)) == [0, -0.5, -0.5, 0]
    assert list(cautious_shift(departures)) == [0, -0.5, -1, -1]


def test_the_rate_is_the_lower_quartile():
    assert advised_rate(RATES, STATUS, False, 50) == (pytest.approx(0.3), None)
    assert advised_rate(RATES, NoStatus("no_counts"), False, 50) == (pytest.approx(0.3), None)


def test_when_there_is_no_fishing():
    assert advised_rate(RATES - 0.281, STATUS, False, 50) == (0, "productivity")
    assert advised_rate(np.full(4, 0.02), STATUS, False, 50) == (0.02, None)
    assert advised_rate(RATES, STATUS, True, 50) == (0, "lower_benchmark")
    assert advised_rate(RATES, replace(STATUS, spawners=49), False, 50) == (0, "threshold")


def test_the_gain_from_a_cycle_is_that_found_by_brute_force():
    shares, spawners = np.array([0.1, 0.4, 0.3, 0.2]), np.linspace(0, 20, 200_001)
    constant, one_line = ((6 * spawners * np.exp(-b * spawners) - spawners).max() for b in (1, shares[0]))
    assert gain_from_one_line(shares[:, None]) == pytest.approx([one_line / 4 / constant])
