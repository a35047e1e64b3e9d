"""One simulated stock, kept in each of the shapes that agencies use."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from broodline.cli import main
from broodline.errors import InputError, Place
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options
from broodline.tables.stock.ages import Age, parse_ages
from support import ROOT, fish_table

CLASSES = [(1, 1), (1, 2), (2, 1), (1, 3), (2, 2)]  # European
TOTALS = [x + y + 1 for x, y in CLASSES]
EUROPEAN = [f"{x}.{y}" for x, y in CLASSES]
GILBERT = [f"{x + y + 1}{x + 1}" for x, y in CLASSES]


def stock(seed, n_years=16):
    """Spawners, catch and the run by age class."""
    rng = np.random.default_rng(seed)
    fish = fish_table(n_years, seed, harvest_rate=0.4)
    run = (fish["S_obs"] * rng.uniform(1.1, 3, n_years)).to_numpy()
    by_age = pd.DataFrame(rng.dirichlet([3, 9, 3, 6, 3], n_years) * run[:, None], fish["year"]).round() + 1
    spawners = fish.set_index("year")["S_obs"]
    return spawners, by_age.sum(axis=1) - spawners, by_age


def shapes(spawners, catch, by_age):
    """Each shape's files and study keys."""
    run = by_age.sum(axis=1)
    shares = by_age.div(run, axis=0)
    broods = pd.concat([by_age[i].set_axis(by_age.index - age) for i, age in enumerate(TOTALS)], axis=1)
    broods = broods.sort_index()

    def table(year, *ages, **columns):
        return pd.concat([pd.DataFrame(columns), *ages], axis=1).sort_index().rename_axis(year).reset_index()

    def named(ages, pattern, labels=EUROPEAN):
        return ages.set_axis([pattern.format(label) for label in labels], axis=1)

    long = table("broodyr", named(broods, "{}", GILBERT), total_spawners=spawners)
    long = long.melt(["broodyr", "total_spawners"], var_name="age", value_name="num_recruits")
    by_year = table("Year", named(by_age, "{}"), Escapement=spawners)
    return {
        "ours": ([table("year", named(100 * shares, "n_age{}_obs"), S_obs=spawners, catch=catch)], {}),
        "percent": ([table("Year", named(100 * shares, "a{}"), Esc=spawners, Run=run, efn=100)], {}),
        "proportions": ([table("Yr", named(shares, "Age {}"), Spawners=spawners, Harvest=catch)], {}),
        "run by age": ([table("year", named(by_age, "age_{}", GILBERT), spawn=spawners, harvest=catch)], {}),
        "run by age alone": ([by_year], {"age_values": "fish"}),
        "long by year": ([by_year.melt(["Year", "Escapement"], var_name="Age", value_name="Run")], {}),
        "broods": ([table("Brood Year", named(broods, "{}"), Spawners=spawners)], {}),
        "broods with a total": (
            [table("byr", named(broods, "{}", GILBERT), S=spawners, Return=broods.sum(axis=1))],
            {},
        ),
        "long broods": ([long], {}),
        "two files": (
            [
                table("ReturnYear", named(by_age, "AgeClass_{}"), River="Elk", Total_Returns=run),
                table("BroodYear", Elk=spawners, Bear=2 * spawners),
            ],
            {"populations": ["elk"]},
        ),
        "three files": (
            [table("year", S_obs=spawners), table("year", named(shares, "X{}")), table("yr", catch=catch)],
            {},
        ),
        "mapped": (
            [table("When", named(shares, "{}"), Weir=spawners, net=catch - 1, rod=1)],
            {"columns": {"year": "When", "S_obs": "Weir", "catch": ["net", "rod"]}},
        ),
    }


def read(folder, tables, pairs=False, **keys):
    paths = [folder / f"{i}.csv" for i in range(len(tables))]
    for path, table in zip(paths, tables, strict=True):
        path.write_text(table if isinstance(table, str) else table.to_csv(index=False))
    found = read_files(paths, Options(keys, pairs=pairs))
    found.problems.raise_any()
    return found


@settings(max_examples=5)
@given(st.integers(0, 10_000), st.integers(12, 30))
def test_every_shape_gives_the_same_tidy_table(tmp_path_factory, seed, n_years):
    spawners, catch, by_age = stock(seed, n_years)
    sample = 100 * by_age.div(by_age.sum(axis=1), axis=0)
    expected = pd.DataFrame({"S_obs": spawners, "catch": catch})
    expected[[f"n_age{age}_obs" for age in (3, 4, 5)]] = sample.T.groupby(TOTALS).sum().T
    expected[[f"n_age{label}_obs" for label in EUROPEAN]] = sample
    folder = tmp_path_factory.mktemp("shapes")
    for name, (tables, keys) in shapes(spawners, catch, by_age).items():
        tidy = read(folder, tables, **keys).frame.drop(columns="pop", errors="ignore").set_index("year")
        tidy = tidy.dropna(how="all")  # the broods before the first count
        pd.testing.assert_frame_equal(tidy, expected, check_like=True, check_dtype=False, obj=name)


def test_a_year_that_lacks_a_brood_has_no_run(tmp_path):
    spawners, catch, by_age = stock(1)
    (broods,), _ = shapes(spawners, catch, by_age)["broods"]
    broods = broods[broods["Brood Year"] >= 2000]
    for table in (broods, broods.fillna(0)):  # zeros where fish are yet to come
        found = read(tmp_path, [table])
        tidy = found.frame.set_index("year")
        assert tidy.loc[:2004, ["catch", "n_age4_obs"]].isna().all(axis=None)
        np.testing.assert_allclose(tidy.loc[2005:, "catch"], catch.loc[2005:])
        assert "only some ages of the run in 2003-2004" in found.population_notes[""][0].text


def test_a_long_table_may_leave_out_ages_with_no_fish(tmp_path):
    spawners, catch, by_age = stock(2)
    by_age.loc[2008, 0] = 0
    (long,), _ = shapes(spawners, catch, by_age)["long broods"]
    sparse = read(tmp_path, [long[long["num_recruits"] != 0]])
    pd.testing.assert_frame_equal(sparse.frame, read(tmp_path, [long]).frame)
    assert any("an age with no row" in note.text for note in sparse.notes)


@pytest.mark.parametrize(
    ("labels", "notation", "ages"),
    [
        ("3 4 10", None, [(3, None), (4, None), (10, None)]),
        ("1.2 1.3 2.2 0.3", None, [(4, 1), (5, 1), (5, 2), (4, 0)]),
        ("42 5_2 53 41", None, [(4, 1), (5, 1), (5, 2), (4, 0)]),
        ("4₂ 5₃", None, [(4, 1), (5, 2)]),
        ("1_2 2_3", None, [(4, 1), (6, 2)]),
        ("12 22", "european", [(4, 1), (5, 2)]),
        ("4.2 5.3", "gilbert_rich", [(4, 1), (5, 2)]),
    ],
)
def test_notations_of_age(labels, notation, ages):
    assert list(parse_ages(Place("x"), labels.split(), notation).values()) == [Age(*age) for age in ages]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (["Year,Escapement,Spawners\n2001,5,4\n"], "S_obs: .Escapement"),
        (["Year,Esc,Harvest,Landings\n2001,5,4,3\n"], "catch: .Landings"),
        (["Year,Esc,Stock,River\n2001,5,a,x\n2001,5,a,y\n2001,5,b,y\n"], "pop: .River"),
        (["Year,Esc,Harvest\n2001,500,0.4\n2002,600,0.3\n"], "F_rate: .Harvest"),
        (["Year,Esc,12,13\n2001,500,4,3\n"], "age_notation: .european"),
        (["Year,Esc,4.2,5.2\n2001,500,4,3\n"], "age_notation: .european"),
        (["Brood Year,Esc,Run\n2001,500,900\n"], "shape: .brood_table"),
        (["Brood Year,Esc,age3,age4\n2001,5000,40,21\n"], "shape: .run_table"),
        (["Year,Esc,age3,age4\n2001,500,4000,2100\n"], "shape: .brood_table"),
        (["Year,Esc,Run\n2001,5000,9\n2002,6000,12\n"], "run is under the spawners in most years"),
        (["Year,Other\n2001,5\n"], "S_obs: .Other"),
        (["Year,Esc\n2001,5\n", "Year,Spawners\n2001,6\n"], "S_obs differs from that of an earlier table"),
        (["pop,Year,Esc\na,2001,5\nb,2001,6\n", "Year,Catch\n2001,6\n"], "which of the 2 populations"),
        (["byr,S,age,recruits\n2001,5,3,9\n2001,6,4,9\n"], r"row 3 \(2001\): S differs from an earlier row"),
    ],
)
def test_it_asks_and_does_not_guess(tmp_path, tables, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, tables)


def test_fractions_cvs_and_effective_sizes(tmp_path):
    text = "Year,Esc,% Wild,cv_E,a3,a4,efn\n2001,500,80,0.3,30,10,20\n2002,600,55,,5,5,0\n2003,9,90,,7,2,\n"
    tidy = read(tmp_path, [text]).frame
    np.testing.assert_allclose(tidy["p_HOS"], [0.2, 0.45, 0.1])
    np.testing.assert_allclose(tidy["tau_S_obs"], [np.sqrt(np.log(1.09)), np.nan, np.nan])
    np.testing.assert_allclose(tidy[["n_age3_obs", "n_age4_obs"]], [[15, 5], [0, 0], [7, 2]])


def test_a_catch_derived_from_the_run_is_of_wild_fish(tmp_path):
    """Of the 600 fish that did not spawn, a quarter were from the hatchery, as on the spawning grounds."""
    columns = {"Year": range(2000, 2012), "Esc": 1000, "Run": 1600, "pHOS": 0.25, "age3": 30, "age4": 50}
    assert set(read(tmp_path, [pd.DataFrame(columns)]).frame["catch"]) == {450}


def test_pairs_and_the_same_with_an_age(tmp_path):
    text = "Brood year,Escapement,Return\n2001,10,30\n2002,20,50\n2003,12,40\n2004,22,\n"
    assert list(read(tmp_path, [text], True).frame["recruits"][:3]) == [30, 50, 40]
    tidy = read(tmp_path, [text], True, ages=[2]).frame.set_index("year")
    assert tidy["catch"].dropna().to_dict() == {2003: 18, 2004: 28}


def test_a_population_listed_twice_is_read_once_but_a_lone_repeat_is_refused(tmp_path):
    fish = fish_table(6)
    assert "read once" in read(tmp_path, [pd.concat([fish, fish])]).notes[0].text
    with pytest.raises(InputError, match="year 2005 appears more than once"):
        read(tmp_path, [pd.concat([fish, fish.tail(1)])])


def test_one_fault_in_a_column_is_one_message(tmp_path):
    rows = "".join(f"{1000 + i % 900},p{i // 900},{i}x,-{i + 1000}.5\n" for i in range(2132))
    with pytest.raises(InputError) as caught:
        read(tmp_path, ["year,pop,Esc,catch\n" + rows])
    assert len(caught.value.problems) == 2
    assert 'row 2 (1000): Esc is "0x", which is not a number' in caught.value.problems[0]
    assert all("2,131 more rows" in problem for problem in caught.value.problems)


FIELD = {
    "agency_tables/Sample_Run_data.csv": ({}, 1),
    "agency_tables/Sample_SR_data.csv": ({}, 1),
    "agency_tables/OCcoho2020.csv": ({"ages": [3]}, 23),
    "bristol_bay/ReturnsByAge_WideFormat.csv bristol_bay/Spawners_WideFormat.csv": ({}, 8),
    "fraser_sockeye/Stock-recruit-Data_Detailed-Format.csv": ({}, 27),
    "fraser_pink/fr_pk_spw_har.csv": ({"ages": [2]}, 1),
    "interior_columbia/fish_data.txt": ({}, 29),
    "washington_steelhead/IPM_fish_dat_all.csv": ({}, 6),
}


@pytest.mark.parametrize("names", FIELD)
def test_the_agencies_own_files_pass_unedited(mirror, project, capsys, names):
    keys, models = FIELD[names]
    paths = [mirror / name for name in names.split()]
    if not paths[0].is_file():
        pytest.skip("this mirror lacks the agencies' tables")
    study = project.write("config/studies/creek.yaml", {"fish": list(map(str, paths)), **keys})
    assert main(["check", str(study)]) == 0
    out, err = capsys.readouterr()
    assert f"Ready to fit {models} model" in err
    if "fraser_sockeye" in names:
        raw = pd.read_csv(paths[0], low_memory=False).query("production_stock_name == 'Chilko'")
        tidy = pd.read_csv(io.StringIO(out)).query("pop == 'Chilko'").set_index("year").loc[1960:2020]
        np.testing.assert_allclose(tidy["run"], raw.groupby("returnyr")["num_recruits"].sum()[tidy.index])


def test_each_shape_in_the_manual_is_read(tmp_path):
    run, broods, long, pairs, wide = re.findall(
        r"```csv\n(.*?)```", (ROOT / "docs/tables.md").read_text(), re.S
    )
    assert list(read(tmp_path, [run]).frame["catch"]) == [9100, 9400]
    assert list(read(tmp_path, [broods]).frame["run"].dropna()) == [21500, 51400]
    assert read(tmp_path, [long]).frame["S_obs"][0] == 11500
    assert read(tmp_path, [pairs], True).frame["recruits"][0] == 38300
    assert list(read(tmp_path, [wide], populations=["Bear"]).frame["S_obs"]) == [4200]
