"""A report leads with its question, and a published study with what its paper found."""

from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
import yaml

from broodline.advice.decisions.effects import Effect, SupportedEffects
from broodline.assessment import closing, question
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.record import Assessment
from broodline.notes import Note
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report.page import Page
from broodline.report.saved_page import load_page
from broodline.studies import conclusions, skagit, willamette
from broodline.studies.replication import Check

STOCK = ["goal", "status", "harvest_rate", "forecast", "effect"]


def answered(quantities):
    return Assessment("", answers=[Answer(name, "", "", "1") for name in quantities])


@pytest.mark.parametrize(
    ("quantities", "study", "expected", "first"),
    [
        (STOCK, {}, "goal", "goal"),
        (STOCK, {"covariates": {"flow": {}}}, "conditions", "effect"),
        (STOCK, {"covariates": {"flow": {}}, "goal": {"present": [1, 2]}}, "goal", "goal"),
        (STOCK, {"covariates": {"flow": {}}, "question": "forecast"}, "forecast", "forecast"),
        (["status", "trend", "goal"], {}, "status", "status"),
        (["habitat_change[2040]", "auc"], {}, "conditions", "habitat_change[2040]"),
        (["survival_female", "sex_ratio"], {"covariates": {"warming": {}}}, "status", "survival_female"),
    ],
)
def test_the_question_is_the_studys_or_follows_from_it(quantities, study, expected, first):
    question.lead(found := answered(quantities), study)
    assert (found.question, found.summary[0].quantity) == (expected, first)
    assert question.leading(found)[0] is found.summary[0]


def test_a_question_that_the_data_cannot_answer_still_leads_but_not_on_a_populations_page():
    question.lead(study := answered(["status"]), {"question": "forecast"})
    assert (study.summary[0].quantity, study.summary[0].figure) == ("forecast", NO_ANSWER)
    question.lead(part := answered(["status"]), {"question": "forecast"}, is_part=True)
    assert (part.question, len(part.answers)) == ("status", 1)


@pytest.mark.parametrize(
    ("asked", "order", "n_open"),
    [("conditions", "cbad", 2), ("goal", "dabc", 1), ("recovery", "abcd", 1), ("", "abcd", 4)],
)
def test_the_evidence_comes_first_and_is_numbered_first(tmp_path, asked, order, n_open):
    page = Page(Folder(tmp_path), Assessment("", question=asked))
    serves = {"a": {}, "b": {"supports": ["conditions"]}, "c": {"answers": ["conditions"]}}
    for heading, kinds in (serves | {"d": {"answers": ["goal"]}}).items():
        page.section(heading, **kinds)
        page.table(pd.DataFrame({"x": [1]}), "", "")
    page.save()
    sections = load_page(page.folder)["sections"]
    assert "".join(section["heading"] for section in sections) == order
    assert [section["open"] for section in sections] == [k < n_open for k in range(4)]
    assert [section["blocks"][0]["number"] for section in sections] == [1, 2, 3, 4]


def test_every_shipped_study_has_its_question():
    for path in (Path(__file__).parents[2] / "config/studies").glob("*.yaml"):
        assert yaml.safe_load(path.read_bytes()).get("question") in question.TITLES, path.name


def test_only_a_reading_that_could_change_a_decision_is_a_caution():
    notes = [Note("rare ages", "Rare."), Note("unknown harvest", "Unknown.").naming("Elk")]
    analysis = SimpleNamespace(inputs={"sources": {}}, notes=notes, cautions=[Note("unused", "Unused.")])
    closing.sources(found := Assessment(""), analysis)
    assert found.warnings == ["Unused.", "Elk: Unknown."]
    assert [reading.text for reading in found.readings] == ["Rare."]


def replicated(folder, checks, study=None, **tables):
    files.write(Folder(folder).replication, files.to_json(pd.DataFrame(checks).to_dict("list")))
    return SimpleNamespace(folder=Folder(folder), inputs={"replicated": True}, study=study, table=tables.get)


@pytest.mark.parametrize("upper", [0.1, -0.05])
def test_skagit_says_what_this_run_makes_of_the_papers_effects(tmp_path, upper):
    checks = [Check(f"effect of {name}", 0.1, 0.1, name != "npgo", "") for name in skagit.EFFECTS]
    row = {"model": skagit.WITH_RUNS, "parameter": "gamma[hatchery_releases]", "lower": -0.7, "median": -0.3}
    analysis = replicated(
        tmp_path,
        checks,
        parameters=pd.DataFrame([row | {"upper": upper}]),
        comparison=pd.DataFrame({"model": [skagit.WITH_RUNS], "converged": True}),
    )
    found = Assessment("")
    if upper < 0:
        found.effects = SupportedEffects([Effect("hatchery_releases", "", 1, "", {})], [])
    _, ours = skagit.conclude(found, analysis)
    assert "3 of those 4" in ours and "26%" in ours
    assert ours.count("hatchery releases") == (2 if upper < 0 else 0)


def test_willamette_gives_the_place_of_the_papers_best_model_in_this_run(tmp_path):
    checks = [Check("flow effect per 1000 ft3/s, median", -0.0095, -0.05, False, "")]
    table = pd.DataFrame({"model": ["base", "lost", willamette.BEST], "converged": [True, False, True]})
    analysis = replicated(tmp_path, checks, comparison=table.assign(worse_than_best=False, n_bad_k_plain=7))
    _, ours = willamette.conclude(Assessment(""), analysis)
    assert all(part in ours for part in ("39%", "9%", "number 2 of our 2", "7 observations"))


def test_a_listed_figure_gives_its_reason_only_where_it_differs(tmp_path):
    checks = [Check("S_MSY", 382000, 388000, True, ""), Check("phi", 0.54, 0.21, False, "")]
    study = {"published": {"S_MSY": {"why": "Unneeded."}, "phi": {"why": "Other priors."}}}
    found, ours = conclusions.of_listed(replicated(tmp_path, checks, study))
    assert "382,000" in found and "0.21" in ours and "Other priors." in ours and "Unneeded." not in ours
