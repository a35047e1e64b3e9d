"""From a table of counts to a report, with no sampler."""

import os
import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

import broodline
from broodline.cli import main
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study

FALLING = pd.DataFrame({"year": range(1990, 2020), "S_obs": (9000 * 0.92 ** np.arange(30)).round()})


def test_init_writes_a_study_of_counts_and_asks_for_the_generation(project, capsys):
    source = project.write("t.csv", FALLING.set_axis(["Year", "Escapement"], axis=1))
    assert main(["init", "new", "--from", str(source)]) == 0
    assert "How long is a generation?" in capsys.readouterr().out
    project.root = project.root / "new"
    project.configure(studies=["my_stock"])
    project.run()
    summary = project.table("summary", "my_stock").set_index("quantity")
    assert summary["text"]["status"] == "undetermined" and summary["median"]["trend"] == pytest.approx(
        -8, abs=0.05
    )
    assert list(summary.loc["goal", ["lower", "upper"]]) == pytest.approx(
        np.percentile(FALLING["S_obs"], [20, 60])
    )

    study = project.root / "config/studies/my_stock.yaml"
    study.write_text(study.read_text().replace("# generation", "generation"))
    project.run()
    result = broodline.load(project.root / "results/my_stock")
    assert result.findings[0].startswith("Status in 2019: Red (medium confidence). The geometric mean")
    assert result.models == [] and not (project.root / "results/.programs").exists()
    assert list(result.table("status_by_year"))[:7] == [
        *["year", "spawners", "long_trend", "short_trend", "zone", "confidence", "reason"]
    ]


def test_counts_alone_choose_their_family_unless_the_study_asks_for_more(project):
    project.write("fish.csv", FALLING)
    study = load_study(project.write("a.yaml", {"fish": "fish.csv", "generation": 4}))
    assert check_study(study, {}).units[""].models == [] and study.family == "counts"
    with pytest.raises(broodline.InputError, match="`family: counts` gives a status"):
        check_study(load_study(project.write("b.yaml", {"fish": "fish.csv", "recruitment": "ricker"})), {})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"generation": {"Elc": 4}}, '"Elc" is not a population of this study. Did you mean "Elk"'),
        ({"benchmarks": {"lower": 9, "upper": 5}}, "lower benchmark is above"),
        ({"benchmarks": {"lower": 9}}, '"upper" is missing'),
        ({"counts": {"Elk": "all"}}, "Choose from: index, absolute"),
    ],
)
def test_keys_of_status_are_checked(project, keys, message):
    project.write("fish.csv", FALLING.assign(pop="Elk"))
    with pytest.raises(broodline.InputError, match=message):
        check_study(load_study(project.write("a.yaml", {"family": "counts", "fish": "fish.csv", **keys})), {})


@pytest.mark.parametrize("counts", ["absolute", "index"])
def test_an_overview_says_how_many_colours_rest_on_the_limits_for_a_conservation_unit(project, counts):
    steady = {"Creek": 200, "Fork": 4000, "River": 50_000}
    tables = {name: FALLING.assign(S_obs=level) for name, level in steady.items()}
    project.write("fish.csv", pd.concat(tables, names=["pop"]).reset_index(0))
    study = {"family": "counts", "fish": "fish.csv", "generation": 4, "counts": counts, "pdf": False}
    project.write("config/studies/creek.yaml", study)
    project.run()
    status = broodline.load("results/creek").findings[0]
    if counts == "absolute":
        assert "1 red, 2 amber" in status and "For 2 of the 3" in status
        summary = project.table("summary").set_index("quantity")
        assert tuple(summary.loc["summed_status", ["median", "text"]]) == (54_200, "amber")
    else:
        assert "3 amber" in status and "of the 3" not in status


def test_many_populations_get_a_sortable_table_and_a_page_each(project):
    tables = {
        "Falling": FALLING,
        "Over its benchmarks": FALLING.assign(S_obs=20 * FALLING["S_obs"]),
        "Brief": FALLING.tail(2),
        "Uncounted": FALLING.assign(S_obs=np.nan),
        "<b>Empty": FALLING.assign(S_obs=0),
    }
    project.write("fish.csv", pd.concat(tables, names=["pop"]).reset_index(0))
    keys = {
        "generation": 4,
        "benchmarks": {"Over its benchmarks": {"lower": 100, "upper": 900}},
        "pdf": False,
    }
    project.write("config/studies/creek.yaml", {"family": "counts", "fish": "fish.csv", **keys})
    project.run()
    result = broodline.load("results/creek")
    assert "2 red, 1 green, 2 undetermined" in result.findings[0] and "probably down" in result.findings[0]
    green = result.population("Over its benchmarks").findings[0]
    assert "Green" in green and "fall of over 30% is over 99%" in green
    assert set(result.populations) == set(tables) and not list(result.folder.rglob("*.pdf"))
    assert set(result.table("status_by_year")["pop"]) == set(tables) - {"Uncounted"}
    page = result.report.read_text()
    assert (
        "needs a count of spawners in every year of 2016-2019" in page
        and "There are no counts." in page
        and "<b>E" not in page
    )
    linked = set(re.findall(r'href="#(population-\d+)"', page))
    assert len(linked) == len(tables) and all(f'id="{link}"' in page for link in linked)

    if not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    click = """<script>
        const th = [...document.querySelectorAll("#roster th")].find(x => /Spawners/.test(x.innerText));
        th.querySelector("button").click(); th.querySelector("button").click();</script>"""
    probe = project.write("probe.html", page.replace("</body>", click))
    flags = ["--headless", "--disable-background-networking", f"--user-data-dir={project.root}/b"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    shown = subprocess.run(
        ["chromium", *flags, "--dump-dom", probe.as_uri()], capture_output=True, text=True
    ).stdout
    assert re.findall(r'<td[^>]*><a href="#pop[^>]*>([^<]*)', shown)[:3] == [
        "Over its benchmarks",
        "Falling",
        "&lt;b&gt;Empty",
    ]
