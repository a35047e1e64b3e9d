"""The Run screen in Chromium: runs that are cancelled, killed or short of a download, and refreshing."""

import datetime
import mimetypes
import os
import shutil
import sys
import threading
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest
import yaml
from werkzeug.serving import make_server

import held_runs
import job_server
import warm_runs
from broodline.api.project import leaving_out, running
from broodline.api.project.study_file import StudyFile
from broodline.app.serving import create_app
from broodline.commands.check import examine
from broodline.pipeline import serving
from broodline.project import files
from broodline.project.layout import RESULTS, Folder
from broodline.project.outdated import is_older
from broodline.sources.catalog import covariate_source
from broodline.sources.ocean import SEASONS
from held_runs import HELD, HOLD
from loopback import path_of
from support import fish_table

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the runs share a server of jobs")
CREEK, ONI = Folder(RESULTS / "creek"), covariate_source("oni")
WINTER = {"source": "oni", "begin": "01-01", "end": "03-31"}
STAGES = ("retrieve", "prepare", "fit", "compare", "assess", "present", "write_word")


@pytest.fixture(scope="module")
def jobs():
    return held_runs.start_server()


@pytest.fixture
def app(project, page, jobs, monkeypatch):
    """Its address. Scripts and styles are plain text in this process, as a Windows registry can have them."""
    mimetypes.init()
    for suffix in (".js", ".css", ".svg", ".html"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    assert mimetypes.guess_type("run.js")[0] == "text/plain"
    monkeypatch.setattr(running, "LAUNCH", held_runs.__file__)
    monkeypatch.setenv(serving.SERVER, jobs)
    monkeypatch.setattr(warm_runs, "_job_server", lambda: jobs)
    monkeypatch.setenv(job_server.ROUGH_FIGURES, "1")
    server = make_server("127.0.0.1", 0, create_app("token"), threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
    page.request.get(f"http://127.0.0.1:{server.port}/progress?token=token")
    yield f"http://127.0.0.1:{server.port}"
    running.cancel()
    server.shutdown()
    server.server_close()


def pairs(n_years):
    spawners = [2000 + 900 * (7 * k % 11) for k in range(n_years)]
    recruits = [round(4 * x * 0.9998**x * (0.7 + 0.1 * (5 * k % 7))) for k, x in enumerate(spawners)]
    return pd.DataFrame({"brood_year": range(2000, 2000 + n_years), "S_obs": spawners, "recruits": recruits})


def index(last_year):
    rows = (
        f" {season} {year} 26.0 {(year * 7 + month) % 13 / 6 - 1:.2f}\n"
        for year in range(1999, last_year + 1)
        for month, season in enumerate(SEASONS)
    )
    return f"SEAS YR TOTAL ANOM\n{''.join(rows)}".encode()


def wait_until(is_so):
    deadline = time.monotonic() + 240
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def run_to(step, page, button):
    """Returns the job that waits there."""
    HELD.unlink(missing_ok=True)
    HOLD.write_text(step)
    page.get_by_role("button", name=button).click()
    page.locator("#running").wait_for()
    wait_until(lambda: HELD.is_file() or running.latest().state != "running")
    assert HELD.is_file(), running.latest()
    return psutil.Process(int(HELD.read_text()))


def finish(page, button):
    HOLD.unlink(missing_ok=True)
    with page.expect_navigation():
        page.get_by_role("button", name=button).click()
    page.locator("#running").wait_for(state="detached")
    page.wait_for_load_state()
    assert running.latest().state == "finished", running.latest()


def results():
    kept = ("tables/*.csv", "figures/*.png", "work/assessment.json", "work/page.json", "fits/*.nc")
    return {path: files.checksum(path.read_bytes()) for name in kept for path in CREEK.root.glob(name)}


def test_a_rerun_that_is_cancelled_at_each_stage_ends_as_one_that_never_was(project, app, page):
    project.configure(studies=["creek", "other"])
    project.write("results/other/work/plan.json", '{"": {"models": ["a", "b", "c"]}}')
    project.study("other")
    project.study(table=pairs(14), recruitment=["ricker", "beverton_holt"])
    project.run(*map(str, CREEK.documents))
    own = project.write("results/creek/my notes.txt", "mine")
    earlier, report = results(), CREEK.report.read_bytes()
    project.study(table=pairs(15), recruitment=["ricker", "beverton_holt"])
    given = {path: path.read_bytes() for name in ("config", "data") for path in Path(name).rglob("*.*")}

    fitted = {}
    for stage in STAGES:
        page.goto(f"{app}/studies/creek/run")
        job = run_to(stage, page, "Start the run" if stage == STAGES[0] else "Resume the run")
        if stage == "compare":
            page.goto(app)  # a new tab finds the run again, and counts only this study's fits
            assert os.getsid(files.read_json(running.RECORD)["pid"]) != os.getsid(0)  # it outlives the app
            page.locator("progress[value='2'][max='3']").wait_for()
            fitted = {path: path.stat().st_mtime_ns for path in CREEK.root.glob("fits/*.nc")}
        page.get_by_role("button", name="Cancel the run").click()
        page.get_by_role("button", name="Resume the run").wait_for()
        job.wait(60)

        page.goto(f"{app}/studies/creek/report")
        is_old = CREEK.report.read_bytes() == report
        assert is_old == (stage != "write_word"), stage
        assert page.locator("main > [role=alert]").count() == int(is_old), stage
        if not is_old:  # none of the earlier run's is offered beside the new report
            assert not any(is_older(path, CREEK.report) for path in CREEK.documents)

    page.goto(f"{app}/studies/creek/run")
    finish(page, "Resume the run")
    assert page.url.endswith("/report") and page.locator("main > [role=alert]").count() == 0
    assert len(fitted) == 2 and fitted == {path: path.stat().st_mtime_ns for path in fitted}
    assert all(path.stat().st_mtime > CREEK.assessment.stat().st_mtime for path in CREEK.documents)
    assert own.read_text() == "mine" and given == {path: path.read_bytes() for path in given}
    assert not list(RESULTS.rglob(files.PARTIAL))

    resumed = results()
    shutil.move(CREEK.root, "resumed")
    project.run(str(CREEK.page))
    assert resumed == results() != earlier


def test_a_failed_download_and_a_killed_run_each_offer_a_way_on(project, app, page, service):
    project.configure(offline=False, download_url=service.url)
    scenarios = {"Warm": {"covariates": {"winter": {"add": 1}}}, "Half": {"harvest_rule": {"rate": 0.5}}}
    study = project.study(table=pairs(14), covariates={"winter": WINTER}, scenarios=scenarios)
    page.goto(f"{app}/studies/creek/run")
    page.get_by_role("button", name="Start the run").click()
    page.locator(".failure[data-kind=download]").wait_for()  # the script got here, despite the registry
    assert [(x.source, x.cause) for x in running.latest().failures] == [(ONI.name, "refused")]
    assert "mirror" not in page.locator("main").inner_text().lower()
    assert page.get_by_role("button", name="Try again").is_visible()

    stated = study.read_text()
    project.study(table=pairs(14))  # as if the index were removed in the choices
    page.reload()
    assert page.locator(".problem").count() == 0
    study.write_text(stated)
    page.reload()

    job = run_to("prepare", page, "Go on without it")
    left = yaml.safe_load(study.read_text())
    assert "covariates" not in left and list(left["scenarios"]) == ["Half"]
    assert all(name in page.locator("#removed").inner_text() for name in ("Nino", "Warm"))

    os.kill(files.read_json(running.RECORD)["pid"], 9)  # the run alone, so that its job lives on
    page.locator(".failure[data-kind=killed]").wait_for()
    assert page.locator(".failure pre").count() == 0
    second = run_to("prepare", page, "Try again")
    job.wait(60)
    second.kill()  # a job alone, as when memory runs out
    page.locator(".failure[data-kind=killed]").wait_for()


def test_downloads_show_their_age_and_are_refreshed(project, app, page, service):
    project.configure(offline=False, download_url=service.url)
    project.study(table=pairs(14), covariates={"winter": WINTER})
    held = project.write(f"resources/{ONI.name}", index(2020))
    origin = f"downloaded {datetime.date.today() - datetime.timedelta(400)} from {ONI.url}"
    project.write(f"resources/{ONI.name}.origin.json", files.to_json({files.checksum(index(2020)): origin}))
    page.goto(f"{app}/studies/creek/run")
    assert all(words in page.inner_text("#downloads li") for words in ("400 days", "December 2020"))

    def press(button, served):
        service.files = {path_of(ONI.url): served} if served else {}
        with page.expect_navigation():
            page.get_by_role("button", name=button).click()
        return held.read_bytes(), page.locator("#downloads .problem").count()

    assert press("Refresh", None) == (index(2020), 1)
    assert press("Refresh", index(2021)) == (index(2021), 0)
    assert all(words in page.inner_text("#downloads") for words in ("today", "12 new months"))
    assert press("Refresh", index(2019)) == (index(2021), 1)
    assert press("anyway", index(2019)) == (index(2019), 0)
    kinds = {"run.js": "text/javascript", "run.css": "text/css", "icon.svg": "image/svg+xml"}
    for name, kind in kinds.items():
        assert page.request.get(f"{app}/static/{name}").headers["content-type"].split(";")[0] == kind


def test_going_on_without_a_source_leaves_a_study_that_passes_its_checks(project):
    fish = pd.concat([fish_table(14, seed=k).assign(pop=name) for k, name in enumerate(("Elk", "Bear"))])
    study = project.study(
        table=fish,
        pooling="partial",
        slopes="by_population",
        covariates={"winter": WINTER, "spring": {**WINTER, "begin": "03-01", "end": "05-31"}},
        candidates={"ocean": ["winter", "spring"]},
        featured="ocean",
        published={"gamma[winter]": {"median": 0.1}, "alpha": {"median": 3}},
    )
    file = StudyFile(study)
    names = leaving_out.covariates_from(file, ONI.name)

    said = leaving_out.remove_covariates(file, names)

    assert names == ["winter", "spring"] and '"ocean"' in said and "gamma[winter]" in said
    assert set(file.values) == {"fish", "hindcast_years", "pdf", "pooling", "published"}
    assert list(file.values["published"]) == ["alpha"] and examine(str(study))[0].units[""].models
