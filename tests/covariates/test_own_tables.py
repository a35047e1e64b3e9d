"""A covariate's own table in each shape, the questions that it may raise, and a gauge's units."""

import calendar
from pathlib import Path

import numpy as np
import pytest

from broodline.covariates.build import Builder
from broodline.errors import InputError
from broodline.project.settings import Settings
from broodline.project.study import load_study
from broodline.sources.catalog import covariate_source
from broodline.sources.own import read_own
from broodline.sources.store import Store
from broodline.tables.codes import far_codes
from loopback import day
from support import workbook

YEARS, BROODS = range(1999, 2009), range(2000, 2004)
NAMES, NUMBERS = list(calendar.month_abbr)[1:], list(range(1, 13))
SUMMER = {"begin": "06-01", "end": "08-31"}
ANNUAL = "year,x\n" + "".join(f"{year},{year - 1990}\n" for year in YEARS)


def across(headers, months=NUMBERS, year="Year"):
    """The value for July 2001 is 107."""
    rows = [[year, *headers, "Annual"], *([y, *(y % 100 * 100 + m for m in months), y] for y in YEARS)]
    return "\n".join(",".join(map(str, row)) for row in rows[:1] + rows[2:])


def built(project, paths=None, **keys):
    study = load_study(project.study(**keys))
    assert not study.problems
    return Builder(study, paths or {}).build("x", BROODS).values


def values(project, table, **entry):
    Path("x.csv").write_bytes(table if isinstance(table, bytes) else table.encode())
    return built(project, covariates={"x": {"source": "x.csv", **entry}})


def question(read):
    with pytest.raises(InputError) as caught:
        read()
    return caught.value.records[0]


def outcomes(project, problem, paths=None):
    """The value for 2001 under each answer, or None where the covariate then lacks a brood year."""
    found = []
    for answer in problem.answers:
        assert list(answer.keys) == ["covariates"]
        try:
            found.append(built(project, paths, **answer.keys)[2001])
        except InputError as error:
            assert not error.records[0].answers
            found.append(None)
    return found


@pytest.mark.parametrize(
    "headers",
    [
        NAMES,
        list(calendar.month_name)[1:],
        NUMBERS,
        [f"{m:02}" for m in NUMBERS],
        [f"sst_{x}" for x in NAMES],
    ],
)
def test_a_column_for_each_month(project, headers):
    assert values(project, across(headers), **SUMMER)[2001] == 107
    assert values(project, across(headers), begin="12-01", end="01-31")[2001] == (112 + 201) / 2


def test_months_may_be_few_or_in_alphabetical_order(project):
    assert values(project, across(["June", "July", "Aug."], [6, 7, 8]), **SUMMER)[2001] == 107
    names, months = zip(*sorted(zip(NAMES, NUMBERS, strict=True)), strict=True)
    assert values(project, across(names, months))[2001] == 106.5


def test_a_named_column_is_one_value_a_year(project):
    assert values(project, across(NAMES), column="Jul")[2001] == 107
    assert values(project, across(NAMES), column="Annual")[2001] == 2001


@pytest.mark.parametrize(
    "headers", [[1, 2, 3, 4], ["Marine", "Decade", "Novel", "Jun"], ["t_jun", "t_jul", "q_jun", "q_jul"]]
)
def test_columns_that_may_not_be_one_series_of_months_are_asked_about(project, headers):
    problem = question(lambda: values(project, across(headers, [1, 2, 3, 4])))
    assert outcomes(project, problem) == [101, 102, 103, 104, 2001]


def test_months_that_run_over_new_year(project):
    winter, window = (["Nov", "Dec", "Jan"], [11, 12, 1]), {"begin": "12-01", "end": "01-31"}
    problem = question(lambda: values(project, across(*winter), **window))
    assert outcomes(project, problem) == [(212 + 201) / 2, (112 + 101) / 2, (112 + 201) / 2]
    assert values(project, across(*winter, year="Water Year"), **window)[2001] == (212 + 201) / 2


def test_a_water_year_begins_in_the_october_before(save):
    series, _ = read_own(save("WY,month,x\n2001,Dec,1\n2001,1,2\n"), None)
    assert (str(series.start), list(series.values)) == ("2000-12", [1, 2])


def test_a_far_code_is_asked_about_and_both_answers_hold(project):
    table = across(NAMES).replace(",107,", ",-99.9,")
    problem = question(lambda: values(project, table, max_missing=1, **SUMMER))
    assert (problem.rows, problem.columns) == ([3], ["Jul"])
    assert outcomes(project, problem) == pytest.approx([107, (106 - 99.9 + 108) / 3])
    assert values(project, table, missing=[], **SUMMER)[2001] == pytest.approx((106 - 99.9 + 108) / 3)


def test_a_code_among_values_that_are_never_negative_need_not_be_far():
    flows = [0.0, 800, 2500, 14000, 30000]
    assert far_codes(np.array([*flows, -99])) == [-99]
    assert far_codes(np.array([*flows, -0.99, 9999])) == far_codes(np.array([*flows, -40, -99])) == []


def test_one_answer_neither_hides_the_next_question_nor_loses_a_code(project):
    Path("x.csv").write_text(f"{ANNUAL}2010,M\n2011,9999\n2012,ice\n")
    entries = {"x": {"source": "x.csv"}, "later": {"source": "x.csv", "lag": 1}, "other": {"source": "y.csv"}}
    keys = {"covariates": entries}
    for _ in range(2):
        keys = question(lambda keys=keys: built(project, missing=["ice"], **keys)).answers[0].keys
    assert keys["covariates"] == {x: entries[x] | {"missing": ["ice", "M", 9999]} for x in ("x", "later")}
    assert built(project, **keys)[2001] == 11


@pytest.mark.parametrize("cell", ["1O.5", "=B2"])
def test_a_mistyped_number_or_a_formula_is_not_offered_as_a_blank(project, cell):
    problem = question(lambda: values(project, f"{ANNUAL}2010,{cell}\n"))
    assert (problem.rows, list(problem.answers)) == ([12], [])


def test_the_sheet_the_order_of_dates_and_the_decimal_mark_are_the_covariates_own(project):
    sheets = ([["year", "x"], *([year, year + k] for year in YEARS)] for k in (0, 5))
    assert outcomes(project, question(lambda: values(project, workbook(*sheets)))) == [2001, 2006]
    dated = "date,x\n" + "".join(f"01/{m:02}/{y},{y + m}\n" for y in YEARS for m in NUMBERS)
    assert outcomes(project, question(lambda: values(project, dated, **SUMMER))) == [2008, None]
    marked = "year\tx\n" + "".join(f"{year}\t{year - 1990},500\n" for year in YEARS)
    assert outcomes(project, question(lambda: values(project, marked))) == [11500, 11.5]


def test_day_numbers_that_could_be_excels_or_rs_are_asked_about(project):
    table = "date,x\n" + "".join(f"{10957 + k},{k}\n" for k in range(1500))
    problem = question(lambda: values(project, table, begin="01-01", end="01-01"))
    assert outcomes(project, problem) == [None, 366]
    assert str(read_own(Path("x.csv"), None, day_numbers="excel")[0].start) == "1929-12-30"


@pytest.mark.parametrize(("first", "start"), [(36923, "2001-02-01"), (-3653, "1960-01-01")])
def test_but_not_where_only_one_is_possible(save, first, start):
    assert str(read_own(save(f"date,x\n{first},1\n{first + 1},2\n"), None)[0].start) == start


TIDAL = covariate_source("usgs:01234567:72137")
NEW_YEAR = {"begin": "01-01", "end": "01-01", "units": "m3/s"}
FLOWS = {f"{year}-01-01": 35300 + year - 2001 for year in BROODS} | {"2000-01-02": 9}
IN_METRES = pytest.approx(999.58, abs=0.01)


def gauged(project, path, **entry):
    entries = {"x": {"source": "usgs:01234567:72137", **NEW_YEAR, **entry}}
    return built(project, {TIDAL.name: Path(path)}, covariates=entries)[2001]


def downloaded(service, unit):
    service.rows = [day(date, flow) | {"unit_of_measure": unit} for date, flow in FLOWS.items()]
    return Store(Settings(mirrors=[], usgs_url=service.url)).download(TIDAL).path


def test_a_gauge_has_the_units_that_the_service_gives(project, service):
    assert gauged(project, downloaded(service, "ft^3/s")) == IN_METRES
    assert "unit_of_measure" in service.requests[0]["properties"]
    path = Path(downloaded(service, "ft/s"))
    assert outcomes(project, question(lambda: gauged(project, path)), {TIDAL.name: path}) == [35300]


def test_an_earlier_download_opens_and_is_never_only_relabelled(project):
    path = Path("old.csv")
    path.write_text("date,value,provisional\n" + "".join(f"{date},{x},0\n" for date, x in FLOWS.items()))
    assert gauged(project, path, units="") == 35300
    problem = question(lambda: gauged(project, path))
    assert outcomes(project, problem, {TIDAL.name: path})[:2] == [35300, IN_METRES]


def rdb(description):
    header = "agency_cd\tsite_no\tdatetime\t9_72137_00003\t9_72137_00003_cd\n5s\t15s\t20d\t14n\t10s\n"
    rows = "".join(f"USGS\t01234567\t{date}\t{flow}\tA\n" for date, flow in FLOWS.items())
    comments = f"#  8  00065  00003  Gage height, feet (Mean)\n#  9  72137  00003  {description} (Mean)\n"
    return comments + header + rows


def test_an_rdb_file_has_the_units_that_its_comments_give(project):
    Path("g.rdb").write_text(text := rdb("Discharge, tidally filtered, cubic feet per second"))
    assert gauged(project, "g.rdb") == IN_METRES and values(project, text, **NEW_YEAR)[2001] == IN_METRES
    Path("g.rdb").write_text(text := rdb("Discharge, thousand cubic feet per second"))
    for read in (lambda: gauged(project, "g.rdb"), lambda: values(project, text, **NEW_YEAR)):
        assert "source_units" in question(read).answers[0].keys["covariates"]["x"]
