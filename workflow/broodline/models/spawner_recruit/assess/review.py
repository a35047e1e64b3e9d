"""The review of a goal: earlier fits beside today's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice import goals
from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import RangeGoal
from broodline.advice.decisions.interval import Interval
from broodline.assessment.answers import Answer
from broodline.assessment.goal import span
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.draws import INTERVAL, Draws
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.review import Earlier
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.words.doubts import DOUBTS
from broodline.words.summaries import interval, signed_percent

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
    """One fit's answer."""

    last_year: int
    estimates: dict[str, Interval]
    profiles: goals.Profiles
    why_none: str  # why it gives no S_MSY, if it gives none
    recruits: Draws  # the quantiles of its curve, as (level, escapement)

    @property
    def ends(self) -> tuple[float, float] | None:
        lower, upper = self.profiles.stated[["lower", "upper"]]
        return None if self.why_none or np.isnan(lower) else (lower, upper)


@dataclass
class Review:
    earlier: list[Reviewed]
    today: Reviewed
    spawners: Draws  # the escapements of the curves
    lacks_rho: bool  # there were fits enough for Mohn's rho, but too few identify S_MSY


def assess(
    assessment: Assessment,
    analysis: Analysis,
    view: Shown,
    curves: AveragedCurves,
    profiles: goals.Profiles,
    doubt: Doubt | None,
) -> Review | None:
    """The last three arguments are of today's fit."""
    if not (years := analysis.inputs.get("review")) or not curves.average.converged:
        return None
    past = np.median(view.broods.spawners, axis=0)
    grid = np.linspace(0, 1.05 * past.max(), 80)

    def reviewed(year: int, own: AveragedCurves, found: goals.Profiles, why_none: str) -> Reviewed:
        typical = (x.after([past.mean()] * len(x.lag_shares)) for x in own.sample(DRAWN))
        recruits = np.quantile(np.hstack([x.recruits(grid[:, None]) for x in typical]), INTERVAL, axis=1)
        return Reviewed(
            year, {name: interval(own.mixed(name)) for name in QUANTITIES}, found, why_none, recruits
        )

    today = reviewed(int(view.spawners[0][-1]), curves, profiles, DOUBTS[doubt] if doubt else "")
    earlier = [reviewed(year, *_refitted(Earlier(analysis, year), view, profiles)) for year in years]
    is_detail = not isinstance(assessment.goal, RangeGoal)
    assessment.answer(Answer("review", "Review", _verdict(earlier[-1], today), is_detail=is_detail))
    rows = [
        {"last_year": one.last_year, "quantity": name, **bounds, "identified": not one.why_none}
        for one in (*earlier, today)
        for name, bounds in _bounds(one).items()
    ]
    best = [one.estimates["S_MSY"]["median"] for one in earlier if not one.why_none]
    if has_rho := len(best) >= FEWEST_FOR_RHO and not doubt:
        rho = goals.mohns_rho(best, today.estimates["S_MSY"]["median"])
        rows.append(
            {"last_year": today.last_year, "quantity": "mohns_rho", "median": rho, "identified": True}
        )
        assessment.add_finding(
            f"Mohn's rho for S_MSY is {rho:.2f}: on average, {len(best)} earlier fits differed from today's"
            f" by {signed_percent(100 * rho)}.",
            Rank.SUPPORTING,
        )
    assessment.add_table("review", pd.DataFrame(rows))
    return Review(earlier, today, grid, not has_rho and len(earlier) >= FEWEST_FOR_RHO)


def _refitted(
    analysis: Earlier, view: Shown, today: goals.Profiles
) -> tuple[AveragedCurves, goals.Profiles, str]:
    curves, top = AveragedCurves.for_goal(analysis), today.table["spawners"].max()
    spawners = np.median(view.broods.spawners, axis=0)[view.broods.years <= analysis.last_year - view.ages[0]]
    if not analysis.converged:
        why_none = "it did not converge"
    elif doubt := goals.why_unidentified(curves.mixed("S_MSY"), spawners):
        why_none = DOUBTS[doubt]
    else:
        why_none, top = "", max(top, goals.top_of_profile(curves.mixed("S_MSY"), spawners, 0))
    standard = goals.Standard(today.stated["share"], today.stated["chance"])
    return curves, goals.Profiles.of(curves.sample(goals.DRAWS), top, standard), why_none


def _bounds(one: Reviewed) -> dict[str, Interval]:
    if not one.ends:
        return one.estimates
    return {**one.estimates, "goal": {"lower": one.ends[0], "upper": one.ends[1]}}


def _verdict(then: Reviewed, today: Reviewed) -> str:
    if not today.ends:
        return f"Today's fit gives no goal, so it cannot say whether that of {then.last_year} should move."
    if not then.ends:
        why = then.why_none or "no escapement met the standard"
        return f"The fit to the data up to {then.last_year} gave no goal to compare, because {why}."
    lower, upper = then.ends[0], min(then.ends[1], today.profiles.table["spawners"].max())
    least = today.profiles.chances_over(lower, upper)[0]
    return (
        f"On the data since {then.last_year}, the fitted goal"
        f" {MOVES[goals.should_move(today.profiles, lower, upper)]}. It was then {span(*then.ends)} spawners,"
        f" where the chance of its yield is now at least {percent(least)}."
    )
