"""Status and trends for each population of a study whose family has no page of its own for each."""

from collections.abc import Callable, Mapping

import pandas as pd

from broodline.advice.standing import Standing, assess, criteria_of, name_of
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.report import html, overview, roster, status, trends
from broodline.report.page import Page
from broodline.tables.stock.fish_columns import populations

More = Callable[[Page, pd.DataFrame, Standing], None]  # adds to a population's summary, given its rows


def write(
    page: Page, analysis: Analysis, fish: pd.DataFrame, absolute: bool, more: More | None = None
) -> None:
    """`absolute` is whether counts are all the spawners, if the study does not say."""
    parts, end = populations(fish), int(fish["year"][fish["S_obs"].notna()].max())

    def one(own: Page, rows: pd.DataFrame) -> None:
        criteria = criteria_of(rows, analysis.study, absolute)
        found = assess(rows, criteria, analysis.seed("trends", name_of(rows)), end=end)
        status.answer(own, found)
        own.assessment.answer(trends.answer(found))
        if more:
            more(own, rows, found)
        status.write(own, analysis, found, rows)
        trends.write(own, found)

    if len(parts) == 1:
        one(page, *parts.values())
        return
    for name, rows in parts.items():
        one(own := page_for(page, analysis, name), rows)
        own.save()
        html.write_report(own.folder)
    pages: Mapping[str, files.Json] = roster.pages_of(page, list(parts))
    roster.write(page, pages)
    overview.gather(page, pages, [])


def page_for(page: Page, analysis: Analysis, name: str) -> Page:
    folder = page.folder.population(name)
    inputs = {"study": {"family": analysis.study["family"]}, "models": []}
    files.update(folder.inputs, files.to_json(inputs))
    return Page(
        folder,
        Assessment(f"{page.assessment.title}: {name}", page.assessment.simulated),
        pdf=page.pdf,
        pdf_on_request=page.pdf_on_request,
    )
