"""The ways that a table is laid out in a file, whatever it holds."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from broodline.cli import main
from broodline.errors import InputError
from broodline.project.documents import read_yaml
from broodline.project.study import is_own_table, load_study
from broodline.sources.own import read_own
from broodline.tables.columns import Column, key_column, read_table
from broodline.tables.files.grid import read_grid
from support import fish_table, words_of, workbook

COLUMNS = [key_column("pop"), key_column("year"), Column("S", "count", required=True), Column("C", "count")]
CSV = "pop,year,S,C\nBig Creek,2001,1204,30\nBig Creek,2002,,41\nElk,2001,987,5\n"
ROWS = [["Big Creek", 2001, 1204, 30], ["Big Creek", 2002, -1, 41], ["Elk", 2001, 987, 5]]
QUOTED = 'pop year S C\n"Big Creek" 2001 1204 30\n"Big Creek" 2002 NA 41\nElk 2001 987 5\n'
ALIGNED = """\
pop        year     S   C
Big Creek  2001  1204  30
Big Creek  2002        41
Elk        2001   987   5
"""
R_TABLE = """\
"pop" "year" "S" "C"
"1" "Big Creek" 2001 1204 30
"2" "Big Creek" 2002 NA 41
"3" "Elk" 2001 987 5
"""
RDB = """\
# A made-up gauge, by date and "year
#
agency_cd\tsite_no\tdatetime\t11111_00060_00003\t11111_00060_00003_cd
5s\t15s\t20d\t14n\t10s
USGS\t00000000\t2001-01-01\t869\tA
USGS\t00000000\t2001-01-02\tIce\tP
USGS\t00000000\t2001-01-03\t\t
USGS\t00000000\t2001-01-04\t900\tP:e
"""


def read(path, encoding=None):
    table = read_table(path, COLUMNS, encoding=encoding)
    table.problems.raise_any()
    return table.frame.fillna(-1).to_numpy().tolist(), words_of(table.notes)


def under_header(line, text=CSV):
    return text.replace("\n", f"\n{line}\n", 1)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (QUOTED, ""),
        (ALIGNED, ""),
        (ALIGNED.replace("2002      ", "2002  NA"), ""),
        (R_TABLE, "R's row name"),
        (re.sub(r"(?<!Big) ", "\t", R_TABLE), "R's row name"),
        ("#" + CSV.replace(",", "\t"), ""),
        ("# " + QUOTED, ""),
        ("# pop, year, S, as counted\n#" + CSV, "row 1: skipped as text above"),
        ("# pop,year,S,C\n" + CSV, "row 1: skipped as text above"),
        ("The pop year S table\n\n" + ALIGNED, "row 1: skipped as text above"),
        ("# note\n" * 300 + CSV, "row 1-300: skipped as text above"),
        (under_header('# a 5" mesh,"new'), "row 2: skipped as a comment"),
        (under_header("# revised in 2003", ALIGNED), "row 2: skipped as a comment"),
        (QUOTED.replace("30", "30 # dry"), "row 2: the comment after #"),
        (
            under_header(",,fish,thousands"),
            'row 2: skipped as units ("fish thousands")',
        ),
        (under_header("name,yyyy,(fish),(1000s)"), "row 2: skipped as units"),
        (under_header("---------  ----  ----  --", ALIGNED), "row 2: skipped"),
        (CSV + "Total,,2191,76\n,Mean 2001-2002,1095,25\n", "row 5-6: skipped as a total"),
        (CSV + "Average,2001-2002,1095,25\n", "row 5: skipped as a total"),
        (ALIGNED + "Total            2191  76\n", "row 5: skipped as a total"),
        (ALIGNED + "Source: the agency, 2003\n", "row 5: skipped as a remark"),
        (CSV.replace("1204", "１２０４"), ""),
        (f"```\n{CSV}```\n", "row 6: skipped as a remark"),
        (CSV + "pop,year,S,C\n", "row 5: skipped as the header repeated"),
        (CSV.replace(",,", ",#DIV/0!,"), "row 3: #DIV/0! in S was read as missing"),
        (CSV.replace(",,", ",#WERT!,"), "#WERT! in S"),
        (
            workbook(
                [
                    ["Title"],
                    ["pop", "year", "S", "C"],
                    [None, None, "fish"],
                    ROWS[0],
                    ["Big Creek", 2002, "#REF!", 41],
                    ROWS[2],
                    ["Total"],
                ]
            ),
            "#REF! in S",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "workbook",
)
def test_each_layout_gives_the_same_rows_and_says_what_it_skipped(save, content, note):
    rows, notes = read(save(content))
    assert rows == ROWS
    assert note in notes if note else notes == ""


@pytest.mark.parametrize("name", ["Total", "Mean", "#2 trap"])
def test_a_row_with_a_year_is_data_whatever_its_name(save, name):
    rows, notes = read(save(f"{CSV}{name},2001,7,8\n"))
    assert rows == [*ROWS, [name, 2001, 7, 8]]
    assert ("row 5: it starts with #" in notes) == name.startswith("#")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (under_header("Elk,unknown,many,"), "row 2"),
        (under_header("Ash,2OO1,1O,"), "row 2"),
        (CSV + "Elk,,2191,76\n", "row 5"),
        (CSV.replace("1204", "#####"), "#####"),
        (QUOTED.replace(" NA", ""), "row 3: it has 3 cells, but the header has 4"),
        (QUOTED.replace('"', ""), "row 2: it has 5 cells.*The same goes for row 3"),
        ("pop year S\nA   2001 1 204\nA   2002 2 300\n", "row 2: it has 4 cells"),
        ("year,S,pop\n2001,1,204,A\n2002,2,300,A\n", "row 2: it has 4 cells"),
        ("Counts by pop year and S\npop,yr,S\nA,2001,5\n", "no header row with the column year"),
    ],
)
def test_what_may_be_data_is_refused_and_never_skipped(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))


@given(
    st.lists(st.tuples(*[st.none() | st.integers(0, 10**6)] * 2), min_size=1, max_size=8),
    st.sampled_from("<>"),
)
def test_blanks_in_aligned_columns_keep_their_place(save, counts, side):
    rows = [["Big Elk", 2000 + i, *pair] for i, pair in enumerate([(1, 2), *counts])]
    lines = [
        "".join(f"{'' if cell is None else cell:{side}9}" for cell in row).rstrip()
        for row in (["pop", "year", "S", "C"], *rows)
    ]
    assert read(save("\n".join(lines)))[0] == [[-1 if cell is None else cell for cell in row] for row in rows]


@pytest.mark.parametrize(
    ("content", "header"),
    [
        (workbook([["year", 1.2, 42, 42.0], [2001, 1, 2, 3]]), ["year", "1.2", "42", "42"]),
        ("Brood Year  Spawners\n2001        5\n", ["Brood Year", "Spawners"]),
        ("Returns by year, river\nyear;S;C\n2001;5,5;6\n", ["year", "S", "C"]),
        ("Year,2020\nVersion,2\nyear,S\n2001,5\n", ["year", "S"]),
        ("Year,S\nyear,fish\n2001,5\n", ["Year", "S"]),
        ("3\n#Agency; year = return\n#Agency\tyear\n1\t2001\n", ["Agency", "year"]),
        ("#  YEAR    NPGO index\n  2001.0  -2.1\n", ["YEAR", "NPGO index"]),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_lax_test_still_finds_the_header(save, content, header):
    grid = read_grid(save(content), [], lambda keys: len(keys) > 1 and any("year" in key for key in keys))
    assert grid.header == header
    assert len(grid.rows) == 1


def named(names):
    text = "pop,year,S\n" + "".join(f"{name},2001,5\n" for name in names)
    return text, [[name, 2001, 5] for name in names]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    "names",
    [
        ["Río", "Conceição"],
        ["Þjórsá", "Ölfusá", "Ätran"],
        ["Rivière à Mars", "Näätämö"],
        ["Elk – “upper” 5°"],
        ["Gaspé"],
    ],
)
def test_unicode_and_windows_1252_need_no_stating(save, encoding, names):
    text, expected = named(names)
    rows, notes = read(save(text.encode(encoding)))
    assert rows == expected
    assert bool(notes) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_one_accent_far_down_a_long_file(save, encoding):
    text, _ = named(["Elk"] * 30_000 + ["Gaspé"])
    assert read_grid(save(text.encode(encoding)), ["pop"]).rows[-1][1][0] == "Gaspé"


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Озерная"]),
        ("cp1251", ["р. Камчатка", "Большая"]),
        ("cp1251", ["АМУР"]),
        ("koi8_r", ["Озерная", "Амур"]),
        ("cp866", ["Озерная", "Амур"]),
        ("shift_jis", ["石狩川"]),
        ("shift_jis", ["十勝川", "さけ"]),
        ("euc_jp", ["石狩川のさけ", "カラフトマス"]),
        ("iso2022_jp", ["石狩川"]),
        ("gbk", ["黑龙江", "乌苏里江"]),
        ("big5", ["大甲溪", "七家灣溪"]),
        ("euc_kr", ["남대천", "연곡천"]),
        ("cp1252", ["Río", "Conceição"]),
    ],
)
def test_a_stated_code_page_holds_for_the_files_that_are_not_unicode(save, encoding, names):
    text, expected = named(names)
    assert read(save(text.encode(encoding)), encoding) == (expected, "")
    assert read(save(text), encoding) == (expected, "")


def test_an_accent_may_be_the_last_byte(save):
    assert read_grid(save("year,pop\n2001,Gaspé".encode("cp1252")), ["pop"]).rows == [(2, ["2001", "Gaspé"])]


def test_a_stray_byte_after_a_byte_order_mark_loses_no_column(save):
    rows, notes = read(save(b"\xef\xbb\xbfC,pop,year,S\n7,R\xedo,2001,5\n"))
    assert rows == [["Río", 2001, 5, 7]] and notes


def test_another_code_page_that_is_not_stated_is_noted_or_refused(save):
    assert "`encoding`" in read(save(named(["Амур"])[0].encode("cp1251")))[1]
    with pytest.raises(InputError, match="line 2.*`encoding`"):
        read(save(named(["十勝川"])[0].encode("shift_jis")))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_yaml_is_decoded_as_tables_are(save, encoding):
    assert read_yaml(save("title: Gaspé\r\n".encode(encoding))).values == {"title": "Gaspé"}


def test_the_only_column_of_numbers_is_the_series(save):
    series, notes = read_own(save("year,remarks,x\n2001,dry,1\n2002,,2\n"), None)
    assert list(series.values) == [1, 2]
    assert '"x" was used' in notes[0].text


def test_a_column_that_only_sounds_like_a_year_does_not_date_the_rows(save):
    path = save("pop,yearlings,year,S\nElk,5,2001,7\nAsh,6,2001,7\nTotal,,2001,14\n")
    assert len(read(path)[0]) == 3


def test_a_wrong_encoding_is_refused(save, project):
    with pytest.raises(InputError, match="line 4: this is not utf-8 text"):
        read(save(CSV.replace("Elk", "Амур").encode("cp1251")), "utf-8")
    for name, faults in {"1251": 0, "shift-jis": 0, "russian": 1, "hex": 1}.items():
        problems = load_study(project.write("study.yaml", f"encoding: {name}")).problems
        assert ["must be a code page" in problem.text for problem in problems] == [True] * faults


def test_names_of_columns_stay_text_in_yaml(save):
    values = read_yaml(save("x: {column: 11111_00060_00003, lag: 1}\nignore: [1.10, 4_2, no]")).values
    assert values == {"x": {"column": "11111_00060_00003", "lag": 1}, "ignore": ["1.10", "4_2", "no"]}


def test_a_usgs_file_is_read_as_saved(save):
    series, notes = read_own(save(RDB), None)
    np.testing.assert_array_equal(series.values, [869, np.nan, np.nan, 900])
    assert (str(series.start), series.units) == ("2001-01-01", "ft3/s")
    assert list(series.remarks["provisional"].astype(str)) == ["2001-01-02", "2001-01-04"]
    assert list(series.remarks["estimated"].astype(str)) == ["2001-01-04"]
    assert "row 6: the USGS code Ice in 11111_00060_00003 was read as missing" in notes[-1].text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RDB + "USGS\t00000001\t2001-01-05\t1\tA\n", "holds the sites 00000000 and 00000001"),
        (
            re.sub("\t(A|P|P:e)\n", "\t5\n", RDB.replace("00060_00003_cd", "00010_00003")),
            "Name one with `column:`",
        ),
        (RDB.replace("11111_00060_00003_cd", "tz_cd"), "daily values instead"),
        (RDB.replace("Ice", "9O"), "not a number"),
        ("date x\n20010230 1\n20010231 2\n20010301 3\n", r'^[^\n]*"20010230" is not a date.*for row 3\.$'),
    ],
    ids=range(5),
)
def test_refusals_of_a_series(save, text, message):
    with pytest.raises(InputError, match=message):
        read_own(save(text), None)


@pytest.mark.parametrize(
    "content",
    [
        "date Index\n20010202   -31\n20010201     2\n",
        "year month day x\n2.001e+03 2.0e+00 1.0 2\n2.001e+03 2.0e+00 2.0 -31\n",
        workbook([["date", "x"], [20010201, 2], [20010202, -31]]),
    ],
    ids=range(3),
)
def test_dates_written_as_numbers(save, content):
    series, _ = read_own(save(content), None)
    assert (str(series.start), list(series.values)) == ("2001-02-01", [2, -31])


def test_a_source_is_a_path_whatever_its_extension():
    assert all(map(is_own_table, ["gauge.rdb", "data/flow", "x.DAT", r"C:\data\flow"]))
    assert not any(map(is_own_table, ["npgo", "usgs:12178100", "catalog:a/b.csv", "upwelling:47.5N"]))


def test_a_study_reads_a_covariate_in_its_code_page(project, capsys):
    lines = "".join(f"{year} {year % 7} 1\n" for year in fish_table()["year"])
    project.write("data/flow.dat", f"year průtok 1.10\n{lines}".encode("cp1250"))
    study = project.study(
        encoding="cp1250", covariates={"flow": {"source": "data/flow.dat", "column": "průtok"}}
    )
    assert main(["check", str(study)]) == 0, capsys.readouterr().err
