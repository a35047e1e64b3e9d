"""Interrupted and damaged runs end as undisturbed ones, or say what to do."""

import os
import resource
import signal
import subprocess
import sys
import threading
import time

import pytest

from broodline.errors import InputError
from broodline.pipeline import locks
from broodline.project import files
from loopback import days
from support import Project, fish_table

COVARIATES = {"spring": {"source": "usgs:01234567", "stat": "max", "begin": "03-01", "end": "05-31"}}


def set_up(project, service):
    service.rows, service.page_size = days("2000-01-01", "2012-12-31"), 5000
    project.configure(offline=False, usgs_url=service.url)
    project.study(table=fish_table(12), covariates=COVARIATES)


def tables(project):
    return {path.name: path.read_bytes() for path in project.root.glob("results/creek/tables/*")}


def kill_when(project, reached):
    run = subprocess.Popen(
        project.command(), cwd=project.root, start_new_session=True, stderr=subprocess.DEVNULL
    )
    deadline = time.monotonic() + 200
    while not reached():
        assert run.poll() is None and time.monotonic() < deadline
        time.sleep(0.02)
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    assert not (project.root / "results/creek/report.html").exists()


def test_one_disaster_after_another(project, service, tmp_path_factory):
    calm = Project(tmp_path_factory.mktemp("calm"))
    set_up(calm, service)
    calm.run("tables")
    set_up(project, service)
    results = project.root / "results/creek"

    service.requests.clear()
    service.hold = threading.Event()
    kill_when(project, lambda: service.requests)
    service.hold.set()
    done = subprocess.run([sys.executable, "-m", "broodline", "run", "check"], capture_output=True, text=True)
    assert done.returncode == 0 and "lock is cleared" in done.stderr

    log = results / "logs/fit/base.log"
    kill_when(project, lambda: log.is_file() and "Iteration" in log.read_text())
    project.run("--unlock")

    def little_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))

    assert "Free some space" in project.run(ok=False, preexec_fn=little_room)
    assert not (results / "fits/base.nc").exists()

    project.run("results/creek/tables/parameters.csv")
    os.truncate(results / "fits/spring.nc", 100_000)
    download = project.root / "resources/usgs/01234567_00060_00003.csv"
    download.write_text(download.read_text().replace(",2", ",7"))

    project.run()
    assert len(tables(calm)) > 10
    assert tables(project) == tables(calm)


@pytest.mark.parametrize(
    ("changes", "doubt"),
    [({"host": "elsewhere"}, "on elsewhere"), ({"local": False}, "queue"), ({"locks": []}, "no record")],
)
def test_a_lock_that_may_be_live_is_left(project, changes, doubt):
    lock = project.write(".snakemake/locks/0.output.lock", "results/index.html")
    locks.claim(local=True)
    assert "Another run is at work" in locks.clear_stale(project.root)
    (record,) = locks.HOLDERS.iterdir()
    files.write(record, files.to_json({**files.read_json(record), "born": 0, **changes}))
    with pytest.raises(InputError, match=f"(?s){doubt}.*broodline run --unlock"):
        locks.clear_stale(project.root)
    assert lock.exists()


def test_a_lock_taken_just_before_a_kill_is_cleared(project):
    locks.announce()
    lock = project.write(".snakemake/locks/0.output.lock", "results/index.html")
    locks.clear_stale(project.root)
    assert lock.exists()  # its run is alive
    (record,) = locks.HOLDERS.iterdir()
    files.write(record, files.to_json({**files.read_json(record), "born": 0}))
    locks.clear_stale(project.root)
    assert not lock.exists()


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    files.write(tmp_path / "table.csv", "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        files.write(tmp_path / "table.csv", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("table.csv", "old")]


def test_a_failing_study_stops_no_other_and_an_unconverged_fit_is_not_ranked(project):
    project.configure(
        studies=["broken", "creek"], sampler={"chains": 2, "warmup": 50, "draws": 60, "retries": 0}
    )
    project.write("config/studies/broken.yaml", "fish: [\n")
    project.study(table=fish_table(12))

    output = project.run(ok=False)

    assert "broken failed" in output
    assert "Report: results/creek/report.html\n  Warning: Some fits did not converge" in output
    assert "creek/report.html" in (project.root / "results/index.html").read_text()
    row = project.table("model_comparison").iloc[0]
    assert not row["converged"] and row[["d_looic", "weight"]].isna().all()
