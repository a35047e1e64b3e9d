"""memo.docx: the answers of a study, for those who decide."""

import io

from broodline.assessment import saving
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.report.word import Writer


def write(folder: Folder, study: Analysis) -> None:
    assessment, writer = saving.load(folder), Writer(folder)
    writer.heading(assessment.title, 0)
    writer.listed("Recommendation", assessment.leading)
    content = io.BytesIO()
    writer.document.save(content)
    files.write(folder.memo, content.getvalue())
