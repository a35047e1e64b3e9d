"""Where a table leaves doubt there is a question, and one of its answers gives the truth."""

import io
import json

import numpy as np
import pandas as pd
import pytest
import yaml
from benchmarks.reading import stock

from broodline.cli import main
from broodline.errors import InputError
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from support import workbook

TRUE = stock(1).loc[:2004]
YEARS, SPAWNERS, CATCH, RUN, RECRUITS = (
    TRUE.index,
    *(TRUE[x] for x in ("spawners", "catch", "run", "recruits")),
)
AGED = {f"Age {age}": TRUE[f"aged{age}"] for age in (4, 5, 6)}
IN_1990 = YEARS == 1990
S, C = SPAWNERS[1990], CATCH[1990]


def table(year="Year", **columns):
    return pd.DataFrame(columns).rename_axis(year).reset_index()


def stacked(label, **tables):
    return pd.concat([rows.assign(**{label: name}) for name, rows in tables.items()])


def cells(rows):
    return [list(rows), *rows.astype(object).where(rows.notna(), None).to_numpy().tolist()]


def answered(project, content, *choices, **keys):
    """The tidy table after taking, for each question, the first answer whose keys include the choice."""
    keys["fish"] = project.write("t.xlsx" if isinstance(content, bytes) else "t.csv", content).name
    for choice in choices:
        with pytest.raises(InputError) as asked:
            check_study(load_study(project.write("s.yaml", keys)), {})
        offered = [
            x for problem in asked.value.records for x in problem.answers if choice in json.dumps(x.keys)
        ]
        assert offered, str(asked.value)
        keys |= offered[0].keys
    return check_study(load_study(project.write("s.yaml", keys)), {}).data["fish"]


HALVES = {"upper": table(Spawners=SPAWNERS // 3), "lower": table(Spawners=SPAWNERS - SPAWNERS // 3)}
COUNTS = table(Spawners=SPAWNERS)
CASES = {
    "two fisheries": (
        table(Esc=SPAWNERS, Sport=CATCH // 3, Commercial=CATCH - CATCH // 3),
        ['"catch": ['],
        {"catch": C},
    ),
    "part of the catch": (
        table(Esc=SPAWNERS, Catch=CATCH - CATCH // 3, Other=CATCH // 3, Run=RUN),
        ['"Catch", "Other"'],
        {"catch": C},
    ),
    "two reaches": (
        table(Upper=SPAWNERS // 3, Lower=SPAWNERS - SPAWNERS // 3, Sum=SPAWNERS),
        ['"Sum"'],
        {"S_obs": S},
    ),
    "a second count": (
        table(sonar=SPAWNERS, mr=CATCH, **AGED),
        ['"indices": {"mr"'],
        {"S_obs": S, "index_mr": C},
    ),
    "older fish": (table(Esc=SPAWNERS, **AGED, Older=YEARS % 3 + 1), ["n_age7_obs"], {"n_age7_obs": 2}),
    "scratch ages": (
        table(
            Esc=SPAWNERS,
            **{"1.2": AGED["Age 4"], "1.3": 7},
            **{x: y.where(YEARS == 1981) for x, y in AGED.items()},
        ),
        ['"n_age1.2_obs"'],
        {"n_age5_obs": 7},
    ),
    "thousands": (table(**{"Escapement (thousands)": SPAWNERS / 1000}), ["1000"], {"S_obs": S}),
    "a wild count": (table(Esc=SPAWNERS.mask(YEARS == 1991, 5e7)), ["corrections"], {"S_obs": S}),
    "a true count that looks like a code": (
        table(Esc=(SPAWNERS // 200).mask(IN_1990, 989)),
        ["confirmed"],
        {"S_obs": 989},
    ),
    "a code beside a large stock": (
        stacked("Stock", Small=table(Esc=(SPAWNERS // 100).mask(IN_1990, 9999)), Zeta=table(Esc=SPAWNERS)),
        ["missing"],
        {"S_obs": np.nan},
    ),
    "years not yet filled in": (
        table(Esc=SPAWNERS.mask(YEARS >= 1990, 0)),
        ["corrections"],
        {"S_obs": np.nan},
    ),
    "a wild year": (COUNTS.replace({"Year": {1990: 2101}}), ['"Year": "1990"'], {"S_obs": S}),
    "a letter for a blank": (
        table(Esc=SPAWNERS.astype(object).mask(IN_1990, "b")),
        ['"missing": ["b"]'],
        {"S_obs": np.nan},
    ),
    "a footnote": (
        table(Esc=SPAWNERS.astype(object).mask(IN_1990, "1234 a")),
        ["corrections"],
        {"S_obs": 1234},
    ),
    "seasons": (COUNTS.assign(Year=[f"Dec {x - 1} - Aug {x}" for x in YEARS]), ["last"], {"S_obs": S}),
    "short seasons": (
        COUNTS.assign(Year=[f"{x}-{(x + 1) % 100:02}" for x in YEARS]),
        ["first"],
        {"S_obs": S},
    ),
    "reaches in rows": (stacked("Reach", **HALVES), ["sum_over"], {"S_obs": S}),
    "a reach with no row": (
        stacked("Reach", upper=HALVES["upper"], lower=HALVES["lower"][~IN_1990]),
        ["sum_over"],
        {"S_obs": np.nan},
    ),
    "a row that sums the others": (
        stacked("Reach", **HALVES, both=COUNTS),
        ["sum_over", "leave_out"],
        {"S_obs": S},
    ),
    "origins in rows": (
        stacked("Origin", **{"Wild spawners": table(n=3 * SPAWNERS), "Hatchery spawners": table(n=SPAWNERS)}),
        ["spread"],
        {"S_obs": 4 * S, "p_HOS": 0.25},
    ),
    "a method": (
        stacked("Method", weir=COUNTS, foot=table(Spawners=CATCH)),
        ['"Method": "weir"'],
        {"S_obs": S},
    ),
    "a column a stream": (
        table(**{"Alder Creek": SPAWNERS, "Jack Creek": CATCH}),
        ["populations"],
        {"S_obs": S},
    ),
    "years across": (
        pd.DataFrame({"Alder": SPAWNERS, "Birch": CATCH}).T.rename_axis("Stream").reset_index(),
        ["populations"],
        {"S_obs": S},
    ),
    "parents on their offspring's row": (
        "# their parents were three years before\n"
        + table(Adults=RECRUITS, Spawners=SPAWNERS).assign(Year=YEARS + 3).to_csv(index=False),
        ['"S_obs": -3'],
        {"S_obs": S, "recruits": RECRUITS[1990]},
    ),
    "a catch and a rate that disagree": (table(Esc=SPAWNERS, Catch=CATCH, ER=0.05), ['["ER"]'], {"catch": C}),
    "tables one under another": (
        workbook(
            [
                *cells(COUNTS[::2]),
                [],
                ["Even years"],
                *cells(COUNTS[1::2].rename(columns={"Spawners": "Esc"})),
            ]
        ),
        ['"fish"'],
        {"S_obs": S},
    ),
    "a sheet a stock": (workbook(cells(COUNTS), cells(table(Spawners=CATCH))), ["population"], {"S_obs": S}),
    "a longer block beside it": (
        workbook(
            [
                [*(row or [None] * 2), None, k or "Grid", k * k or "Curve"]
                for k, row in enumerate([*cells(COUNTS), *[[]] * 9])
            ]
        ),
        [],
        {"S_obs": S},
    ),
    "a summary under it": (workbook([*cells(COUNTS), [], ["n", 24], ["Q25", 1200]]), [], {"S_obs": S}),
}


@pytest.mark.parametrize("case", CASES)
def test_an_offered_answer_gives_the_truth(project, case):
    content, choices, expected = CASES[case]
    row = answered(project, content, *choices).query("year == 1990").iloc[0]
    assert row[list(expected)].to_dict() == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("extra", "choices"),
    [
        ({"sport_take": 40}, ["ignore"]),
        ({"harvest": 0.4}, ["ignore"]),
        ({"harvest": 10, "landings": 20}, ['"ignore": ["harvest", "landings"]']),
        ({"recruits": RECRUITS}, ['"ignore": ["recruits"]']),
        ({"p_HOS": 700}, ["ignore"]),
        ({"stock": pd.Series(list("ab" * 12), YEARS)}, ['"ignore": ["stock"]']),
        ({"run": "spring"}, []),
    ],
)
def test_a_stored_study_is_offered_its_old_reading(project, extra, choices):
    ours = {"S_obs": SPAWNERS, **{f"n_age{age}_obs": TRUE[f"aged{age}"] for age in (4, 5, 6)}}
    before = answered(project, table("year", **ours))
    pd.testing.assert_frame_equal(answered(project, table("year", **ours, **extra), *choices), before)


def test_a_run_that_the_numbers_refute_is_asked_about_though_the_study_maps_it(project):
    rows = table(Escapement=SPAWNERS, Return=(RECRUITS / 2).round())
    fish = answered(
        project, rows, "brood_table", columns={"year": "Year", "S_obs": "Escapement", "run": "Return"}
    )
    assert list(fish["recruits"]) == list(rows["Return"])


def test_an_answer_that_cannot_work_is_not_offered(project):
    with pytest.raises(InputError) as asked:
        answered(project, table(Escapement=SPAWNERS, Weir=(CATCH / 10).round()))
    roles = {name for answer in asked.value.records[0].answers for name in answer.keys.get("columns", {})}
    assert "catch" in roles and "run" not in roles


def test_a_row_of_numbers_is_not_a_remark(project):
    with pytest.raises(InputError) as refused:
        answered(project, COUNTS.assign(Notes="x").to_csv(index=False) + "2005 1234 estimated\n")
    assert refused.value.records[0].rows == [len(COUNTS) + 2]


def test_a_range_finds_a_table_and_warns_of_a_row_just_under_it(project):
    text = "".join(f"9,{line}\n" for line in ["x,y", *COUNTS.to_csv(index=False).splitlines()])
    project.write("t.csv", text)
    for cells_, years, cautions in (("B2:C", len(YEARS), []), ("B2:C12", 10, [[13]])):
        keys = {"fish": "t.csv", "range": cells_, "generation": 4}
        found = check_study(load_study(project.write("s.yaml", keys)), {})
        assert list(found.data["fish"]["S_obs"]) == list(SPAWNERS[:years])
        assert [list(note.rows) for note in found.cautions] == cautions


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_init_asks_in_a_terminal_and_next_year_is_read_the_same_way(project, monkeypatch):
    rows = CASES["two fisheries"][0].assign(**{name: x.to_numpy() for name, x in AGED.items()})
    monkeypatch.setattr("sys.stdin", Terminal("99\n1\n"))
    assert main(["init", "new", "--from", str(project.write("t.csv", rows[:-1]))]) == 0
    study = project.root / "new/config/studies/my_stock.yaml"
    assert yaml.safe_load(study.read_text())["age_values"] == "sample"
    project.write("new/data/t.csv", rows)
    assert main(["check", str(study), "--tidy", "tidy.csv"]) == 0
    assert list(pd.read_csv("tidy.csv")["catch"]) == list(CATCH)
    assert main(["check", str(study), "--tidy", "new/data/t.csv"]) == 1
    project.write("new/data/t.csv", rows.assign(Seine=np.where(YEARS == 2004, 50, np.nan)))
    assert main(["check", str(study)]) == 1


def test_the_lines_that_are_printed_can_be_pasted(project, capsys):
    assert main(["init", "new", "--from", str(project.write("t.csv", CASES["two fisheries"][0]))]) == 0
    line = next(x for x in capsys.readouterr().out.splitlines() if x.lstrip().startswith("columns:"))
    study = project.root / "new/config/studies/my_stock.yaml"
    study.write_text(study.read_text() + line.strip())
    assert main(["check", str(study), "--tidy", "tidy.csv"]) == 0
    assert list(pd.read_csv("tidy.csv")["catch"]) == list(CATCH)


def test_init_takes_several_files_and_a_sheet(project):
    book = project.write("b.xlsx", workbook(cells(table(Esc=CATCH)), cells(COUNTS)))
    catch = project.write("c.csv", table(Harvest=CATCH))
    assert main(["init", "new", "--from", str(book), str(catch), "--sheet", "Sheet1"]) == 0
    assert main(["check", "new/config/studies/my_stock.yaml", "--tidy", "tidy.csv"]) == 0
    assert pd.read_csv("tidy.csv").set_index("year").loc[1990].to_dict() == {"S_obs": S, "catch": C}
