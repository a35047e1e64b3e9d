"""The browser pages, against an app that each test starts on the loopback address."""

import io
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import docx
import httpx
import openpyxl
import psutil
import pytest
import yaml

import broodline
from browsing import agency_workbook
from support import fish_table, workbook

pytestmark = pytest.mark.slow


def csv(table):
    return table.to_csv(index=False).encode()


def test_a_question_is_settled_by_a_button_and_the_reading_is_written_down(tmp_path, start, page):
    app, fish = start(tmp_path), fish_table().rename(columns={"S_obs": "Escapement"})
    page.goto(app.address)
    content = csv(fish.assign(**{"Sport <b>": range(300, 320), "Commercial": range(900, 880, -1)}))
    page.set_input_files("[type=file]", {"name": "elk.csv", "mimeType": "", "buffer": content})
    page.get_by_text("Read this table").click()
    page.get_by_role("button", name='"Sport <b>" and "Commercial" together are the catch').click()
    page.get_by_label("Commercial", exact=True).wait_for()
    study = yaml.safe_load((app.folder / "config/studies/my_stock.yaml").read_text())
    assert study["columns"] == {"catch": ["Sport <b>", "Commercial"], "S_obs": "Escapement"}


def test_from_a_workbook_with_a_wrong_guess_to_a_word_file(tmp_path, start, page):
    app, asked = start(tmp_path / "new project"), []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(app.address)
    page.set_input_files("[type=file]", {"name": "Cedar.xlsx", "mimeType": "", "buffer": agency_workbook()})
    page.get_by_text("Read this table").click()
    assert page.get_by_label("Escapement", exact=True).input_value() == "S_obs"
    assert page.get_by_label("Tower", exact=True).input_value() == "Please choose"
    page.get_by_label("Tower", exact=True).select_option(label="Spawners")
    page.get_by_label("Escapement", exact=True).select_option(label="Not used")
    page.get_by_text("Save and go on").click()
    page.locator("[name='goal.present']").first.fill("2,000")
    page.get_by_text("Save and go on").click()
    page.get_by_text("Start the run").click()
    shown = page.frame_locator("iframe").locator("#summary").inner_text()
    with page.expect_download() as download:
        page.get_by_text("Word", exact=True).click()
    paragraphs = [one.text for one in docx.Document(str(download.value.path())).paragraphs]
    assert all(url.startswith((app.base, "data:")) for url in asked) and not page.get_by_role("alert").count()

    other = tmp_path / "by command"
    (other / "config/studies").mkdir(parents=True)
    shutil.copytree(app.folder / "data", other / "data")
    (other / "config/config.yaml").write_text("studies: [my_stock]")
    study = {"fish": "data/Cedar.xlsx", "columns": {"S_obs": "Tower"}, "ignore": ["Escapement"]}
    (other / "config/studies/my_stock.yaml").write_text(yaml.safe_dump({**study, "goal": {"present": 2000}}))
    command = [sys.executable, "-m", "broodline", "run", "tables"]
    subprocess.run(command, cwd=other, check=True, capture_output=True)
    ours, theirs = (broodline.load(folder / "results/my_stock") for folder in (app.folder, other))
    assert ours.summary.equals(theirs.summary)
    goal = theirs.findings[0]
    assert goal in paragraphs and re.search(r": (.*?)\. ", goal)[1] in shown


def test_only_its_own_pages_with_the_token_are_answered(project, start, tmp_path_factory):
    secret = tmp_path_factory.mktemp("outside") / "secret.csv"
    secret.write_text("year,S_obs\n2001,987654")
    project.write("config/studies/creek.yaml", {"fish": str(secret)})
    project.write("results/creek/report.html", "ours")
    (project.root / "results/link.csv").symlink_to(secret)
    app = start(project.root)
    port = int(app.base.rpartition(":")[2])
    assert {x.laddr for x in psutil.Process(app.process.pid).net_connections() if x.status == "LISTEN"} == {
        ("127.0.0.1", port)
    }
    for path in (
        "/",
        "/?token=wrong",
        "/?token=é",
        "/static/app.js",
        "/results/creek/report.html",
        "/progress",
    ):
        assert httpx.get(app.base + path, trust_env=False).status_code == 403
    for headers in (
        {"Host": f"rebound.example:{port}"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ):
        assert app.client.get(app.address, headers=headers).status_code == 403
        assert app.client.post("/example", headers=headers).status_code == 403
    assert app.client.get("/results/creek/report.html", headers={"Origin": app.base}).text == "ours"
    for place in ("link.csv", "..%2fconfig/config.yaml", f"%2f{secret}", "creek", "a%00b"):
        assert app.client.get(f"/results/{place}").status_code == 404
    assert "987654" not in app.client.get("/studies/creek/table").text
    assert not (project.root / "data").exists()


def test_uploads_stay_text_keep_to_the_limits_and_overwrite_nothing(tmp_path, start):
    app, fish = start(tmp_path), fish_table().assign(**{"<script>x</script>": "<img src=x>"})
    shown = app.upload("../<b>$(touch a){x}.csv", csv(fish)).text
    (stored,) = (tmp_path / "data").iterdir()
    assert stored.name == "_b_$(touch a)_x_.csv" and "&lt;script&gt;x" in shown
    assert "<script>x" not in shown and "<img src=x" not in shown
    assert "is not a table" in app.upload("run.py", b"1").text
    assert "over the limit of 50 MB" in app.upload("big.csv", io.BytesIO(bytes(50_000_001))).text
    assert "Replace the file?" in app.upload(stored.name, csv(fish_table(21)), "my_stock").text
    assert stored.read_bytes() == csv(fish)
    app.client.post("/settle", data={"file": stored.name, "study": "my_stock", "choice": "replace"})
    assert stored.read_bytes() == csv(fish_table(21))
    assert [path.read_bytes() for path in (tmp_path / "data/replaced").iterdir()] == [csv(fish)]


KEPT = """\
# Reviewed in March.
title: Creek   # as in the plan
fish: data/creek.csv
years: [2001, 2018]   # the weir moved
# Both curves were asked for.
recruitment: [ricker, beverton_holt]
priors:
  alpha: {dist: lognormal, median: 3, sd_log: 0.5}   # from the next river
goal:
  present: {2001: [10, 20], 2010: [15, 25]}
"""


def test_choices_keep_what_the_pages_do_not_know_and_errors_stand_by_their_cause(project, start):
    project.study()
    path, app = project.write("config/studies/creek.yaml", KEPT), start(project.root)

    def save(**changes):
        form = {
            "title": "Creek",
            "years": ["2001", "2018"],
            "recruitment": ["beverton_holt", "ricker"],
            **changes,
        }
        return app.client.post(
            "/studies/creek/choices", data={"fields": [*form, "goal.present"], **form}
        ).text

    def add(kind, form):
        return app.client.post(f"/studies/creek/choices/{kind}", data={"fields": [*form], **form}).text

    save()
    assert path.read_text() == KEPT
    assert re.search(r"(?s)Years to use((?!</fieldset>).)*is not a number", save(years=["x", ""]))
    save(title="no", years=["", ""])
    add("scenarios", {"harvest": "rate", "harvest_rule.rate": "40"})
    add("ocean", {"source": "pdo", "season": ["4", "6"], "lag": "2"})
    expected = {key: x for key, x in yaml.safe_load(KEPT).items() if key != "years"} | {
        "title": "no",
        "scenarios": {"Take 40%": {"harvest_rule": {"rate": 0.4}}},
        "covariates": {"pdo": {"source": "pdo", "stat": "mean", "begin": "04-01", "end": "06-30", "lag": 2}},
    }
    assert yaml.safe_load(path.read_text()) == expected
    assert all(comment in path.read_text() for comment in re.findall("#.*", KEPT))
    refused = add("scenarios", {"harvest": "rate", "harvest_rule.rate": "140"})
    assert re.search(r'(?s)Percent of the run((?!</fieldset>).)*role="alert"', refused)
    assert yaml.safe_load(path.read_text()) == expected

    project.write(
        "data/creek.csv", fish_table().astype(object).assign(S_obs=[*range(1, 16), "1,2O4", 1, 2, 3, 4])
    )
    path.write_text(KEPT)
    table = app.client.get("/studies/creek/table").text
    assert re.search(r'(?s)<tr class="faulty"><th>17\b((?!</tr>).)*1,2O4', table)
    assert '<th class="faulty">S_obs' in table


def test_a_sheet_is_chosen_and_a_report_is_marked_once_its_table_changes(tmp_path, start):
    app = start(tmp_path)
    sheets = [
        [["Year", "Spawners"], *([year, size + year % 7] for year in range(1990, 2020))] for size in (50, 900)
    ]
    assert "each hold such a table" in app.upload("two.xlsx", workbook(*sheets)).text
    assert "<td>902</td>" in app.client.post("/studies/my_stock/table", data={"sheet": "Sheet1"}).text
    app.client.post("/studies/my_stock/choices", data={"fields": "generation", "generation": "4"})
    app.client.post("/studies/my_stock/run", data={})
    while (state := app.client.get("/progress").json()["state"]) == "running":
        time.sleep(0.3)
    assert state == "finished" and "earlier run" not in app.client.get("/studies/my_stock/report").text
    book = openpyxl.load_workbook(io.BytesIO(app.client.get("/results/my_stock/results.xlsx").content))
    assert book["Status"]["A2"].value == 1990
    app.upload("next.xlsx", workbook(sheets[1], sheets[0]), "my_stock")
    assert "earlier run" in app.client.get("/studies/my_stock/report").text
    assert (
        Path(yaml.safe_load((tmp_path / "config/studies/my_stock.yaml").read_text())["fish"]).name
        == "next.xlsx"
    )
