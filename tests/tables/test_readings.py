"""Tables that have only one reading, which is found with no question."""

import numpy as np
import pandas as pd
import pytest
from benchmarks.reading import SHAPES, outcome, outcomes, stock, written
from hypothesis import given, settings
from hypothesis import strategies as st

from broodline.errors import InputError
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from broodline.tables.guess import sums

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
    assert sums.sums(columns, list(columns)) == [sums.Sum("total", ("b", "e", "g"))]
    columns["total"] *= rng.lognormal(0, 0.05, 30)
    assert sums.sums(columns, list(columns)) == []


@pytest.mark.parametrize(
    ("rows", "keys"),
    [
        (table("yr", spwn=SPAWNERS, took=CATCH, Run=RUN), {"ages": [4]}),
        (table("Year", ages(BY_BROOD), Escapement=SPAWNERS, Return=RECRUITS), {}),
        (table("year", ages(BY_BROOD, "age{}_rec"), catch=CATCH, escapement=SPAWNERS, total_run=RUN), {}),
        (
            table("Year", ages(BY_BROOD.div(RECRUITS, axis=0), "RecAge{}"), Spawners=SPAWNERS, Rec=RECRUITS),
            {},
        ),
        (table("Year", Escapement=SPAWNERS, Catch=CATCH, ER=(CATCH / RUN).round(3)), {"ages": [4]}),
        (table("yr", Esc=SPAWNERS, Sport=CATCH // 3, Net=CATCH - CATCH // 3, Total=RUN), {"ages": [4]}),
        (table("Year", ages(BY_YEAR), Spawners=SPAWNERS), {}),
        (table("Brood year", ages(BY_BROOD, "Age {} Recruits"), Spawners=SPAWNERS, Total=RECRUITS), {}),
        (table("BroodYear", ages(BY_BROOD, "TR{}"), Escape=SPAWNERS, Total=RECRUITS), {}),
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
        (table("BROOD_YEAR", ages(BY_YEAR), Spawners=SPAWNERS, Catch=CATCH), {"shape": "run_table"}),
    ],
)
def test_the_catch_comes_through_whatever_it_is_called(project, rows, keys):
    found = checked(project, rows, **keys)
    np.testing.assert_allclose(catch_of(found), CATCH[6:])
    again = checked(project, rows, **keys | found.reading)
    assert again.reading == {}
    pd.testing.assert_frame_equal(again.data["fish"], found.data["fish"])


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


@pytest.mark.parametrize("spawners", ["S_obs", "Spawners"])
def test_our_own_ages_are_fish_that_were_aged_whatever_stands_beside_them(project, spawners):
    counts = SPAWNERS // 20
    rows = table(**{spawners: counts}, n_age3_obs=counts // 3, n_age4_obs=counts - counts // 3)
    assert list(checked(project, rows).data["fish"]["n_age3_obs"]) == list(counts // 3)


def test_names_outrank_numbers_and_letters_give_the_origins(project):
    one = table(w_spawn=3 * SPAWNERS, h_spawn=SPAWNERS, tot_spawn=4 * SPAWNERS)
    rows = pd.concat([one.assign(pop_no=1, population="Alder"), one.assign(pop_no=2, population="Birch")])
    fish = checked(project, rows).data["fish"]
    assert set(fish["pop"]) == {"Alder", "Birch"} and set(fish["p_HOS"]) == {0.25}


def test_medians_between_their_bounds_are_pairs(project):
    bounds = {
        f"{x}_{end}": k * y
        for x, y in (("S", SPAWNERS), ("R", RECRUITS))
        for end, k in (("lwr", 0.8), ("med", 1), ("upr", 1.2))
    }
    assert list(checked(project, table("BroodYear", **bounds)).data["fish"]["recruits"]) == list(RECRUITS)


@pytest.mark.parametrize(
    ("headers", "keys"),
    [
        (["Upper", "Lower"], {"columns": {"S_obs": ["Upper", "Lower"]}}),
        (["Wild spawners", "Hatchery spawners"], {}),
    ],
)
def test_a_blank_part_leaves_no_total_unless_the_study_says_that_it_is_none(project, headers, keys):
    rows = table(**dict(zip(headers, [SPAWNERS, CATCH.mask(YEARS == 1990)], strict=True)))
    counts = checked(project, rows, **keys).data["fish"].set_index("year")["S_obs"]
    pd.testing.assert_series_equal(counts, (SPAWNERS + CATCH).mask(YEARS == 1990), check_names=False)
    counts = checked(project, rows, zero_if_blank=headers, **keys).data["fish"].set_index("year")["S_obs"]
    assert counts[1990] == SPAWNERS[1990]


@pytest.mark.parametrize("has_total", [False, True])
def test_a_run_that_still_lacks_an_age_is_unknown(project, has_total):
    by_age = ages(BY_YEAR, "Run age {}").astype(float)
    by_age.iloc[:2, 1:] = np.nan
    rows = table(
        "Return year", by_age, Escapement=SPAWNERS, **({"Run": by_age.sum(axis=1)} if has_total else {})
    )
    fish = checked(project, rows).data["fish"].set_index("year")
    assert fish.loc[: YEARS[1]].drop(columns="S_obs").isna().all(axis=None)
    assert list(fish.loc[YEARS[2] :, "catch"]) == list(CATCH[2:])


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.sampled_from(list(SHAPES)), st.booleans())
def test_some_offered_answers_lead_to_the_truth_of_any_simulated_table(tmp_path_factory, seed, shape, odd):
    assert outcome(written(seed, shape, odd), tmp_path_factory.mktemp("table"))[0] == "right"


def test_nine_in_ten_tables_with_ordinary_headers_need_no_question(tmp_path):
    found = outcomes(range(3000, 3070), False, tmp_path)
    assert set(found["outcome"]) == {"right"} and (found["questions"] == 0).mean() >= 0.9


def test_a_misread_is_caught(tmp_path):
    found = written(1, "catch", False)
    found.true["catch"] *= 1.05
    assert outcome(found, tmp_path)[0] == "misread"
