"""The report of a study of returns alone."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.members import SIBLINGS
from broodline.advice.forecasting.next_year import NextYear
from broodline.advice.forecasting.scores import FIRST_ROW
from broodline.models.official_forecasts import with_official
from broodline.models.returns.history import histories
from broodline.outputs.analysis import Analysis
from broodline.report import html, next_year, overview, plots, roster
from broodline.report.page import Page
from broodline.report.populations import page_for
from broodline.tables.stock.fish_columns import ages_in, populations, values_of
from broodline.words import names
from broodline.words.summaries import worded

JOINED = ("next_year", "forecast", "hindcasts", "forecast_record")  # tables that the overview has too


def present(page: Page, analysis: Analysis) -> None:
    records = with_official(
        shared_errors.records(histories(analysis.study, analysis.data["fish"], analysis.predictors)),
        analysis.data,
    )
    parts, made = populations(analysis.data["fish"]), {name: NextYear(x) for name, x in records.items()}
    if len(parts) == 1:
        _one(page, analysis, *parts.values(), *made.values())
        return
    for name, rows in parts.items():
        _one(own := page_for(page, analysis, name), analysis, rows, made[name])
        own.save()
        html.write_report(own.folder)
    _overview(page, made)


def _one(page: Page, analysis: Analysis, rows: pd.DataFrame, made: NextYear) -> None:
    wild = values_of(rows, "n_H_obs").fillna(values_of(rows, "p_HOS")).notna().any()
    what = "natural-origin return" if wild else "return"
    if not rows.reindex(columns=["run", "catch", "F_rate"]).notna().any(axis=None):
        page.assessment.assume(
            "The table has no run and no catch, so its spawners were forecast.", "no harvest"
        )
    next_year.write(
        page, analysis, made, f"{what} as your table counts it", [SIBLINGS] * (len(ages_in(rows.columns)) > 1)
    )
    page.assessment.add_table("forecast", made.forecast_rows())
    if len(made.hindcasts):
        page.assessment.add_table("hindcasts", made.hindcasts)
    page.key_figure = "next_year"


def _overview(page: Page, made: dict[str, NextYear]) -> None:
    pages = roster.pages_of(page, list(made))
    overview.forecasts(
        page, {name: {x["quantity"]: x for x in own["summary"]} for name, own in pages.items()}
    )
    overview.gather(page, pages, [])
    for table in JOINED:
        paths = {name: page.folder.population(name).table(table) for name in made}
        if found := {name: pd.read_csv(path) for name, path in paths.items() if path.is_file()}:
            page.assessment.add_table(table, pd.concat(found, names=["pop"]).reset_index(0))
    totals = pd.DataFrame({name: one.forecast_rows().iloc[-1] for name, one in made.items()}).T
    errors = [one.record.eval("observed - centre").iloc[FIRST_ROW:].abs().mean() for one in made.values()]
    page.section("Forecasts by population")
    shown = {
        "Population": list(made),
        "Year": totals["year"].astype(str).to_numpy(),
        "Forecast": [worded(row, names.fish) for row in totals.to_dict("records")],
        "Last return": [names.fish(np.exp(one.record["observed"].iloc[-2])) for one in made.values()],
        "Typically out by a factor of": np.exp(errors),
    }
    caption = "Each forecast with its 95% interval, and how far out its past forecasts were."
    page.table(pd.DataFrame(shown), caption, "next_year", places={"Typically out by a factor of": 2})
    page.link(
        {name: page.folder.population(name).report.relative_to(page.folder.root).as_posix() for name in made}
    )
    largest = totals[["lower", "median", "upper"]].astype(float).nlargest(overview.MOST_PLOTTED, "median")
    figure, axes = plots.single(plots.forest_height(len(largest)))
    plots.forest(axes, list(largest.index), largest["lower"], largest["median"], largest["upper"])
    axes.set(xlabel="Forecast return", xscale="log")
    plots.plain_ticks(axes.xaxis)
    page.figure("overview", figure, "The forecasts: medians and 95% intervals.")
    page.key_figure = "overview"
