"""`gaps: estimate`, from the study file to the futures and the report."""

import numpy as np
import pandas as pd
import pytest

from broodline.covariates.build import Covariate
from broodline.errors import InputError
from broodline.futures.conditions import Conditions
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.hindcast import known_before
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import QUICK

YEARS = np.arange(2000, 2023)
HEAT = 15 + 2 * np.random.default_rng(3).standard_normal(len(YEARS))
ESTIMATE = {"gaps": "estimate"}


def study(project, missing, entry, table=None, **keys):
    heat = pd.DataFrame({"year": YEARS, "value": HEAT})
    project.write("data/heat.csv", heat[~heat["year"].isin(missing)])
    return project.study(table=table, covariates={"heat": {"source": "data/heat.csv", **entry}}, **keys)


def refusal(path):
    with pytest.raises(InputError) as error:
        check_study(load_study(path), {})
    return error.value.records[0]


def test_the_answer_to_a_gap_settles_it(project):
    (answer,) = refusal(study(project, [2004, 2005], {})).answers
    unit = check_study(load_study(project.study(**answer.keys)), {}).units[""]
    assert unit.covariates["heat"].estimated == [2004, 2005]
    assert unit.models[1].definition["covariates"]["heat"]["estimated"]


def test_a_covariate_with_no_gap_is_defined_as_without_the_key(project):
    units = [check_study(load_study(study(project, [], x)), {}).units[""] for x in ({}, ESTIMATE)]
    assert units[0].models[1].definition["covariates"] == units[1].models[1].definition["covariates"]


def test_half_of_the_broods_must_be_measured(project):
    """There are 17."""
    check_study(load_study(study(project, range(2002, 2010), ESTIMATE)), {})
    for entry in ({}, ESTIMATE):
        problem = refusal(study(project, range(2002, 2011), entry))
        assert (problem.key, list(problem.answers)) == ("covariates.heat", [])


def test_a_predictor_of_the_return_is_refused(project):
    assert refusal(study(project, [2004], ESTIMATE | {"tied_to": "return"})).key == "covariates.heat"


def test_a_daily_record_cannot_be_changed_in_a_year_that_lacks_it(project):
    days = pd.date_range("2000-01-01", "2022-12-31")
    flow = pd.DataFrame({"date": days, "value": np.random.default_rng(1).lognormal(6, 1, len(days))})
    project.write("data/flow.csv", flow[days.year != 2004])
    entry = {"source": "data/flow.csv", "begin": "02-01", "end": "04-30", **ESTIMATE}

    def capped(begin, end):
        cap = {"source": "data/flow.csv", "at_most": 900, "begin": begin, "end": end}
        return project.study(covariates={"spring": entry}, scenarios={"Cap": {"flow": cap}})

    check_study(load_study(capped("07-01", "09-30")), {})
    assert refusal(capped("03-01", "09-30")).key == "scenarios.Cap"


def test_a_hindcast_goes_without_a_covariate_that_was_hardly_measured_by_then(project):
    unit = check_study(load_study(study(project, range(2000, 2008), ESTIMATE)), {}).units[""]
    kept = [list(known_before(unit.models[1].definition, year)["covariates"]) for year in (2016, 2017)]
    assert kept == [[], ["heat"]]


def test_each_future_meets_its_own_estimate_of_a_past_year():
    heat, own = Covariate("heat", {2000: 1.0, 2001: 2.0, 2003: 3.0}), 10 + np.arange(4000) / 1000
    scenarios = [Scenario(), Scenario(covariates={"heat": {"centre": 0}})]
    past, broods = heat.at(range(2000, 2004))[:, None], range(2000, 2004)
    conditions = Conditions([heat], past, broods, scenarios, 2005, 4000, 1, estimates={(2002, 0): own})
    usual, moved = conditions.of_brood(2010)[..., 0] + 2  # the measured years have an SD of 1
    assert (usual > 3).mean() == pytest.approx(0.25, abs=0.03)
    assert usual[usual > 3] == pytest.approx(own[usual > 3])
    assert moved == pytest.approx(usual - (6 + own) / 4)


def test_a_stocks_futures_take_its_estimates_in_natural_units(project):
    unit = check_study(load_study(study(project, [2004], ESTIMATE)), {}).units[""]
    one = {"alpha": 4.0, "beta": 1e-3, "sigma_process": 0.1, "gamma": [-0.3], "age_precision": 50.0}
    one |= {"age_shares": [0.2, 0.5, 0.3], "S": np.full(20, 500.0), "process_error": np.zeros(17)}
    one |= {"phi": 0.0, "at_sea": [7, 8], "X_filled": np.full((17, 1), 5.0)}
    draws = {name: np.repeat(np.array(x)[None], 500, axis=0) for name, x in one.items()}
    sample = sample_of(unit.models[1].definition, draws, unit.covariates)
    met = sample.start(sample.draws, [Scenario()], 1).conditions.of_brood(2030)
    assert met.max() == pytest.approx(5)


@pytest.mark.slow
def test_a_strong_effect_shows_what_the_missing_years_were(project):
    missing = [2005, 2006, 2007, 2012]
    rng = np.random.default_rng(1)
    spawners = rng.lognormal(8, 0.6, len(YEARS))
    recruits = 4 * spawners * rng.lognormal(-spawners / 5000 - 0.35 * (HEAT - 15), 0.4)
    project.configure(sampler={**QUICK, "draws": 1000, "retries": 2})
    study(project, missing, ESTIMATE, pd.DataFrame({"year": YEARS, "S_obs": spawners, "recruits": recruits}))
    project.run("tables")
    found, true = project.table("estimated_years"), HEAT[np.isin(YEARS, missing)]
    assert found["brood_year"].tolist() == missing
    assert ((found["lower"] < true) & (true < found["upper"])).all()
    assert (found["upper"] - found["lower"]).max() < 3 * HEAT.std()  # its prior's is about 4
    points = project.table("loo_points").groupby("model")[["kind", "year"]]
    assert points.get_group("heat").to_numpy().tolist() == points.get_group("base").to_numpy().tolist()
