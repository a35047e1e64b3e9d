"""Harvest rules, compared on catch, closures and risk."""

import pandas as pd

from broodline.models.spawner_recruit.assess.rules import RulesTried
from broodline.project.text import percent
from broodline.report import plots
from broodline.report.page import Page


def present(page: Page, found: RulesTried) -> None:
    table, years, rules = found.table.drop(columns="mean_catch"), found.years, found.rules
    page.section("Harvest rules")
    page.say(
        "Each rule sets a catch from a forecast of the run, and the fishery then misses that catch. The table"
        " gives the size of both errors, which `forecast_cv` and `implementation_cv` set. Other scenarios"
        " have no such errors, and the baseline keeps the recent rate. All share their random numbers."
    )
    headings = ["Scenario", "Median catch", "2.5% of futures", "97.5% of futures", "Years closed"]
    headings += ["Under S_gen in a year", "Under S_gen in any year"]
    shown = table.assign(**{name: table[name].map(percent) for name in table.columns[4:]})
    errors = {
        heading: [f"{getattr(rules[name], key):g}" if name in rules else "" for name in table["scenario"]]
        for heading, key in (("CV of the forecast", "forecast_cv"), ("CV of the catch", "implementation_cv"))
    }
    page.table(
        shown.set_axis(headings, axis=1).assign(**errors),
        f"The next {years} years under each rule. A catch is a future's yearly mean.",
        "harvest_rules",
        places=dict.fromkeys(headings[1:4], "fish"),
    )
    page.further_figure(
        "harvest_rules", lambda: _figure(table), "What each rule's catch costs in risk and in closures."
    )


def _figure(table: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.panels(2, 2, 3.2, sharey=True)
    labels = {
        "under_in_a_year": "Chance that a year's spawners are under S_gen",
        "years_closed": "Share of years closed",
    }
    for panel, (name, label) in zip(axes, labels.items(), strict=True):
        for k, row in enumerate(table.to_dict("records")):
            panel.plot(
                row[name],
                row["median_catch"],
                "osD^v"[k % 5],
                clip_on=False,
                label=plots.short(row["scenario"]),
            )
        panel.set(xlabel=label, xlim=(0, max(0.05, 1.1 * table[name].max())))
    axes[0].set(ylabel="Median catch, fish a year", ylim=(0, 1.1 * table["median_catch"].max() or 1))
    plots.plain_ticks(axes[0].yaxis)
    plots.legend_above(figure, axes[0], 3)
    return figure
