"""A covariate that differs by population: from tables to each population's definition."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from broodline.errors import InputError
from broodline.futures.conditions import under
from broodline.futures.scenarios import scenario_of
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit.pooled import hindcast
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import fish_table

YEARS = np.arange(2000, 2020)
SEA = {"Bear": 12 + np.sin(YEARS), "Elk": 8 + 3 * np.cos(YEARS)}
OCEAN = pd.concat(pd.DataFrame({"Stock": name, "BY": YEARS, "sst": x}) for name, x in SEA.items())
SST = {"source": "data/ocean.csv", "column": "sst"}


def pairs():
    rng = np.random.default_rng(1)
    fish = rng.lognormal([8, 9], 0.5, (len(OCEAN), 2)).round()
    return OCEAN[["Stock", "BY"]].assign(S=fish[:, 0], R=fish[:, 1])


def aged():
    return pd.concat([fish_table(20, 1).assign(pop="Bear"), fish_table(15, 2, 2005).assign(pop="Elk")])


def checked(project, entry=SST, ocean=OCEAN, table=None, **keys):
    project.write("data/ocean.csv", ocean)
    path = project.study(table=pairs() if table is None else table, covariates={"sst": entry}, **keys)
    return check_study(load_study(path), {})


def values(found, name):
    return found.units[name].models[1].definition["covariates"]["sst"]["values"]


def refusal(*arguments, **keys):
    with pytest.raises(InputError) as error:
        checked(*arguments, **keys)
    (problem,) = error.value.records
    return problem


@pytest.mark.parametrize(
    ("entry", "ocean"),
    [
        (SST, OCEAN),
        (SST, OCEAN.sample(frac=1, random_state=1).rename(columns={"Stock": "entry point", "BY": "Year"})),
        (SST, OCEAN.assign(Stock=OCEAN["Stock"].str.upper(), Region="South")),
        ({"source": "data/ocean.csv"}, OCEAN.assign(pinks=1.5)),
        ({"source": "data/ocean.csv"}, pd.DataFrame({"year": YEARS, **SEA})),
        (SST | {"named": {"Elk": "Wapiti"}}, OCEAN.replace("Elk", "Wapiti")),
        (SST | {"where": {"depth": "top"}}, pd.concat(OCEAN.assign(depth=x) for x in ("top", "deep"))),
    ],
)
def test_each_population_gets_its_own_series(project, entry, ocean):
    found = checked(project, entry, ocean)
    for name, sea in SEA.items():
        assert values(found, name) == pytest.approx(sea)


def test_one_population_is_picked_from_a_table_of_many(project):
    assert values(checked(project, populations=["Elk"]), "") == pytest.approx(SEA["Elk"])


@pytest.mark.parametrize("entry", [{"column": "sst"}, {}])
def test_the_fish_table_may_hold_it_and_lack_years(project, entry):
    """Whole numbers as large as these would be asked about as fish."""
    table = pairs().assign(sst=(1000 * OCEAN["sst"]).round()).query("BY != 2007")
    found = checked(project, {"source": "data/creek.csv", **entry}, table=table)
    wanted = np.where(YEARS == 2007, np.nan, (1000 * SEA["Elk"]).round())
    assert values(found, "Elk") == pytest.approx(wanted, nan_ok=True)
    assert not found.cautions
    assert all(use.taken_as for use in found.uses)


def test_a_column_that_is_no_covariate_is_still_asked_about(project):
    assert refusal(project, table=pairs().assign(more=(1000 * OCEAN["sst"]).round())).columns == ["more"]


def test_another_name_is_refused_with_an_answer_that_works(project):
    ocean = OCEAN.replace("Elk", "Elk River")
    problem = refusal(project, ocean=ocean)
    entry = problem.answers[0].keys["covariates"]["sst"]
    assert (problem.columns, entry["named"]) == (["Stock"], {"Elk": "Elk River"})
    assert values(checked(project, entry, ocean), "Elk") == pytest.approx(SEA["Elk"])


def test_one_population_does_not_stand_in_for_another_unasked(project):
    ocean = OCEAN.query("Stock == 'Bear'")
    entry = refusal(project, ocean=ocean).answers[0].keys["covariates"]["sst"]
    assert values(checked(project, entry, ocean), "Elk") == pytest.approx(SEA["Bear"])


def test_a_flow_changes_only_the_river_of_its_source(project):
    days = pd.date_range("2000-01-01", "2019-12-31")
    for k, name in enumerate(SEA, 1):
        project.write(f"data/{name}.csv", pd.DataFrame({"date": days, "flow": k * (days.year - 1990)}))
    entry = {"source": {name: f"data/{name}.csv" for name in SEA}, "stat": "max"}
    cap = {"flow": {"source": "data/Elk.csv", "at_most": 15}}
    found = checked(project, entry, table=aged(), pooling="partial", scenarios={"Cap": cap}).populations()
    after = {name: under(x.covariates["sst"], scenario_of(cap), [2006, 2016]) for name, x in found.items()}
    assert {name: list(x) for name, x in after.items()} == {"Bear": [16, 26], "Elk": [15, 15]}
    assert refusal(project, entry | {"source": {"Elk": "data/Elk.csv"}}).key == "covariates.sst"


def test_a_pool_standardises_within_each_population_and_a_hindcast_sees_no_later_value(project):
    ocean = OCEAN.query("Stock == 'Bear' or BY >= 2005")
    unit = checked(project, SST | {"lag": 1}, ocean, aged(), pooling="partial").units[""]
    elk = unit.pooled["Elk"].models[1].definition
    assert design_matrix(elk, 12)[:, 0] == pytest.approx(stats.zscore(SEA["Elk"][6:18], ddof=1))
    past = hindcast.known_before(unit.models[1].definition, 2016)
    known = past["covariates"]["sst"]["by_population"]["Elk"]
    assert known[5:] == pytest.approx([*SEA["Elk"][6:16], np.nan, np.nan], nan_ok=True)
    elk = Pool.of(past["populations"]).definition_of(past, "Elk")
    assert design_matrix(elk, 8)[:, 0] == pytest.approx(stats.zscore(SEA["Elk"][6:14], ddof=1))


def test_a_family_that_has_one_series_refuses_several(project):
    project.write("data/ocean.csv", OCEAN)
    project.write("data/runs.csv", pairs().drop(columns="S").rename(columns={"BY": "year", "R": "run"}))
    study = {"family": "returns", "fish": "data/runs.csv", "covariates": {"sst": SST}}
    with pytest.raises(InputError) as error:
        check_study(load_study(project.write("runs.yaml", study)), {})
    assert [problem.key for problem in error.value.records] == ["covariates.sst"]
