"""memo.docx: a study in at most four pages, for those who decide.

It prints only what the assessment keeps for them: the `meaning` of each answer, assumption and caution.
"""

from dataclasses import replace

from broodline.assessment import saving
from broodline.assessment.notes import Assumption, Caution
from broodline.assessment.overview import Parts
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder
from broodline.report import stamp
from broodline.report.memo import layout, outline
from broodline.report.saved_page import load_page
from broodline.report.word_writer import Writer
from broodline.words import names


def write(study: Analysis) -> None:
    """One for each of its populations, and then its own."""
    whole, parts = saving.load(study.folder), saving.load_populations(study.folder, study.populations)
    shared = _shared(whole, parts)
    for name, part in parts.items():
        folder = study.folder.population(name)
        if "data" in (own := Analysis(folder)).inputs:
            _write(own, folder, part, {})
        else:  # it was assessed with the others, so the doubts about the data and the fit are the study's
            _write(study, folder, replace(part, notes=[*part.notes, *shared]), {})
    _write(study, study.folder, whole, parts)


def _shared(whole: Assessment, parts: Parts) -> list[Assumption | Caution]:
    gathered = {caution.topic for part in parts.values() for caution in part.cautions}
    return [*whole.assumptions, *(caution for caution in whole.cautions if caution.topic not in gathered)]


def _write(analysis: Analysis, folder: Folder, assessment: Assessment, parts: Parts) -> None:
    stamped = stamp.of(folder)
    with names.of(analysis):
        memo = outline.Memo.of(analysis, folder, assessment, parts, load_page(folder), stamped)
    writer = Writer(assessment.title, stamped)
    layout.write(writer, memo.fitted())
    writer.save(folder.memo)
