"""The review of a goal: earlier fits beside today's."""

import numpy as np
import pandas as pd

from broodline.advice import goals
from broodline.assessment.goal import span
from broodline.models.spawner_recruit.assess.review import Review, Reviewed
from broodline.models.spawner_recruit.view import Shown
from broodline.project.files import Json
from broodline.project.text import number
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import whole_percent, worded


def present(page: Page, view: Shown, review: Review) -> None:
    page.section("Review", supports=["goal"])
    page.say(
        "Each earlier fit used only the table's rows up to its year, and the models keep today's weights. A"
        f" goal should move if either end now has a chance of its yield that is {100 * goals.SLACK:g} points"
        " or more under the standard."
    )
    if review.lacks_rho:
        page.say("There is no Mohn's rho, because too few of the fits identify S_MSY.")
    page.further_figure(
        "review",
        lambda: _figure(view, review),
        "Earlier fits over today's. (a) Median curves, with today's 95% interval. New broods are those that"
        f" were not complete in {review.earlier[-1].last_year}. (b) The chance of"
        f" {review.today.profiles.stated['share']:.0%} of the maximum yield.",
    )
    shown = pd.DataFrame(map(_row, (*review.earlier, review.today)))
    page.table(shown, "Each fit's answer, with 95% intervals.", "review")


def _row(one: Reviewed) -> dict[str, str]:
    return {
        "Data up to": str(one.last_year),
        "Goal": span(*one.ends) if one.ends else "none",
        "S_MSY": f"none: {one.why_none}" if one.why_none else worded(one.estimates["S_MSY"], fish),
        "U_MSY": worded(one.estimates["U_MSY"], whole_percent),
        "Productivity": worded(one.estimates["alpha"], lambda alpha: number(alpha, 2)),
    }


def _figure(view: Shown, review: Review) -> plots.Figure:
    figure, (left, right) = plots.panels(2, 2, 3.4)
    earlier, today, grid = review.earlier, review.today, review.spawners
    broods, stated = view.broods, today.profiles.stated
    spawners, recruits = (np.median(x, axis=0) for x in (broods.spawners, broods.recruits))
    column = goals.column("yield", stated["share"])
    plots.ribbon(left, grid, today.recruits, label=f"today ({today.last_year})")
    right.plot("spawners", column, data=today.profiles.table, color=plots.BLUE, linewidth=2)
    for k, one in enumerate(reversed(earlier)):
        style: Json = {"color": plots.PALETTE[2 + k % 6], "linestyle": "--"}
        left.plot(grid, one.recruits[1], label=f"up to {one.last_year}", **style)
        right.plot("spawners", column, data=one.profiles.table, **style)
    new = broods.years > earlier[-1].last_year - view.ages[-1]
    plots.dots(left, spawners[~new], recruits[~new], "broods", 3)
    left.plot(spawners[new], recruits[new], "D", color=plots.ORANGE, markersize=4, label="new broods")
    left.axline((0, 0), slope=1, color=plots.GREY, linewidth=0.6)
    right.axhline(stated["chance"], color=plots.GREY, linewidth=0.6)
    left.set(title="(a)", ylabel="Recruits", xlim=(0, grid[-1]), ylim=(0, 1.08 * recruits.max()))
    right.set(title="(b)", ylabel="Chance", xlim=(0, today.profiles.table["spawners"].max()), ylim=(0, 1.02))
    for panel in (left, right):
        panel.set_xlabel("Spawners")
        plots.plain_ticks(panel.xaxis, 3)
    plots.plain_ticks(left.yaxis)
    plots.legend_above(figure, left, 6)
    return figure
