"""What each release made public still works, and what it saved still opens."""

import shutil

import pandas as pd
import pytest
import xarray as xr
import yaml

import broodline
from broodline.outputs.analysis import Analysis
from broodline.outputs.saved import load_group
from broodline.project.layout import Folder
from release.columns import lost_columns
from release.surface import other_names
from support import ROOT

FROZEN = ROOT / "tests/release"
SURFACE, SAVED = (yaml.safe_load((FROZEN / f"{name}.yaml").read_text()) for name in ("surface", "saved"))
SECOND = FROZEN / "bfeee7b"
SURFACES = {"153bdee": SURFACE, "bfeee7b": yaml.safe_load((SECOND / "surface.yaml").read_text())}


@pytest.mark.parametrize("kind", ["commands", "rules", "targets", "keys"])
@pytest.mark.parametrize("release", SURFACES)
def test_every_other_name_is_still_there(release, kind):
    assert sorted(set(SURFACES[release][kind]) - set(other_names(ROOT)[kind])) == []


@pytest.fixture
def saved(project):
    shutil.copytree(FROZEN / "project", project.root, dirs_exist_ok=True)
    return Folder(project.root / "results/my_stock")


def test_a_released_fit_opens_whole(saved):
    path = saved.fit("flow")
    assert set(SAVED["attributes"]) <= set(load_group(path).attrs)
    with xr.open_datatree(path) as written:
        for group, shapes in SAVED["groups"].items():
            loaded = load_group(path, group)
            for name, shape in shapes.items():
                assert list(loaded[name].shape) == shape
                xr.testing.assert_equal(loaded[name], written[group][name])

    results = Analysis(saved)
    assert results.posterior("flow")["alpha"].shape == (100,)
    assert len(results.scored("flow").points) == results.log_likelihood("flow").shape[1]
    assert results.definition("flow")["recruitment"] == "ricker"
    assert list(results.covariates) == ["peak_flow"]
    assert list(results.data["fish"]["S_obs"]) == list(pd.read_csv("data/simulated_fish.csv")["S_obs"])


def test_a_released_project_runs_and_its_tables_keep_their_columns(project, saved):
    project.run()
    assert "My stock" in saved.report.read_text()
    for name, columns in SAVED["tables"].items():
        assert [column for column in project.table(name, "my_stock") if column in columns] == columns, name


def test_a_result_of_the_second_release_opens_whole():
    folder = SECOND / "project/results/my_stock"
    result = broodline.load(folder)
    assert result.models == ["base", "peak_flow"] and len(result.findings) == 5 and result.further
    assert result.findings[0] in repr(result) and result.cautions == []
    for name in result.tables:
        pd.testing.assert_frame_equal(result.table(name), pd.read_csv(folder / f"tables/{name}.csv"))
    medians = result.table("parameters").query("parameter == 'alpha'").set_index("model")["median"]
    for model in result.models:
        assert float(result.draws(model)["alpha"].median()) == pytest.approx(medians[model])


def test_a_project_of_the_second_release_runs_and_writes_every_table_with_its_columns(project):
    shutil.copytree(SECOND / "project", project.root, dirs_exist_ok=True)
    project.run()
    figures = {
        suffix: {path.stem for path in project.root.glob(f"results/*/figures/*.{suffix}")}
        for suffix in ("png", "pdf")
    }
    assert figures["png"] == figures["pdf"] and "hindcasts" in figures["pdf"]
    for path in SECOND.glob("project/results/my_stock/tables/*.csv"):
        released, now = pd.read_csv(path), project.table(path.stem, "my_stock")
        assert [column for column in now if column in released] == list(released), path.name
        if path.stem == "prior_sensitivity":  # of whichever model leads, and the two are all but tied
            released = released[released["parameter"] != "gamma[peak_flow]"]
        for label in {"model", "quantity", "scenario", "method", "parameter"} & set(released):
            assert set(released[label]) <= set(now[label]), path.name


def test_a_lost_column_is_caught(tmp_path):
    folder = shutil.copytree(SECOND / "project/results/my_stock", tmp_path / "my_stock")
    assert lost_columns(folder) == []
    pd.read_csv(path := folder / "tables/scenarios.csv").drop(columns="units").to_csv(path, index=False)
    assert [table for table, _ in lost_columns(folder)] == ["scenarios"]
