"""The figure of each covariate's slope in each population."""

import numpy as np
import pandas as pd

from broodline.assessment.slopes import clearest_first
from broodline.project.text import sentence
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

MOST_PANELS = 4
MOST_POPULATIONS = 120
COLOURS = {"population": plots.BLUE, "group": plots.ORANGE, "all": "black"}
ROW = ["level", "name"]


def present(page: Page, table: pd.DataFrame, pooled: bool = True) -> None:
    """`table` is from `assessment.slopes.tabulate`."""
    every = list(dict.fromkeys(table["covariate"]))
    shown = [name for name in every if name in clearest_first(table)[:MOST_PANELS]]
    caption = "The slope of each covariate in each population: medians and 95% intervals."
    if pooled:
        caption += " The populations were fitted together, which draws each slope toward its mean."
    else:
        caption += (
            " Each is from the best model with that covariate, fitted to that population alone. The means are"
            " plain averages of these slopes."
        )
    if len(shown) < len(every):
        caption += f" The {len(shown)} clearest covariates are shown."
    if (table["level"] == "population").sum() > MOST_POPULATIONS * len(every):
        caption += " There are too many populations to draw, and the table has them all."
        drawn = table[table["level"] != "population"]
    else:
        drawn = table
    page.figure("effects_by_population", _figure(drawn, shown), caption)
    listed = table.drop(columns="group")
    listed["covariate"] = [sentence(names.covariate(name, short=True)) for name in table["covariate"]]
    places = dict.fromkeys(("Lower", "Median", "Upper"), 2)
    caption = "The same in figures, as the change in log recruits for one SD."
    page.table(
        listed.rename(columns=str.capitalize), caption, "effects_by_population", places=places, folded=True
    )


def _figure(table: pd.DataFrame, covariates: list[str]) -> plots.Figure:
    """Each group's mean comes under its populations, and the mean of all is last."""
    rows = table.drop_duplicates(ROW)
    rows = rows.assign(is_all=rows["level"] == "all", is_mean=rows["level"] != "population")
    rows = rows.sort_values(["is_all", "group", "is_mean"], kind="stable")
    labels = [f"Mean of {row.name}" if row.is_mean else row.name for row in rows.itertuples()]
    figure, axes = plots.panels(len(covariates), MOST_PANELS, plots.forest_height(len(rows)), sharey=True)
    colours = list(rows["level"].map(COLOURS))
    for panel, covariate in zip(axes, covariates, strict=True):
        own = rows[ROW].merge(table[table["covariate"] == covariate], how="left", on=ROW)
        for k in np.flatnonzero(rows["is_mean"]):
            panel.axhspan(k - 0.5, k + 0.5, color=plots.GREY, alpha=0.12, linewidth=0)
        plots.forest(panel, labels, own["lower"], own["median"], own["upper"], colours)
        panel.axvline(0, color=plots.GREY, linewidth=0.8)
        panel.set_title(plots.short(sentence(names.covariate(covariate, short=True)), 90 // len(covariates)))
        plots.plain_ticks(panel.xaxis, 12 // max(len(covariates), 2))
    figure.supxlabel("Change in log recruits for one SD of the covariate", fontsize="medium")
    return figure
