"""The section on a fitted escapement goal: what each escapement sustains."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import RangeGoal, Rebuild, StatedGoal
from broodline.advice.goals import SHARES, Profiles, column
from broodline.assessment import withheld
from broodline.assessment.average import average_of, basis
from broodline.assessment.stated_goals import ends as goal_ends
from broodline.assessment.stated_goals import odds, verdict
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.report import goal_picker, plots
from broodline.report.page import Page
from broodline.words.doubts import DOUBTS

COLOURS = {"present": plots.ORANGE, "proposed": plots.PURPLE}
KINDS = {"yield": "(a) Yield", "recruitment": "(b) Recruitment", "overfishing": "(c) Overfishing"}


def present(page: Page, analysis: Analysis, profiles: Profiles, doubt: Doubt | None, past: Draws) -> None:
    """`past` are the spawners of each brood."""
    chosen, average = profiles.stated, average_of(analysis)
    page.section("Escapement goal", answers=["goal"])
    if doubt:
        page.say(f"What follows is not advice, because {DOUBTS[doubt]}.")
    elif isinstance(page.assessment.goal, Rebuild):
        page.say("What follows is not advice, because the stock is red and must first rebuild.")
    elif not average.converged:
        page.say("What follows is not advice, because no model converged.")
    elif not isinstance(given := page.assessment.goal, RangeGoal) or given.floor:
        page.say("What follows looks at yield alone, and takes no account of how few spawners are safe.")
    page.say(
        f"These rest on {basis(average)}. The standard is at least a {chosen['chance']:.0%} chance of"
        f" {chosen['share']:.0%} of the maximum sustained yield (MSY). `goal` in the study file changes"
        " it, and refits nothing."
    )
    gives_ranges = withheld.gives_ranges(page.assessment)
    meeting = (chosen["lower"], chosen["upper"]) if gives_ranges else (np.nan, np.nan)
    page.further_figure(
        "goal_profiles",
        lambda: _figure(profiles.table, past, meeting, page.assessment.stated_goals),
        "By escapement: the chance of (a) at least a share of MSY, (b) at least a share of the most recruits,"
        " and (c) falling short of that share of MSY for want of spawners; (d) sustained yield, with its 95%"
        " interval. Ticks are past escapements.",
    )
    if gives_ranges:
        _ranges(page, profiles)
    if judged := [_row(goal) for goal in page.assessment.stated_goals if goal.check]:
        page.table(pd.DataFrame(judged), "The study's own goals, judged by its standard.", "goals")
    if gives_ranges:
        goal_picker.show(page, profiles)


def _ranges(page: Page, profiles: Profiles) -> None:
    shown = profiles.ranges.query("of == 'yield'").drop(columns=["of", "stated"])
    headings = ["Share of MSY", "Least chance", "From", "To", "Best escapement", "Its chance"]
    page.table(
        shown.set_axis(headings, axis=1),
        "Escapements that meet each standard; blank where none does.",
        "goals",
        places=dict.fromkeys(headings[2:5], "fish"),
        chances=[*headings[:2], headings[5]],
    )


def _row(goal: StatedGoal) -> dict[str, str]:
    assert goal.check
    return {
        "Goal": goal.kind.capitalize(),
        "Spawners": goal_ends(goal),
        "Verdict": verdict(goal),
        "Chance of that yield": odds(goal),
        "Chance of overfishing at its lower end": percent(goal.check.overfishing),
    }


def _figure(
    table: pd.DataFrame, past: Draws, meeting: tuple[float, float], stated: list[StatedGoal]
) -> plots.Figure:
    figure, axes = plots.panels(4, 2, 2.5, sharex=True)
    spawners = table["spawners"]
    for panel, (kind, title) in zip(axes, KINDS.items(), strict=False):
        for share, style in zip(SHARES, ("-", "--", ":"), strict=True):
            panel.plot(
                spawners,
                table[column(kind, share)],
                style,
                color=plots.BLUE,
                label=f"{share:.0%} of the most",
            )
        panel.set(title=title, ylabel="Chance", ylim=(0, 1.02))
    axes[3].fill_between(spawners, table["yield_lower"], table["yield_upper"], alpha=0.2, linewidth=0)
    axes[3].plot(spawners, table["yield_median"], label="median")
    axes[3].plot(spawners, table["expected_yield"], "--", color=plots.BLUE, label="expected")
    axes[3].set(title="(d) Sustained yield", ylabel="Fish a year", ylim=(0, None))
    axes[3].legend()
    plots.plain_ticks(axes[3].yaxis, 4)
    for panel in axes:
        if np.isfinite(meeting[0]):
            ends = np.minimum(meeting, spawners.max())
            panel.axvspan(*ends, color=plots.GREEN, alpha=0.15, linewidth=0, label="meets the standard")
        for goal in stated:
            panel.axvline(goal.lower, color=COLOURS[goal.kind], linewidth=1.2, label=f"{goal.kind} goal")
            panel.axvline(goal.upper, color=COLOURS[goal.kind], linewidth=1.2)
        panel.plot(past, [0.02] * len(past), "|", color="black", transform=panel.get_xaxis_transform())
        panel.set_xlim(0, spawners.max())
        plots.plain_ticks(panel.xaxis, 4)
    figure.supxlabel("Spawners", size=9.5)
    plots.legend_above(figure, axes[0], 6)
    return figure
