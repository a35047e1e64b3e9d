"""From the bytes of a workbook or an R file to its cells: every format gives the same."""

import datetime
import io
import struct
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
import xlwt

from broodline.errors import InputError
from broodline.project.study import is_own_table
from broodline.tables.files import limits, workbooks
from broodline.tables.files.cells import Percent
from support import need_r, workbook

DAY = datetime.date(2001, 2, 3)
RAISED = '<r><rPr><vertAlign val="superscript"/></rPr><t>1</t></r>'
EMPTY = '<table:table-cell table:number-columns-repeated="{}"/>'
ODS_STYLES = """
<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>
<style:style style:name="down"><style:text-properties style:text-position="-33% 58%"/></style:style>
<style:style style:name="unseen"><style:table-properties table:display="false"/></style:style>"""


def sheets(content, name="table"):
    return {sheet.title: sheet for sheet in workbooks.sheets(Path(name), content, 10**8)}


def filled(contents):
    return {(n, i): cell for n, cells in contents.rows for i, cell in enumerate(cells, 1) if cell != ""}


def first_row(content):
    return next(iter(sheets(content).values())).read().rows[0][1]


def zipped(parts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()


def saved(book):
    book.save(content := io.BytesIO())
    return content.getvalue()


def xlsx_of(cell, strings="", calculated=False):
    """A workbook of one cell, which is given as XML."""
    with zipfile.ZipFile(io.BytesIO(workbook([[7, "end"]]))) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    parts["xl/worksheets/sheet1.xml"] = (
        f'<worksheet><sheetData><row r="1">{cell}<c r="B1"><v>7</v></c></row></sheetData></worksheet>'
    )
    parts["xl/sharedStrings.xml"] = f"<sst>{strings}</sst>"
    if calculated:
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', "")
    return zipped(parts)


def ods_of(*tables):
    names = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "style", "table", "text"))
    return zipped(
        {"content.xml": f"<office:document {names}>{ODS_STYLES}{''.join(tables)}</office:document>"}
    )


def table(*rows, has='table:name="Fish"'):
    return f"<table:table {has}>{''.join(rows)}</table:table>"


def row(*cells, has=""):
    return f"<table:table-row {has}>{''.join(cells)}</table:table-row>"


def cell(has="", text=None):
    return f"<table:table-cell {has}>{'' if text is None else f'<text:p>{text}</text:p>'}</table:table-cell>"


def number(value, kind="float"):
    return cell(f'office:value-type="{kind}" office:value="{value}"', "rounded")


def as_xlsx():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Fish"
    sheet.append(["Elk Creek", 0.25, 0.25, DAY])
    sheet.append([None, "#DIV/0!", "=B1*2", True])
    sheet["B1"].number_format, sheet["C1"].number_format = "0.0%", '0.00"%"'
    sheet.merge_cells("A1:A2")
    for hidden in (*map(sheet.row_dimensions.__getitem__, (2, 5)), sheet.column_dimensions["D"]):
        hidden.hidden = True
    book.create_sheet("Old").sheet_state = "hidden"
    return saved(book)


def as_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Fish")
    sheet.write_merge(0, 1, 0, 0, "Elk Creek")
    for column, (value, code) in enumerate([(0.25, "0.0%"), (0.25, '0.00"%"'), (DAY, "yyyy-mm-dd")], 1):
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))
    sheet.row(1).set_cell_error(1, "#DIV/0!")
    sheet.write(1, 2, xlwt.Formula("B1*2"))
    sheet.write(1, 3, True)
    sheet.row(1).hidden = sheet.row(4).hidden = sheet.col(3).hidden = True
    book.add_sheet("Old").visibility = 1
    return saved(book)


def as_ods():
    hidden = 'table:visibility="collapse"'
    fish = table(
        f'<table:table-column table:number-columns-repeated="3"/><table:table-column {hidden}/>',
        row(
            cell('table:number-rows-spanned="2"', "Elk<text:s/>Creek"),
            number(0.25, "percentage"),
            number(0.25).replace(
                "<text:p>", "<office:annotation><text:p>9</text:p></office:annotation><text:p>"
            ),
            cell('office:date-value="2001-02-03T00:00:00"', "03/02/01"),
            EMPTY.format(16380),
        ),
        row(
            "<table:covered-table-cell/>",
            cell('table:formula="of:=1/0" office:value="0"', "#DIV/0!"),
            cell('table:formula="of:=[.B1]*2"'),
            cell('office:boolean-value="true"', "WAHR"),
            has=hidden,
        ),
        row(EMPTY.format(16384), has=f'table:number-rows-repeated="1048574" {hidden}'),
    )
    return ods_of(fish, table(has='table:name="Old" table:style-name="unseen"'))


@pytest.mark.parametrize("make", [as_xlsx, as_xls, as_ods])
def test_every_format_gives_the_same_sheet(make):
    book = sheets(make())
    assert {title: sheet.hidden for title, sheet in book.items()} == {"Fish": False, "Old": True}
    cells = filled(contents := book["Fish"].read())
    assert cells.pop((2, 3)).startswith("=")
    assert list(cells.values()) == ["Elk Creek", 0.25, 0.25, "2001-02-03", "#DIV/0!", "True"]
    assert [place for place, value in cells.items() if isinstance(value, Percent)] == [(1, 2)]
    assert contents.merged == [((0, 0), (1, 0))]
    assert [(note.topic, note.rows) for note in contents.notes] == [
        ("hidden rows", [2]),
        ("hidden columns", ()),
    ]
    assert book["Old"].read().notes == []


@pytest.mark.parametrize(
    ("xml", "before", "after"),
    [
        ('<c r="A1"><f>B1*0</f><v>0</v></c>', "=B1*0", 0),
        ('<c r="A1"><f>B1*2</f><v>14</v></c>', 14, 14),
        ('<c r="A1" t="str"><f>B1*2</f></c>', "=B1*2", "=B1*2"),
        ('<c r="A1" t="str"><f>""</f><v></v></c>', "", ""),
        ('<c r="A1"><v>0</v></c>', 0, 0),
    ],
)
def test_a_formulas_zero_is_trusted_only_once_a_spreadsheet_has_calculated_it(xml, before, after):
    assert first_row(xlsx_of(xml))[0] == before
    assert first_row(xlsx_of(xml, calculated=True))[0] == after


def test_and_so_in_the_other_formats(monkeypatch):
    formula = 'table:formula="of:=1-1" office:value-type="float" office:value="0"'
    cells = cell('table:formula="of:=T(1)"', ""), cell(formula, "0"), cell(formula)
    assert first_row(ods_of(table(row(*cells)))) == ["", 0, "=1-1"]
    calculated_by_excel = struct.pack("<HHHHI", 0x1C1, 8, 0x1C1, 0, 191029)
    monkeypatch.setattr(xlwt.BIFFRecords.BookBoolRecord, "get", lambda _: calculated_by_excel)
    assert (2, 3) not in filled(sheets(as_xls())["Fish"].read())


@pytest.mark.parametrize(
    ("text", "expected"),
    [("26901", "26901"), ("1,204.5", "1,204.5"), ("Age 4", "Age 4^1"), ("Weir", "Weir1")],
)
def test_a_raised_mark_never_joins_a_number(text, expected):
    runs = f"<r><t>{text}</t></r>{RAISED}"
    old = xlwt.Workbook()
    old.add_sheet("Fish").write_rich_text(0, 0, [text, ("1", xlwt.easyfont("escapement superscript"))])
    books = [
        xlsx_of(f'<c r="A1" t="inlineStr"><is>{runs}</is></c>'),
        xlsx_of('<c r="A1" t="s"><v>1</v></c>', f"<si><t>other</t></si><si>{runs}</si>"),
        ods_of(table(row(cell(text=f'{text}<text:span text:style-name="up">1</text:span>')))),
        saved(old),
    ]
    assert [first_row(book)[0] for book in books] == [expected] * 4


def test_a_mark_may_lead_and_a_lowered_digit_is_part_of_an_age():
    texts = (
        '<text:span text:style-name="up">2</text:span>500',
        '4<text:span text:style-name="down">2</text:span>',
    )
    assert first_row(ods_of(table(row(*(cell(text=text) for text in texts))))) == ["500", "42"]


@pytest.mark.parametrize(
    ("down", "across", "limit"),
    [(10**9, 1, "500,000 rows"), (1, 3000, "2,000 columns"), (15_000, 1000, "10,000,000 cells")],
)
def test_an_ods_sheet_over_a_limit_is_refused_and_its_neighbour_is_read(down, across, limit):
    block = cell(f'office:value="1" table:number-columns-repeated="{across}"')
    large = table(row(block, has=f'table:number-rows-repeated="{down}"'), has='table:name="Large"')
    twice = row(EMPTY.format(2), number(5), has='table:number-rows-repeated="2"')
    book = sheets(ods_of(large, table(row(), twice)))
    with pytest.raises(InputError, match=limit):
        book["Large"].read()
    assert filled(book["Fish"].read()) == {(2, 3): 5, (3, 3): 5}


@pytest.mark.parametrize("make", [as_xlsx, as_xls, as_ods])
def test_a_workbook_that_is_cut_short_is_refused(make):
    with pytest.raises(InputError):
        sheets(make()[:700])["Fish"].read()


def test_so_is_an_ods_whose_xml_stops_early():
    with pytest.raises(InputError):
        sheets(zipped({"content.xml": f"<office:document>{table(row(number(1)))}"}))


def test_an_r_file_over_the_limit_is_refused_before_its_text_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 20)
    rdata.write_rds(path := tmp_path / "t.rds", pd.DataFrame({"S": np.arange(21.0)}))
    with pytest.raises(InputError, match="20 rows"):
        sheets(path.read_bytes(), "t.rds")["t"].read()
    rdata.write_rds(path, pd.DataFrame({"pop": ["Elk"] * 21}))
    monkeypatch.delattr(rdata.parser, "parse_data")
    with pytest.raises(InputError, match="20 rows"):
        sheets(path.read_bytes(), "t.rds")


WORKSPACE = """
fish <- data.frame(
  day = as.Date(c("2000-01-01", NA)), time = as.POSIXct(c("1950-03-01", NA), tz = "Asia/Tokyo"),
  reach = factor(c("30", NA)), n = c(7L, NA), n = c(1.5, NA), year = 2001:2002, check.names = FALSE)
counts <- matrix(c(1, NA, 3, 4), 2, dimnames = list(2001:2002, c("Elk", "Bear")))
unnamed <- matrix(1:4, 2)
double <- function(x) 2 * x
fit <- lm(mpg ~ poly(wt, 2), mtcars)
save.image("all.RData")
saveRDS(list(fish = fish, n = 1), "list.rds")
saveRDS(double, "function.rds")
saveRDS(data.frame(row = 1:1e9), "long.rds")
"""


@pytest.mark.slow
def test_what_r_itself_saves(tmp_path):
    need_r("base")
    subprocess.run(["Rscript", "-"], input=WORKSPACE, text=True, cwd=tmp_path, check=True)

    def tables(name):
        found = sheets((tmp_path / name).read_bytes(), name)
        return {title: [cells for _, cells in sheet.read().rows] for title, sheet in found.items()}

    fish = [
        ["day", "time", "reach", "n", "n", "year"],
        ["2000-01-01", "1950-03-01", "30", 7, 1.5, 2001],
        ["", "", "", "", "", 2002],
    ]
    assert tables("all.RData") == {
        "fish": fish,
        "counts": [["", "Elk", "Bear"], ["2001", 1, 3], ["2002", "", 4]],
    }
    assert tables("list.rds") == {"fish": fish}
    for name, cause in (("function.rds", "no sheet or data frame"), ("long.rds", "500,000 rows")):
        with pytest.raises(InputError, match=cause):
            tables(name)
    assert is_own_table("saved:all.RData")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "\n<html><body><TABLE border=1><tr><td>Year</td></tr></TABLE></body></html>",
        '<?xml version="1.0"?>\n<Workbook><Worksheet><ss:Table><Row/></ss:Table></Worksheet></Workbook>',
    ],
)
def test_a_web_page_or_xml_is_no_workbook(text, encoding):
    with pytest.raises(InputError, match="save it as a workbook"):
        workbooks.is_workbook(Path("table.xls"), text.encode(encoding))
    assert not workbooks.is_workbook(Path("table.xls"), "<5 cm,year\n3,2001\n".encode(encoding))
