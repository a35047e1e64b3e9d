"""Broodline as a Windows user meets it, under Wine. run.sh sets Wine up, and then runs these on Linux."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import docx
import httpx
import openpyxl
import pandas as pd
import psutil
import pytest

from broodline.project.layout import Folder
from support import Project, check_results, fish_table, workbook
from wine import agreement

DRIVE = Path(os.environ["WINEPREFIX"], "drive_c")
PYTHON = os.environ.get("WINE_PYTHON", r"C:\Program Files\Python\python.exe")
HOME = DRIVE / "Pêches & Océans (Łódź) 100%"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
IS_OPEN = "is open in another program"
PATIENCE = 1800  # seconds


def start(folder, *arguments):
    """Python under Wine needs pipes for its streams."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    command = ["wine", PYTHON, *map(str, arguments)]
    return subprocess.Popen(command, cwd=folder, env=ENVIRONMENT, encoding="utf-8", errors="replace", **pipes)


def broodline(folder, *arguments, ok=True):
    process = start(folder, "-m", "broodline", *arguments)
    said, _ = process.communicate(timeout=PATIENCE)
    print(said)
    assert (process.returncode == 0) == ok and '.py", line' not in said
    return said


@contextlib.contextmanager
def held(folder, share, *paths):
    names = [path.relative_to(folder) for path in paths]
    with start(folder, Path(__file__).with_name("hold.py"), share, *names) as holder:
        assert holder.stdout.readline().strip() == "held"
        yield


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "logs" not in path.parts)
    return {path: path.read_bytes() for path in paths}


def words_in(path):
    return " ".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


@pytest.fixture(scope="module")
def starter():
    HOME.mkdir(exist_ok=True)
    broodline(HOME, "init", "première étude")
    broodline(root := HOME / "première étude", "run", "all", "word", "excel", "memo")
    return root


def test_the_starter_agrees_with_linux_to_monte_carlo_error(starter, tmp_path):
    for arguments in (["init", "."], ["run", "tables", "--config", "engine=embedded"]):
        subprocess.run([sys.executable, "-m", "broodline", *arguments], cwd=tmp_path, check=True)
    both = [root / "results/my_stock" for root in (starter, tmp_path)]
    parameters = [agreement.table(x, "parameters", "model", "parameter") for x in both]
    ours, theirs = (agreement.table(x, "summary", "quantity") for x in both)
    print(ours.drop(columns="text").join(theirs.drop(columns="text"), rsuffix=" on Linux").to_string())
    assert ours.drop(columns="text").isna().equals(theirs.drop(columns="text").isna())
    assert ours["text"]["status"] == theirs["text"]["status"]
    intervals = [table.dropna(subset=list(agreement.QUANTILES)) for table in (ours, theirs)]
    for pair in (parameters, intervals):
        errors = agreement.differences(*pair).abs()
        print(f"The largest of {errors.size} differences is {errors.max(axis=None):.2f} standard errors.")
        assert len(errors) >= 3 and (errors < agreement.LIMIT).all(axis=None), errors.to_string()
    for end in ("lower", "upper"):  # a goal is no posterior interval, and so has no such error
        assert ours[end]["goal"] == pytest.approx(theirs[end]["goal"], rel=0.05)


def test_word_excel_and_the_memo_give_the_goal(starter):
    folder = Folder(starter / "results/my_stock")
    goal = agreement.table(folder.root, "summary", "quantity")["text"]["goal"].partition(". ")[0]
    cells = [
        str(cell) for sheet in openpyxl.load_workbook(folder.excel) for row in sheet.values for cell in row
    ]
    for text in (words_in(folder.word), words_in(folder.memo), " ".join(cells), folder.report.read_text()):
        assert goal.partition(": ")[2] in text
    check_results(starter)


def test_a_second_run_changes_nothing(starter):
    before = contents(starter / "results")
    broodline(starter, "run", "all", "word", "excel", "memo")
    assert contents(starter / "results") == before


def test_results_that_are_open_stop_a_rerun_with_nothing_lost(starter):
    folder, study = Folder(starter / "results/my_stock"), starter / "config/studies/my_stock.yaml"
    opened = [*folder.documents, folder.table("summary"), folder.table("parameters")]
    study.write_text(study.read_text().replace("title: My stock", "title: Renamed"))
    before = contents(folder.root)
    with held(starter, "reading", *opened):
        said = broodline(starter, "run", "all", "excel", ok=False)
    assert [path for path in opened if f"{path.relative_to(starter)} {IS_OPEN}" not in said] == []
    assert contents(folder.root) == before


@pytest.fixture
def counts():
    """A study that fits nothing, whose names are outside the code page or mean something to cmd.exe."""
    project = Project(HOME / "dénombrements")
    project.configure(studies=["Łódź & Co"], mirrors=["R&D 100% ^"])
    fish = fish_table()[["year", "S_obs"]]
    table = project.write("data/dénombrements.xlsx", workbook([list(fish), *fish.to_numpy().tolist()]))
    project.write(
        "config/studies/Łódź & Co.yaml",
        {"fish": r"data\dénombrements.xlsx", "family": "counts", "generation": 4},
    )
    return project.root, table


def test_a_table_that_is_open_is_named_and_is_read_if_it_can_be(counts):
    root, table = counts
    with held(root, "nothing", table):
        assert f"{table.name} {IS_OPEN}" in broodline(root, "run", "tables", ok=False)
    with held(root, "reading", table):
        said = broodline(root, "run", "tables")
    assert f"{table.name} {IS_OPEN}" in said and "Łódź & Co" in said
    (written,) = root.glob("results/*/tables/status_by_year.csv")
    assert pd.read_csv(written)["year"].max() == fish_table()["year"].max()


def test_a_result_that_is_opened_during_a_run_is_named_and_kept(starter):
    folder = Folder(starter / "results/my_stock")
    table, began = folder.table("covariates"), time.time()
    before, fits = table.read_bytes(), contents(folder.root / "fits")
    target = table.relative_to(starter)
    with start(starter, "-m", "broodline", "run", target, "--forcerun", "retrieve", "compare") as run:
        log = folder.root / "logs/retrieve.log"
        wait_for(lambda: not log.exists() or log.stat().st_mtime > began)
        with held(starter, "reading", table):
            said, _ = run.communicate(timeout=PATIENCE)
    assert run.returncode and f"{target} {IS_OPEN}" in said and "Traceback" not in said, said
    assert table.read_bytes() == before and contents(folder.root / "fits") == fits


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(1)
    return found


def jobs_in(root):
    processes = (process.info for process in psutil.process_iter(["cwd", "cmdline"]))
    return [x for x in processes if x["cwd"] == str(root) and "launch.py" in " ".join(x["cmdline"] or [])]


def test_the_app_cancels_and_resumes_a_study_of_several_populations():
    project = Project(HOME / "plusieurs rivières")
    project.configure(sampler={"chains": 2, "warmup": 150, "draws": 200, "thin": 1, "retries": 0})
    names = ["Con", "Rivière Łódź"]  # Windows keeps the first for a device
    fish = pd.concat(fish_table(15, seed).assign(pop=name) for seed, name in enumerate(names, 1))
    project.study(table=fish, recruitment="ricker", pooling="none")
    folder = Folder(project.root / "results/creek")
    app = start(HOME, "-m", "broodline", "app", project.root.name, "--no-browser")
    try:
        address = next(line for line in app.stdout if line.startswith("http")).strip()
        client = httpx.Client(
            base_url=address.partition("/?")[0], follow_redirects=True, trust_env=False, timeout=PATIENCE
        )
        client.get(address).raise_for_status()

        def progress():
            return client.get("/progress").json()

        def has_fitted_or_ended():
            now = progress()
            return now["state"] != "running" or (now["fits"] and now["fits"][0])

        client.post("/studies/creek/run").raise_for_status()
        wait_for(has_fitted_or_ended)
        assert progress()["state"] == "running" and jobs_in(project.root), progress()
        client.post("/studies/creek/run", data={"cancel": "1"}).raise_for_status()
        assert progress()["state"] == "cancelled" and jobs_in(project.root) == []
        assert not list(project.root.glob(".snakemake/locks/*"))
        fitted = {path: path.stat().st_mtime_ns for path in folder.root.rglob("fits/*.nc")}

        client.post("/studies/creek/run").raise_for_status()
        wait_for(lambda: progress()["state"] != "running")
        assert progress()["state"] == "finished", progress()
        assert any(path.stat().st_mtime_ns == when for path, when in fitted.items())
        assert client.get("/studies/creek/report").is_success
        for path in (*folder.documents, *(folder.population(name).report for name in names)):
            assert client.get(f"/{path.relative_to(project.root)}").content == path.read_bytes()
    finally:
        app.kill()
        app.communicate()
    assert set(project.table("overview")["pop"]) >= set(names)
