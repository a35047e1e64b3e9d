"""What an overview makes of its populations' assessments."""

import pandas as pd
import pytest

from broodline.advice.decisions.curve import FittedCurve
from broodline.advice.decisions.forecast import EnsembleForecast
from broodline.advice.decisions.goal import NoGoal, RangeGoal
from broodline.advice.decisions.status import RapidStatus
from broodline.assessment import overview, saving
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder

ALPHA = {"lower": 1.0, "median": 2.0, "upper": 9.0}
ZONES = {"red": 0.6, "amber": 0.3, "green": 0.1}


@pytest.fixture
def found(tmp_path):
    folder, names = Folder(tmp_path), ["Ash", "Elk", "Fir"]
    files.write(folder.inputs, files.to_json({"study": {}, "models": [], "notes": [], "populations": names}))
    for k, name in enumerate(names):
        own, doubt = Assessment(name), "no_bend" if name == "Elk" else None
        own.curve = FittedCurve(
            ["base"], True, doubt, ALPHA, None, None, ZONES, ["no harvest"] if doubt else []
        )
        own.goal = NoGoal("contrast", doubt) if doubt else RangeGoal(100 + k, 200, 0.8, 0.7)
        own.status = RapidStatus(2020, "red" if k else "green", "high", "between", 50, None, None)
        own.warn(f"The catch is 7{k}% of the run.", topic="catch")
        own.note_reading("The ages were taken as shares.", topic="ages")
        own.answer(Answer("goal", "", "", note="It counts hatchery fish." if name == "Fir" else ""))
        own.forecast = EnsembleForecast(2021 - (k == 2), ALPHA | {"median": 2.0 + k}, "return")
        if name == "Fir":
            own.warn("It did not converge.", Harm.UNCONVERGED, topic="convergence")
        saving.save(folder.population(name), own)
    overview.assess(assessment := Assessment(""), Analysis(folder))
    return assessment


def test_each_population_keeps_its_own_figures_and_readings_are_not_cautions(found):
    assert [(x.topic, x.text.partition(":")[0]) for x in found.cautions] == [
        ("convergence", "Fir"),
        *(("catch", name) for name in ("Ash", "Elk", "Fir")),
    ]
    assert all(f"7{k}%" in caution.text for k, caution in enumerate(found.cautions[1:]))
    assert [x.text.partition(":")[0] for x in found.readings] == ["Ash, Elk and Fir"]


def test_many_cautions_on_one_topic_are_merged():
    parts = {name: Assessment(name) for name in "ABCDE"}
    for k, own in enumerate(parts.values()):
        own.warn(f"It is 7{k}%.", topic="risk")
    overview.gather(assessment := Assessment(""), parts, [])
    (text,) = assessment.warnings
    assert text.startswith("A: It is 70%.") and "B, C, D and E" in text


def test_the_years_of_forecasts_and_the_warnings_on_goals_are_carried_over(found):
    forecast = found.answer_to("forecast")
    assert forecast.bounds["median"] == 3 and "2021" in forecast.title  # Fir's is larger, but a year old
    assert "2021 for Elk and Ash; 2020 for Fir" in forecast.note
    assert "Fir: It counts hatchery fish." in found.answer_to("goal").note


def test_goals_and_colours_are_counted(found):
    assert found.answer_to("goal").figure == "2 of 3 have a goal"
    assert found.answer_to("status").figure == "2 red, 1 green"
    zones = pd.DataFrame([ZONES] * 3).assign(identified=[True, False, True])
    pd.testing.assert_frame_equal(found.tables["status"].drop(columns="pop"), zones)


def test_an_assumption_names_the_populations_of_which_it_is_true(found):
    assert "no harvest (in Elk)" in [assumption.brief for assumption in found.assumptions]
    assert list(found.tables["overview"].query("quantity == 'alpha'")["assumed"]) == ["", "no harvest", ""]


def test_one_missed_count_does_not_cost_tributaries_their_sum():
    years = dict.fromkeys(range(2000, 2020), 900.0)
    parts = {name: Assessment(name) for name in ("Ash", "Elk", "Fir")}
    for name, own in parts.items():
        level, counted = (float("nan"), {2019: 900.0}) if name == "Fir" else (900, years)
        own.status = RapidStatus(
            2019, "red", "high", "very_few", level, None, None, False, 4, (1500, 1e4), counted
        )
    overview.statuses(assessment := Assessment(""), parts)
    summed = assessment.answer_to("summed_status")
    assert (summed.verdict, summed.bounds) == ("amber", {"median": 1800}) and "Fir" in summed.note
