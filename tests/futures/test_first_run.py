"""Futures start from next year's forecast."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from broodline.advice.forecasting.next_year import NextYear, first_run
from broodline.assessment.forecast import return_before_harvest
from broodline.covariates.build import Covariate
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from support import definition_of, fish_table

AGES = {"share age_3": np.log(0.2), "sd age_3": 2.0, "share age_4": np.log(0.8), "sd age_4": 0.3}
MADE = NextYear(pd.DataFrame({"centre": np.log(283), "sd": 0.3, "widening": 1.0, **AGES}, [2010]))
CARD = MADE.table.iloc[-1][["lower_95", "lower_50", "median", "upper_80", "upper_95"]].to_numpy(float)
LEVELS = [0.025, 0.25, 0.5, 0.9, 0.975]


def samples(wanted=None):
    """Of a model that expects about 900 fish: by itself, and from the forecast."""
    flow = Covariate("flow", {year: 100.0 + year % 3 for year in range(2000, 2007)}, known_after=3)
    definition = definition_of(fish_table(10), "ricker", "independent", {"flow": flow.at(range(2000, 2007))})
    one = {"alpha": 3, "beta": 1e-3, "sigma_process": 0.5, "gamma": [0.3], "age_precision": 20}
    one |= {"age_shares": [0.2, 0.5, 0.3], "at_sea": [200, 800], "S": np.full(10, 500)}
    one |= {"process_error": np.zeros(7)}
    draws = {name: np.repeat(np.array(x, float)[None], 4000, axis=0) for name, x in one.items()}
    own = sample_of(definition, draws, {"flow": flow})
    return own, replace(own, first_run=first_run(MADE.table, [3, 4, 5], wanted))


@pytest.mark.parametrize(("wanted", "youngest"), [(None, 0), ([4, 5], 1)])
def test_the_first_run_is_the_forecast_and_its_fish_go_on_to_breed(wanted, youngest):
    own, started = (follow([x], [Scenario(0.25)], 4, 1) for x in samples(wanted))
    first = started.returns[0, :, 0]
    np.testing.assert_allclose(np.quantile(first[youngest:].sum(axis=0), LEVELS), CARD, rtol=0.005)
    np.testing.assert_allclose(started.spawners[0, 0], 0.75 * first.sum(axis=0))
    np.testing.assert_allclose(started.returns[1:3], own.returns[1:3])
    assert np.median(started.returns[3, 0] / own.returns[3, 0]) < 0.8


def test_a_scenario_still_changes_the_first_run_even_when_it_is_run_alone():
    wet = Scenario(covariates={"flow": {"add": 2}})
    gains = [
        follow([x], [wet], 1, 1).returns.sum(axis=1) / follow([x], [Scenario()], 1, 1).returns.sum(axis=1)
        for x in samples()
    ]
    np.testing.assert_allclose(*gains)
    assert gains[0].min() > 1


def test_no_age_can_pass_the_whole_return():
    limits = MADE.table.set_index("quantity").drop(columns="year")
    assert (limits <= limits.loc["return"]).all(axis=None)
    assert limits["upper_95"]["age_3"] == limits["upper_95"]["return"]
    assert limits["median"]["age_3"] == pytest.approx(0.2 * 283)


def test_a_return_is_of_natural_origin_only_where_the_table_gives_origin():
    assert return_before_harvest(fish_table()) == "return_before_harvest"
    assert return_before_harvest(fish_table().assign(p_HOS=0.3)) == "wild_return_before_harvest"
