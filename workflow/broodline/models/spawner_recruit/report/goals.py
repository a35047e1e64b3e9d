"""The escapement goal."""

import numpy as np
import pandas as pd

from broodline.advice import goals
from broodline.advice.goal_history import present_goal
from broodline.advice.standing import Standing
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, basis
from broodline.assessment.notes import Harm
from broodline.draws import Draws
from broodline.models.spawner_recruit.curves import AveragedCurves
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.report import cycles, goal_figures, review, status, yield_zones
from broodline.models.spawner_recruit.view import Shown
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.report import goal_history, goal_picker, percentile_goal, plots, sketches
from broodline.report.page import Page
from broodline.tables.stock.assumptions import NO_HARVEST
from broodline.words.names import fish

TITLE = "Escapement goal"


def write(page: Page, analysis: Analysis, view: Shown, stock: Stock | None) -> None:
    stated, averaged = analysis.study.get("goal", {}), AveragedCurves.for_goal(analysis)
    standard = goals.Standard(**{key: stated[key] for key in ("yield_share", "chance") if key in stated})
    present = present_goal(stated)
    best, past = averaged.mixed("S_MSY"), np.median(view.broods.spawners, axis=0)
    top = goals.top_of_profile(best, past, 0 if present is None else present[1])
    goal = goals.Goal.of(averaged.sample(goals.DRAWS), top, standard)
    page.assessment.add_table("profiles", goal.profiles)
    page.assessment.add_table("goals", goal.ranges)

    doubt = goals.why_unidentified(best, past) * averaged.average.converged
    page.headline["unidentified"] = doubt
    lines = cycles.by_line(analysis, averaged, status.criteria_for(analysis))
    judging, unsound = (lines[0].curves, lines[0].doubt) if lines else (averaged, doubt)
    found, chosen = status.assessed(analysis, stock, judging, not unsound), goal.stated
    if not averaged.average.converged:
        page.assessment.answer(Answer("goal", TITLE, UNCONVERGED, NO_ANSWER))
    elif doubt:
        _in_its_place(page, analysis, found, doubt, float(np.mean(best == 0)))
    else:
        page.assessment.answer(_answer(chosen, view))
        if present is not None:
            page.assessment.answer(_judged(goal, present))
    status.answer(page, analysis, found)
    percentile_goal.check_against(page, found)
    kind = "mean recruitment" if stated.get("recruitment") == "mean" else "a median year"
    level = "recent" if stated.get("period") == "recent" else "long-run"
    if not doubt:
        page.assessment.assume(f"The goal and the benchmarks are for {kind}, at {level} productivity.")

    page.section("Escapement goal")
    if doubt:
        page.say(
            "The data do not identify the curve. What follows comes largely from the prior, and is not "
            "advice."
        )
    page.say(
        f"These rest on {basis(averaged.average)}. The standard is at least a {standard.chance:.0%} chance of"
        f" {standard.yield_share:.0%} of the maximum sustained yield (MSY). `goal` in the study file changes"
        " it, and refits nothing."
    )
    page.figure(
        "goal_profiles",
        goal_figures.profiles(goal.profiles, past, (chosen["lower"], chosen["upper"]), present),
        "By escapement: the chance of (a) at least a share of MSY, (b) at least a share of the most recruits,"
        " and (c) falling short of that share of MSY for want of spawners; (d) sustained yield, with its 95%"
        " interval. Ticks are past escapements.",
    )
    shown = goal.ranges.query("of == 'yield'").drop(columns=["of", "stated"])
    headings = ["Share of MSY", "Least chance", "From", "To", "Best escapement", "Its chance"]
    page.table(
        shown.set_axis(headings, axis=1),
        "Escapements that meet each standard; blank where none does.",
        "goals",
        places=dict.fromkeys(headings[2:5], "fish"),
        chances=[*headings[:2], headings[5]],
    )
    if averaged.average.converged and not doubt:
        goal_picker.write(page, goal, present)
    review.write(page, analysis, view, review.Reviewed(int(view.spawners[0][-1]), averaged, goal, doubt))
    goal_history.write(page, stated, found.counts.total)
    status.write(page, analysis, found)
    cycles.write(page, analysis, lines, found.criteria)
    yield_zones.write(page, analysis, stock, judging, found, not unsound)


def _in_its_place(page: Page, analysis: Analysis, found: Standing, doubt: str, failing: float) -> None:
    """Where the curve gives no goal. `failing` is the chance that the stock cannot replace itself."""
    page.assessment.warn(
        f"The fit gives no goal, S_MSY or benchmarks, because {doubt}. They would rest on the prior, and so "
        "do the"
        " capacity and any harvest rule's risk. If habitat surveys give a capacity, state it as the prior for"
        " `inverse_beta`.",
        Harm.PRIOR,
    )
    if failing > 0.5:
        page.assessment.answer(
            Answer("goal", TITLE, "The stock probably sustains no yield at any escapement.", "No goal")
        )
        return
    lead = f"The curve gives no goal, because {doubt}."
    percentile_goal.answer(
        page, analysis.data["fish"], found.counts.total, analysis.study.get("goal", {}), lead
    )


def _answer(row: pd.Series, view: Shown) -> Answer:
    aim = f"chance of {row['share']:.0%} of the maximum yield"
    if np.isnan(row["lower"]):
        text = f"No escapement has a {row['chance']:.0%} {aim}: the best has {percent(row['best_chance'])}."
        answer = Answer("goal", TITLE, text, "No goal")
    else:
        upper = f"to {fish(row['upper'])}" if np.isfinite(row["upper"]) else "or more"
        answer = Answer(
            "goal",
            TITLE,
            f"In this range there is at least a {row['chance']:.0%} {aim}.",
            f"{fish(row['lower'])} {upper} spawners",
            bounds=row[["lower", "upper"]].to_dict(),
        )
        answer.note = "It assumes that the stock was not fished." * (NO_HARVEST in view.assumed)
    bands = [(row["lower"], row["upper"], plots.SKY)] if answer.bounds else []
    answer.picture = sketches.series("spawners" + " and the goal" * bool(bands), *view.spawners, bands)
    return answer


def _judged(goal: goals.Goal, present: Draws) -> Answer:
    chances = goal.chances_over(*present)
    met = np.array(chances) >= goal.stated["chance"]
    verdict = "meets the standard" + " only in part" * (not met.all()) if met.any() else "misses the standard"
    span, odds = (" to ".join(dict.fromkeys(x)) for x in (map(fish, present), map(percent, chances)))
    return Answer(
        "present_goal",
        "Present goal",
        f"The present goal of {span} {verdict}: its chance of that yield is {odds}. At {fish(present[0])}"
        f" spawners the chance of overfishing is {percent(goal.chance('overfishing', present)[0])}.",
        bounds={"lower": present[0], "upper": present[1]},
    )
