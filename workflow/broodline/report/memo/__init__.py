"""memo.docx: a study in at most four pages, for those who decide.

It prints only what the assessment keeps for them: the `meaning` of each answer, assumption and caution.
"""

from broodline.assessment import saving
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.report.memo import layout, outline
from broodline.report.saved_page import load_page
from broodline.report.word_writer import Writer
from broodline.words import names


def write(folder: Folder, study: Analysis) -> None:
    """`folder` is that of the study, or of one of its populations."""
    own, assessment, stamped = Analysis(folder), saving.load(folder), stamp.of(folder)
    parts = saving.load_populations(folder, own.populations)
    analysis = own if "data" in own.inputs else study
    with names.of(analysis):
        memo = outline.Memo.of(analysis, folder, assessment, parts, load_page(folder), stamped)
    writer = Writer(assessment.title, stamped)
    layout.write(writer, memo.fitted())
    writer.save(folder.memo)
