"""The Choices screen in Chromium. One app serves all the tests, each of which writes its own study."""

import numpy as np
import pandas as pd
import pytest
import yaml

from broodline.api.project import years
from broodline.api.project.study_file import StudyFile
from broodline.commands import check
from browsing import App
from support import Project, fish_table

PDO = {"source": "pdo", "stat": "mean", "lag": 1}
RULES = {f"Take {rate}%": {"harvest_rule": {"rate": rate / 100}} for rate in (10, 20, 30)}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("choices"))
    project.study()
    app = App(project.root)
    yield project, app
    app.stop()


@pytest.fixture(scope="module")
def context(browser, served):
    with browser.new_context(viewport={"width": 390, "height": 400}) as context:
        context.set_default_timeout(240_000)
        context.request.get(served[1].address)
        yield context


class Screen:
    def __init__(self, project, app, page):
        self.project, self.page, self.address = project, page, f"{app.base}/studies/creek/choices"
        self.path = project.root / "config/studies/creek.yaml"

    def open(self, table=None, **keys):
        self.project.study(table=table, shape="run_table", **keys)
        self.page.goto(self.address)

    @property
    def study(self):
        """What the pages may have written."""
        keys = StudyFile(self.path).values
        return {key: x for key, x in keys.items() if key not in ("fish", "shape", "hindcast_years", "pdf")}

    def press(self, text, within=None):
        with self.page.expect_navigation():
            (within or self.page).locator(f':is(a, button):text-is("{text}")').click()

    def enter(self, entries):
        """Text for boxes and the words of menus, by their labels."""
        menus = self.page.eval_on_selector_all("select", "menus => menus.map(menu => menu.ariaLabel)")
        for label, text in entries.items():
            box = self.page.locator(f'[aria-label="{label}"]')
            if label in menus:
                box.select_option(label=text)
            else:
                box.fill(text)

    def save(self, entries=None):
        if entries:
            self.enter(entries)
        self.press("Save")

    def item(self, text):
        return self.page.locator(f'li:has(b:has-text("{text}"))')

    def upload(self, name, table):
        content = table.to_csv(index=False).encode()
        self.page.set_input_files("[type=file]", {"name": name, "mimeType": "", "buffer": content})

    def alerts(self):
        """None may speak of the study file or its keys."""
        texts = self.page.eval_on_selector_all("[role=alert]", "found => found.map(one => one.innerHTML)")
        assert not [text for text in texts if "<code>" in text or ".yaml" in text]
        return len(texts)


@pytest.fixture
def screen(served, context, monkeypatch):
    monkeypatch.chdir(served[0].root)
    yield Screen(*served, context.pages[0] if context.pages else context.new_page())
    for page in context.pages[1:]:
        page.close()


def test_back_ticks_nothing_and_a_tick_outlasts_a_typing_mistake(screen):
    screen.open(scenarios=RULES)
    screen.item("Take 10%").get_by_label("Remove").check()
    screen.save({"Years to use, from": "2oo3"})
    assert screen.alerts() == 1 and screen.study == {"scenarios": RULES}
    assert screen.page.get_by_label("Years to use, from").input_value() == "2oo3"
    screen.save({"Years to use, from": ""})
    assert list(screen.study["scenarios"]) == ["Take 20%", "Take 30%"]

    screen.item("Take 20%").get_by_label("Remove").check()
    screen.press("Save and go on")
    screen.page.go_back()
    screen.save({"Title of the report": "Creek"})
    assert screen.study == {"title": "Creek", "scenarios": {"Take 30%": RULES["Take 30%"]}}


def test_an_older_tab_undoes_nothing(screen, served, context):
    screen.open(scenarios=RULES)
    older = Screen(*served, context.new_page())
    older.page.goto(older.address)
    screen.save({"The present goal, from": "2,000", "A proposed goal, from": "2500"})
    older.save({"Title of the report": "Creek"})
    assert screen.study["goal"] == {"present": 2000, "proposed": 2500} and screen.study["title"] == "Creek"

    StudyFile(screen.path).change({("goal", "present"): 2100})
    older.save({"The present goal, from": "1900"})
    assert older.alerts() == 1 and screen.study["goal"]["present"] == 2100
    older.save()
    assert screen.study["goal"]["present"] == 1900

    StudyFile(screen.path).change({("scenarios", "Take 10%", "capacity"): 2})
    older.item("Take 10%").get_by_label("Remove").check()
    older.save()
    assert older.alerts() == 1 and screen.study["scenarios"]["Take 10%"]["capacity"] == 2


def test_leaving_saves_and_a_form_that_is_sent_twice_acts_once(screen):
    screen.open()
    screen.enter({"The present goal, from": "1.200"})
    screen.press("4. Run")
    assert screen.page.url == screen.address and screen.alerts() == 1 and screen.study == {}
    screen.enter({"The present goal, from": "1200"})
    screen.press("4. Run")
    assert screen.page.url.endswith("/run") and screen.study == {"goal": {"present": 1200}}

    sent = []
    screen.page.on("request", lambda request: request.method == "POST" and sent.append(request))
    screen.page.goto(f"{screen.address}/scenarios")
    screen.enter({"The hatchery": "There is none", "Its name in the report": "Closed"})
    with screen.page.expect_navigation():
        screen.page.get_by_role("button", name="Save").dblclick()
    again = screen.page.request.fetch(sent[0], max_redirects=0)  # unheeded, its name would be in use
    assert (len(sent), again.status) == (1, 303)
    assert screen.study["scenarios"] == {"Closed": {"hatchery": "none"}}

    screen.enter({"Title of the report": "Not saved yet"})
    with screen.page.expect_event("dialog") as asked:
        screen.page.once("dialog", lambda dialog: dialog.dismiss())
        screen.page.evaluate("history.back()")
    assert asked.value.type == "beforeunload"
    screen.page.close()


def test_years_that_run_to_the_tables_end_take_next_years_row(screen):
    screen.open()
    screen.save({"Years to use, from": "2002", "Years to use, to": "2019"})
    screen.project.write("data/creek.csv", fish_table(21))
    assert check.examine("creek")[0].data["fish"]["year"].tolist() == list(range(2002, 2021))
    screen.save({"Years to use, to": "2018"})
    assert screen.study == {"years": [2002, 2018]}
    assert "2019-2020" in screen.page.locator("#left-out").inner_text()

    for last, kept in ((2018, 2018), (2019, None)):  # as a person, or an earlier release, wrote them
        years.open_end(StudyFile(screen.project.study(years=[2002, last])))
        assert screen.study == {"years": [2002, kept]}


def test_each_population_has_its_own_goals(screen):
    table = pd.concat([fish_table(seed=k).assign(pop=name) for k, name in enumerate(("Bear", "Elk", "Fox"))])
    screen.open(table, goal={"present": [10, 20], "chance": 0.8})
    screen.page.get_by_label("Fox", exact=True).uncheck()
    screen.save({"Elk: the present goal, to": "30", "Bear: a proposed goal, from": "15"})
    assert screen.study == {
        "populations": ["Bear", "Elk"],
        "goal": {"present": {"Bear": [10, 20], "Elk": [10, 30]}, "proposed": {"Bear": 15}, "chance": 0.8},
    }

    screen.open(fish_table(40)[["year", "S_obs"]], ages=[2])  # pink salmon, whose two lines never meet
    screen.save({"odd: the present goal, from": "900"})
    assert screen.study["goal"] == {"present": {"odd": 900}}


def test_what_the_checks_refuse_is_not_saved_and_stays_in_the_form(screen):
    screen.open()
    screen.save({"Years to use, from": "2018"})  # too few years to fit
    assert screen.alerts() and screen.page.get_by_label("Years to use, from").input_value() == "2018"
    screen.page.goto(f"{screen.address}/scenarios")
    screen.enter({"The fishery": "Take a percent of the run"})
    screen.save({"Percent of the run": "150"})
    assert screen.alerts() == 1 and screen.page.get_by_label("Percent of the run").input_value() == "150"
    assert screen.study == {} and [path.name for path in screen.path.parent.iterdir()] == ["creek.yaml"]


def test_entries_are_edited_and_removed_and_what_the_forms_lack_is_kept(screen):
    path = {"2026": 1.1, "2030": 2, "2040": 1.5}
    screen.open(
        covariates={"pdo": PDO, "pdo_2": PDO | {"years": 3}},
        scenarios={
            "Habitat": {"capacity": path, "harvest_rule": {"rate": 0.3, "ramp": [100, 900]}},
            "Warm": {"covariates": {"pdo": {"add": 1}}},
        },
        objectives={"Rebuilt": {"spawners": 5000}},
        needed=["capacity", "covariates.pdo.centre"],
    )
    assert "pdo_2" not in screen.page.locator("form").inner_text()
    screen.press("Edit", screen.item("over 3 years"))
    screen.save({"Index": "Oceanic Nino Index", "Years after spawning": "2"})
    screen.press("Edit", screen.item("Habitat"))
    screen.save({"Percent of the run": "35"})
    screen.item("Mean PDO").get_by_label("Remove").check()
    screen.save()
    assert screen.study == {
        "covariates": {"oni": {"source": "oni", "stat": "mean", "lag": 2, "years": 3}},
        "scenarios": {"Habitat": {"capacity": path, "harvest_rule": {"rate": 0.35, "ramp": [100, 900]}}},
        "objectives": {"Rebuilt": {"spawners": 5000}},
        "needed": ["capacity"],
    }
    screen.item("Rebuilt").get_by_label("Remove").check()
    screen.save()
    assert set(screen.study) == {"covariates", "scenarios"}


def daily_counts(until):
    dates = pd.date_range("2008-01-01", until)
    dates = dates[dates.month.isin([6, 7])]
    counts = np.random.default_rng(1).integers(1, 90, (2, len(dates)))
    return pd.DataFrame({"Date": dates.strftime("%Y-%m-%d"), "Adults": counts[0], "Jacks": counts[1]})


BUILT = """
question: recovery
covariates:
  Early_SST: {source: data/ocean.csv, column: Early SST, stat: mean, lag: 2, missing: [-99.9]}
  flow: {source: "usgs:12178100", stat: max, begin: "10-15", end: "02-29", lag: 0}
objectives:
  5,000 spawners: {spawners: 5000, by: 2040, chance: 0.8}
scenarios:
  Everything:
    harvest_rule: {escapement: 3000}
    capacity: {"2026": 1, "2036": 1.5}
    productivity: 1.2
    hatchery: {broodstock: 200, returns_each: 4, stray: 0.2}
    covariates: {Early_SST: {centre: 11.5}}
    flow: {source: "usgs:12178100", at_most: 90000, begin: "02-01", end: "04-30"}
    from: 2027
needed: [productivity, harvest_rate]
in_season: {counts: data/daily.csv, column: Adults, begin: "06-01", end: "07-31"}
"""


def test_a_study_is_built_with_no_text_editor(screen):
    screen.open()
    screen.enter({"Your question": "What would it take to recover?"})
    screen.press("Add from your own file")
    ocean = pd.DataFrame(np.random.default_rng(1).normal(11, 1, (30, 2)), columns=["Early SST", "Late SST"])
    ocean.loc[0, "Early SST"] = -99.9
    screen.upload("ocean.csv", ocean.assign(Year=range(1995, 2025)))
    screen.press("Read this file")
    screen.save({"Column": "Early SST", "Years after spawning": "2"})
    assert screen.alerts() == 1 and "covariates" not in screen.study
    screen.page.get_by_label("It is a code for a missing value").check()
    screen.save()

    screen.press("Add a river gauge")
    season = {"first month": "October", "first day": "15", "last month": "February"}
    screen.enter({f"Part of the year, {part}": text for part, text in season.items()})
    screen.save({"The gauge's number": "12178100", "What to take of it": "Its highest value"})

    screen.press("Add an objective")
    screen.save({"Wild spawners": "5,000", "By which year?": "2040", "With what chance?": "80"})
    screen.page.get_by_label("Capacity of the habitat").uncheck()

    screen.press("Add a scenario")
    screen.page.get_by_text("More choices").click()
    capacity = {"multiplier": "1.5", "first year": "2026", "last year": "2036"}
    screen.enter({f"Capacity: the room in the habitat, {part}": text for part, text in capacity.items()})
    screen.page.locator("select[name='covariates.Early_SST']").select_option("centre")
    screen.page.locator("input[name='covariates.Early_SST']").fill("11.5")
    screen.save(
        {
            "The fishery": "Leave so many spawners",
            "Spawners to leave": "3000",
            "Productivity: recruits from each spawner, multiplier": "1.2",
            "The hatchery": "One of a stated size",
            "Broodstock": "200",
            "Returns for each of those": "4",
            "Percent of them that spawn in the river": "20",
            "Change a daily record": "USGS gauge 12178100",
            "On each day, which": "Cap it at",
            "On each day, value": "90,000",
            "On which days?, first month": "February",
            "On which days?, last month": "April",
            "First year of the scenario": "2027",
            "Its name in the report": "Everything",
        }
    )

    screen.press("Add daily counts")
    screen.upload("daily.csv", daily_counts("2020-06-20"))
    screen.press("Read this file")
    screen.save({"Column": "Adults", "The season, first month": "June", "The season, last month": "July"})
    screen.press("Edit, or give a new day's file")
    screen.upload("daily.csv", daily_counts("2020-06-21"))
    screen.save()
    assert screen.study == yaml.safe_load(BUILT)
    checked, _ = check.examine("creek")  # as `broodline check` does, with the gauge not yet downloaded
    assert len(checked.units[""].models) == 3 and list(checked.units[""].covariates) == ["Early_SST"]

    screen.page.goto(f"{screen.address}/in_season")  # a file that cannot be used replaces nothing
    screen.upload("daily.csv", daily_counts("2020-06-22").assign(Adults="many"))
    screen.save()
    assert screen.alerts() and screen.study == yaml.safe_load(BUILT)
    assert pd.read_csv("data/daily.csv").equals(daily_counts("2020-06-21"))
