"""Word and Excel files, from a run that has none of what Windows lacks."""

import os
import re
import subprocess
import sys

import docx
import openpyxl
import pandas as pd
import pytest

import broodline
from broodline.assessment import saving
from broodline.pipeline import wiring
from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.report.saved_page import load_page
from support import Project, fish_table

pytestmark = pytest.mark.slow
FORMULA = '=HYPERLINK("x","y")'
# Only Broodline is denied them. Its libraries have their own ways on Windows.
LIKE_WINDOWS = """
import ctypes, os, signal
for module, names in ((os, "fork statvfs execv killpg"), (signal, "SIGXFSZ")):
    for name in names.split():
        delattr(module, name)
real = ctypes.CDLL.__init__
def load(self, name, *others, **keys):
    import sys
    if name is None and "broodline" in sys._getframe(1).f_globals["__name__"]:
        raise TypeError("argument of type 'NoneType' is not iterable")
    real(self, name, *others, **keys)
ctypes.CDLL.__init__ = load
"""


def text_of(path):
    word = docx.Document(path)
    cells = [cell for table in word.tables for row in table.rows for cell in row.cells]
    return "\n".join(part.text for part in [*word.paragraphs, *cells])


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("office"))
    project.configure(sampler={})
    project.study(
        title="Creek\x07 & <b>",
        scenarios={FORMULA: {"harvest_rule": {"rate": 0.3}}},
        goal={"present": [10, 20], "proposed": [900, 90_000]},
    )
    site = project.write("site/sitecustomize.py", LIKE_WINDOWS).parent
    env = {**os.environ, "PYTHONPATH": os.pathsep.join([str(site), os.environ.get("PYTHONPATH", "")])}
    command = [sys.executable, "-m", "broodline", "run", "word", "excel", "memo", "--verbose"]
    done = subprocess.run(command, cwd=project.root, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    return project.root / "results/creek"


def test_word_has_what_the_page_has_and_ends_with_its_methods(finished):
    page, word = load_page(Folder(finished)), docx.Document(finished / "report.docx")
    by_style = {}
    for paragraph in word.paragraphs:
        by_style.setdefault(paragraph.style.name, []).append(paragraph.text)
    assessment = saving.load(Folder(finished))
    notes = [*assessment.cautions, *assessment.assumptions]
    said = [
        *assessment.leading,
        *(x.meaning for x in notes),
        *(x.text for x in [*notes, *assessment.readings]),
    ]
    assert {text.replace("`", "") for text in said} == set(by_style["List Bullet"])
    opened, folded = (
        [x["heading"] for x in page["sections"] if x["open"] == shown] for shown in (True, False)
    )
    assert by_style["Heading 1"][-len(opened) - 2 :] == [*opened, "Appendix", "Methods"]
    assert folded and [text for text in by_style["Heading 2"] if text in folded] == folded
    before, _, after = text_of(finished / "report.docx").partition("Appendix")
    assert "fit_p_HOS" not in before and "fit_p_HOS" in after
    blocks = pd.DataFrame(block for section in page["sections"] for block in section["blocks"])
    captioned = blocks.query("kind in ('figure', 'table')")
    assert [text.partition(". ")[0] for text in by_style["Caption"]] == [
        f"{kind.title()} {number}"
        for kind, number in zip(captioned["kind"], captioned["number"], strict=True)
    ]
    assert len(word.inline_shapes) == (blocks["kind"] == "figure").sum()
    for table, rows in zip(word.tables, blocks.query("kind == 'table'")["rows"], strict=True):
        assert [cell.text for cell in table.rows[-1].cells] == [text.replace("`", "") for text in rows[-1]]
    methods = " ".join(paragraph.text for paragraph in word.paragraphs).rpartition("Methods")[2]
    assert re.search(
        r"2000 to 2019.*creek\.csv.*Ricker's curve.*lognormal\(median 3.*References.*Scheuerell", methods
    )
    assert "Beverton" not in methods


def test_the_memo_judges_both_goals_in_plain_words(finished):
    result, text = broodline.load(finished), text_of(finished / "memo.docx")
    summary = result.summary.set_index("quantity")
    assert list(summary.loc["proposed_goal", ["lower", "upper"]]) == [900, 90_000]
    assert summary["text"]["present_goal"] in text and summary["text"]["proposed_goal"] in text
    assessment = saving.load(Folder(finished))
    assert all(note.meaning in text for note in [*assessment.cautions, *assessment.assumptions])
    assert not re.findall(r"\w+_\w+|\.csv|LOOIC|MSY|\bCV\b|\bSD\b|Ricker", text)
    assert 1 <= len(docx.Document(finished / "memo.docx").inline_shapes) <= 3


def test_each_word_file_names_its_study_and_its_date(finished):
    for name in ("memo.docx", "report.docx"):
        footer = docx.Document(finished / name).sections[0].footer.paragraphs[0].text
        assert "creek" in footer and f"{stamp.of(Folder(finished)).date:%B %Y}" in footer


def test_excel_has_numbers_as_numbers_and_no_formula(finished):
    book, result = openpyxl.load_workbook(finished / "results.xlsx"), broodline.load(finished)
    assert {"Summary", "Goals", "Reference points", "Status", "Next year", "Harvest rules"} <= set(
        book.sheetnames
    )
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert FORMULA in [cell.value for cell in cells] and not any(cell.data_type == "f" for cell in cells)
    assert not any(re.search("[a-z]_[a-z]{4}", cell.value) for sheet in book for cell in sheet[1])
    header, *rows = book["Next year"].values
    assert [row[header.index("Median (fish)")] for row in rows] == list(result.table("next_year")["median"])


def test_populations_get_their_own_files_and_old_ones_do_not_stay(project):
    counts = pd.concat({name: fish_table()[["year", "S_obs"]] for name in ("-Elk", "Ash")}, names=["pop"])
    goal = {"present": {"-Elk": 1, "Ash": [10**6, 10**7]}, "proposed": {"Ash": 2}}
    project.study(table=counts.reset_index(0))
    project.write("config/studies/creek.yaml", {"fish": "data/creek.csv", "generation": 4, "goal": goal})
    project.run("word", "excel", "memo")
    root = project.root / "results/creek"
    assert len(list(root.rglob("report.docx"))) == len(list(root.rglob("results.xlsx"))) == 3
    assert len(list(root.rglob("memo.docx"))) == 3
    parts = saving.load_populations(Folder(root), ["-Elk", "Ash"])
    assert {
        name: [(x.kind, x.lower, x.years_reached) for x in own.stated_goals] for name, own in parts.items()
    } == {
        "-Elk": [("present", 1, 10)],
        "Ash": [("present", 10**6, 0), ("proposed", 2, 10)],
    }
    whole, figures = docx.Document(root / "report.docx"), list(root.rglob("figures/*.png"))
    assert len(whole.inline_shapes) == len(figures) > 0
    assert all(own.answer_to("present_goal").line in text_of(root / "report.docx") for own in parts.values())
    assert openpyxl.load_workbook(root / "results.xlsx")["Status"]["A2"].value == "-Elk"
    project.write("config/studies/creek.yaml", {"fish": "data/creek.csv", "generation": 5})
    project.run()
    assert all("retired" in path.parts for path in root.rglob("*.???x"))


def test_a_rules_command_suits_the_shell():
    assert wiring.job("fit", windows=True) == '"%BROODLINE_PYTHON%" -P "%BROODLINE_JOB%" {log:q} fit'
    assert wiring.job("fit", windows=False) == '"$BROODLINE_PYTHON" -P "$BROODLINE_JOB" {log:q} fit'
