"""`broodline check --json`, and the fields of problems and notes."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

from broodline.api.project.account import account_of
from broodline.api.project.study_file import StudyFile
from broodline.cli import main
from broodline.errors import Place
from broodline.notes import POPULATION_LEFT_OUT, left_out, saved_notes
from support import fish_table, workbook

FIELDS = ["blocking", "file", "rows", "columns", "key", "text", "answers"]
FISH = fish_table().astype(object)


@pytest.fixture
def check(capsys):
    def records(study):
        status = main(["check", "--json", str(study)])
        found = json.loads(capsys.readouterr().out)
        assert all(list(record) == FIELDS for record in found)
        assert status == int(any(record["blocking"] for record in found))
        return found

    return records


def places(records):
    return sorted((x["file"], x["rows"], x["columns"], x["key"]) for x in records if x["blocking"])


def test_each_problem_has_its_file_and_all_its_rows_or_its_key(project, check):
    fish = FISH.rename(columns={"S_obs": "Escapement"}).assign(F_rate=0.2, fit_p_HOS=0, n_W_obs=9, n_H_obs=0)
    fish.loc[[3, 15], "Escapement"] = ["1,2O4", "row 9"]
    fish.loc[7, "Escapement"], fish.loc[9, "n_H_obs"] = -4, 3
    study = project.study(table=fish, goal={"present": [9000, 4000]})
    assert places(check(study)) == [
        (str(study), [], [], "goal.present"),
        ("data/creek.csv", [5, 17], ["Escapement"], None),
        ("data/creek.csv", [9], ["Escapement"], None),
        ("data/creek.csv", [11], ["fit_p_HOS"], None),
    ]


def test_a_bad_row_of_a_covariate_is_in_its_own_file(project, check):
    project.write("data/flow.csv", pd.DataFrame({"year": range(2000, 2020), "cfs": [*range(19), "high"]}))
    study = project.study(covariates={"flow": {"source": "data/flow.csv"}, "sea": {"source": "npgoo"}})
    assert places(check(study)) == [
        (str(study), [], [], "covariates.sea"),
        ("data/flow.csv", [21], ["cfs"], None),
    ]


@pytest.mark.parametrize("text", [None, "title: Coho: a study", "fish: data/none.csv"])
def test_a_study_that_cannot_be_read_still_gives_a_list(project, check, text):
    if text:
        project.write("broken.yaml", text)
    (record,) = check("broken.yaml")
    assert record["blocking"] and record["file"] in ("broken.yaml", "data/none.csv")


def test_a_note_does_not_block(project, check):
    study = project.study(table=FISH.assign(F_rate=[0.2] * 4 + [-999] + [0.2] * 15))
    records = check(study)
    assert places(records) == []
    assert [(x["rows"], x["columns"]) for x in records if x["rows"]] == [([6], ["F_rate"])]


@pytest.mark.parametrize(
    "table",
    [
        FISH.rename(columns={"S_obs": "Spawners"}).assign(Escapement=FISH["S_obs"] + 50),
        FISH.assign(S_obs=["1.204", *range(300, 319)]),
        FISH.rename(columns={"S_obs": "Spawners"}).assign(Harvest=np.linspace(0.1, 0.5, 20)),
    ],
    ids=["two columns of spawners", "the decimal mark", "a catch or a rate"],
)
def test_an_answer_settles_its_problem(project, check, table):
    study = project.study(table=table)
    stated = yaml.safe_load(study.read_text())
    problem = check(study)[0]
    assert len(problem["answers"]) >= 2
    for answer in problem["answers"]:
        study.write_text(yaml.safe_dump(stated | answer["keys"]))
        assert problem["text"] not in [x["text"] for x in check(study)]


@pytest.mark.parametrize("given", ["config/studies/S.YAML", "S"])
def test_a_study_file_may_end_in_capitals(project, check, given):
    project.study().rename("config/studies/S.YAML")
    assert places(check(given)) == []


def test_the_app_marks_rows_by_their_fields_and_not_by_the_words_of_a_cell(project):
    fish = FISH.copy()
    fish.loc[[12, 15], "S_obs"] = ['row 9 "year"', "x"]
    sheets = [[["nothing"]], [list(fish), *fish.to_numpy().tolist()]]
    (project.root / "data").mkdir(exist_ok=True)
    (project.root / "data/book.xlsx").write_bytes(workbook(*sheets))
    (preview,) = account_of(StudyFile(project.study(fish="data/book.xlsx"))).previews
    assert preview.sheet == "Sheet1" and [row.number for row in preview.rows if row.is_faulty] == [14, 17]
    assert [row.number for row in preview.rows] == [2, 3, 4, 5, 6, 7, 14, 17, len(fish), len(fish) + 1]
    assert [column.header for column in preview.columns if column.is_faulty] == ["S_obs"]


def test_saved_notes_open_as_records_or_as_the_text_of_an_earlier_release():
    note = left_out(Place.of_file("fish.csv"), "Elk: upper", "it is too short.")
    now, earlier = saved_notes([json.loads(json.dumps(note.to_json())), "An old note."])
    assert (now.topic, now.population, now.reason) == (POPULATION_LEFT_OUT, "Elk: upper", "it is too short.")
    assert (now.text, earlier.text) == (note.text, "An old note.")
