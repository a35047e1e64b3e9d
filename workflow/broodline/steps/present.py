"""Draw a report from its assessment."""

import json

from broodline.assessment import saving
from broodline.models import family_named, name_for, presenter_of, stan_family
from broodline.outputs.analysis import Analysis
from broodline.project import drawing
from broodline.project.layout import Folder
from broodline.report import closing, fonts, recovery, truth
from broodline.report.page import Page
from broodline.studies import Extends, adapter_of, present_extension
from broodline.studies.replication import RULE
from broodline.words import names


def run(output: str) -> None:
    present(folder := Folder.holding(output))
    folder.gallery.mkdir(exist_ok=True)


def present(folder: Folder, pdf_on_request: bool = False) -> None:
    analysis = Analysis(folder)
    study = analysis.study
    page = Page(folder, saving.load(folder, is_updated=False))
    page.pdf = drawing.saved(folder).get("pdf", analysis.inputs.get("pdf", True))
    page.pdf_on_request = pdf_on_request
    fonts.cover(json.dumps(analysis.inputs, ensure_ascii=False))
    with names.of(analysis, family_named(study["family"]).labels):
        _write(page, analysis)
    page.save()


def _write(page: Page, analysis: Analysis) -> None:
    family = analysis.study["family"]
    recovery.present(page)
    if "data" not in analysis.inputs:
        presenter_of(family).present_together(page, analysis)
    else:
        presenter_of(name_for(family, analysis.data)).present(page, analysis)
    if analysis.models:
        if analysis.inputs["replicated"]:
            closing.replication(page, analysis, RULE)
            if isinstance(adapter_of(analysis.study), Extends):
                present_extension(page, analysis)
        truth.present(page, analysis)
        if "convergence" in analysis.verdict["tables"]:
            closing.convergence(page, analysis, stan_family(family).limits)
    closing.sources(page, analysis)
    if "grid" in page.drawn:
        page.key_figure = "grid"
