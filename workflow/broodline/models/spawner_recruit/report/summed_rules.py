"""Harvest rules that act on the summed run of several stocks."""

import pandas as pd

from broodline.models.spawner_recruit.assess.summed_rules import SummedRules
from broodline.report import plots
from broodline.report.overview import YIELD_ZONES
from broodline.report.page import Page


def present(page: Page, found: SummedRules) -> None:
    table, years, rules = found.table.drop(columns="mean_catch"), found.years, found.rules
    page.section("Harvest rules on the summed run")
    shared = (
        "The stocks share the year effects of the pooled model."
        if found.synchrony is None
        else f"Good and bad years are shared as in the past: the correlation is {found.synchrony:.2f}."
    )
    page.say(
        "Each rule sets one catch from a forecast of the summed run, and the fishery then misses that catch."
        f" The baseline keeps each stock's recent rate. {shared} A stock's zone of yield is that of its last"
        " generation."
    )
    headings = ["Scenario", "Median catch", "2.5% of futures", "97.5% of futures", "Years closed"]
    headings += [f"Stocks {label}" for label, _ in YIELD_ZONES.values()]
    errors = [
        f"{x.forecast_cv:g}, {x.implementation_cv:g}" if (x := rules.get(name)) else ""
        for name in table["scenario"]
    ]
    page.table(
        table.set_axis(headings, axis=1).assign(**{"CVs of forecast and catch": errors}),
        f"The next {years} years under each rule, and the number of stocks expected to end in each zone.",
        "harvest_rules",
        places=dict.fromkeys(headings[1:4], "fish") | dict.fromkeys(headings[5:], 1),
        chances=[headings[4]],
    )
    page.figure("harvest_rules", _figure(table), "Each rule's catch, and where it leaves the stocks.")


def _figure(table: pd.DataFrame) -> plots.Figure:
    figure, (left, right) = plots.panels(2, 2, plots.forest_height(len(table)) + 0.4, sharey=True)
    plots.forest(
        left, list(table["scenario"]), table["catch_lower"], table["median_catch"], table["catch_upper"]
    )
    left.set(xlabel="Catch a year", xlim=(0, None))
    plots.plain_ticks(left.xaxis, 4)
    ends = table[list(YIELD_ZONES)].cumsum(axis=1)
    for zone, (label, colour) in YIELD_ZONES.items():
        right.barh(left.get_yticks(), table[zone], 0.6, ends[zone] - table[zone], color=colour, label=label)
    right.set_xlabel("Stocks")
    plots.legend_above(figure, right)
    return figure
