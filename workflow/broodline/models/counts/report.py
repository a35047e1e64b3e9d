"""The report of a study of counts alone."""

from broodline.assessment.evidence import load_evidence
from broodline.models.counts.assess import Evidence
from broodline.outputs.analysis import Analysis
from broodline.report import populations
from broodline.report.page import Page


def present(page: Page, analysis: Analysis) -> None:
    populations.present(page, analysis, load_evidence(analysis.folder, Evidence).lone)
