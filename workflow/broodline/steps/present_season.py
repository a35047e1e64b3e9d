"""Draw the update of the run in season."""

from broodline.assessment import saving
from broodline.assessment.evidence import read_evidence
from broodline.assessment.in_season import SeasonEvidence
from broodline.project import drawing, files
from broodline.project.layout import Folder
from broodline.report import in_season
from broodline.report.page import Page


def run(output: str) -> None:
    present(Folder.holding(output))


def present(folder: Folder, pdf_on_request: bool = False) -> None:
    pdf = drawing.saved(folder).get("pdf", files.read_json(folder.inputs)["pdf"])
    page = Page(folder, saving.load(folder), pdf=pdf, pdf_on_request=pdf_on_request)
    in_season.present(page, read_evidence(folder.season_evidence, SeasonEvidence))
    page.save(folder.season_page)
