"""What is assumed for want of data stands beside the numbers that rest on it."""

import numpy as np
import pandas as pd
import pytest

from broodline.cli import main
from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import overview
from broodline.report.page import Page
from broodline.tables.assumptions import assumed, assuming
from support import fish_table

FISH = fish_table(20)
WILD = FISH.assign(fit_p_HOS=0)


@pytest.mark.parametrize(
    ("fish", "expected"),
    [
        (FISH, ["no harvest", "no hatchery fish"]),
        (FISH.assign(catch=np.nan, n_H_obs=np.nan), ["no harvest", "no hatchery fish"]),
        (FISH.assign(catch=0, p_HOS=0), []),
        (FISH.assign(F_rate=0.2), ["no hatchery fish"]),
        (WILD.assign(recruits=5000), []),
        (WILD.assign(recruits=np.nan), ["no harvest"]),
        (WILD.assign(catch=[np.nan] * 5 + [90] * 15), []),
        (WILD.assign(catch=[np.nan] * 6 + [90] * 14), ["interpolated harvest in over a quarter of years"]),
        (WILD.assign(catch=[np.nan] * 19 + [0]), ["interpolated harvest in most years"]),
        (WILD.assign(catch=[90, np.nan] * 10, F_rate=[np.nan, 0.1] * 10), []),
        (WILD.assign(S_obs=[900, np.nan] * 10, catch=[90, np.nan] * 10), []),
    ],
)
def test_blanks_are_assumed_and_zeros_are_data(fish, expected):
    assert assumed(fish) == expected


def test_populations_are_named_where_they_differ():
    fish = pd.concat([FISH.assign(pop="Elk", catch=5), FISH.assign(pop="Fir")])
    assert assuming(fish) == ", assuming no hatchery fish and no harvest (in Fir) for want of data"
    assert assuming(WILD.assign(catch=0)) == ""


def test_check_notes_a_catch_that_is_all_missing(project, capsys):
    assert main(["check", str(project.study(table=WILD.assign(catch=-99)))]) == 0
    notes = capsys.readouterr().err
    assert "no harvest is assumed" in notes
    assert "hatchery" not in notes


def test_every_estimate_of_a_report_says_so(project):
    project.configure(sampler={})
    project.study(table=WILD.assign(catch=-99), viability={"draws": 20, "runs": 5, "years": 10})
    project.run("results/creek/report.html")
    page = files.read_json(Folder(project.root / "results/creek").page)

    assert (len(page["findings"]), len(page["further"])) == (5, 1)
    assert all(
        ", assuming no harvest for want of data" in text for text in page["findings"] + page["further"]
    )
    assert not any("no harvest is assumed" in text for text in page["warnings"])
    blocks = [block for section in page["sections"] for block in section["blocks"]]
    (shown,) = (block for block in blocks if block.get("file") == "reference_points")
    assert {row[-1] for row in shown["rows"]} == {"no harvest"}
    assert set(project.table("reference_points").iloc[:, -1]) == {"no harvest"}


def test_an_overview_says_so(tmp_path):
    folder = Folder(tmp_path)
    inputs = {"study": {}, "models": [], "notes": [], "populations": ["Elk", "Fir"]}
    files.write(folder.inputs, files.to_json(inputs))
    for name, alpha, lacks in (("Elk", 2.0, ["no harvest"]), ("Fir", 5.0, [])):
        estimates = {"alpha": {"lower": 1.0, "median": alpha, "upper": 9.0}}
        headline = {"model": "base", "converged": True, "estimates": estimates, "assumed": lacks}
        files.write(folder.population(name).page, files.to_json({"headline": headline, "warnings": []}))
    page = Page(folder, "")
    overview.write(page, Results(folder))
    assert page.findings[1].endswith("in Fir, assuming no harvest (in Elk) for want of data.")
    assert pd.read_csv(folder.table("overview"))["assumed"].fillna("").tolist() == ["no harvest", ""]
