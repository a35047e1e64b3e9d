"""Fish tables as people save them."""

import io
import unicodedata

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from broodline.errors import InputError
from broodline.sources.own import read_own
from broodline.tables.columns import key_column, read_table
from broodline.tables.export import to_csv
from broodline.tables.files import grid
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options
from support import workbook

CLEAN = """pop,year,S_obs,n_age3_obs,n_age4_obs,F_rate
Río,2001,1204,3,40,0.25
Río,2002,,0,0,0.1
Río,2003,987,5,61,0
"""


def read(path, decimal=None, **keys):
    table = read_files([path], Options({"decimal": decimal, **keys}))
    table.problems.raise_any()
    return table.frame


@st.composite
def saved_tables(draw):
    """A true table, and the bytes of one way of saving it."""
    years = draw(st.lists(st.integers(1950, 1990), min_size=1, max_size=12, unique=True))
    counts = [draw(st.none() | st.integers(0, 5_000_000)) for _ in years]
    rates = [draw(st.integers(0, 99)) / 100 for _ in years]
    delimiter, decimal = draw(st.sampled_from([(",", "."), ("\t", "."), ("\t", ","), (";", ","), (";", ".")]))
    group = draw(st.sampled_from(["", " ", "\u00a0", "," if decimal == "." else "."]))
    missing = draw(st.sampled_from(["", "NA", "n/a", "NaN", "-", "#N/A", "NULL", "."]))
    case = draw(st.sampled_from([str, str.upper, str.lower]))

    def cell(text):
        return f'"{text}"' if delimiter in text else text

    rows = [
        [
            "Río",
            str(year),
            missing if n is None else f"{n:,}".replace(",", group),
            "a; b, c",
            f"{rate:.2f}".replace(".", decimal),
        ]
        for year, n, rate in zip(years, counts, rates, strict=True)
    ]
    lines = [
        delimiter.join(map(cell, row))
        for row in [map(case, ["pop", "year", "S_obs", "notes", "F_rate"]), *rows]
    ]
    lines.insert(draw(st.integers(1, len(lines))), delimiter * draw(st.integers(0, 4)))
    title = draw(st.sampled_from([[], ["Escapement, by year; revised", ""]]))
    text = draw(st.sampled_from(["\n", "\r\n", "\r"])).join([*title, *lines])
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]))
    truth = pd.DataFrame({"S_obs": counts, "F_rate": rates}, index=years, dtype=float)
    return truth.reindex(range(min(years), max(years) + 1)), text.encode(encoding)


@given(saved_tables())
def test_any_way_of_saving_reads_the_same(save, case):
    truth, content = case
    frame = read(save(content), confirmed=[0, *truth.index, *truth["S_obs"].dropna()])
    assert list(frame["year"]) == list(truth.index)
    assert set(frame["pop"]) == {"Río"}
    np.testing.assert_array_equal(frame[["S_obs", "F_rate"]], truth)


@given(st.binary(max_size=200), st.integers(0, len(CLEAN)))
def test_damage_gives_a_table_or_a_message(save, noise, place):
    content = CLEAN.encode()
    try:
        assert len(read(save(content[:place] + noise + content[place:]))) > 0
    except InputError as error:
        assert "fish.csv" in str(error)


def test_a_workbook_reads_as_the_csv(save):
    rows = pd.read_csv(io.StringIO(CLEAN)).astype(object).where(lambda frame: frame.notna(), None)
    book = workbook([["Read me first"]], [["Title"], [], list(rows), *rows.to_numpy().tolist()])
    pd.testing.assert_frame_equal(read(save(book)), read(save(CLEAN)))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("0.25", "25%"),
        CLEAN.replace("2002,,", "2002,-999,"),
        CLEAN.replace("1204", "1.204e3"),
        CLEAN.replace("S_obs", " s obs "),
        CLEAN + "Source: the agency\n",
        "sep=,\n" + CLEAN,
        unicodedata.normalize("NFD", CLEAN),
    ],
)
def test_harmless_habits(save, text):
    pd.testing.assert_frame_equal(read(save(text)), read(save(CLEAN)))


def test_the_tidy_table_reads_back_and_is_safe_in_a_spreadsheet(save):
    frame = read(save(CLEAN.replace("Río", "=SUM(A1)")))
    assert "\n'=SUM(A1),2001" in to_csv(frame)
    pd.testing.assert_frame_equal(read(save(to_csv(frame))), frame)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1204", '"1,2O4"'), r'row 2 \(2001\): S_obs is "1,2O4", which is not a number'),
        (CLEAN.replace("1204", "1,204"), "row 2: it has 7 cells, but the header has 6"),
        (CLEAN.replace("987", "-5"), r"row 4 \(2003\): S_obs is -5, but cannot be negative"),
        (CLEAN.replace("0.25", "1"), "a rate must be below 1"),
        (CLEAN.replace("2003", "2001"), "rows 2 and 4: pop Río, year 2001 appears more than once"),
        (CLEAN.replace("2003", "03"), "not a year"),
        (CLEAN.replace("Río,2003", "río,2003"), "Use one spelling"),
        (CLEAN.replace("3,40", "0.3,0.7"), "look like proportions"),
        (CLEAN.replace("n_age3_obs", "age_3"), "n_age3_obs: .age_3."),
        (CLEAN.replace("S_obs", "Sobs"), 'S_obs: "Sobs"'),
        (CLEAN.replace("F_rate", "s_obs"), "column F. may hold fish|column F.. may hold fish"),
        (CLEAN[:-5], "row 4: it has 5 cells"),
        ('year,S_obs,notes\n2001,5,"dry\n2002,6,\n2003,7,\n', "row 2: a quote is not closed"),
        ("year;S_obs\n2001;1,204\n2002;3,500\n", "groups thousands or starts decimals"),
        ("year,S_obs,catch,F_rate\n2001,5,3,0.2\n", "disagree"),
        ("year,S_obs\n1001,5\n2020,6\n", "over the limit of 1,000 years"),
        ("year,S_obs\n", "no rows of data"),
        ("", "is empty"),
        (workbook([["year", "S_obs"], [2001, "=2*3"]]), r'S_obs is "=2\*3"'),
        (workbook([["year", "S_obs"], [2001, 5]], [["year", "S_obs"], [2001, 6]]), "each hold such a table"),
        (workbook([["year", "S_obs"]])[:300], "not a readable"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "workbook",
)
def test_refusals_name_the_place_and_cause(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))


def test_an_ambiguous_mark_can_be_stated(save):
    path = save("year;S_obs\n2001;1,204\n")
    assert (read(path, ".")["S_obs"][0], read(path, ",", scale={"S_obs": 1})["S_obs"][0]) == (1204, 1.204)


def test_any_table_guards_its_names(save):
    text = "unit,year\nLoon,2001\nBig,2001\nLOON,2002\nTotal,2001\n"
    table = read_table(save(text), [key_column("unit"), key_column("year")])
    assert len(table.problems) == len(table.notes) == 1
    assert "rows 2 and 4: unit is spelt Loon and LOON" in table.problems[0].text
    assert 'row 5: "Total" was read as one more unit' in table.notes[0].text


def test_a_huge_file_is_refused_unread(save):
    path = save(CLEAN)
    with path.open("ab") as stream:
        stream.truncate(grid.MOST_BYTES + 1)
    with pytest.raises(InputError, match="over the limit of 50 MB"):
        read(path)


@pytest.mark.parametrize(
    ("text", "start", "values"),
    [
        ("Year,x\n2001,1\n2003,-3\n", "2001", [1, np.nan, -3]),
        ("year,month,x\n2001,Dec,1\n2002,1,2\n", "2001-12", [1, 2]),
        ("date,x\n2001-12-15,1\n2002-01-15,2\n", "2001-12", [1, 2]),
        ("year,month,day,x\n2004,2,28,1\n2004,2,29,2\n2004,3,1,3\n", "2004-02-28", [1, 2, 3]),
        ("date;x\n12.03.2001;1,5\n13.03.2001;2\n", "2001-03-12", [1.5, 2]),
        ("date,x\n3/12/2001 0:00,1\n3/13/2001 0:00,2\n", "2001-03-12", [1, 2]),
    ],
)
def test_a_users_own_series(save, text, start, values):
    series, _ = read_own(save(text), None)
    assert str(series.start) == start
    np.testing.assert_array_equal(series.values, values)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,x\n01/02/2001,1\n01/03/2001,2\n", "day or the month first"),
        ("date,x\n2001-02-30,1\n2001-02-01,1\n", 'row 2: "2001-02-30" is not a date'),
        ("year,x\n2001,1\n2001,2\n", "more than once"),
        ("year,x,y\n2001,1,2\n", "Name one with `column:`"),
    ],
)
def test_refusals_of_a_users_own_series(save, text, message):
    with pytest.raises(InputError, match=message):
        read_own(save(text), None)
