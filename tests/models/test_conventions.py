"""What is done to a heavy catch, and to ages that hardly occur."""

import numpy as np

from broodline.models.spawner_recruit.inputs.stock import stock_of
from support import definition_of, fish_table, words_of


def test_a_heavy_catch_becomes_a_rate_and_the_run_stays():
    fish = fish_table(12).assign(n_W_obs=30, n_H_obs=10, B_take_obs=50.0)
    fish = fish.assign(catch=3 * fish["S_obs"], tau_S_obs=np.where(fish.index == 2, 0.1, np.nan))
    fish.loc[5, "S_obs"] = np.nan
    rated, exact = (stock_of(definition_of(fish, **key)) for key in ({}, {"catch_as": "fish"}))

    assert list(np.flatnonzero(rated.catch)) == [2, 5]
    np.testing.assert_array_equal(exact.catch, fish["catch"])
    np.testing.assert_allclose(rated.observed_run(), exact.observed_run())
    assert ["harvest rate" in words_of(stock.notes) for stock in (rated, exact)] == [True, False]


def test_a_light_catch_stays_exact_unless_the_study_says_otherwise():
    fish = fish_table(12).assign(catch=lambda fish: fish["S_obs"] / 4)
    np.testing.assert_array_equal(stock_of(definition_of(fish)).catch, fish["catch"])
    np.testing.assert_allclose(stock_of(definition_of(fish, catch_as="rate")).harvest_rate, 0.2)


def test_a_trace_of_an_age_joins_its_neighbour_but_a_fish_really_aged_does_not():
    fish = fish_table(12)
    stock = stock_of(definition_of(fish.assign(n_age7_obs=0.01)))
    assert list(stock.ages) == [3, 4, 5]
    np.testing.assert_allclose(stock.aged[:, -1], fish["n_age5_obs"] + 0.01)
    assert "Age 7 is under 0.2% of the fish, and was counted as age 5." in words_of(stock.notes)
    assert 7 in stock_of(definition_of(fish.assign(n_age7_obs=1 * (fish.index == 3)))).ages
