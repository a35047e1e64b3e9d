"""The years in which a covariate was not measured, as the fits estimate them."""

import numpy as np
import pandas as pd

from broodline.models.spawner_recruit.assess.gaps import TABLE
from broodline.outputs.analysis import Analysis
from broodline.project.text import sentence
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

MOST_PANELS = 12


def present(page: Page, analysis: Analysis) -> None:
    """Of a stock or a pool."""
    if (rows := page.assessment.tables.get(TABLE)) is None:
        return
    page.section("Years in which a covariate was estimated", supports=["conditions"])
    rows = rows.assign(
        **{key: rows[key].astype(object).fillna("") for key in ("pop", "units") if key in rows}
    )
    page.say(
        "Years in which a covariate was not measured are unknowns of the model, and the interval of its"
        " effect allows for that. Each is estimated from the measured years and from how that brood did, so"
        " these estimates are no further evidence of the effect."
    )
    series = list(rows.assign(pop=rows.get("pop", "")).groupby(["covariate", "pop"], sort=False))
    caption = "Covariates as measured, and as estimated in the other years: medians and 95% intervals."
    if len(series) > MOST_PANELS:
        caption += f" These are the first {MOST_PANELS} of {len(series)}."
    page.further_figure(TABLE, lambda: _figure(analysis, series[:MOST_PANELS]), caption)
    headings = {"pop": "Population", "covariate": "Covariate", "brood_year": "Brood year"}
    headings |= {"median": "Estimate", "lower": "From", "upper": "To", "units": "Units"}
    shown = rows.assign(covariate=[sentence(names.covariate(name, short=True)) for name in rows["covariate"]])
    shown = shown[[key for key in headings if key in shown and (shown[key] != "").any()]]
    caption = "The estimated years, with 95% intervals, from the best model that has each covariate."
    page.table(shown.rename(columns=headings), caption, TABLE, folded=len(shown) > 12)


def _figure(analysis: Analysis, series: list[tuple[tuple[str, str], pd.DataFrame]]) -> plots.Figure:
    years = np.array(analysis.inputs["years"])
    figure, panels = plots.panels(len(series), 2, 2.4)
    for axes, ((name, population), rows) in zip(panels, series, strict=True):
        covariate = analysis.covariates[name].of(population)
        axes.plot(years, covariate.natural(covariate.at(years)), "o-", markersize=3, label="measured")
        reach = [rows["median"] - rows["lower"], rows["upper"] - rows["median"]]
        axes.errorbar(
            rows["brood_year"],
            rows["median"],
            reach,
            fmt="o",
            color=plots.ORANGE,
            mfc="white",
            ms=4,
            label="estimated",
        )
        title = sentence(names.covariate(name, short=True))
        axes.set(
            title=plots.short(f"{population}: {title}" if population else title, 48),
            xlabel="Brood year",
            ylabel=plots.short(covariate.units, 24),
        )
        plots.year_ticks(axes)
        plots.plain_ticks(axes.yaxis, 4)
    plots.legend_above(figure, panels[0])
    return figure
