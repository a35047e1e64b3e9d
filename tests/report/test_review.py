"""A goal's review, its history, and the goal that a reader can drag."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from broodline.advice.equilibrium import Curve
from broodline.advice.goal_history import attainment, present_goal
from broodline.advice.goals import Profiles, Standard, mohns_rho, should_move
from broodline.assessment import saving
from broodline.pipeline.checking import check_study
from broodline.project.layout import Folder
from broodline.project.study import load_study
from support import Project, fish_table, words_of

HISTORY = {"present": {"2010": 1500, "1990": [2000, 3000]}}


@pytest.fixture(scope="module")
def reviewed(tmp_path_factory):
    """The counts of the last 14 years are tripled, so the capacity seems to have grown."""
    project = Project(tmp_path_factory.mktemp("review"))
    fish = fish_table(44, first=1980, alpha=6, sigma_process=0.25, phi=0, harvest_rate=0.3)
    fish.loc[30:, "S_obs"] *= 3
    published = {"then": {"quantity": "S_MSY", "review": 2009, "median": 2600}}
    project.configure(sampler={"chains": 2, "draws": 800})
    project.study(
        table=fish, review=[2005, 2009, 2022], hindcast_years=1, goal=HISTORY, published=published, pdf=False
    )
    return project, project.run()


@pytest.mark.slow
def test_a_review_shares_the_hindcasts_refit_and_sees_no_later_data(reviewed):
    project, said = reviewed
    assert sorted(re.findall(r"output: \S+/hindcasts/base\.(\d+)", said)) == ["2006", "2010", "2023"]
    table = project.table("review").set_index(["quantity", "last_year"])
    best = table["median"]["S_MSY"]
    assert (
        best[2009] == pytest.approx(2630, rel=0.2) and best[2023] > 1.4 * best[2009]
    )  # the truth, and the change
    assert best[2023] == pytest.approx(project.table("summary").set_index("quantity")["median"]["S_MSY"])
    assert project.table("replication")["ours"][0] == pytest.approx(best[2009])
    assert project.table("goal_history")["years"].tolist() == [20, 14]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_dragged_goal_shows_the_saved_profiles(reviewed):
    project = reviewed[0]
    profiles = project.table("profiles")

    def check(page):
        boxes = page.locator("#goal-picker [type=text]").all()
        ends = [float(box.input_value().replace(",", "")) for box in boxes]
        for name in ("yield_70", "yield_80", "yield_90", "overfishing_80", "expected_yield"):
            shown = page.locator(f"[data-column={name}] .number").all_inner_texts()
            values = [float(re.sub(r"[^\d.]", "", text)) / (100 if "%" in text else 1) for text in shown]
            expected = np.interp(np.linspace(*ends, 1001), profiles["spawners"], profiles[name])
            assert values == pytest.approx(
                [expected[0], expected[-1], expected.mean()], abs=0.0101, rel=0.006
            )
        return ends

    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page(offline=True)
        page.goto((project.root / "results/creek/report.html").as_uri())
        shown, fault = page.locator("#goal-picker .shown"), page.locator("#goal-picker .fault")
        assert check(page) == [1500, 1500] and shown.inner_text().startswith("Present goal: 1,500")
        (plot := page.locator("#goal-picker .plot")).scroll_into_view_if_needed()
        box = plot.bounding_box()
        page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 50)
        page.mouse.down()
        page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 50)
        page.mouse.up()
        lower, upper = check(page)
        assert upper == pytest.approx(0.6 * profiles["spawners"].max(), rel=0.02)
        page.get_by_label("Lower end").press("ArrowRight")
        assert lower < check(page)[0] < upper
        page.get_by_label("Lower end").press("End")
        assert len(set(check(page))) == 1
        page.get_by_role("button", name="Recommended goal").click()
        goal = saving.load(Folder(project.root / "results/creek")).goal
        assert check(page) == pytest.approx([goal.lower, goal.upper], rel=0.005)
        assert shown.inner_text().startswith("Recommended goal")
        first, second = page.locator("#goal-picker [type=text]").all()
        first.fill("1,234")
        second.fill("4321")
        assert check(page) == [1234, 4321] and shown.inner_text() == "Your own range: 1,234 to 4,321 spawners"
        for mistake in ("12", "4,32", "many"):
            second.fill(mistake)
            assert fault.inner_text() and "1,234 to 4,321" in shown.inner_text()
        second.fill("9,000,000")  # beyond the profiles, where there is no chance to give
        chances = page.locator("[data-column=yield_80] .number").all_inner_texts()
        assert fault.inner_text() and [bool(text) for text in chances] == [True, False, False]
        page.emulate_media(media="print")
        assert plot.is_visible() and not page.get_by_label("Lower end").is_visible()


@pytest.mark.parametrize(
    ("low", "high", "move"),
    [
        (1, 1, ""),
        (1.2, 0.8, ""),
        (0.6, 0.6, "up"),
        (1.5, 1.5, "down"),
        (0.5, 1.5, "narrower"),
        (0.1, 0.1, "up"),
    ],
)
def test_a_goal_should_move_when_an_end_misses_todays_standard(low, high, move):
    beta = 1e-4 * np.random.default_rng(1).lognormal(0, 0.15, 2000)
    today = Profiles.of([Curve("ricker", np.full(2000, 4.0), beta)], 30_000, Standard())
    assert should_move(today, low * today.stated["lower"], high * today.stated["upper"]) == move


def test_mohns_rho_is_the_mean_relative_gap():
    assert mohns_rho([80, 130, 150], 100) == pytest.approx((-0.2 + 0.3 + 0.5) / 3)


def test_each_year_is_judged_by_the_goal_that_then_held():
    counts = pd.Series(
        [100, 2000, 1999, np.nan, 3001, 1500, 9000, 10], [1989, 1990, 1991, 1992, 2009, 2010, 2011, 2012]
    )
    table = attainment(HISTORY, counts)
    assert table[["last_year", "years", "met", "under", "within", "over"]].to_numpy().tolist() == [
        [2009, 3, 2, 1, 1, 1],
        [2012, 3, 2, 1, 2, 0],
    ]
    assert list(present_goal(HISTORY)) == [1500, 1500] and attainment({"present": [1, 2]}, counts).empty


def test_a_year_that_cannot_be_reviewed_is_named_with_the_reason(project):
    unit = check_study(load_study(project.study(review=[1950, 2004, 2015, 2019])), {}).units[""]
    assert unit.review == [2015]
    for words in (
        "1950, because the table has no count",
        "2004, because the series is too short",
        "2019, because",
    ):
        assert words in words_of(unit.notes)
