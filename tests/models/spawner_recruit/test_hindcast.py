from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from broodline.compare.forecast_skill import QUANTILES, crps, rule_forecast, simple_rules
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.models.spawner_recruit.forecasting.hindcast import hindcast, hindcast_years
from support import QUICK, definition_of, fish_table


@pytest.mark.parametrize("known_after", [1, 3, 5])
def test_nothing_from_the_forecast_year_on_leaks_in(fitter, known_after):
    quick, year = replace(fitter, sampler=Sampler(**QUICK)), 2014

    def forecast(spoil):
        fish, flow = fish_table(18).assign(catch=300.0, n_age6_obs=0), np.sin(np.arange(15.0))
        fish.loc[13, "catch"] = np.nan  # would be interpolated toward the next year's
        fish.loc[fish["year"] >= year, fish.columns != "year"] += spoil
        flow[np.arange(2000, 2015) + known_after >= year] += spoil
        definition = definition_of(fish, covariates={"flow": flow})
        definition["covariates"]["flow"]["known_after"] = known_after
        return hindcast(definition, year, lambda past: flatten(quick.fit(past, 1).groups["posterior"]), 1)

    np.testing.assert_array_equal(forecast(0), forecast(777))


def test_only_years_with_a_return_and_enough_before_them_are_forecast():
    fish = fish_table(13)
    fish.loc[11, "S_obs"] = np.nan
    assert hindcast_years(definition_of(fish), 6) == [2009, 2010, 2012]


def test_crps_of_a_normal_forecast():
    z = 0.7
    exact = 2 * (z * (2 * stats.norm.cdf(z) - 1) + 2 * stats.norm.pdf(z) - np.pi**-0.5)
    assert crps(stats.norm.ppf(QUANTILES, 10, 2), 10 + 2 * z) == pytest.approx(exact, rel=1e-3)


def test_the_simple_rules():
    jacks = np.array([10, 30, 20, 50, 40, 70, 60.0])
    by_age = np.column_stack([jacks, 5 + 3 * np.roll(jacks, 1)])
    totals, rules = by_age.sum(axis=1), simple_rules([2, 3])
    made = [rule(totals, by_age) for rule in rules.values()]
    assert made == pytest.approx([totals[-1], totals[-5:].mean(), jacks[-5:].mean() + 5 + 3 * 60])
    logs = np.log(rule_forecast(rules["last year's return"], totals, by_age))
    assert logs.std() == pytest.approx(np.sqrt(np.mean(np.diff(np.log(totals))[1:] ** 2)), rel=0.01)
