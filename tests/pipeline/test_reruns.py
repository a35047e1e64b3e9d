"""What a change refits, read off the job list of real runs."""

import os
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import broodline
from broodline.assessment import saving
from broodline.cli import main
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.steps import prepare
from loopback import day, days
from support import QUICK, ROOT, fish_table, fits_in

GAUGE = {"source": "usgs:01234567", "lag": 1}
COVARIATES = {
    "spring": {**GAUGE, "stat": "max", "begin": "03-01", "end": "05-31"},
    "autumn": {**GAUGE, "stat": "min", "begin": "09-01", "end": "09-30"},
}
TABLES = ["results/creek/tables/model_comparison.csv", "results/brook/tables/model_comparison.csv"]


@pytest.fixture
def creek(project, service):
    """Two fitted studies, one of them on a gauge that the loopback server serves."""
    service.rows, service.page_size = days("2000-01-01", "2016-12-31"), 5000
    project.configure(studies=["creek", "brook"], offline=False, usgs_url=service.url)
    project.study(table=fish_table(14), covariates=COVARIATES)
    project.study("brook", fish_table(12, seed=2))
    assert fits_in(project.run(*TABLES)) == ["brook/base", "creek/autumn", "creek/base", "creek/spring"]
    return project


def test_edits_refit_only_what_they_touch(creek):
    assert "Nothing to be done" in creek.run(*TABLES)
    before = creek.table("parameters")

    edited = {"winter": {**GAUGE, "begin": "12-01", "end": "02-29"}, **COVARIATES}
    edited["spring"] = {**edited["spring"], "lag": 0}
    creek.study(table=fish_table(14), covariates=edited)
    assert fits_in(creek.run(*TABLES)) == ["creek/spring", "creek/winter"]

    # Fitted again from nothing, on one core and among other models, the draws are the same.
    shutil.rmtree(creek.root / "results/creek")
    creek.run(TABLES[0], cores=1)
    untouched = [
        table.query("model in ['base', 'autumn']").reset_index(drop=True)
        for table in (before, creek.table("parameters"))
    ]
    pd.testing.assert_frame_equal(*untouched, check_exact=True)

    creek.study("brook", fish_table(13, seed=2))
    creek.study(table=fish_table(14), covariates={"autumn": edited["autumn"]})
    assert fits_in(creek.run(*TABLES)) == ["brook/base"]
    assert sorted(creek.table("model_comparison")["model"]) == ["autumn", "base"]
    assert sorted(path.name for path in creek.root.glob("results/creek/retired/fits/*")) == [
        "spring.nc",
        "winter.nc",
    ]


def test_a_new_seed_or_sampler_refits(project):
    project.study(table=fish_table(12))
    project.run(TABLES[0])
    before = project.table("parameters")
    project.configure(seed=2)
    assert fits_in(project.run(TABLES[0])) == ["creek/base"]
    assert not project.table("parameters").equals(before)
    project.configure(seed=2, sampler={**QUICK, "draws": 400})
    assert fits_in(project.run(TABLES[0])) == ["creek/base"]


def test_refreshing_refits_only_where_values_changed(creek, service, capsys):
    service.rows += days("2017-01-01", "2017-01-10")
    assert main(["refresh"]) == 0
    assert "10 new days (2017-01-01 to 2017-01-10)" in capsys.readouterr().out
    creek.write("data/creek.csv", fish_table(14)[::-1].to_csv(index=False, sep=";"))
    for path in [*creek.root.glob("data/*"), *creek.root.glob("config/**/*.yaml")]:
        os.utime(path)
    output = creek.run(*TABLES)
    assert "Rule: prepare" in output
    assert fits_in(output) == []

    kept = (creek.root / "resources/usgs/01234567_00060_00003.csv").read_bytes()
    service.rows = [day("2005-04-01", 9000) if row["time"] == "2005-04-01" else row for row in service.rows]
    service.faults = {1: [500] * 20}
    assert main(["refresh"]) == 1
    assert "earlier copy is kept" in capsys.readouterr().err
    assert (creek.root / "resources/usgs/01234567_00060_00003.csv").read_bytes() == kept

    service.faults = {}
    assert main(["refresh", "creek"]) == 0
    assert "1 revised day (2005-04-01)" in capsys.readouterr().out
    assert fits_in(creek.run(*TABLES)) == ["creek/spring"]


def test_figure_code_refits_nothing_but_an_include_rebuilds(project, tmp_path_factory):
    project.workflow = copy = tmp_path_factory.mktemp("workflow")
    for name in ("workflow", "stan", "profiles"):
        shutil.copytree(ROOT / name, copy / name)
    for name in ("Snakefile", "environment.yml"):
        shutil.copy(ROOT / name, copy)
    project.study(table=fish_table(12))
    project.run()
    figure = project.root / "results/creek/figures/population.png"
    drawn = figure.read_bytes()

    plots = copy / "workflow/broodline/report/plots.py"
    plots.write_text(plots.read_text().replace("#0072b2", "#003355"))
    assert fits_in(project.run()) == []
    assert figure.read_bytes() != drawn

    with (copy / "stan/include/priors.stan").open("a") as stream:
        stream.write("// edited\n")
    output = project.run(TABLES[0])
    assert output.count("Rule: compile") == 1
    assert fits_in(output) == ["creek/base"]
    assert np.isfinite(project.table("model_comparison")["looic"]).all()


def test_an_input_with_an_old_date_is_read_again(project):
    def moved_in(name, content):
        os.utime(project.write(name, content), (1e9, 1e9))
        project.run("check")
        return files.read_json("results/creek/work/inputs.json")

    table = fish_table(12)
    project.study(table=table)
    project.run("check")
    shutil.rmtree(project.root / ".snakemake/metadata")  # as when a project is copied without it
    larger = table.assign(S_obs=10 * table["S_obs"])
    assert moved_in("data/creek.csv", larger)["data"]["fish"]["S_obs"] == list(larger["S_obs"])
    edited = {"fish": "data/creek.csv", "generation": 5}
    assert moved_in("config/studies/creek.yaml", edited)["study"]["generation"] == 5
    assert "Nothing to be done" in project.run("check")


def test_a_mirrors_file_with_an_old_date_is_read_again(project):
    def spring_flow(value):
        rows = [f"USGS\t01234567\t{date:%Y-%m-%d}\t{value + date.year}\tA" for date in dates]
        os.utime(project.write("mirror/usgs/01234567.rdb", "\n".join([*header, *rows])), (1e9, 1e9))
        project.run("check")
        return files.read_json("results/creek/work/inputs.json")["covariates"][0]["values"]["2000"]

    dates = pd.date_range("2000-01-01", "2013-12-31")
    header = ["agency_cd\tsite_no\tdatetime\t1_00060_00003\t1_00060_00003_cd", "5s\t15s\t20d\t14n\t10s"]
    project.study(table=fish_table(12), covariates={"spring": COVARIATES["spring"]})
    assert [spring_flow(1000), spring_flow(5000)] == [3001, 7001]


def test_nothing_of_an_earlier_run_passes_for_a_present_result(project):
    project.study(table=fish_table(12))
    project.run()
    project.write("data/creek.csv", "year,S_obs\n2000,many")
    project.run(ok=False)
    assert "from an earlier run" in broodline.load("results/creek").cautions[0]
    assert "from an earlier run" in (project.root / "results/index.html").read_text()

    tables = {"Ash": fish_table(12), "Elk": fish_table(12, 2)}
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0))
    project.run()
    result = broodline.load("results/creek")
    assert not {"model_comparison", "parameters", "covariates", "goals"} & set(result.tables)
    overview, _, populations = result.report.read_text().partition('id="population-1"')
    assert "parameters.csv" not in overview and "parameters.csv" in populations
    assert not list(result.folder.glob("fits/*")) and (result.folder / "retired/fits/base.nc").is_file()
    assert "earlier run" not in str(result) + str(result.population("Ash"))

    # A title assesses nobody, and a goal only the population that it is for.
    edits = {"title": "Two rivers", "description": "In the north.", "goal": {"proposed": {"Ash": [500, 900]}}}
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0), **edits)
    said = project.run()
    for output in ("assessment", "page"):
        made = set(re.findall(rf"output: results/(\S+)/work/{output}\.json", said))
        assert made == {"creek", "creek/populations/Ash"}
    ash, elk = (Folder(result.folder).population(name) for name in tables)
    assert [len(saving.load(folder).stated_goals) for folder in (ash, elk)] == [1, 0]
    assert "Two rivers: Elk" in str(result.population("Elk")) and not stamp.of_report(elk).is_out_of_date
    assert "Two rivers: Elk" in elk.report.read_text() and "In the north." in elk.report.read_text()
    assert "Two rivers: Elk" in result.report.read_text()

    before = [folder.inputs.read_bytes() for folder in (ash, elk)]
    tables["Elk"].loc[3, "S_obs"] += 1
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0), **edits)
    project.run("check")
    assert ash.inputs.read_bytes() == before[0] and elk.inputs.read_bytes() != before[1]
    assert [stamp.of_report(folder).is_out_of_date for folder in (ash, elk)] == [False, True]


@pytest.mark.parametrize("name", [None, "Ash"])
def test_a_title_is_no_input_even_where_there_are_futures(project, name):
    folder, table, inputs = Folder(Path("results/creek")), fish_table(12), []
    keys = {"scenarios": {"Strays": {"p_HOS": 0.2}}, "viability": {}}
    files.write(folder.sources, "{}")
    for title in ("Ours", "Theirs"):
        study = project.study(table=table.assign(pop=name) if name else table, title=title, **keys)
        prepare.run(str(study), files.to_json({"engine": "embedded"}), str(folder.sources), str(folder.plan))
        inputs.append(folder.inputs.read_bytes())
    assert inputs[0] == inputs[1]
