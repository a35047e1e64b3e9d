"""The present goal and a proposed one: whose they are, and how they are judged."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from broodline.advice.goals import Profiles
from broodline.advice.judge_goal import judge
from broodline.assessment import stated_goals
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.stated_goals import problems
from broodline.project.study import load_study

SPAWNERS = np.arange(0, 2001, 100.0)
PROFILES = Profiles(  # the chance rises straight to one at 1,000 spawners, and falls as fast
    pd.DataFrame(
        {
            "spawners": SPAWNERS,
            "yield_80": 1 - abs(SPAWNERS - 1000) / 1000,
            "overfishing_80": np.maximum(1 - SPAWNERS / 1000, 0),
        }
    ),
    pd.DataFrame([{"of": "yield", "share": 0.8, "chance": 0.7, "best_spawners": 1000, "stated": True}]),
)
STOCK = SimpleNamespace(floors={"fewest_fish": 50, "red_limit": 400})
COUNTS = pd.Series([9000, *[500] * 7, np.nan, *[900] * 3])


@pytest.mark.parametrize(
    ("ends", "verdict", "chances", "floor", "reached"),
    [
        ((800, 1250), "meets", (0.75, 1, 0.2), None, 3),
        ((300, 900), "in_part", (0.3, 0.9, 0.7), "red_limit", 10),
        ((1500, 1500), "misses", (0.5, 0.5, 0), None, 0),
    ],
)
def test_a_goal_is_judged_over_its_whole_range(ends, verdict, chances, floor, reached):
    goal = judge("proposed", np.array(ends), STOCK, COUNTS, PROFILES)
    assert (goal.check.verdict, goal.floor, goal.years, goal.years_reached) == (verdict, floor, 10, reached)
    assert (goal.check.least_chance, goal.check.best_chance, goal.check.overfishing) == pytest.approx(chances)
    stated_goals.decide(assessment := Assessment("", tables={"goals": PROFILES.ranges}), [goal], False)
    row = assessment.tables["goals"].iloc[-1]
    assert list(row[["of", "lower", "upper", "stated"]]) == ["proposed", *ends, False]
    assert row["chance"] == pytest.approx(chances[0])
    assert bool(assessment.answer_to("proposed_goal").note) == bool(floor)


@pytest.mark.parametrize(
    ("names", "present", "expected"),
    [
        (["Ash", "Elk"], {"Ash": [1, 2]}, [[1, 2], None, None]),
        (["Ash", "Elk"], {"Ash": {"1990": 5}, "Elk": 7}, [{"1990": 5}, 7, None]),
        (["Ash", "Elk"], {"1990": 5}, [{"1990": 5}] * 3),
        (["12", "13"], {"13": 5}, [None, 5, None]),
    ],
)
def test_each_population_has_only_its_own_goal(tmp_path, names, present, expected):
    study, shared = Folder(tmp_path), {"study": {"goal": {"present": present}}, "models": []}
    files.write(study.inputs, files.to_json({**shared, "populations": names}))
    for name in names:
        files.write(
            study.population(name).inputs, files.to_json({**shared, "data": {"fish": {"pop": [name]}}})
        )
    folders = [*map(study.population, names), study]
    assert [Analysis(folder).study["goal"].get("present") for folder in folders] == expected


@pytest.mark.parametrize(
    ("goal", "keys"),
    [
        ("{present: {Ash: {1990: [1, 2]}}, proposed: {Elk: 4}}", []),
        ("{present: {Ask: 5}, proposed: [9, 4]}", ["goal.present", "goal.proposed"]),
        ("{present: {Ash: {1990: [2, 1]}}}", ["goal.present"]),
        ("{proposed: {1990: 4}}", ["goal.proposed"]),
    ],
)
def test_a_goal_for_no_population_or_with_its_ends_reversed_is_refused(tmp_path, goal, keys):
    (path := tmp_path / "creek.yaml").write_text(f"fish: creek.csv\ngoal: {goal}")
    study = load_study(path)
    assert [problem.key for problem in [*study.problems, *problems(study, ["Ash", "Elk"])]] == keys
