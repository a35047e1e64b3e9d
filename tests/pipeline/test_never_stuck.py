"""Whatever stops a run or spoils its files, the same command ends in the results of a clean run."""

import os
import random
import re
import shutil
import signal
import time
from pathlib import Path

import pandas as pd
import pytest

import warm_runs
from broodline.pipeline import receipts, retiring
from support import SNAKEMAKE, Project, fish_table, fits_in

COUNTS = {"family": "counts", "generation": 4, "pdf": False}
# A file of each kind under results/, and the rule that makes it.
KINDS = {
    "creek/work/sources.json": "retrieve",
    "creek/work/plan.json": "prepare",
    "creek/work/inputs.json": "prepare",
    "creek/work/wording.json": "prepare",
    "creek/work/models/base.json": "prepare",
    "creek/tables/covariates.csv": "compare",
    "creek/fits/base.nc": "fit",
    "creek/work/comparison.json": "compare",
    "creek/tables/parameters.csv": "compare",
    "creek/tables/convergence.csv": "compare",
    "creek/work/hindcasts/base.2019.json": "hindcast",
    "creek/work/assessment.json": "assess",
    "creek/work/evidence.json": "assess",
    "creek/tables/summary.csv": "assess",
    "creek/work/page.json": "present",
    "creek/figures/population.png": "present",
    "creek/report.html": "write_report",
    "index.html": "write_index",
}
# The log that each stage begins.
STAGES = [
    "creek/logs/retrieve.log",
    "creek/logs/prepare.log",
    ".programs/logs/*.log",
    "creek/logs/fit/base.log",
    "creek/logs/compare.log",
    "creek/logs/hindcast/*.log",
    "creek/logs/assess.log",
    "creek/logs/present.log",
    "creek/logs/report.log",
]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("clean"))
    project.study(table=fish_table(20), recruitment="ricker", hindcast_years=1, pdf=False)
    project.run()
    return project


@pytest.fixture
def copy(project, clean):
    shutil.copytree(clean.root, project.root, dirs_exist_ok=True)
    return project


def results(project):
    """Every file's content. A fit records how long it took, so its tables stand for it."""
    return {
        str(path.relative_to(project.root)): b"" if path.suffix == ".nc" else path.read_bytes()
        for path in project.root.glob("results/**/*")
        if path.is_file()
        and not {"logs", "retired", ".receipts", ".programs", ".index.log"} & set(path.parts)
    }


def differences(project, clean):
    ours, theirs = results(project), results(clean)
    assert len(theirs) > 40
    return sorted(name for name in {*ours, *theirs} if ours.get(name) != theirs.get(name))


def rules_in(said):
    return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\w+):", said, re.MULTILINE))


def damage(path, rng):
    content = bytearray(path.read_bytes())
    place = rng.randrange(len(content))
    match rng.choice(["delete", "truncate", "flip"]):
        case "delete":
            path.unlink()
        case "truncate":
            path.write_bytes(content[:place])
        case "flip":
            content[place] ^= 0x10
            path.write_bytes(content)


def kill_at(project, stage, delay):
    for log in project.root.glob(f"results/{stage}"):
        log.unlink()
    words = project.command(cores=1)[len(SNAKEMAKE) :]
    with warm_runs.started(words, project.root, project.true_figures) as (running, _):
        while not list(project.root.glob(f"results/{stage}")):
            assert running.is_alive(), stage
            time.sleep(0.005)
        time.sleep(delay)
        os.killpg(running.pid, signal.SIGKILL)


@pytest.mark.skipif(not warm_runs.IS_POSSIBLE, reason="the runs share a server of jobs")
def test_a_rerun_that_is_killed_at_each_stage_ends_as_a_clean_run(copy, clean):
    rng = random.Random(1)
    for pattern in ("sources.json", "base.nc", ".programs/spawner*", "base.2019.json", "evidence.json"):
        next(copy.root.glob(f"results/**/{pattern}")).unlink()
    copy.write(".snakemake/backups/results/creek/figures/population.png", "as a kill left it in ab985ad")
    copy.write("results/creek/tables/.summary.csv.123.partial", "quantity,lo")
    for stage in STAGES:
        kill_at(copy, stage, rng.uniform(0, 0.01))
    copy.run()
    assert differences(copy, clean) == []
    assert "Nothing to be done" in copy.run()


def test_damage_to_any_one_file_is_noticed(copy):
    rng = random.Random(2)
    assert rules_in(copy.run("-n")) == set()
    for name, rule in KINDS.items():
        whole = shutil.copy2(path := copy.root / "results" / name, copy.root / "whole")
        damage(path, rng)
        rules = rules_in(copy.run("-n"))
        assert rule in rules and ("fit" in rules) == (rule == "fit"), name
        shutil.copy2(whole, path)


def test_damage_to_every_kind_of_file_ends_as_a_clean_run(copy, clean):
    rng = random.Random(3)
    for path in [
        *(copy.root / "results" / name for name in KINDS),
        *copy.root.glob("results/.programs/spawner*"),
    ]:
        damage(path, rng)
    assert len(differences(copy, clean)) >= len(KINDS) - 1
    copy.run()
    assert differences(copy, clean) == []
    assert "Nothing to be done" in copy.run()


def test_a_project_with_no_receipts_refits_only_a_fit_that_does_not_open(copy):
    shutil.rmtree(copy.root / "results/creek" / receipts.RECEIPTS)
    said = copy.run("tables")
    assert "assess" in rules_in(said) and not {"fit", "hindcast"} & rules_in(said)
    os.truncate(copy.root / "results/creek/fits/base.nc", 50_000)
    assert fits_in(copy.run("-n")) == ["creek/base"]


def test_a_users_edits_are_retired_and_a_renamed_study_leaves_the_index(project):
    table = pd.concat({"Ash": fish_table(), "Elk": fish_table(seed=2)}, names=["pop"]).reset_index(0)
    project.write("data/counts {final}.csv", table[["pop", "year", "S_obs"]])
    study = project.write("config/studies/creek.yaml", {"fish": "data/counts {final}.csv", **COUNTS})
    project.run()
    before, elk = results(project), project.root / "results/creek/populations/Elk"
    (elk / "tables/trends.csv").write_text("edited")
    (elk / "figures/mine.png").write_text("mine")

    project.run()

    assert results(project) == before
    assert (elk / "retired/tables/trends.csv").read_text() == "edited"
    assert (elk / "retired/figures/mine.png").read_text() == "mine"

    study.unlink()
    project.write("data/elk.csv", fish_table()[["year", "S_obs"]])
    project.write("config/studies/brook.yaml", {"fish": "data/elk.csv", **COUNTS})
    project.configure(studies=["brook"])
    project.run()
    index = (project.root / "results/index.html").read_text()
    assert "brook/report.html" in index and "creek/report.html" not in index
    assert (project.root / "results/creek/report.html").is_file()


def test_retiring_overwrites_nothing(project):
    for content in ("first", "second", "second"):
        project.write("results/creek/report.docx", content)
        retiring.retire([Path("results/creek/report.docx")])
    retired = {path.name: path.read_text() for path in project.root.glob("results/creek/retired/*")}
    assert retired == {"report.docx": "second", "report.1.docx": "first"}
