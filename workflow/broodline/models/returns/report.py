"""The report of a study of returns alone."""

import pandas as pd

from broodline.assessment.evidence import load_evidence
from broodline.assessment.next_year import NextYearEvidence
from broodline.assessment.saving import load_populations
from broodline.models.returns.assess import ByPopulation
from broodline.outputs.analysis import Analysis
from broodline.report import next_year, overview, plots
from broodline.report.page import Page
from broodline.report.populations import present_parts
from broodline.tables.stock.fish_columns import populations
from broodline.words import names
from broodline.words.summaries import worded


def present(page: Page, analysis: Analysis) -> None:
    every = list(populations(analysis.data["fish"]))
    if len(every) == 1:
        _one(page)
        return
    present_parts(page, every, _one)
    overview.sketch_forecasts(page, load_populations(analysis.folder, every))
    _overview(page, load_evidence(page.folder, ByPopulation).totals)


def _one(page: Page) -> None:
    next_year.present(page, load_evidence(page.folder, NextYearEvidence))
    page.key_figure = "next_year"


def _overview(page: Page, totals: pd.DataFrame) -> None:
    page.section("Forecasts by population", answers=["forecast"])
    shown = {
        "Population": totals.index,
        "Year": totals["year"].astype(str),
        "Forecast": [worded(row, names.fish) for row in totals.to_dict("records")],
        "Last return": totals["last_return"].map(names.fish),
        "Typically out by a factor of": totals["factor"],
    }
    caption = "Each forecast with its 95% interval, and how far out its past forecasts were."
    page.table(pd.DataFrame(shown), caption, "next_year", places={"Typically out by a factor of": 2})
    page.link(
        {
            name: page.folder.population(name).report.relative_to(page.folder.root).as_posix()
            for name in totals.index
        }
    )
    largest = totals.nlargest(overview.MOST_PLOTTED, "median")
    figure, axes = plots.single(plots.forest_height(len(largest)))
    plots.forest(axes, list(largest.index), largest["lower"], largest["median"], largest["upper"])
    axes.set(xlabel="Forecast return", xscale="log")
    plots.plain_ticks(axes.xaxis)
    page.figure("overview", figure, "The forecasts: medians and 95% intervals.")
    page.key_figure = "overview"
