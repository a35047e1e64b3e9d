"""The two promises: what the manual told users to type still works, and what each release saved opens."""

import json
import re
import shutil
from fnmatch import fnmatch

import pandas as pd
import pytest
import xarray as xr
import yaml

import broodline
from broodline import cli
from broodline.outputs.saved import load_group
from broodline.project.layout import Folder
from broodline.steps import assess
from release.columns import lost_columns
from release.tables import CHANGED, as_released, differences
from support import ROOT

PROJECTS = {
    "153bdee": ROOT / "tests/release/project",
    "bfeee7b": ROOT / "tests/release/bfeee7b/project",
    "ab985ad": ROOT / "tests/release/ab985ad/project",
}
LATEST = PROJECTS["ab985ad"]
STUDIES = {
    f"{release} {study.name}": study
    for release, root in PROJECTS.items()
    for study in sorted(root.glob("results/*"))
}
TYPED = yaml.safe_load((LATEST.parent / "typed.yaml").read_text("utf-8"))
BEFORE_ASSESSING = ("convergence", "covariates", "loo_points", "model_comparison", "parameters")


@pytest.mark.parametrize("command", TYPED["flags"])
def test_each_command_keeps_its_flags(command, capsys):
    with pytest.raises(SystemExit) as stop:
        cli.main([command, "--help"])
    assert not stop.value.code
    assert set(TYPED["flags"][command]) <= set(re.findall(r"-[\w-]+", capsys.readouterr().out))


def test_the_targets_are_still_there():
    rules = "\n".join(
        path.read_text("utf-8") for path in (ROOT / "Snakefile", *ROOT.glob("workflow/rules/*"))
    )
    assert set(TYPED["run targets"]) <= set(re.findall(r"^rule (\w+):", rules, re.MULTILINE))
    makefile = (ROOT / "Makefile").read_text("utf-8")
    assert set(TYPED["make targets"]) <= set(re.findall(r"^([\w-]+):", makefile, re.MULTILINE))


def words_in(schema):
    """Its keys and its fixed choices, at any depth."""
    if isinstance(schema, dict):
        yield from map(str, [*schema.get("properties", {}), *schema.get("enum", [])])
        schema = list(schema.values())
    if isinstance(schema, list):
        for part in schema:
            yield from words_in(part)


def test_the_keys_and_their_choices_are_still_there():
    schemas = [yaml.safe_load(path.read_text("utf-8")) for path in ROOT.glob("workflow/schemas/*.yaml")]
    assert set(TYPED["keys and choices"]) - set(words_in(schemas)) == set()


def saved_json(folder, name):
    return json.loads((folder / "work" / f"{name}.json").read_text("utf-8"))


def check_opens_whole(result):
    """Against the files themselves, read with none of our code."""
    page, inputs = (saved_json(result.folder, name) for name in ("page", "inputs"))
    assert result.findings + result.further == page["findings"] + page.get("further", [])
    assert result.cautions == page["warnings"]
    assert result.assumed == list(page.get("assumed", {}))
    assert page["title"] in repr(result) and result.findings[0] in repr(result)

    assert result.tables == sorted(path.stem for path in result.folder.glob("tables/*.csv")) != []
    for name in result.tables:
        written = pd.read_csv(result.folder / f"tables/{name}.csv", dtype={"age": str})
        unmarked = written.replace("'-20% flow", "-20% flow")
        pd.testing.assert_frame_equal(result.table(name), unmarked, check_dtype=False)

    assert result.models == [model["name"] for model in inputs["models"]]
    for model in result.models:
        path = result.folder / f"fits/{model}.nc"
        with xr.open_datatree(path) as written:
            assert load_group(path).attrs.keys() == written.attrs.keys()
            xr.testing.assert_equal(result.draws(model), written["posterior"].to_dataset())
            for name, group in written.children.items():
                xr.testing.assert_equal(load_group(path, name), group.to_dataset())
    if result.models:
        assert "alpha" in result.draws()


@pytest.mark.parametrize("study", STUDIES)
def test_a_released_result_opens_whole(study):
    result = broodline.load(STUDIES[study])
    parts = [result.population(name) for name in result.populations]
    assert {part.folder for part in parts} == set(STUDIES[study].glob("populations/*"))
    for each in (result, *parts):
        check_opens_whole(each)


@pytest.mark.parametrize("release", PROJECTS)
def test_a_released_project_runs_and_writes_every_table_with_its_columns(release, project):
    shutil.copytree(PROJECTS[release], project.root, dirs_exist_ok=True)
    project.run()
    for page in PROJECTS[release].glob("results/**/work/page.json"):
        folder = page.parents[1]
        result = broodline.load(project.root / folder.relative_to(PROJECTS[release]))
        assert Folder(result.folder).assessment.is_file() and result.report.is_file()
        for path in folder.glob("tables/*.csv"):
            released, now = as_released(path), pd.read_csv(result.folder / "tables" / path.name)
            assert [column for column in now if column in released] == list(released), path
            if release == "153bdee":  # its fits are too short to converge, so either model may be shown
                continue
            if path.stem == "prior_sensitivity":  # of whichever model leads, and two may be all but tied
                released = released[released["parameter"] != "gamma[peak_flow]"]
            for label in {"model", "quantity", "scenario", "method", "parameter"} & set(released):
                assert set(released[label]) <= set(now[label]), path
    if release != "ab985ad":  # whose studies turn PDFs off
        figures = project.root / "results/my_stock/figures"
        pngs, pdfs = ({path.stem for path in figures.glob(f"*.{suffix}")} for suffix in ("png", "pdf"))
        assert pngs == pdfs != set()


@pytest.mark.slow
@pytest.mark.parametrize("study", ["lone", "counts", "pairs", "pool"])
def test_assessing_the_released_fits_gives_the_released_tables(study, project):
    shutil.copytree(LATEST, project.root, dirs_exist_ok=True)
    then, now = LATEST / "results", project.root / "results"
    tables = [
        path.relative_to(then)
        for path in sorted(then.glob(f"{study}/**/tables/*.csv"))
        if path.stem not in BEFORE_ASSESSING
    ]
    for table in tables:
        (now / table).unlink()

    for folder in (*sorted(now.glob(f"{study}/populations/*")), now / study):
        if saved_json(folder, "inputs")["models"] or folder == now / study:  # it assesses counts' populations
            assess.run(str(Folder(folder).assessment))

    assert [str(table) for table in tables if not (now / table).is_file()] == []
    moved = {}
    for table in tables:
        released, today = as_released(then / table), pd.read_csv(now / table)
        if any(fnmatch(table.as_posix(), pattern) for pattern in CHANGED):
            assert set(released) <= set(today), table
        elif columns := differences(released, today):
            moved[table.as_posix()] = columns
    assert moved == {}


def test_a_changed_answer_is_caught():
    released = as_released(LATEST / "results/lone/tables/goals.csv")
    assert differences(released, released.assign(lower=(1 + 1e-8) * released["lower"])) == []
    assert differences(released, released.assign(lower=1.0001 * released["lower"])) == ["lower"]
    assert differences(released, released.drop(columns="lower")) == ["lower"]
    assert differences(released, released[1:]) != []


def test_a_lost_column_is_caught(tmp_path):
    folder = shutil.copytree(STUDIES["bfeee7b my_stock"], tmp_path / "my_stock")
    assert lost_columns(folder) == []
    pd.read_csv(path := folder / "tables/scenarios.csv").drop(columns="units").to_csv(path, index=False)
    assert [table for table, _ in lost_columns(folder)] == ["scenarios"]
