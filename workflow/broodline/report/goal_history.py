"""Past goals, drawn on the spawners."""

import pandas as pd

from broodline.report import plots
from broodline.report.page import Page

HEADINGS = ["From", "To", "Lower end", "Upper end", "Years counted", "Met", "Under", "Within", "Over"]


def present(page: Page, spawners: pd.Series) -> None:
    if (table := page.assessment.tables.get("goal_history")) is None:
        return
    page.section("Past goals", supports=["goal"])
    page.further_figure(
        "goal_history",
        lambda: _figure(table, spawners),
        "Counts of spawners, on the goal that held each year.",
    )
    page.table(
        table.set_axis(HEADINGS, axis=1),
        "The years in which each goal was met, which is a count at or over its lower end.",
        "goal_history",
        places=dict.fromkeys(HEADINGS[2:4], "fish"),
    )


def _figure(table: pd.DataFrame, spawners: pd.Series) -> plots.Figure:
    figure, axes = plots.single(3.2)
    short = pd.Series(False, spawners.index)
    for k, goal in enumerate(table.to_dict("records")):
        span = goal["first_year"] - 0.5, goal["last_year"] + 0.5
        axes.fill_between(span, goal["lower"], goal["upper"], color=plots.GREEN, alpha=0.2, linewidth=0)
        axes.plot(span, [goal["lower"]] * 2, color=plots.GREEN, label=None if k else "goal")
        short |= spawners.index.to_series().between(*span) & (spawners < goal["lower"])
    axes.plot(spawners.index, spawners, "o-", color="black", markersize=3, linewidth=0.5, label="count")
    axes.plot(spawners.index[short], spawners[short], "v", color=plots.ORANGE, label="under the goal")
    axes.set(ylabel="Spawners", ylim=(0, None))
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure
