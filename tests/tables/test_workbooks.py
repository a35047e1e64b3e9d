"""Workbooks and R files as people keep them."""

import datetime
import io
import re
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import rdata

from broodline.errors import InputError
from broodline.sources.own import read_own
from broodline.tables.files import workbooks
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options
from support import workbook

HEADER, DATA = ["Year", "Escapement", "Harvest"], [[2000 + k, 900 + 7 * k * k, 300 + k] for k in range(8)]
TIDY = {"year": 2000, "S_obs": 900, "catch": 300}


def edited(change, *sheets):
    book = openpyxl.load_workbook(io.BytesIO(workbook(*sheets)))
    change(book)
    book.save(content := io.BytesIO())
    return content.getvalue()


def first_row(path, **keys):
    table = read_files([path], Options(keys))
    table.problems.raise_any()
    return table.frame.iloc[0].to_dict()


def test_a_sheet_is_named_and_a_hidden_one_is_passed_over(save):
    sheets = [HEADER, *DATA[2:]], [HEADER, *DATA]
    with pytest.raises(InputError, match='sheet: "Sheet1"'):
        first_row(save(workbook(*sheets)))
    assert first_row(save(workbook(*sheets)), sheet="sheet1") == TIDY
    with pytest.raises(InputError, match='no sheet "Shet1". Did you mean "Sheet1"'):
        first_row(save(workbook(*sheets)), sheet="Shet1")
    hidden = save(edited(lambda book: setattr(book.worksheets[0], "sheet_state", "hidden"), *sheets))
    assert first_row(hidden) == TIDY and first_row(hidden, sheet="Sheet")["year"] == 2002


@pytest.mark.parametrize(
    "top",
    [
        [
            ["Year", "Escapement", None, "Harvest", None, "Age", None],
            [None, "Wild", "Hatchery", "Sport", "Net", 3, 4],
        ],
        [
            [None, "Escapement", None, "Harvest", None, "Age", None],
            ["Year", "Wild", "Hatchery", "Sport", "Net", "Age 3", "Age 4"],
        ],
        [
            ["Year", "Escapement", None, "Harvest", None, "Age composition", None],
            [None, "Wild", "Hatchery", "Sport", "Net", "Age 3", "Age 4"],
        ],
        [
            ["Year", "Adults", None, None, None, "Age", None],
            [None, "Spawners", None, "Catch", None, 3, 4],
            [None, "Wild", "Hatchery", "Sport", "Net", None, None],
        ],
    ],
)
@pytest.mark.parametrize("as_csv", [False, True])
def test_no_column_under_a_shared_header_is_lost(save, top, as_csv):
    rows = [*top, *([year, s, s // 3, h, 2 * h + year % 2, 20 + year % 5, 45] for year, s, h in DATA)]
    content = pd.DataFrame(rows, dtype=object).to_csv(index=False, header=False) if as_csv else workbook(rows)
    assert first_row(save(content)) == {
        "year": 2000,
        "S_obs": 1200,
        "catch": 900,
        "p_HOS": 0.25,
        "n_age3_obs": 20,
        "n_age4_obs": 45,
    }


def test_a_name_merged_downwards_holds_for_its_rows(save):
    rows = [["Stock", *HEADER], *(["Elk" if row[0] < 2002 else "Bear", *row] for row in DATA)]
    path = save(edited(lambda book: [book.active.merge_cells(x) for x in ("A2:A3", "A4:A9")], rows))
    assert (
        list(read_files([path], Options({"columns": {"pop": "Stock"}})).frame["pop"])
        == ["Bear"] * 6 + ["Elk"] * 2
    )


def test_two_tables_side_by_side_are_joined_on_their_own_years(save):
    rows = [
        ["Year", "Escapement", None, "Year", "Harvest"],
        *([*a[:2], None, b[0], b[2]] for a, b in zip(DATA, DATA[::-1], strict=True)),
    ]
    assert first_row(save(workbook(rows))) == TIDY


def test_a_cell_shown_as_a_percentage_is_not_divided_twice(save):
    def as_percent(book):
        for (cell,) in book.active["D2:D9"]:
            cell.number_format = "0.0%"

    rows = [[*HEADER, "% hatchery"], *([*row, 0.25] for row in DATA)]
    assert first_row(save(edited(as_percent, rows)))["p_HOS"] == 0.25
    assert first_row(save(workbook(rows)))["p_HOS"] == 0.0025


def test_a_shaded_cell_far_away_is_no_obstacle_but_a_value_there_is_refused(save):
    assert (
        first_row(save(edited(lambda book: setattr(book.active["XFD9"], "style", "Good"), [HEADER, *DATA])))
        == TIDY
    )
    for place, what in (("XFD9", "columns"), ("A900000", "rows"), ("ZZ99999", "cells")):
        with pytest.raises(InputError, match=f"more than the limit of .* {what}"):
            first_row(
                save(edited(lambda book, place=place: book.active.__setitem__(place, 1), [HEADER, *DATA]))
            )


def test_a_formula_with_no_saved_value_says_to_save_the_file(save):
    with pytest.raises(InputError, match="row 2 .*a formula with no saved value. Open the file"):
        first_row(save(workbook([HEADER, [2000, 900, "=B2/3"]])))


def cells(content):
    (sheet,) = workbooks.sheets(Path("table.xlsx"), content, 10**6)
    return [row for _, row in sheet.read().rows]


def rewritten(content, changes):
    """The workbook with some of its XML as another program writes it."""
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    for old, new in changes.items():
        assert any(re.search(old, text) for text in parts.values())
        parts = {name: re.sub(old, new, text) for name, text in parts.items()}
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return out.getvalue()


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('<c r="C2"><f>B2/3</f><v>300</v></c>', 300),
        ('<c r="C2" t="str"><f>""</f><v></v></c>', ""),
        ('<c r="C2" t="e"><f>B2/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ('<c r="C2"><f t="array" ref="C2">B2/3</f></c>', "=B2/3"),
    ],
)
def test_a_formula_is_read_by_its_saved_value(cell, expected):
    content = rewritten(workbook([HEADER, *DATA]), {'<c r="C2".*?</c>': cell})
    assert cells(content)[1] == [2000, 900, expected]


STRICT = {
    "schemas.openxmlformats.org/spreadsheetml/2006": "purl.oclc.org/ooxml/spreadsheetml",
    "schemas.openxmlformats.org/officeDocument/2006/rel": "purl.oclc.org/ooxml/officeDocument/rel",
}


@pytest.mark.parametrize(
    "changes",
    [
        STRICT,
        {"<fill>.*?</fill>": "<fill/>"},
        {'family val="2"': 'family val="34"'},
        {'color theme="1"': 'color rgb="FFF"'},
        {'ref="A1:C10"': 'ref="A1"'},
    ],
)
def test_a_strict_workbook_or_one_with_odd_styles_or_size_is_read_whole(changes):
    content = rewritten(workbook([HEADER, *DATA, [2008, 900, "#REF!"]]), changes)
    assert cells(content)[-1] == [2008, 900, "#REF!"]


def test_an_open_document_and_r_files(tmp_path):
    def row(cells):
        kinds = ('string"><text:p>{}</text:p>', 'float" office:value="{}">')
        return "".join(
            f'<table:table-cell office:value-type="{kinds[cells != HEADER].format(x)}</table:table-cell>'
            for x in cells
        )

    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        rows = "".join(f"<table:table-row>{row(cells)}</table:table-row>" for cells in (HEADER, *DATA))
        archive.writestr(
            "content.xml",
            f'<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>',
        )
    frame = pd.DataFrame(DATA, columns=HEADER)
    rdata.write_rds(tmp_path / "t.rds", frame)
    rdata.write_rda(tmp_path / "t.rda", {"old": frame[2:], "new": frame, "note": "text"})
    assert (
        first_row(tmp_path / "t.ods")
        == first_row(tmp_path / "t.rds")
        == first_row(tmp_path / "t.rda", sheet="new")
        == TIDY
    )
    (tmp_path / "t.rds").write_bytes(b"\x1f\x8b not R")
    with pytest.raises(InputError, match="not a readable workbook or R file"):
        first_row(tmp_path / "t.rds")


@pytest.mark.parametrize(
    ("content", "time"),
    [
        ("time,value\n2001-02-01,2\n2001-02-02,5\n", None),
        ("DATE TIME,OBS DATE,VALUE\n20010201 0000,20010201 0000,2\n20010202 0000,20010202 0000,5\n", None),
        ("date,value\n36923,2\n36924,5\n", None),
        ("year,Sampled,value\n2001,2001-02-01,2\n2001,2001-02-02,5\n", "Sampled"),
        (workbook([["time", "value"], [datetime.date(2001, 2, 1), 2], [datetime.date(2001, 2, 2), 5]]), None),
    ],
    ids=range(5),
)
def test_a_covariates_times_go_by_many_names(save, content, time):
    series, _ = read_own(save(content), None, time=time)
    assert (str(series.start), list(series.values)) == ("2001-02-01", [2, 5])


@pytest.mark.parametrize("header", ["Water Year", "brood_year", "time"])
def test_and_so_do_its_years(save, header):
    series, _ = read_own(save(f"{header},flow\n2001,2\n2002,5\n"), None)
    assert (series.step, list(series.values)) == ("Y", [2, 5])
