"""The pages of populations whose study is presented in a single job."""

from collections.abc import Callable, Iterable

from broodline.advice.standing import Standing
from broodline.assessment import saving
from broodline.assessment.evidence import load_evidence
from broodline.outputs.analysis import Analysis
from broodline.report import goal, roster, status, trends
from broodline.report.page import Page


def present_parts(page: Page, names: Iterable[str], fill: Callable[[Page], None]) -> None:
    """Draw each population's page. `fill` adds the sections to its page."""
    for name in names:
        folder = page.folder.population(name)
        own = Page(folder, saving.load(folder), pdf=page.pdf, pdf_on_request=page.pdf_on_request)
        fill(own)
        own.save()


def present(page: Page, analysis: Analysis, lone: Standing | None) -> None:
    """Status and trends: of a `lone` population, or else of each on a page of its own."""
    if lone:
        _one(page, lone)
        return
    present_parts(page, analysis.populations, lambda own: _one(own, load_evidence(own.folder, Standing)))
    roster.present(page, saving.load_populations(page.folder, analysis.populations))


def _one(page: Page, found: Standing) -> None:
    status.present(page, found)
    trends.sketch(page, found)
    trends.present(page, found)
    if page.assessment.goal and page.assessment.answer_to("goal").bounds:
        goal.sketch(page, found.counts.total.index, found.counts.total)
