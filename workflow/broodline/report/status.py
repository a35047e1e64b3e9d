"""One population's rapid status: its figure and its table by year."""

import pandas as pd
from matplotlib.patches import Patch

from broodline.advice.decisions.status import NoStatus
from broodline.advice.rapid_status import Criteria, step_of
from broodline.advice.standing import Standing
from broodline.assessment.status import WHY_NONE, by_year
from broodline.project.text import year_list
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words.names import fish

HEADINGS = ["Year", "Spawners judged", "Long trend (%)", "Short trend (%)", "Status", "Confidence", "Reason"]


def present(page: Page, found: Standing) -> None:
    page.section("Status")
    if isinstance(status := page.assessment.status, NoStatus):
        page.say(WHY_NONE[status.reason])
    elif found.criteria:
        page.say(_method(found, found.criteria))
    if found.counts.wild.notna().any():
        zones = dict(found.by_year[["year", "zone"]].to_numpy()) if len(found.by_year) else {}
        wild = _wild(found)
        page.sketches["status"] = sketches.series("wild spawners and status", wild.index, wild, zones=zones)
        page.figure("status_by_year", _figure(found), "Wild spawners, over the colour of each year's status.")
    if len(found.by_year):
        shown = by_year(found).drop(columns="count").set_axis(HEADINGS, axis=1)[::-1]
        places = {"Spawners judged": "fish", **dict.fromkeys(HEADINGS[2:4], 0)}
        page.table(shown, "The status in each year.", "status_by_year", places=places, folded=True)


def _wild(found: Standing) -> pd.Series:
    return found.by_year.set_index("year")["count"] if len(found.by_year) else found.counts.wild


def _method(found: Standing, criteria: Criteria) -> str:
    judged = (
        "This stock is cyclic, so each year is judged by the dominant year of the generation that it ends."
        if criteria.cyclic
        else "Each year is judged by the geometric mean of the generation that it ends."
    )
    against = "With no benchmarks, it is set against the stock's own past."
    if criteria.benchmarks:
        fitted = "S_gen and 80% of S_MSY, as fitted to all the years"
        whose = fitted if found.has_fitted_benchmarks else "those of the study file"
        against = f"The benchmarks are {whose}: {' and '.join(map(fish, criteria.benchmarks))} spawners."
    filled = ""
    if found.estimated:
        filled = f" The model's estimates stand in for counts in {year_list(found.estimated)}."
    return (
        f"This is the rapid status of Canada's Wild Salmon Policy, for a generation of {criteria.generation} "
        "years."
        f" {judged} {against}{filled}"
    )


def _figure(found: Standing) -> plots.Figure:
    """Laid out by hand, which is quicker where there are hundreds to draw."""
    figure = plots.Figure(figsize=(plots.WIDTH, 3.3))
    axes, wild, total = figure.add_axes((0.115, 0.09, 0.875, 0.8)), _wild(found), found.counts.total
    if not total.equals(found.counts.wild):
        axes.plot(total.index, total, color=plots.GREY, linewidth=0.8, label="all spawners")
    axes.plot(wild.index, wild, "o-", color="black", markersize=3, linewidth=0.5, label="wild spawners")
    patches = []
    if found.criteria and len(table := found.by_year):
        judged = "dominant year" if found.criteria.cyclic else "geometric mean"
        axes.plot(table["year"], table["spawners"], color=plots.BLUE, linewidth=2, label=judged)
        step = step_of(wild)
        for zone, colour in plots.ZONES.items():
            spans = [(year - step / 2, step) for year in table["year"][table["zone"] == zone]]
            axes.broken_barh(
                spans, (0, 1), transform=axes.get_xaxis_transform(), color=colour, alpha=0.25, lw=0
            )
            patches.append(Patch(color=colour, alpha=0.4, label=zone))
        for level, label in zip(found.criteria.benchmarks or (), ("benchmarks", None), strict=False):
            axes.axhline(level, color=plots.GREY, linestyle="--", linewidth=1, label=label)
    axes.set(ylabel="Spawners", ylim=(0, None))
    plots.plain_ticks(axes.yaxis, 5)
    plots.year_ticks(axes)
    handles = [*axes.get_legend_handles_labels()[0], *patches]
    axes.legend(
        handles=handles, loc="lower left", bbox_to_anchor=(0, 1), ncols=7, borderaxespad=0, columnspacing=1
    )
    return figure
