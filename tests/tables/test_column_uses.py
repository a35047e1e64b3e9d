"""No column is dropped in silence, and what is read reaches the model."""

import numpy as np
import pandas as pd
import pytest
import yaml

from broodline.cli import main
from broodline.errors import InputError
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from broodline.tables.guess.headers import may_hold, meaning
from support import fish_table

ONE_AGE = {"ages": (3,), "age_shares": (1.0,)}


def checked(project, table, **keys):
    return check_study(load_study(project.study(table=table, **keys)), {})


def stock(project, table, **keys):
    return stock_of(checked(project, table, **keys).units[""].models[0].definition)


@pytest.mark.parametrize(
    ("header", "name", "doubt"),
    [
        ("Total Harvest (fish)", "catch", "harvest"),
        ("NUMBER_OF_SPAWNERS", "S_obs", ""),
        ("pHOS", "p_HOS", "origin"),
        ("spawn_cv", "cv_S", ""),
        ("Escapement (thousands)", "", ""),
        ("SportCatch", "", "harvest"),
        ("Wild spawners", "", "origin"),
        ("Inriver run", "", "run size"),
        ("Jacks", "", "ages"),
        ("x4", "", "ages"),
        ("1.2E+00", "", "ages"),
        ("RUN_TIMING", "", ""),
        ("average flow", "", ""),
    ],
)
def test_what_a_header_means_or_may_hold(header, name, doubt):
    assert (meaning(header), may_hold(header)) == (name, doubt)


def test_a_harvest_column_is_the_catch(project):
    fish = fish_table().assign(harvest=np.arange(20) + 500)
    np.testing.assert_array_equal(stock(project, fish).catch, fish["harvest"])
    assert not stock(project, fish, ignore=["Harvest"]).catch.any()


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"populations": ["Elk"]},
        {"columns": {"catch": "sport"}},
        {"columns": {"S_obs": "S_obs"}},
        {"age_notation": "total"},
    ],
)
def test_no_unrelated_key_changes_what_an_age_sample_weighs(project, keys):
    """Every spawner was aged, so the ages add up to the count."""
    fish = pd.DataFrame({"pop": "Elk", "year": range(2000, 2015), "S_obs": 840, "sport": 0})
    found = checked(project, fish.assign(n_age3_obs=252, n_age4_obs=588), **keys).data["fish"]
    assert list(found.loc[0, ["n_age3_obs", "n_age4_obs"]]) == [252, 588]


def test_an_origin_sample_outranks_a_fraction(project):
    fish = fish_table().assign(FRACWILD=0.4, n_W_obs=[9] + [0] * 19, n_H_obs=[1] + [0] * 19)
    found = stock(project, fish)
    assert found.mixed.all()
    np.testing.assert_allclose(found.n_hatchery / (found.n_hatchery + found.n_wild), [0.1] + [0.6] * 19)
    assert "weight of a sample of 100" in found.notes[0].text


def test_a_run_by_age_has_a_stated_weight(project):
    fish = fish_table().assign(catch=2000)
    ages = [name for name in fish if name.startswith("n_age")]
    fish[ages] = fish[ages].mul((fish["S_obs"] + 2000) / 150, axis=0).round()
    found = checked(project, fish, age_values="fish")
    np.testing.assert_allclose(found.data["fish"][ages].sum(axis=1), 100)
    assert not found.cautions
    with pytest.raises(InputError) as asked:
        checked(project, fish.drop(columns="catch"))
    assert {"age_values": "fish"} in [answer.keys for answer in asked.value.records[0].answers]


def test_empty_years_at_the_start_change_nothing(project):
    padded = pd.concat([pd.DataFrame({"year": range(1990, 2000)}), fish_table()])
    unit = checked(project, padded).units[""]
    assert unit.models[0].definition == checked(project, fish_table()).units[""].models[0].definition
    assert "1990-1999 have no count and no sample, and were dropped" in unit.notes[0].text


def test_the_lines_of_pink_salmon_are_fitted_apart(project):
    fish = fish_table(30, ages=(2,), age_shares=(1.0,))[["year", "S_obs"]]
    units = checked(project, fish, ages=[2]).units
    assert list(units) == ["even", "odd"]
    np.testing.assert_array_equal(stock_of(units["odd"].models[0].definition).count, fish["S_obs"][1::2])
    assert list(checked(project, fish, ages=[2], lines="pooled").units) == [""]
    with pytest.raises(InputError, match="only fish that all return at age 2"):
        checked(project, fish, ages=[3], lines="separate")


def test_an_unknown_harvest_in_a_run_table_takes_the_nearest_rate(project):
    fish = fish_table()
    fish["run"] = 4 * fish["S_obs"]
    fish.loc[0, "run"], fish.loc[19, "S_obs"] = np.nan, np.nan
    found = stock(project, fish)
    np.testing.assert_allclose(found.observed_run(), 4 * fish_table()["S_obs"])
    assert "2000 and 2019" in found.notes[0].text and "stands in for the count" in found.notes[1].text


def test_populations_are_picked_and_a_short_one_is_left_out_aloud(project):
    fish = pd.concat([fish_table(n).assign(pop=name) for name, n in (("A", 20), ("B", 20), ("C", 6))])
    found = checked(project, fish)
    assert list(found.units) == ["A", "B"]
    assert "C was left out, because the series is too short" in found.cautions[0].text
    assert set(checked(project, fish, populations=["b"]).data["fish"]["pop"]) == {"B"}
    for names, message in ((["A", "C"], "too short"), (["A", "Bb"], 'Did you mean "B"')):
        with pytest.raises(InputError, match=message):
            checked(project, fish, populations=names)


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"catch": "Takes"}, '"Takes", which this table lacks'), ({"cach": "Take"}, "no use for")],
)
def test_a_mapping_that_comes_to_nothing_is_refused(project, columns, message):
    with pytest.raises(InputError, match=message):
        checked(project, fish_table().assign(Take=5), columns=columns)


def test_other_families_account_for_their_tables_too(project):
    fish = fish_table(30)
    project.write("data/dam.csv", pd.DataFrame({"Yr": fish["year"], "count": 9000, "hatchery_count": 5}))
    keys = {
        "family": "viability",
        "fish": "data/creek.csv",
        "passage": "data/dam.csv",
        "columns": {"year": "Yr"},
    }
    project.write("data/creek.csv", fish.rename(columns={"year": "Yr"}))
    found = check_study(load_study(project.write("study.yaml", keys)), {})
    assert [(use.column, use.taken_as) for use in found.uses if "dam" in use.file][0] == ("Yr", "year")
    assert (
        'data/dam.csv: the column "hatchery_count" was not used, and may hold origin'
        in found.cautions[0].text
    )


def test_init_writes_a_study_that_runs(project, capsys):
    fish = fish_table(24, harvest_rate=0.5, **ONE_AGE)
    table = pd.DataFrame({"Yr": fish["year"], "Esc. #": fish["S_obs"], "Harvest": fish["S_obs"]})
    table = table.assign(Species="Coho salmon")
    source = project.write("agency/elk river.csv", table)
    assert main(["init", "new", "--from", str(source)]) == 0
    project.root = project.root / "new"
    text = (project.root / "config/studies/my_stock.yaml").read_text()
    assert yaml.safe_load(text)["columns"] == {"year": "Yr", "S_obs": "Esc. #", "catch": "Harvest"}
    assert "ages: [3]   # GUESS" in text
    assert (project.root / "data/elk river.csv").read_bytes() == source.read_bytes()

    project.configure(studies=["my_stock"])
    project.write("config/studies/my_stock.yaml", text + "hindcast_years: 0\n")
    project.run()
    assert project.table("columns", "my_stock").set_index("column").at["Harvest", "taken_as"] == "catch"
    points = (
        project.table("reference_points", "my_stock").query("model != 'model average'").set_index("quantity")
    )
    assert points.at["U_MSY", "lower"] < 0.468 < points.at["U_MSY", "upper"]  # 1 - W(e / 3)
