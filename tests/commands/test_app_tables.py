"""The Data and Table screens in Chromium. One app serves them all, and each test starts its own studies."""

import io
import json
import os
from functools import cached_property

import numpy as np
import openpyxl
import pandas as pd
import psutil
import pytest
import rdata
import yaml

from broodline.commands.check import examine
from browsing import App
from support import fish_table, workbook

pytestmark = pytest.mark.slow
YEARS = list(range(2000, 2020))
RIVERS = ["Alder", "Bear", "Cedar", "Deer", "Elk"]


def counts(seed):
    return np.random.default_rng(seed).integers(300, 900, len(YEARS)).tolist()


def csv(table):
    return pd.DataFrame(table).to_csv(index=False).encode()


def rows_of(table):
    return [list(table), *map(list, zip(*table.values(), strict=True))]


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    started = App(tmp_path_factory.mktemp("tables"))
    yield started
    started.stop()


class User:
    def __init__(self, app, page):
        self.app, self.page = app, page
        page.set_default_timeout(60_000)
        browser = page.context.new_cdp_session(page)  # drawing is slow, and is tested once
        browser.send("Network.enable")
        browser.send("Network.setBlockedURLs", {"urls": ["*series.png*"]})

    @property
    def name(self):
        return self.page.url.split("/")[-2]

    @property
    def path(self):
        return self.app.folder / f"config/studies/{self.name}.yaml"

    @property
    def study(self):
        return yaml.safe_load(self.path.read_text())

    @cached_property
    def checked(self):
        return examine(str(self.path))[0]

    @property
    def fish(self):
        assert not self.page.get_by_role("alert").count()
        return self.checked.data["fish"]

    def choose(self, files):
        given = [{"name": name, "mimeType": "", "buffer": content} for name, content in files.items()]
        self.page.set_input_files("[type=file]", given)

    def start(self, files):
        self.page.goto(self.app.address)
        self.choose(files)
        self.follow(self.page.locator("button.main"))

    def update(self, files):
        self.follow(self.page.get_by_role("link", name="1. Data"))
        self.choose(files)
        self.press("this study's new table")

    def follow(self, target):
        vars(self).pop("checked", None)
        with self.page.expect_navigation():
            target.click()

    def press(self, name):
        self.follow(self.page.get_by_role("button", name=name).first)

    def menu(self, header):
        return self.page.get_by_label(header, exact=True)

    def set(self, meanings):
        for header, label in meanings.items():
            self.menu(header).select_option(label=label)
        self.press("Read it again")


@pytest.fixture(scope="module")
def user(app, browser):
    with browser.new_context(viewport={"width": 640, "height": 480}) as context:
        yield User(app, context.new_page())


def test_rows_populations_and_seasons_are_chosen_on_the_page_and_can_be_changed(user):
    parts = [
        pd.DataFrame({"River": river, "Season": [f"{x}-{x + 1}" for x in YEARS], "Method": method}).assign(
            Spawners=counts(10 * i + k)
        )
        for i, river in enumerate(RIVERS[:3])
        for k, method in enumerate(["Weir", "Aerial"])
    ]
    user.start({"seasons.csv": csv(pd.concat(parts))})
    user.press("The last year of each")
    user.press('Keep only the rows of "Weir"')
    assert user.fish.query("pop == 'Bear'")["S_obs"].tolist() == counts(10)
    assert user.fish["year"].min() == 2001 and user.menu("Weir").is_checked()
    user.menu("Weir").uncheck()
    user.menu("Aerial").check()
    user.menu("Alder").uncheck()
    user.menu("In which year did the fish spawn?").select_option("first")
    user.press("Read it again")
    assert user.fish["S_obs"].tolist() == counts(11) + counts(21) and user.fish["year"].min() == 2000

    user.path.write_text(user.path.read_text() + "generation: {Bear: 4, Cedar: 5}\n")
    renamed = pd.concat(parts).replace({"Aerial": "Flight", "Cedar": "Cedar River"})
    user.update({"seasons 2.csv": csv(renamed)})
    user.press('Keep the rows of "Flight"')
    user.press('It is now called "Cedar River"')
    user.press('That population is now called "Cedar River"')
    assert user.study["generation"] == {"Bear": 4, "Cedar River": 5}
    assert user.fish["S_obs"].tolist() == counts(11) + counts(21)


def test_several_columns_of_spawners_are_added_only_if_the_user_says(user):
    user.start({"rivers.csv": csv({"Year": YEARS} | {x: counts(k) for k, x in enumerate(RIVERS)})})
    for river in RIVERS:
        user.menu(river).select_option(label="Spawners")
    user.press("Save and go on")
    assert user.page.url.endswith("/table") and "S_obs" not in user.study.get("columns", {})
    user.press("Each is a population")
    assert user.fish.groupby("pop")["S_obs"].agg(list).to_dict() == {
        x: counts(k) for k, x in enumerate(RIVERS)
    }
    user.set(dict.fromkeys(RIVERS, "Not used") | dict.fromkeys(RIVERS[:2], "Spawners"))
    user.press("Add them up")
    assert user.fish["S_obs"].tolist() == np.add(counts(0), counts(1)).tolist()


def test_every_population_is_plotted(user):
    names = [f"Creek & {k:02}" for k in range(24)]
    parts = [pd.DataFrame({"pop": x, "year": YEARS, "S_obs": counts(k)}) for k, x in enumerate(names)]
    user.start({"many.csv": csv(pd.concat(parts))})
    assert user.page.locator("figcaption").all_inner_texts() == names
    sources = [user.page.locator("figure img").nth(k).get_attribute("src") for k in (0, 23)]
    first, last = (user.app.client.get(source).content for source in sources)
    assert first.startswith(b"\x89PNG") and last.startswith(b"\x89PNG") and first != last


def test_faulty_rows_are_all_marked_and_mended_on_the_page(user):
    spawners = [*counts(1)[:12], "1,2O4", *counts(1)[13:]]
    table = {"Year": [*YEARS, 2008, 2009, 2019], "Spawners": [*spawners, 555, 556, spawners[-1]]}
    user.start({"slips.csv": csv(table)})
    marked = user.page.locator("tr.faulty > th").all_inner_texts()
    assert [int(text.split()[0]) for text in marked] == [10, 11, 14, 21, 22, 23, 24]
    user.menu("Leave out row 10").check()
    user.menu("Row 23, column 1").fill("2020")
    user.menu("Row 14, column 2").fill("1204")
    with user.page.expect_navigation():
        user.page.keyboard.press("Enter")  # and not the first answer, which would make it missing
    user.press("Read once the rows that are the same")
    assert user.fish.set_index("year")["S_obs"][[2008, 2009, 2012, 2020]].tolist() == [
        555,
        spawners[9],
        1204,
        556,
    ]
    user.follow(user.page.locator(".answered li", has_text="1204").get_by_role("button"))
    user.press("Read it as missing")
    assert np.isnan(user.fish.set_index("year")["S_obs"][2012])


def test_a_blank_header_and_one_age_are_changed_and_the_rest_stay(user):
    fish = fish_table()
    named = fish.set_axis([{"S_obs": "Escapement"}.get(x, x) for x in fish], axis=1)
    named = named.rename(columns={f"n_age{age}_obs": f"Age {age}" for age in (3, 4, 5)})
    user.start({"ages.csv": csv(named.assign(**{" ": counts(2)}))})
    blank = user.page.locator("[name=header]").last.input_value()
    user.set({blank: "Catch", "Age 5": "Age 6"})
    assert user.fish["catch"].tolist() == counts(2)
    for ours, theirs in ((3, 3), (4, 4), (6, 5)):
        assert user.fish[f"n_age{ours}_obs"].tolist() == fish[f"n_age{theirs}_obs"].tolist()


def test_years_under_a_header_that_tells_nothing_can_be_pointed_to(user):
    user.start({"odd.csv": csv({"When": [1990, 1995, 2000, 2005], "Spawners": [400, 500, 450, 600]})})
    user.set({"When": "Year of return"})
    assert user.fish.dropna()["year"].tolist() == [1990, 1995, 2000, 2005]


def test_each_sheet_keeps_its_corrections_and_a_renamed_sheet_or_column_is_asked_about(user):
    first = {"Year": YEARS, "Escapement": counts(1), "Tower": counts(2), "Harvest": counts(3)}
    second = {"Year": YEARS, "Spawners": counts(4)}
    user.start({"book.xlsx": workbook(rows_of(first), rows_of(second))})
    user.press('Read the sheet "Sheet"')
    user.menu("Tower").select_option(label="Spawners")
    user.menu("Escapement").select_option(label="Not used")
    user.menu("Sheet").select_option("Sheet1")
    user.press("Save and go on")
    assert user.page.url.endswith("/choices") and user.checked.data["fish"]["S_obs"].tolist() == counts(4)
    user.follow(user.page.get_by_role("link", name="2. Table"))
    user.menu("Sheet").select_option("Sheet")
    user.press("Use this sheet")
    assert user.fish["S_obs"].tolist() == counts(2)

    book = openpyxl.load_workbook(io.BytesIO(workbook(rows_of(first))))
    book.active.title, book.active["C1"] = "Counts", "Tower count"
    book.active.delete_cols(4)
    book.save(content := io.BytesIO())
    user.update({"book.xlsx": content.getvalue()})
    user.press("Replace it")
    user.press('Read the sheet "Counts"')
    for _ in range(2):
        is_catch = "Harvest" in user.page.get_by_role("alert").inner_text()
        user.press("It has gone" if is_catch else 'It is now called "Tower count"')
    assert user.fish["S_obs"].tolist() == counts(2) and "catch" not in user.fish


def test_tables_side_by_side_show_their_uses_and_are_changed_apart(user):
    beside = zip(YEARS, counts(1), [None] * 20, YEARS, counts(2), strict=True)
    user.start({"beside.xlsx": workbook([["Year", "Spawners", None, "Year", "Catch"], *map(list, beside)])})
    shown = [menu.input_value() for menu in user.page.locator("[name=meaning]").all()]
    assert shown == ["year", "S_obs", "year", "catch"]
    user.set({"Catch": "Broodstock taken"})
    assert user.fish["B_take_obs"].tolist() == counts(2) and user.fish["S_obs"].tolist() == counts(1)


def test_a_corrected_file_is_analysed_as_if_it_had_come_clean(user):
    def analysis():
        checked = user.checked
        return checked.family, [x.definition for x in checked.units[""].models], csv(checked.data["fish"])

    coho = {"Species": "Coho", "Year": YEARS, "Spawners": counts(1), "Catch": counts(2)}
    user.start({"clean.csv": csv(coho)})
    clean = analysis()
    assert clean[0] == "spawner_recruit"
    user.start({"faulty.csv": csv(coho | {"Catch": ["1,2O4", *counts(2)[1:]]})})
    user.press('Leave out "Catch"')
    user.update({"mended.csv": csv(coho)})
    assert analysis() == clean
    user.start({"unnamed.csv": csv({"Fish A" if x == "Spawners" else x: y for x, y in coho.items()})})
    user.set({"Fish A": "Spawners"})
    assert analysis() == clean
    user.menu("The one age of return").fill("")  # a guess that is taken back stays so
    user.press("Read it again")
    assert user.checked.family == "counts"


def test_several_files_and_an_r_workspace_make_one_study(user, tmp_path):
    rdata.write_rda(
        path := tmp_path / "x.rda", {"fish": pd.DataFrame({"Year": YEARS, "Spawners": counts(1)})}
    )
    user.start({"counts.RData": path.read_bytes(), "catch.csv": csv({"Year": YEARS, "Catch": counts(2)})})
    assert user.fish["S_obs"].tolist() == counts(1) and user.fish["catch"].tolist() == counts(2)
    user.update({"catch.csv": csv({"Year": YEARS, "Catch": counts(3)})})
    user.press("Replace it")
    assert user.fish["S_obs"].tolist() == counts(1) and user.fish["catch"].tolist() == counts(3)


def test_a_second_study_overwrites_nothing_and_is_made_once(user):
    studies = user.app.folder / "config/studies"
    first, second = (csv({"Year": YEARS, "Spawners": counts(k)}) for k in (1, 2))
    user.start({"twin.csv": first})
    user.follow(user.page.get_by_role("link", name="1. Data"))
    before = set(studies.iterdir())
    user.choose({"twin.csv": second})
    with user.page.expect_navigation():
        user.page.locator("button.main").dblclick()
    user.app.upload("twin.csv", second)  # as a browser that runs no scripts would send it again
    assert set(studies.iterdir()) - before == {user.path} and user.fish["S_obs"].tolist() == counts(2)
    assert (user.app.folder / "data/twin.csv").read_bytes() == first


def test_a_study_is_renamed_removed_and_brought_back_with_its_results_but_not_while_it_runs(user):
    root = user.app.folder
    user.start({"moving.csv": csv({"Year": YEARS, "Spawners": counts(1)})})
    old, study = user.name, user.study
    (root / f"results/{old}/fits").mkdir(parents=True)
    (root / f"results/{old}/fits/a.nc").write_text("draws")
    user.follow(user.page.get_by_role("link", name="1. Data"))
    record = root / ".snakemake/app/run.json"
    record.write_text(json.dumps({"study": old, "pid": os.getpid(), "born": psutil.Process().create_time()}))
    user.press("Remove this study")
    assert user.page.get_by_role("alert").count() and (root / f"results/{old}").is_dir()
    record.unlink()
    user.menu("Its name").fill("Rivière <Nord>")
    user.press("Rename")
    assert user.name == "Riviere_Nord" and user.study == study | {"title": "Rivière <Nord>"}
    assert (root / "results/Riviere_Nord/fits/a.nc").is_file() and not (root / f"results/{old}").exists()
    user.press("Remove this study")
    listed = yaml.safe_load((root / "config/config.yaml").read_text())["studies"]
    assert {old, "Riviere_Nord"}.isdisjoint(listed) and not (root / "results/Riviere_Nord").exists()
    user.press("Bring it back")
    assert user.study["fish"] == study["fish"]
    assert (root / "results/Riviere_Nord/fits/a.nc").read_text() == "draws"
