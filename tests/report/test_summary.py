"""The first screen: one answer to each question, the same wherever it is given, in words that can be read."""

import re
import subprocess
import sys

import numpy as np
import pytest

import broodline
from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report import fonts, html, plots
from broodline.report.page import Page
from support import Project, crowded_sentences, fish_table


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """A stock of about 50 fish, with two curves, whose table lies outside the project."""
    project, outside = Project(tmp_path_factory.mktemp("summary")), tmp_path_factory.mktemp("elsewhere")
    table = fish_table(
        26,
        harvest_rate=0.55,
        alpha=6.0,
        sigma_process=0.35,
        phi=0,
        sigma_obs=0.05,
        ages=(3, 4),
        age_shares=(0.4, 0.6),
    )
    table = table.assign(S_obs=(table["S_obs"] / 20).round(), n_age3_obs=table["n_age3_obs"] / 150)
    table.assign(n_age4_obs=1 - table["n_age3_obs"]).to_csv(outside / "fish.csv", index=False)
    project.configure(sampler={})
    project.study(
        fish=str(outside / "fish.csv"),
        recruitment=["ricker", "beverton_holt"],
        counts="index",
        scenarios={"Light": {"harvest_rule": {"rate": 0.3, "forecast_cv": 0.25}}},
    )
    done = subprocess.run(
        [sys.executable, "-m", "broodline", "run"], cwd=project.root, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return broodline.load(project.root / "results/creek"), done.stderr, outside


@pytest.mark.slow
def test_every_table_the_console_and_the_page_give_one_answer(finished):
    result, console, _ = finished
    summary, ends = result.summary.set_index("quantity"), ["lower", "median", "upper"]
    points = result.table("reference_points").query("model == 'model average'").set_index("quantity")
    status = result.table("status").set_index("model")
    by_year = result.table("status_by_year").iloc[-1]
    goal = result.table("goals").query("stated").iloc[0]
    lower = max(goal["lower"], result.table("status_by_year")["count"].min())
    forecast = result.table("next_year").iloc[-1][["lower_95", "median", "upper_95"]]
    for name, elsewhere in {
        "S_MSY": points.loc["S_MSY", ends],
        "U_MSY": points.loc["U_MSY", ends],
        "status": [np.nan, by_year["spawners"], np.nan],
        "goal": [lower, np.nan, goal["upper"]],
        "forecast": forecast,
    }.items():
        np.testing.assert_allclose(summary.loc[name, ends].astype(float), np.array(elsewhere, float), 1e-8)
    assert list(status.index).count("model average") == 1 and "tied models" not in status.index
    assert summary["text"]["status"] == by_year["zone"]
    draws = result.table("reference_point_draws")["S_MSY"]  # which are saved to six digits
    assert draws.median() == pytest.approx(points["median"]["S_MSY"], rel=1e-5)
    for text in summary["text"].drop(["status", "U_MSY"]):
        assert text in console and text in repr(result)
    assert summary["text"]["U_MSY"] in result.findings + result.further
    assert f"{lower:.0f} to {goal['upper']:.0f} spawners" in result.report.read_text()


@pytest.mark.slow
def test_the_average_has_each_models_draws_in_its_weight(finished):
    result = finished[0]
    weights = result.table("model_comparison").set_index("model")["average_weight"]
    shares = result.table("reference_point_draws")["model"].value_counts(normalize=True)
    assert weights.min() > 0.05 and shares.to_dict() == pytest.approx(weights.to_dict(), abs=0.001)


@pytest.mark.slow
def test_the_page_says_each_assumption_once_in_whole_fish_and_shows_no_outside_path(finished):
    result, _, outside = finished
    page = re.sub(r"<style.*</style>|<svg.*?</svg>|base64,[^\"]*", "", result.report.read_text(), flags=re.S)
    assert page.count("no hatchery fish") == 1
    assert page.index("Escapement goal</h2>") < page.index("What was assumed</h2>") < page.index("Figure 1")
    assert not re.search(r"\d\.\d+\)? (fish|spawners)", page)
    assert "`" not in page and "<code>fit_p_HOS</code>" in page
    assert outside.name not in page and "fish.csv: the ages were taken as shares" in page
    assert result.report.read_text().split("What was assumed</h2>")[0].count("<svg") == 3


@pytest.mark.slow
def test_a_rules_risk_comes_with_the_errors_that_it_assumes(finished):
    result = finished[0]
    text = " ".join(text for text in result.findings + result.further if '"Light"' in text)
    assert "error of 25% in the forecast of the run, and of 10% in the catch" in text


def test_a_sentence_with_too_many_figures_is_caught():
    assert crowded_sentences(["It is 5% (1% to 9%) in 2020, and 3 to 4 of 1,200. Then 6."]) == []
    assert crowded_sentences(["Fine. It is 1% in a, 2% in b, 3.5% in c and 4% in d."]) == [
        "It is 1% in a, 2% in b, 3.5% in c and 4% in d."
    ]


def test_users_text_stays_text_between_backticks():
    assert html.prose("Set `<b>`.") == "Set <code>&lt;b&gt;</code>."


def drawn_with(name, folder):
    page = Page(Folder(folder), Assessment(""))
    page.section("")
    fonts.cover(name)
    figure, axes = plots.single()
    axes.set_title(name)
    page.figure("one", figure, "")
    page.save()
    fonts.cover("")
    return files.read_json(page.folder.page)["fonts"]


def test_a_name_is_drawn_in_another_font_or_the_report_says_which_to_install(tmp_path, monkeypatch):
    installed = [str(plots.mpl.get_data_path() + "/fonts/ttf/STIXGeneral.ttf")]
    monkeypatch.setattr(fonts.font_manager, "findSystemFonts", lambda: installed)
    assert drawn_with("Nass \N{HIRAGANA LETTER NO}", tmp_path) == ""
    caution = drawn_with("石狩川", tmp_path)
    assert "Install the font Noto Sans CJK" in caution
    installed.clear()
    assert drawn_with("Nass \N{HIRAGANA LETTER NO}", tmp_path)
