"""One population's rapid status: its figure and its table by year."""

import pandas as pd
from matplotlib.patches import Patch

from broodline.advice.decisions.status import NoStatus
from broodline.advice.rapid_status import Criteria, step_of
from broodline.advice.standing import Standing
from broodline.assessment.status import WHY_NONE, by_year
from broodline.project.text import sentence, year_list
from broodline.report import margins, plots, sketches
from broodline.report.page import Page
from broodline.words.names import fish

HEADINGS = ["Year", "Geometric mean", "Long trend (%)", "Short trend (%)", "Status", "Confidence", "Reason"]


def present(page: Page, found: Standing) -> None:
    page.section("Status", answers=["status"])
    if isinstance(status := page.assessment.status, NoStatus):
        page.say(WHY_NONE[status.reason])
    elif found.criteria:
        page.say(_method(found, found.criteria))
    if found.counts.judged.notna().any():
        zones = dict(found.by_year[["year", "zone"]].to_numpy()) if len(found.by_year) else {}
        wild = _judged(found)
        page.sketches["status"] = sketches.series(
            f"{found.counts.noun} and status", wild.index, wild, zones=zones
        )
        caption = f"{sentence(found.counts.noun)}, over the colour of each year's status."
        page.further_figure("status_by_year", lambda: _figure(found), caption)
    if len(found.by_year):
        shown = by_year(found).iloc[:, : len(HEADINGS)].set_axis(HEADINGS, axis=1)[::-1]
        places = {"Geometric mean": "fish", **dict.fromkeys(HEADINGS[2:4], 0)}
        page.table(shown, "The status in each year.", "status_by_year", places=places, folded=True)


def _judged(found: Standing) -> pd.Series:
    return found.by_year.set_index("year")["count"] if len(found.by_year) else found.counts.judged


def _method(found: Standing, criteria: Criteria) -> str:
    judged = "Each year is judged by the geometric mean of the generation that it ends."
    if criteria.cyclic and criteria.benchmarks:
        judged += " This stock is cyclic, so it is the last dominant year that is set against the benchmarks."
    against = "With no benchmarks, it is set against the stock's own past."
    if criteria.benchmarks:
        fitted = "S_gen and 80% of S_MSY, as fitted to all the years"
        whose = fitted if found.has_fitted_benchmarks else "those of the study file"
        against = f"The benchmarks are {whose}: {' and '.join(map(fish, criteria.benchmarks))} spawners."
    if found.has_fitted_benchmarks:
        against += " The confidence is from the chance of the colour, allowing for doubt about them."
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
    axes, wild, total = figure.add_axes((0.115, 0.09, 0.875, 0.8)), _judged(found), found.counts.total
    if not total.equals(found.counts.judged):
        axes.plot(total.index, total, color=plots.GREY, linewidth=0.8, label="all spawners")
    axes.plot(wild.index, wild, "o-", color="black", markersize=3, linewidth=0.5, label=found.counts.noun)
    patches = []
    if found.criteria and len(table := found.by_year):
        axes.plot(table["year"], table["spawners"], color=plots.BLUE, linewidth=2, label="geometric mean")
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
    margins.settle(axes)
    return figure
