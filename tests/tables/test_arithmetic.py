"""Tables whose headers mislead or say nothing, read by their numbers."""

import numpy as np
import pandas as pd
import pytest
from benchmarks.reading import outcomes, stock

from broodline.cli import main
from broodline.errors import InputError
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from broodline.tables.stock import identities
from support import words_of

TRUE = stock(1)
YEARS, SPAWNERS, CATCH, RUN, RECRUITS = (
    TRUE.index,
    *(TRUE[x] for x in ("spawners", "catch", "run", "recruits")),
)
BY_BROOD, BY_YEAR = (TRUE[[f"{kind}{age}" for age in (4, 5, 6)]] for kind in ("brood", "run"))


def table(year="Year", *ages, **columns):
    return pd.concat([pd.DataFrame(columns), *ages], axis=1).rename_axis(year).reset_index()


def ages(values, pattern="Age {}", labels=(4, 5, 6)):
    return values.set_axis([pattern.format(label) for label in labels], axis=1)


def checked(project, rows, **keys):
    return check_study(load_study(project.study(table=rows, hindcast_years=None, **keys)), {})


def catch_of(found):
    return found.data["fish"].set_index("year")["catch"].loc[YEARS[6] : YEARS[-1]]


def test_sums_are_found_through_rounding_a_slip_and_decoys():
    rng = np.random.default_rng(1)
    columns = {name: rng.lognormal(7, 1, 30) for name in "abcdefgh"}
    columns["total"] = (columns["b"] + columns["e"] + columns["g"]).round()
    columns["total"][3] += 500
    columns["copy"] = columns["a"]
    assert identities.sums(columns) == [identities.Sum("total", ("b", "e", "g"))]
    columns["total"] *= rng.lognormal(0, 0.05, 30)
    assert identities.sums(columns) == []


@pytest.mark.parametrize("keys", [{}, {"columns": {"year": "Year", "S_obs": "Escapement", "run": "Return"}}])
def test_a_brood_table_headed_year_is_corrected_aloud_even_where_an_earlier_init_mapped_it(project, keys):
    rows = table("Year", ages(BY_BROOD), Escapement=SPAWNERS, Return=RECRUITS)
    found = checked(project, rows, **keys)
    np.testing.assert_allclose(catch_of(found), CATCH[6:])
    assert '"Year" was read as the brood year' in found.cautions[0].text
    assert checked(project, rows, shape="brood_table").cautions == []
    assert not np.allclose(catch_of(checked(project, rows, shape="run_table")), CATCH[6:])


def test_two_readings_are_put_to_the_user_and_a_study_that_ran_still_runs(project, capsys):
    steady = SPAWNERS.mean().round() + 0 * SPAWNERS + np.arange(len(YEARS)) % 3
    rows = table(
        Spawners=steady, Return=(steady * np.random.default_rng(1).uniform(1.5, 4, len(YEARS))).round()
    )
    assert main(["init", "new", "--from", str(project.write("t.csv", rows))]) == 0
    said = capsys.readouterr().out
    assert "`shape: run_table` means: in 1981" in said and "`shape: brood_table` means: the" in said
    study = project.root / "new/config/studies/my_stock.yaml"
    assert "ages" not in study.read_text() and main(["check", str(study)]) == 1
    study.write_text(study.read_text().replace("shape: unknown", "shape: brood_table"))
    assert main(["check", str(study)]) == 0 and "year,S_obs,recruits" in capsys.readouterr().out
    assert "The numbers do not settle it" in checked(project, rows, ages=[3]).cautions[0].text


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        (table("yr", spwn=SPAWNERS, took=CATCH, rtrn=RUN), {"ages": [4]}),
        (table("yr", Esc=SPAWNERS, Sport=CATCH // 3, Net=CATCH - CATCH // 3, Total=RUN), {"ages": [4]}),
        (table("Year", ages(BY_YEAR), Spawners=SPAWNERS), {}),
        (table("Brood year", ages(BY_BROOD, "Age {} Recruits"), Spawners=SPAWNERS, Total=RECRUITS), {}),
        (table("BroodYear", ages(BY_BROOD, "TR{}"), Escape=SPAWNERS, Total=RECRUITS, Age4=0.3, Age5=0.7), {}),
        (
            table(
                "When",
                ages(BY_YEAR.div(RUN, axis=0), "Ret{}", ["1.2", "1.3", "2.3"]),
                Esc=SPAWNERS,
                N=RUN,
                Catch=CATCH,
            ),
            {},
        ),
        (table("BROOD_YEAR", ages(BY_YEAR), Spawners=SPAWNERS, Catch=CATCH), {}),
    ],
)
def test_the_catch_comes_through_whatever_it_is_called(project, rows, keys):
    np.testing.assert_allclose(catch_of(checked(project, rows, **keys)), CATCH[6:])


def test_parts_of_the_spawners_are_not_taken_for_harvest_or_ages_but_are_a_caution(project):
    rows = table("Year", ages(BY_YEAR // 100), Escapement=SPAWNERS, Jacks=CATCH, All=RUN, Site1=SPAWNERS // 3)
    found = checked(project, rows.assign(Site2=rows["Escapement"] - rows["Site1"]))
    assert "catch" not in found.data["fish"] and len(found.data["fish"].filter(like="n_age").columns) == 3
    assert (
        all(f'"{name}"' in words_of(found.cautions) for name in ("All", "Jacks", "Site1"))
        and "add up to" in found.cautions[0].text
    )


def test_a_column_that_makes_the_years_unique_is_the_population_unless_it_names_a_method(project):
    one = table("Brood year", Spawners=SPAWNERS, adult_recruitment=RECRUITS)
    both = pd.concat([one.assign(Stocks="Alder", Region="N"), one.assign(Stocks="Birch", Region="N")])
    assert list(checked(project, both).units) == ["Alder", "Birch"]
    with pytest.raises(InputError, match='differ by "Method". To keep only some, add `where'):
        checked(project, both.rename(columns={"Stocks": "Method"}))
    found = checked(project, both.rename(columns={"Stocks": "Method"}), where={"Method": "alder"})
    assert len(found.data["fish"]) == len(one) and found.cautions == []


def test_stocks_with_ages_and_stocks_with_pairs_share_a_file(project):
    pairs = table("brood_year", stock="Birch", spawners=SPAWNERS, recruits=RECRUITS)
    found = checked(
        project, pd.concat([pairs.assign(stock="Alder").join(ages(BY_BROOD).reset_index(drop=True)), pairs])
    )
    assert ["recruits" in unit.models[0].definition["fish"] for unit in found.units.values()] == [False, True]


def test_the_cax_export_gives_all_spawners_and_their_hatchery_share(project):
    rows = table("SpawningYear", Run="Spring", CommonPopName="Alder", NOSAIJ=3 * SPAWNERS, TSAIJ=4 * SPAWNERS)
    fish = checked(project, rows).data["fish"]
    assert list(fish["S_obs"]) == list(4 * SPAWNERS) and set(fish["p_HOS"]) == {0.25}


def test_a_percent_sign_in_a_header_means_percent(project):
    found = checked(
        project, table(Escapement=SPAWNERS, **{"% hatchery": 0.8, "Harvest rate (%)": "12%"}), ages=[4]
    )
    assert (
        list(found.data["fish"].loc[0, ["p_HOS", "F_rate"]]) == [0.008, 0.12]
        and "never over 1%" in found.cautions[0].text
    )


def test_codes_are_asked_about_in_fish_and_in_covariates(project):
    rows = table(Escapement=SPAWNERS.mask(YEARS == 1990, 9_999_999))
    assert "is 9999999 under Escapement a code" in checked(project, rows, ages=[4]).cautions[0].text
    assert checked(project, rows, ages=[4], missing=[]).data["fish"]["S_obs"].max() == 9_999_999
    with pytest.raises(InputError, match=r"add `missing: \[-989898\]`"):
        checked(project, rows.replace(9_999_999, -989898), ages=[4])
    assert checked(project, rows.replace(9_999_999, -989898), ages=[4], missing=[-989898]).cautions == []
    project.write(
        "data/x.csv", table("Water Year", x=pd.Series(np.sin(YEARS), YEARS).mask(YEARS == 1990, -99.9))
    )
    with pytest.raises(InputError, match="does not cover brood year 1990.*is -99.9 under x a code"):
        checked(project, rows, ages=[4], covariates={"x": {"source": "data/x.csv"}})


def test_each_file_may_carry_its_own_keys(project):
    project.write("s.csv", table("year", mean=SPAWNERS, obs=pd.Series(YEARS % 5 > 0, YEARS).astype(int)))
    project.write("h.csv", table("year", mean=CATCH, landings=1))
    fish = [
        {"file": "s.csv", "columns": {"S_obs": "mean"}, "where": {"obs": 1}},
        {"file": "h.csv", "columns": {"catch": "mean"}, "ignore": ["landings"]},
    ]
    found = checked(project, None, fish=fish, ages=[4], years=[1986, None])
    tidy = found.data["fish"].set_index("year")
    assert list(tidy["catch"]) == list(CATCH.loc[1986:]) and found.cautions == []
    assert list(tidy["S_obs"].dropna()) == list(SPAWNERS[(YEARS >= 1986) & (YEARS % 5 > 0)])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"columns": {"year": "Return Year"}}, "no table has that column"),
        ({"where": {"flag": 1}}, '`where` names "flag", but there is no such column'),
        ({"where": {"Escapement": 1}}, 'no row has "1" under Escapement'),
        ({"years": [1900, 1901]}, "`years` leaves no row"),
    ],
)
def test_a_key_that_comes_to_nothing_is_refused(project, keys, message):
    with pytest.raises(InputError, match=message):
        checked(project, table(Escapement=SPAWNERS), **keys)


def test_ignore_outranks_a_mapping_and_says_so(project):
    found = checked(
        project, table(Esc=SPAWNERS, Take=CATCH), ages=[4], columns={"catch": "Take"}, ignore=["Take"]
    )
    assert "catch" not in found.data["fish"] and "under both" in found.cautions[0].text


@pytest.mark.slow
@pytest.mark.parametrize("named", [True, False])
def test_no_simulated_table_is_misread_in_silence(tmp_path, named):
    """Each shape in turn, with shuffled columns and decoys."""
    found = outcomes(range(1000, 1200), named, tmp_path)
    assert found.query("outcome == 'misread'").empty
    assert not named or (found["outcome"] == "read").mean() >= 0.95


def test_a_brood_table_that_lacks_an_age_is_not_taken_for_a_run_with_age_samples(project):
    rows = table("Year", ages(BY_BROOD).drop(columns="Age 6"), Escapement=SPAWNERS, Return=RECRUITS)
    assert "The numbers do not settle it" in checked(project, rows).cautions[0].text
