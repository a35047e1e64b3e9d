"""What is assumed for want of data is said once, where the reader cannot miss it."""

import numpy as np
import pandas as pd
import pytest

from broodline.assessment import saving
from broodline.cli import main
from broodline.project.layout import Folder
from broodline.tables.stock.assumptions import assumed, of_table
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
    assert list(of_table(fish).values()) == ["no hatchery fish", "no harvest (in Fir)"]
    assert of_table(WILD.assign(catch=0)) == {}


def test_check_notes_a_catch_that_is_all_missing(project, capsys):
    assert main(["check", str(project.study(table=WILD.assign(catch=-99)))]) == 0
    notes = capsys.readouterr().err
    assert "no harvest is assumed" in notes
    assert "hatchery" not in notes


def test_a_report_says_so_once_and_beside_the_goal(project):
    project.configure(sampler={})
    project.study(table=WILD.assign(catch=-99), viability={"draws": 20, "runs": 5, "years": 10})
    project.run("tables")
    assessment = saving.load(Folder(project.root / "results/creek"))

    said = [*assessment.leading, *(note.text for note in assessment.notes)]
    assert ["no harvest is assumed" in text for text in said if "no harvest" in text] == [True]
    assert "It assumes that the stock was not fished." in assessment.answer_to("goal").note
    assert set(project.table("reference_points").iloc[:, -1]) == {"no harvest"}
