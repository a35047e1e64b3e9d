from dataclasses import replace

import numpy as np
import pytest

from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.models.spawner_recruit.forecasting.hindcast import hindcast_years, look_back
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
        saved = look_back(definition, year, lambda past: flatten(quick.fit(past, 1).groups["posterior"]), 1)
        return saved["draws"]

    np.testing.assert_array_equal(forecast(0), forecast(777))


def test_only_years_with_a_return_and_enough_before_them_are_forecast():
    fish = fish_table(13)
    fish.loc[11, "S_obs"] = np.nan
    assert hindcast_years(definition_of(fish), 6) == [2009, 2010, 2012]
