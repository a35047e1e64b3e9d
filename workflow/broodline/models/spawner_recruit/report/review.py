"""The review of a goal: earlier fits beside today's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice import goals
from broodline.assessment.answers import Answer
from broodline.assessment.notes import Rank
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.review import Earlier
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import percent
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import in_words, interval, signed_percent, whole_percent, worded

QUANTITIES = ("alpha", "S_MSY", "U_MSY", "S_gen")
FEWEST_FOR_RHO = 3
DRAWN = 1000  # draws behind each curve of the figure
MOVES = {
    "up": "should move up",
    "down": "should move down",
    "narrower": "should be narrower",
    "": "need not move",
}


@dataclass
class Reviewed:
    last_year: int
    curves: AveragedCurves
    goal: goals.Goal
    doubt: str  # why it gives no S_MSY, if it gives none

    @property
    def ends(self) -> tuple[float, float] | None:
        lower, upper = self.goal.stated[["lower", "upper"]]
        return None if self.doubt or np.isnan(lower) else (lower, upper)

    @property
    def range(self) -> str:
        if not self.ends:
            return ""
        return f"{fish(self.ends[0])} " + (
            f"to {fish(self.ends[1])}" if np.isfinite(self.ends[1]) else "or more"
        )


def write(page: Page, analysis: Analysis, view: Shown, today: Reviewed) -> None:
    if not (years := analysis.inputs.get("review")) or not today.curves.average.converged:
        return
    earlier = [_reviewed(Earlier(analysis, year), view, today) for year in years]
    page.assessment.answer(Answer("review", "Review", _verdict(earlier[-1], today)))
    rows = [
        {"last_year": one.last_year, "quantity": name, **bounds, "identified": not one.doubt}
        for one in (*earlier, today)
        for name, bounds in _bounds(one).items()
    ]
    best = [float(np.median(one.curves.mixed("S_MSY"))) for one in earlier if not one.doubt]
    page.section("Review")
    page.say(
        "Each earlier fit used only the table's rows up to its year, and the models keep today's weights. A "
        "goal"
        f" should move if either end now has a chance of its yield that is {100 * goals.SLACK:g} points or "
        "more"
        " under the standard."
    )
    if len(best) >= FEWEST_FOR_RHO and not today.doubt:
        rho = goals.mohns_rho(best, float(np.median(today.curves.mixed("S_MSY"))))
        rows.append(
            {"last_year": today.last_year, "quantity": "mohns_rho", "median": rho, "identified": True}
        )
        page.assessment.add_finding(
            f"Mohn's rho for S_MSY is {rho:.2f}: on average, {len(best)} earlier fits differed from today's "
            "by"
            f" {signed_percent(100 * rho)}.",
            Rank.IMPORTANT,
        )
    elif len(earlier) >= FEWEST_FOR_RHO:
        page.say("There is no Mohn's rho, because too few of the fits identify S_MSY.")
    page.assessment.add_table("review", pd.DataFrame(rows))
    page.figure(
        "review",
        _figure(view, earlier, today),
        "Earlier fits over today's. (a) Median curves, with today's 95% interval. New broods are those that "
        "were"
        f" not complete in {years[-1]}. (b) The chance of {today.goal.stated['share']:.0%} of the maximum "
        "yield.",
    )
    shown = pd.DataFrame(
        {
            "Data up to": str(one.last_year),
            "Goal": one.range or "none",
            "S_MSY": f"none: {one.doubt}" if one.doubt else worded(interval(one.curves.mixed("S_MSY")), fish),
            "U_MSY": worded(interval(one.curves.mixed("U_MSY")), whole_percent),
            "Productivity": in_words(one.curves.mixed("alpha"), 2),
        }
        for one in (*earlier, today)
    )
    page.table(shown, "Each fit's answer, with 95% intervals.", "review")


def _reviewed(analysis: Earlier, view: Shown, today: Reviewed) -> Reviewed:
    curves, stated = AveragedCurves.for_goal(analysis), today.goal.stated
    spawners = np.median(view.broods.spawners, axis=0)[view.broods.years <= analysis.last_year - view.ages[0]]
    doubt = (
        goals.why_unidentified(curves.mixed("S_MSY"), spawners)
        if analysis.converged
        else "it did not converge"
    )
    top = today.goal.profiles["spawners"].max()
    top = max(top, 0 if doubt else goals.top_of_profile(curves.mixed("S_MSY"), spawners, 0))
    goal = goals.Goal.of(curves.sample(goals.DRAWS), top, goals.Standard(stated["share"], stated["chance"]))
    return Reviewed(analysis.last_year, curves, goal, doubt)


def _bounds(one: Reviewed) -> dict[str, dict[str, float]]:
    found = {name: interval(one.curves.mixed(name)) for name in QUANTITIES}
    return found | ({"goal": dict(zip(("lower", "upper"), one.ends, strict=True))} if one.ends else {})


def _verdict(then: Reviewed, today: Reviewed) -> str:
    if not today.ends:
        return f"Today's fit gives no goal, so it cannot say whether that of {then.last_year} should move."
    if not then.ends:
        why = then.doubt or "no escapement met the standard"
        return f"The fit to the data up to {then.last_year} gave no goal to compare, because {why}."
    lower, upper = then.ends[0], min(then.ends[1], today.goal.profiles["spawners"].max())
    return (
        f"On the data since {then.last_year}, the fitted goal "
        f"{MOVES[goals.should_move(today.goal, lower, upper)]}."
        f" It was then {then.range} spawners, where the chance of its yield is now at least"
        f" {percent(today.goal.chances_over(lower, upper)[0])}."
    )


def _figure(view: Shown, earlier: list[Reviewed], today: Reviewed) -> plots.Figure:
    figure, (left, right) = plots.panels(2, 2, 3.4)
    broods, stated = view.broods, today.goal.stated
    spawners, recruits = (np.median(x, axis=0) for x in (broods.spawners, broods.recruits))
    grid = np.linspace(0, 1.05 * spawners.max(), 80)

    def curve(one: Reviewed) -> np.ndarray:
        typical = (x.after([spawners.mean()] * len(x.lag_shares)) for x in one.curves.sample(DRAWN))
        return np.hstack([x.recruits(grid[:, None]) for x in typical]).T

    column = goals.column("yield", stated["share"])
    plots.band(left, grid, curve(today), label=f"today ({today.last_year})")
    right.plot("spawners", column, data=today.goal.profiles, color=plots.BLUE, linewidth=2)
    for k, one in enumerate(reversed(earlier)):
        style: Json = {"color": plots.PALETTE[2 + k % 6], "linestyle": "--"}
        left.plot(grid, np.median(curve(one), axis=0), label=f"up to {one.last_year}", **style)
        right.plot("spawners", column, data=one.goal.profiles, **style)
    new = broods.years > earlier[-1].last_year - view.ages[-1]
    plots.dots(left, spawners[~new], recruits[~new], "broods", 3)
    left.plot(spawners[new], recruits[new], "D", color=plots.ORANGE, markersize=4, label="new broods")
    left.axline((0, 0), slope=1, color=plots.GREY, linewidth=0.6)
    right.axhline(stated["chance"], color=plots.GREY, linewidth=0.6)
    left.set(title="(a)", ylabel="Recruits", xlim=(0, grid[-1]), ylim=(0, 1.08 * recruits.max()))
    right.set(title="(b)", ylabel="Chance", xlim=(0, today.goal.profiles["spawners"].max()), ylim=(0, 1.02))
    for panel in (left, right):
        panel.set_xlabel("Spawners")
        plots.plain_ticks(panel.xaxis, 3)
    plots.plain_ticks(left.yaxis)
    plots.legend_above(figure, left, 6)
    return figure
