"""The model on the untidy stocks that people have."""

from dataclasses import replace

import numpy as np
import pytest

from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.models.spawner_recruit.data import stan_data
from broodline.models.spawner_recruit.inputs.stock import stock_of
from support import TRUTH, definition_of, fish_table


@pytest.fixture
def fit(fitter):
    def run(fish, **options):
        done = replace(fitter, sampler=Sampler(draws=600)).fit(definition_of(fish, **options), 1)
        assert not done.faults
        return flatten(done.groups["posterior"])

    return run


def covers(draws, truth):
    lower, upper = np.quantile(draws, [0.01, 0.99])
    return lower < truth < upper


def test_the_unit_of_abundance_changes_only_abundances(fit):
    fish = fish_table(14).assign(catch=300, B_take_obs=20)
    fish.loc[4, "S_obs"] = 0
    small, large = (
        fit(fish),
        fit(fish.assign(**{name: 1000 * fish[name] for name in ("S_obs", "catch", "B_take_obs")})),
    )
    for name in small:
        factor = {"K": 1000, "S": 1000, "N": 1000, "R": 1000, "at_sea": 1000, "beta": 0.001}.get(name, 1)
        np.testing.assert_allclose(large[name], factor * small[name], rtol=1e-9)


def test_harvest_as_a_catch_or_a_rate(fit):
    fish = fish_table(25, harvest_rate=0.5, sigma_obs=0.03).assign(tau_S_obs=0.03)
    by_rate, by_catch = fit(fish), fit(fish.drop(columns="F_rate").assign(catch=fish["S_obs"]))
    assert "sigma_obs" not in by_rate
    assert covers(by_rate["alpha"], TRUTH.alpha)
    assert np.median(by_catch["alpha"]) == pytest.approx(np.median(by_rate["alpha"]), rel=0.08)


def test_hatchery_fish_breed_but_are_not_recruits(fit):
    draws = fit(fish_table(14).assign(n_W_obs=300, n_H_obs=700))
    np.testing.assert_allclose(draws["N"].sum(axis=2), draws["S"] * (1 - draws["p_HOS"]))
    assert np.median(draws["p_HOS"]) == pytest.approx(0.7, abs=0.01)


def test_one_age_class_without_age_columns(fit):
    fish = fish_table(40, ages=(3,), age_shares=(1.0,))[["year", "S_obs"]]
    fish.loc[10:11, "S_obs"] = np.nan
    draws = fit(fish, ages=[3])
    assert covers(draws["alpha"], TRUTH.alpha) and covers(draws["beta"], TRUTH.beta)
    spread = np.log(draws["S"]).std(axis=0)
    assert spread[10] > 1.5 * spread[20]


@pytest.mark.parametrize("off_year", [np.nan, 0])
def test_pink_salmon_of_odd_years_have_no_even_line(off_year):
    fish = fish_table(30, ages=(2,), age_shares=(1.0,))
    fish.loc[fish["year"] % 2 == 0, "S_obs"] = off_year
    stock = stock_of(definition_of(fish))
    assert list(stock.brood_years) == list(range(2001, 2029, 2))
    assert list(stan_data(definition_of(fish))["ages"]) == [1]


def test_an_age_never_seen_is_left_out_and_said_so():
    fish = fish_table()
    definition = definition_of(fish.assign(n_age2_obs=0, n_age6_obs=np.nan))
    assert "age 2 and 6" in stock_of(definition).notes[0].text
    np.testing.assert_equal(stan_data(definition), stan_data(definition_of(fish)))


def test_a_zero_is_below_detection_not_missing(fit):
    fish = fish_table(16)
    fish.loc[9, "S_obs"] = 0
    assert "below detection" in stock_of(definition_of(fish)).notes[0].text
    zero, blank = fit(fish, detection_limit=800), fit(fish.replace({"S_obs": {0: np.nan}}))
    assert np.median(zero["S"][:, 9]) < np.quantile(blank["S"][:, 9], 0.25)


def test_a_stock_that_ends_in_zeros_looks_collapsed(fit):
    fish = fish_table(22)
    fish.loc[19:, fish.columns != "year"] = 0
    assert stock_of(definition_of(fish)).detection_limit == 10
    assert np.median(fit(fish)["S"][:, -3:], axis=0).max() < 30


def test_blank_harvest_is_interpolated_and_said_so():
    fish = fish_table().assign(catch=np.arange(20.0) * 10)
    fish.loc[3, "catch"] = np.nan
    stock = stock_of(definition_of(fish))
    assert stock.catch[3] == 30
    assert "catch is blank in 2003" in stock.notes[0].text
