"""A many-population study's documents, taken from the app and opened away from the project."""

import datetime
import io
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest

from broodline.assessment import saving
from broodline.assessment.answers import Answer
from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import html, stamp
from broodline.report.page import Page
from browsing import App
from support import Project

pytestmark = pytest.mark.slow

LEVELS = {"Ash": 900, "=Elk & <b>Bear": 40_000, "Río Pine": 6000}
LABELS = ("Web page", "Memo", "Word", "Excel")
STUDY = {"family": "counts", "fish": "fish.csv", "generation": 4, "question": "status"}
FOLLOW = """links => links.flatMap(link => {
  if (link.protocol === "data:" || "saves" in link.dataset) return [];
  link.click();
  const target = link.getAttribute("href").startsWith("#") && document.getElementById(link.hash.slice(1));
  const pages = [...document.querySelectorAll(".report")].filter(one => one.checkVisibility());
  const isShown = target && target.checkVisibility() && target.open !== false && pages.length === 1;
  return isShown ? [] : [link.outerHTML];
})"""


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    project, rng = Project(tmp_path_factory.mktemp("downloads")), np.random.default_rng(1)
    counts = {"year": range(1960, 2020)}
    tables = {
        name: pd.DataFrame({**counts, "S_obs": (level * rng.lognormal(0, 0.3, 60)).round()})
        for name, level in LEVELS.items()
    }
    project.write("fish.csv", pd.concat(tables, names=["pop"]).reset_index(0))
    project.write("config/studies/creek.yaml", STUDY)
    project.run("word", "excel", "memo")
    yield (running := App(project.root))
    running.stop()


def saved(page, link, folder):
    with page.expect_download() as download:
        link.click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def downloads(app, page, folder):
    page.goto(app.address)
    page.goto(f"{app.base}/studies/creek/report")
    return {name: saved(page, page.get_by_role("link", name=name, exact=True), folder) for name in LABELS}


def words_in(path):
    if path.suffix == ".html":
        return path.read_text("utf-8")
    if path.suffix == ".xlsx":
        cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)
        return "\n".join(map(str, cells))
    return "".join(docx.Document(str(path)).element.xpath("//w:t/text()"))


def dead_links_in(path):
    """Of a Word or Excel file: those that lead out of it, or to no place in it."""
    with zipfile.ZipFile(path) as archive:
        parts = "".join(archive.read(x).decode() for x in archive.namelist() if x.endswith((".xml", ".rels")))
    dead = re.findall(r'<Relationship [^>]*TargetMode="External"[^>]*>', parts)
    dead += set(re.findall(r'w:anchor="([^"]*)"', parts)) - set(re.findall(r'w:name="([^"]*)"', parts))
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        places = [x.hyperlink.location for sheet in book for row in sheet for x in row if x.hyperlink]
        dead += [place for place in places if place.rpartition("!")[0].strip("'") not in book.sheetnames]
    return dead


def printed(page):
    """The words on each sheet, and how many pictures there are."""
    if not shutil.which("pdftotext"):
        pytest.skip("needs pdftotext")
    pdf = page.pdf()
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    return [" ".join(sheet.split()) for sheet in text.decode().split("\f")[:-1]], pdf.count(
        b"/Subtype /Image"
    )


def test_each_download_is_whole_away_from_the_project(app, page, tmp_path):
    got, folder = downloads(app, page, tmp_path), Folder(app.folder / "results/creek")
    date = datetime.date.fromtimestamp(folder.assessment.stat().st_mtime)
    for path in got.values():
        assert re.fullmatch(rf"creek_[a-z]+_{date}\.\w+", path.name)
        assert stamp.Stamp("creek", date).line in (words := words_in(path)) and stamp.OUT_OF_DATE not in words
        assert path.suffix == ".html" or (dead_links_in(path) == [] and all(name in words for name in LEVELS))

    asked, faults = [], []
    page.on("request", lambda request: asked.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(address := got["Web page"].as_uri())
    page.get_by_role("button", name="Spawners").dblclick()
    names = page.locator("#roster tbody a")
    assert names.all_inner_texts() == (by_size := sorted(LEVELS, key=LEVELS.get, reverse=True))
    for name in by_size:
        names.get_by_text(name).click()
        shown, own = page.locator(".population:visible"), folder.population(name)
        assert name in shown.locator("h1").inner_text() and not page.locator("#roster").is_visible()
        figure = saved(page, shown.get_by_role("link", name="PNG").first, tmp_path)
        assert figure.read_bytes() in [path.read_bytes() for path in own.figures.glob("*.png")]
        table = saved(page, shown.get_by_role("link", name="CSV").first, tmp_path)
        assert table.read_bytes() in [path.read_bytes() for path in own.root.glob("tables/*.csv")]
        held = shown.locator("[download]").evaluate_all(
            "links => Promise.all(links.map(async link => (await (await fetch(link.href)).blob()).size))"
        )
        assert held == [path.stat().st_size for path in sorted(own.root.glob("tables/*.csv"))]
        shown.get_by_text("All populations").click()
        assert names.all_inner_texts() == by_size and names.first.is_visible()

    assert page.locator("details.section:not([open])").count() > len(LEVELS)
    assert page.locator("a").count() > 40 and page.locator("a").evaluate_all(FOLLOW) == []
    widths = page.locator("img").evaluate_all("images => images.map(image => image.naturalWidth)")
    assert len(widths) == len(list(folder.root.rglob("*.png"))) and all(widths)
    assert not faults and all(url.startswith((address, "data:")) for url in asked)

    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{address}#population-1")
    assert (
        page.locator("img:visible").first.bounding_box()["width"] / (8.4 * 72) * 9.5 >= 12
    )  # its text, in px
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.goto(folder.population("Ash").report.as_uri())  # in the project, it also links to what is beside it
    pdf = page.get_by_role("link", name="PDF").first.get_attribute("href")
    assert (folder.population("Ash").root / pdf).is_file()
    page.get_by_text("All populations").click()
    assert names.count() == len(LEVELS)


def test_the_report_screen_prints_all_that_the_page_does(app, page):
    page.goto(app.address)
    page.goto(f"{app.base}/studies/creek/report")
    page.frame_locator("iframe").locator("#roster tbody a", has_text="Ash").click()
    inside = page.frames[1].url
    sheets, pictures = printed(page)
    assert page.get_by_role("link", name="Excel").is_visible()
    page.goto(inside)
    assert len(sheets) > 2 and pictures and (sheets, pictures) == printed(page)
    assert all(
        heading in " ".join(sheets) for heading in page.locator(".section:visible h2").all_inner_texts()[:-1]
    )

    page.goto(inside.partition("#")[0])
    page.locator("#roster tbody").evaluate("body => body.innerHTML = body.innerHTML.repeat(40)")
    of_the_table = [sheet for sheet in printed(page)[0] if sheet.count("Ash") > 3]
    assert len(of_the_table) > 1 and all("Confidence" in sheet for sheet in of_the_table)


def test_each_download_says_when_it_is_out_of_date(app, page, tmp_path):
    table = (fish := app.folder / "fish.csv").read_bytes()
    fish.write_bytes(table + b"Ash,2020,5\n")
    try:
        got = downloads(app, page, tmp_path)
    finally:
        fish.write_bytes(table)
    assert page.get_by_role("alert").count() == 1
    for path in got.values():
        assert path.stem.endswith("_out-of-date") and stamp.OUT_OF_DATE in words_in(path)
    book, before = map(openpyxl.load_workbook, (got["Excel"], Folder(app.folder / "results/creek").excel))
    assert book.active["A1"].value == stamp.OUT_OF_DATE
    assert [list(sheet.values) for sheet in book][1:] == [list(sheet.values) for sheet in before]
    page.goto(got["Web page"].as_uri() + "#population-2")
    assert page.get_by_role("alert").bounding_box()["y"] >= 0


def test_a_copied_project_keeps_its_date_and_each_change_is_noticed(app, project):
    shutil.copytree(app.folder, project.root, dirs_exist_ok=True)
    folder = Folder(Path("results/creek"))
    first = stamp.of_report(folder)
    for days, path in enumerate([folder.report, folder.assessment], 3):
        os.utime(path, (path.stat().st_mtime + days * 86_400,) * 2)
    assert stamp.of_report(folder) == first == stamp.of(folder.population("Ash"))
    assert not first.is_out_of_date

    project.write("config/studies/creek.yaml", STUDY | {"generation": 5})
    assert stamp.of(folder).is_out_of_date and stamp.of(folder.population("Ash")).is_out_of_date
    project.write("config/studies/creek.yaml", STUDY)
    folder.assessment.write_bytes(folder.assessment.read_bytes() + b" ")  # as after a run for tables alone
    assert stamp.of_report(folder) == stamp.Stamp("creek", first.date, is_out_of_date=True)
    assert not stamp.of(folder).is_out_of_date

    inputs = files.read_json(folder.inputs)
    inputs["sources"]["pdo.txt"] = {"url": "", "sha256": files.checksum("as it was")}
    files.write(folder.inputs, files.to_json(inputs))
    saving.save(folder, Assessment("Creek"))
    os.utime(folder.sources, (0, 0))
    for content, is_refreshed in (("as it was", False), ("a year longer", True)):
        project.write("resources/pdo.txt", content)
        assert stamp.of(folder).is_out_of_date == is_refreshed


def test_a_page_keeps_to_its_size_and_leaves_no_link_dead(app, page, tmp_path, monkeypatch):
    folder = Folder(shutil.copytree(app.folder / "results/creek", tmp_path / "results/creek"))
    draws = pd.DataFrame({"S_MSY": np.random.default_rng(1).normal(size=3000)}).to_csv()
    for one in (folder, folder.population("Ash")):
        one.table("draws").write_text(draws)
    html.write_report(folder)
    monkeypatch.setattr(html, "MOST_BYTES", most := folder.report.stat().st_size - 70_000)
    html.write_report(folder)
    assert most - 30_000 < folder.report.stat().st_size <= most

    page.goto(Path(shutil.copy(folder.report, tmp_path)).as_uri() + "#files")
    zipped = saved(page, page.get_by_role("link", name="draws.csv"), tmp_path)
    assert (
        zipfile.ZipFile(io.BytesIO(zipped.read_bytes())).read("draws.csv")
        == folder.table("draws").read_bytes()
    )
    assert page.locator(".population").count() == len(LEVELS) and page.locator("a").evaluate_all(FOLLOW) == []
    assert page.locator("[download*=draws]").count() == 1
    assert page.evaluate(
        "[...document.querySelectorAll('[data-saves]')].every(x => document.querySelector(x.hash))"
    )


def test_the_answer_to_the_question_leads_and_no_card_is_left_alone(page, tmp_path):
    for number in range(1, 9):
        answers = [Answer(f"other_{k}", "Other", "Some words.", "12") for k in range(number - 1)]
        assessment = Assessment("Creek", answers=[*answers, Answer("goal", "Goal", "Words.", "1 to 2")])
        assessment.question = "goal"
        saving.save(folder := Folder(tmp_path / str(number)), assessment)
        Page(folder, assessment).save()
        html.write_report(folder)
        page.goto(folder.report.as_uri())
        for width in (700, 1280):
            page.set_viewport_size({"width": width, "height": 800})
            tops = page.locator(".answer").evaluate_all("cards => cards.map(card => card.offsetTop)")
            assert len(tops) == number and all(tops.count(top) > 1 for top in tops[1:])
        assert page.locator(".answer h2").first.inner_text() == "Goal"
