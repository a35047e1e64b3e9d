"""The memo: its length, its plain words, and its recommendation."""

import ast
import datetime
import io
import re
import shutil
import subprocess

import pytest
from docx.oxml.ns import qn
from PIL import Image

from broodline.advice.decisions.goal import RangeGoal, StatedGoal, YieldCheck
from broodline.assessment import meanings
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.notes import Note
from broodline.project.layout import PACKAGE
from broodline.report import type_size, word_tables
from broodline.report.memo import layout, recommendation
from broodline.report.memo.outline import Memo
from broodline.report.stamp import Stamp
from broodline.report.word_writer import WIDTH, Writer

STAMP = Stamp("creek", datetime.date(2026, 3, 1), is_out_of_date=True)
JARGON = re.compile(r"`|\w_\w|\.(csv|nc|yaml)\b|\b(LOOIC|AIC|AUC|CRPS|CVs?|SD|MSY|PNI|pHOS|R-hat|HDIs?)\b")


def crowded(n, words):
    """A memo with n of everything, each of so many words."""
    assessment, filler = Assessment("Wide " * words, question="goal"), " WMWM spawners" * (words // 2)
    for k in range(n):
        assessment.answer(Answer("goal" if k % 2 else "risk", "Title", f"Answer {k}.{filler}", "1 fish"))
        assessment.assume(f"Assumption {k}.{filler}", for_analyst="Set `fit_p_HOS`.")
        assessment.warn(f"Caution {k}.{filler}", Harm.PRIOR, topic=str(k), for_analyst="Set `priors`.")
    assessment.warn("The fit did not settle.", Harm.UNCONVERGED, topic="last", for_analyst="More `draws`.")
    Image.new("RGB", (840, 400)).save(png := io.BytesIO(), "png")
    table = layout.Table([["Population", "Goal"], *([filler, "1,000 to 2,000"] for _ in range(n))], "Goals.")
    pictures = [layout.Picture(png.getvalue(), "Spawners.")] * 3
    return Memo(
        assessment, STAMP, "Do this.", "", [], [table] * 3, pictures, [layout.Text(filler)] * 2
    ).fitted()


def written(blocks):
    layout.write(writer := Writer("Creek", STAMP), blocks)
    return writer


@pytest.mark.parametrize(("n", "words"), [(1, 10), (12, 30), (200, 10), (60, 600)])
def test_no_caution_vanishes_however_many_there_are(n, words):
    blocks = crowded(n, words)
    text = "\n".join(paragraph.text for paragraph in written(blocks).document.paragraphs)
    assert layout.pages(blocks) <= 4 and "The fit did not settle." in text and not JARGON.search(text)
    counted = re.search(r"(\d+) more caution", text)
    assert len(re.findall(r"Caution \d+\.", text)) + (int(counted[1]) if counted else 0) == n
    assert bool(counted) == (n > 12) and STAMP.line in text


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_word_processor_needs_no_more_pages_than_were_counted(tmp_path):
    memos = {"full": crowded(12, 30), "many": crowded(200, 10), "long": crowded(60, 600)}
    for name, blocks in memos.items():
        written(blocks).save(tmp_path / f"{name}.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", "--headless", profile, "--convert-to", "pdf", *(f"{name}.docx" for name in memos)]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    for name, blocks in memos.items():
        pages = len(re.findall(rb"/Type\s*/Page\b", (tmp_path / f"{name}.pdf").read_bytes()))
        assert 2 <= pages <= layout.pages(blocks) <= 4


def for_the_memo(call):
    """The arguments of a call whose words the memo prints."""
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    if name in ("warn", "assume", "Misfit", "Statement"):
        return call.args[:1]
    if name == "add_finding" and re.search("LEADING|IMPORTANT", ast.unparse(call)):
        return call.args[:1]
    return call.args[2:3] if name == "Answer" else []


def test_no_sentence_for_those_who_decide_is_written_with_a_key_or_shorthand():
    said = []
    for path in PACKAGE.rglob("*.py"):
        if "assessment" in (source := path.read_text(encoding="utf-8")):
            calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
            nodes = (node for call in calls for words in for_the_memo(call) for node in ast.walk(words))
            said += [x.value for x in nodes if isinstance(x, ast.Constant) and " " in str(x.value)]
    assert len(said) > 100 and [text for text in said if JARGON.search(text)] == []


def test_any_doubt_about_a_table_reaches_the_memo_without_its_file():
    topics = ("blanks in a sum", "a topic that has no words of its own")
    said = {meanings.of_note(Note(topic, "data/creek.csv: set `zero_if_blank`.")) for topic in topics}
    assert len(said) == 2 and all(text and not JARGON.search(text) for text in said)


@pytest.mark.parametrize(
    ("present", "proposed", "floor", "supported"),
    [
        ("in_part", "meets", None, "3,000"),
        ("meets", "misses", None, "2,000"),
        ("misses", "in_part", None, "1,110"),
        ("misses", "meets", "red_limit", "1,110"),
    ],
)
def test_only_a_safe_goal_that_meets_the_standard_is_recommended(present, proposed, floor, supported):
    assessment = Assessment("", goal=RangeGoal(1110, 5000, 0.8, 0.7), question="goal")
    assessment.stated_goals = [
        StatedGoal(kind, lower, 4000, YieldCheck(verdict, 0.5, 0.9, lower, 0.1), under, 10, 5)
        for kind, lower, verdict, under in (
            ("present", 2000, present, None),
            ("proposed", 3000, proposed, floor),
        )
    ]
    assert re.search(r"[\d,]{5}", recommendation.of(assessment, {}))[0] == supported


def test_no_number_breaks_across_lines_and_tables_repeat_their_headings():
    rows = [["Year", *(f"Estimate{k}" for k in range(20))], ["2019-2023", *["-1,234,567"] * 20]]
    panels = word_tables.panels(rows, WIDTH)
    assert [k for panel in panels for k in panel.columns[1:]] == list(range(1, 21))
    for panel in panels:
        assert panel.columns[0] == 0 and sum(panel.widths) <= WIDTH + 1e-6
        for k, width in zip(panel.columns, panel.widths, strict=True):
            assert type_size.width(rows[1][k], panel.size) + word_tables.PADDING <= width + 1e-6
    writer = Writer("Creek", STAMP)
    writer.table(rows)
    assert writer.say("In 2019-2023, a well-known run fell.").text == "In 2019-2023, a well-known run fell."
    body = writer.document.element.body
    assert [x.text for x in body.iter(qn("w:t")) if "-" in x.text] == ["2023, a well-known run fell."]
    assert len(list(body.iter(qn("w:tblHeader")))) == len(panels) > 1
