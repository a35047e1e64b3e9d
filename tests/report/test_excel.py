"""The workbook is whole, dated, and shows no number that the answers withhold."""

import openpyxl
import pandas as pd
import pytest

from broodline.advice.decisions.forecast import EnsembleForecast
from broodline.advice.decisions.goal import NoGoal, PercentileGoal, RangeGoal
from broodline.advice.decisions.status import RapidStatus
from broodline.assessment import saving, withheld
from broodline.assessment.answers import Answer
from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import excel, stamp
from broodline.tables.export import write_csv

GOALS = {
    "Ash": RangeGoal(1100, 2200, 0.8, 0.7),
    "=Elk": NoGoal("contrast", "no_bend"),
    "Fir": PercentileGoal(500, 900, 1, "no_bend", "fewest_fish"),
}
FALL = "Chance of a fall of over 30% in three generations (0 to 1)"


def population(name, k):
    own = Assessment(name, goal=GOALS[name])
    own.status = RapidStatus(2018 + k, "amber", "high", "between", 5000, 0.01, 0.25 + k / 4)
    own.forecast = EnsembleForecast(2019 + k, {"lower": 10, "median": 20 + k, "upper": 90}, "return")
    own.answer(Answer("status", "Status", "", "Amber", verdict="amber"))
    own.answer(Answer("goal", "Goal", "", "1", note=f"Warning {k}."))
    own.answer(Answer("S_MSY", "S_MSY", "", bounds={"median": 4321} if name == "Ash" else {}, is_detail=True))
    points = {"quantity": ["S_MSY", "S_gen", "U_MSY"], "median": [4321, 987, 0.4], "converged": True}
    own.add_table("reference_points", pd.DataFrame(points))
    own.add_table("goals", pd.DataFrame({"of": ["yield"], "lower": [1100], "upper": [2200]}))
    if name == "Fir":
        own.add_table("percentile_goal", pd.DataFrame({"lower": [120], "upper": [900]}))
    own.note_reading(f"Reading {k}.", topic="read")
    own.warn(f"Caution {k}.", topic="warned")
    withheld.mark(own)
    return own


def sheets(folder):
    return pd.read_excel(folder.excel, sheet_name=None, engine="openpyxl")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("results") / "rivers")
    for path in (folder.inputs, folder.sources, folder.plan):
        files.write(path, files.to_json({"study": {}, "sources": {}}))
    saving.save(folder, Assessment("Three rivers", answers=[Answer("goal", "Goals", "", "2 of 3")]))
    for k, name in enumerate(GOALS):
        saving.save(folder.population(name), population(name, k))
        write_csv(folder.population(name).table("parameters"), pd.DataFrame({"median": [k]}))  # not assessed
    excel.write(folder, list(GOALS))
    return folder


def test_one_workbook_has_every_populations_answers_and_notes(folder):
    found = sheets(folder)
    table = found["Populations"].set_index("Population")
    assert list(table.index) == list(GOALS)
    assert list(table["Goal from (spawners)"].fillna(0)) == [1100, 0, 500]
    assert list(table["Status year"]) == [2018, 2019, 2020] and list(table[FALL]) == [0.25, 0.5, 0.75]
    assert list(table["Forecast year"]) == [2019, 2020, 2021] and list(table["Forecast (fish)"]) == [
        20,
        21,
        22,
    ]
    assert "Warning 2." in table.loc["Fir", "Goal in words"]
    assert list(found["Parameters"]["Median"]) == [0, 1, 2]
    notes = found["Notes by population"].set_index("Note")
    assert list(notes["Population"][notes["About"] == "Caution"].items()) == [
        (f"Caution {k}.", name) for k, name in enumerate(GOALS)
    ]
    assert notes.loc["Reading 1.", "Population"] == "=Elk"
    book = openpyxl.load_workbook(folder.excel)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet.iter_rows() for cell in row)


def test_no_sheet_shows_a_withheld_number(folder):
    found = sheets(folder)
    points = found["Reference points"].pivot(index="Population", columns="Quantity", values="Median")
    assert points.loc["Ash"].to_dict() == {"S_MSY": 4321, "S_gen": 987, "U_MSY": 0.4}
    assert points.loc["=Elk"].dropna().to_dict() == points.loc["Fir"].dropna().to_dict() == {"U_MSY": 0.4}
    assert list(found["Goals"]["Population"]) == ["Ash"]
    assert list(found["Percentile goal"]["From (spawners)"]) == [500]


def test_a_status_has_its_year_and_its_chance_of_a_fall(folder):
    excel.write(own := folder.population("Fir"))
    status = sheets(own)["Summary"].set_index("Quantity").loc["status"]
    assert (status["Year"], status[FALL]) == (2020, 0.75)


def test_it_carries_its_stamp_and_opens_on_it_when_out_of_date(folder):
    for is_out_of_date in (False, True):
        if is_out_of_date:
            files.write(folder.inputs, files.to_json({"study": {"title": "Changed"}, "sources": {}}))
        excel.write(folder, list(GOALS))
        made, book = stamp.of(folder), openpyxl.load_workbook(folder.excel)
        assert (made.study, made.is_out_of_date) == ("rivers", is_out_of_date)
        assert made.line in [row[1] for row in book["Read this first"].values]
        assert {sheet.oddFooter.left.text for sheet in book} == {made.line}
        assert (book.active.title == "Read this first") == is_out_of_date
