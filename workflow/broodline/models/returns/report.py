"""The report of a study of returns alone."""

from broodline.assessment.evidence import load_evidence
from broodline.assessment.next_year import NextYearEvidence
from broodline.assessment.saving import load_populations
from broodline.models.returns.assess import ByPopulation
from broodline.outputs.analysis import Analysis
from broodline.report import next_year, overview
from broodline.report.page import Page
from broodline.report.populations import present_parts
from broodline.tables.stock.fish_columns import populations


def present(page: Page, analysis: Analysis) -> None:
    every = list(populations(analysis.data["fish"]))
    if len(every) == 1:
        _one(page)
        return
    present_parts(page, every, _one)
    parts = load_populations(analysis.folder, every)
    overview.sketch_forecasts(page, parts)
    overview.present_forecasts(page, parts, "overview", load_evidence(page.folder, ByPopulation).last_returns)
    page.link(
        {name: page.folder.population(name).report.relative_to(page.folder.root).as_posix() for name in every}
    )


def _one(page: Page) -> None:
    next_year.present(page, load_evidence(page.folder, NextYearEvidence))
    page.key_figure = "next_year"
