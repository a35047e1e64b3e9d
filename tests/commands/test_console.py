"""What `broodline run` prints."""

import contextlib
import os
import pty
import signal
import subprocess
import sys
import time

from broodline.assessment import saving
from broodline.cli import main
from broodline.pipeline import watching
from broodline.pipeline.progress import Progress
from broodline.project.layout import Folder
from broodline.report import stamp
from support import QUICK, ROOT, fish_table

RUN = [sys.executable, "-m", "broodline", "run"]


def run(*arguments):
    done = subprocess.run([*RUN, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return done.returncode, done.stdout


def test_help_shows_our_options_alone():
    status, said = run("--help")
    assert status == 0 and said.startswith("usage: broodline run") and len(said.splitlines()) < 30


def test_a_failure_shows_its_cause_and_log_before_the_others_findings(project):
    project.configure(studies=["broken", "creek"])
    project.write("config/studies/broken.yaml", "fish: data/[red]absent.csv")
    project.study(table=fish_table(12))
    assert "Job stats" in run("-n")[1]

    status, said = run()

    assert status == 1 and len(said.splitlines()) <= 40
    marks = [
        "broken failed (log: results/broken/logs/",
        "[red]absent.csv",
        "  - ",
        "Report: results/creek/report.html",
    ]
    assert [said.index(mark) for mark in marks] == sorted(said.index(mark) for mark in marks)
    assert "Traceback" not in said and "input:" not in said and "BROODLINE_PYTHON" not in said


def test_tables_draws_nothing_and_a_later_run_reports_them(project):
    study = {"fish": "data/creek.csv", "family": "counts", "generation": 4, "pdf": False}
    project.write("data/creek.csv", fish_table(20)[["year", "S_obs"]])
    project.write("config/studies/creek.yaml", study)
    folder = Folder(project.root / "results/creek")

    status, said = run("tables")

    assert status == 0 and "Tables: results/creek/tables" in said and "report.html" not in said
    assert saving.load(folder).leading[0] in said and folder.table("trends").is_file()
    assert not folder.figures.exists() and not folder.page.exists()

    project.run()
    project.write("config/studies/creek.yaml", {**study, "title": "Renamed Creek"})
    assert stamp.of_report(folder).is_out_of_date
    said = project.run("tables")
    assert "Earlier report: results/creek/report.html" in said and "Rule: assess" not in said
    assert saving.load(folder).title == "Renamed Creek" and not stamp.of(folder).is_out_of_date
    assert stamp.of_report(folder).is_out_of_date
    folder.memo.write_text("under the old title")
    said = project.run()
    assert "Rule: assess" not in said and "Rule: present" not in said and not folder.memo.exists()
    assert "Renamed Creek" in folder.report.read_text() and not stamp.of_report(folder).is_out_of_date
    assert "Renamed Creek" in (project.root / "results/index.html").read_text()

    project.write("config/studies/creek.yaml", {**study, "pdf": True, "figures": "all"})
    assert not list(folder.figures.glob("*.pdf"))
    assert "Rule: assess" not in project.run() and not stamp.of_report(folder).is_out_of_date
    assert len(list(folder.figures.glob("*.pdf"))) == len(list(folder.figures.glob("*.png"))) > 0


def test_a_follower_gets_the_outcome_as_a_field(project, monkeypatch):
    monkeypatch.setenv(watching.WATCHED, str(path := project.root / "bulletin.json"))
    project.study(table=fish_table(12))
    assert run("check")[0] == 0 and watching.read(path).succeeded
    project.write("config/studies/creek.yaml", "fish: absent.csv")
    assert run("check")[0] == 1 and not watching.read(path).succeeded


def test_a_home_that_cannot_be_written_is_not_needed(project, monkeypatch):
    project.study(table=fish_table(12))
    monkeypatch.setenv("HOME", str(project.write("a file", "")))  # not even root can make a folder in it
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    status, said = run("check")
    assert status == 0 and "Traceback" not in said


def test_a_project_that_cannot_be_written_is_refused(project, capsys):
    project.study(table=fish_table(12))
    project.write("results", "")
    assert main(["run"]) == 1
    assert f"{project.root / 'results'} cannot be written" in capsys.readouterr().err


def test_a_terminal_gets_one_line_that_is_redrawn(project):
    project.study(table=fish_table(12))
    ours, theirs = pty.openpty()
    with subprocess.Popen([*RUN, "check"], stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):  # when the run closes its end
            while part := os.read(ours, 4096):
                shown += part
    assert b"creek: checking" in shown and b"\x1b[2K" in shown


def test_time_left_follows_the_fits_done(project):
    project.write("results/creek/work/plan.json", '{"": {"models": ["a", "b", "c", "d"]}}')
    progress = Progress(project.root, ["creek"])
    progress.start(1, "fit", {"unit": "creek", "model": "a"}, now=0)
    progress.start(2, "fit", {"unit": "creek", "model": "b"}, now=0)
    progress.end(1, now=60)
    assert progress.snapshot(now=60).line == "creek: fitting, 1 of 4 fits done, about 3 min of fitting left"


def test_a_slow_study_is_not_timed_by_a_quick_one(project):
    for study in ("quick", "slow"):
        project.write(f"results/{study}/work/plan.json", '{"": {"models": ["a", "b", "c"]}}')
    progress = Progress(project.root, ["quick", "slow"])
    jobs = [("quick", "a", 0, 1), ("quick", "b", 1, 2), ("quick", "c", 2, 3), ("slow", "a", 3, 303)]
    for job, (unit, model, begins, ends) in enumerate(jobs):
        progress.start(job, "fit", {"unit": unit, "model": model}, now=begins)
        progress.end(job, now=ends)
    assert progress.snapshot(now=303).line.endswith("about 10 min of fitting left")


def test_a_study_that_has_finished_no_fit_is_given_no_time(project):
    project.write("results/slow/work/plan.json", '{"": {"models": ["a", "b"]}}')
    project.write("results/quick/work/plan.json", '{"": {"models": ["a", "b", "c"]}}')
    progress = Progress(project.root, ["quick", "slow"])
    progress.start(1, "fit", {"unit": "slow", "model": "a"}, now=0)
    progress.end(1, now=300)
    assert progress.snapshot(now=300).line.endswith("about 5 min of fitting left, and 1 study not yet timed")


def test_a_pools_populations_are_not_each_timed_as_the_whole_pool(project):
    plan = '{"": {"models": ["a", "b"]}, "north": {"models": ["a", "b"], "pooled": true}}'
    project.write("results/basin/work/plan.json", plan)
    progress = Progress(project.root, ["basin"])
    for job, (unit, begins, ends) in enumerate([("basin", 0, 600), ("basin/populations/north", 600, 601)]):
        progress.start(job, "fit", {"unit": unit, "model": "a"}, now=begins)
        progress.end(job, now=ends)
        assert progress.snapshot(now=ends).line.endswith(
            f"{job + 1} of 4 fits done, about 10 min of fitting left"
        )


def test_ctrl_c_prints_one_line(project):
    project.study(table=fish_table(12))
    project.configure(sampler={"draws": 100_000})
    log = project.root / "results/creek/logs/fit/base.log"
    with subprocess.Popen(RUN, stderr=subprocess.PIPE, text=True, start_new_session=True) as running:
        while not (log.is_file() and "Iteration" in log.read_text()):
            assert running.poll() is None
            time.sleep(0.05)
        os.killpg(running.pid, signal.SIGINT)
        said = running.stderr.read().splitlines()
    progress = ("Using workflow", "Broodline samples", "creek: ", "compiling")
    assert running.returncode == 130
    assert [line for line in said if not line.startswith(progress)] == [
        "Stopped. Run the same command again to go on from here."
    ]


def test_plain_snakemake_shows_a_cause_before_the_command(project):
    project.write("config/studies/creek.yaml", "fish: absent.csv")
    said = project.run(ok=False)
    assert said.index("absent.csv: there is no such file") < said.index("BROODLINE_PYTHON")


def test_a_new_project_runs_under_plain_snakemake(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    done = subprocess.run(
        [sys.executable, "-m", "snakemake", "--cores", "2", "--config", f"sampler={QUICK}"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-2000:]
    assert (tmp_path / "results/my_stock/report.html").is_file() and "profiles/default" in done.stderr
    assert str(ROOT) not in (tmp_path / "Snakefile").read_text()
