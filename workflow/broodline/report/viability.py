"""The viability section: risk by scenario, over time and against mortality."""

import numpy as np
import pandas as pd

from broodline.advice.averaging import CHANCES_APART
from broodline.advice.decisions.risk import PopulationRisk
from broodline.advice.extinction_risk import by_scenario
from broodline.assessment.viability import Prospect, ViabilityEvidence
from broodline.project.text import quoted
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import whole_percent

LINES = ("-", "--", "-.", ":")
HEADINGS = {
    "pop": "Population",
    "scenario": "Scenario",
    "risk": "Risk",
    "mc_error": "Monte Carlo error",
    "draws_5": "5% of draws",
    "draws_50": "Median draw",
    "draws_95": "95% of draws",
}


def present(page: Page, evidence: ViabilityEvidence) -> None:
    criteria = evidence.criteria
    if isinstance(page.assessment.risk, PopulationRisk):
        _summary(page, page.assessment.risk, by_scenario(evidence.risks))
    page.section("Viability", answers=["status"], supports=["recovery"])
    page.say(
        f"Each risk is from {criteria.draws:,} draws of {evidence.basis}. Each draw is run {criteria.runs:,}"
        f" times for {criteria.years} years, and a brood of under {names.fish(criteria.reproductive_failure)}"
        " spawners fails. Scenarios share their random numbers. Productivity may shift again, so these"
        " figures compare scenarios better than they foretell."
    )
    _risks(page, evidence)
    if evidence.ranges is not None:
        _ranges(page, evidence.ranges)
    page.figure("risk_over_time", _over_time(evidence), "The chance of quasi-extinction by each year.")
    page.further_figure(
        "risk_against_mortality",
        lambda: _against_mortality(evidence.against_mortality),
        "Risk against a further death rate of returning adults, with two Monte Carlo errors.",
    )
    caption = (
        f'The past, and one simulated future under "{evidence.scenarios[0]}". They should look alike in'
        " swing, and the future should keep the level of the years whose productivity it takes."
    )
    page.further_figure("simulated_series", lambda: _series(evidence.prospects), caption)


def _risks(page: Page, evidence: ViabilityEvidence) -> None:
    risks, headings = evidence.risks, list(HEADINGS.values())
    shown = risks[list(HEADINGS)].set_axis(headings, axis=1)
    caption = "The risk of quasi-extinction, and how it ranges over the draws of the parameters."
    if len(evidence.scenarios) > 1:
        shown["Change, in points"] = [
            ""
            if row.scenario == evidence.scenarios[0]
            else f"{_points(row.change)} ({_points(row.change_5)} to {_points(row.change_95)})"
            for row in risks.itertuples()
        ]
        caption += f' A change is from "{evidence.scenarios[0]}", with the range of 90% of the draws.'
    if evidence.outside:
        caption += f" No risk is given for {quoted(evidence.outside)}, as being far outside the data."
    page.table(shown, caption, "viability", places={headings[3]: 4}, chances=[headings[2], *headings[4:]])


def _points(change: float) -> str:
    return f"{100 * change:+.1f}".replace("-", "\N{MINUS SIGN}") if round(100 * change, 1) else "0"


def _summary(page: Page, risk: PopulationRisk, grid: pd.DataFrame) -> None:
    """The sketches compare the populations or, where there is one, the scenarios."""
    several = len(grid) > 1
    for quantity, case in (("risk", risk.highest), ("risk_in_worst_scenario", risk.most_raised)):
        if case:
            chances = (
                grid[case.scenario].sort_values(ascending=False) if several else grid.loc[case.population]
            )
            bars = {name: {"median": chance} for name, chance in chances.items()}
            page.sketches[quantity] = sketches.intervals("risk", bars, 1, whole_percent)
    if several:
        caption = f"The chance of quasi-extinction within {risk.years} years."
        shown = grid.rename_axis(index="Population", columns=None)
        page.summary_table(shown.reset_index(allow_duplicates=True), caption, "viability", list(grid))


def _ranges(page: Page, ranges: pd.DataFrame) -> None:
    headings = ["Population", "Scenario", "Lowest", "Highest", "Monte Carlo error, at most"]
    headings += ["Disagree", "Highest in"]
    highest = [names.model(row.highest_in, short=True) if row.disagree else "" for row in ranges.itertuples()]
    caption = (
        "The range of risk over the models that have real weight. They disagree in a shaded row: by"
        f" {100 * CHANCES_APART:.0f} points or more, and beyond Monte Carlo error."
    )
    page.table(
        ranges.assign(highest_in=highest).set_axis(headings, axis=1),
        caption,
        "viability_by_model",
        list(ranges["disagree"]),
        dict.fromkeys(headings, 3),
        headings[2:4],
    )


def _over_time(evidence: ViabilityEvidence) -> plots.Figure:
    prospects = evidence.prospects
    figure, axes = plots.panels(len(prospects), 2, 2.4, sharex=True)
    for panel, (population, own) in zip(axes, prospects.items(), strict=True):
        years = own.step * np.arange(1, own.lost_by.shape[1] + 1)
        for k, scenario in enumerate(evidence.scenarios):
            panel.plot(years, own.lost_by[k], LINES[k % len(LINES)], label=plots.short(scenario))
        panel.set(title=plots.short(population, 50), ylim=(0, max(0.01, 1.05 * own.lost_by.max())))
    figure.supxlabel("Years ahead", size=9.5)
    figure.supylabel("Risk (scales differ)" if len(prospects) > 1 else "Risk", size=9.5)
    plots.legend_above(figure, axes[0], 2)
    return figure


def _against_mortality(table: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.single(3.2)
    for k, (population, own) in enumerate(table.groupby("pop", sort=False)):
        axes.errorbar(
            own["mortality"],
            own["risk"],
            2 * own["mc_error"],
            marker="osD^"[k % 4],
            markersize=4,
            label=plots.short(str(population)),
        )
    axes.set(
        xlabel="Share of returning adults killed, beyond harvest",
        ylabel="Risk of quasi-extinction",
        ylim=(-0.02, 1.02),
    )
    plots.legend_above(figure, axes)
    return figure


def _series(prospects: dict[str, Prospect]) -> plots.Figure:
    figure, axes = plots.panels(len(prospects), 2, 2.3, sharex=True)
    for panel, (population, own) in zip(axes, prospects.items(), strict=True):
        panel.plot(own.years, own.spawners, color=plots.ORANGE, label="past")
        years = own.years[-1] + own.step * np.arange(1, len(own.simulated) + 1)
        panel.plot(years, own.simulated, linewidth=1, label="simulated")
        panel.set(title=plots.short(population, 50), ylim=(0, None))
        plots.plain_ticks(panel.yaxis, 4)
    figure.supxlabel("Year", size=9.5)
    figure.supylabel("Spawners", size=9.5)
    plots.legend_above(figure, axes[0])
    return figure
