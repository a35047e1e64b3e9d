"""The present goal and a proposed one, judged side by side, in words."""

from collections.abc import Mapping

import pandas as pd

from broodline.advice.decisions.goal import StatedGoal
from broodline.assessment.answers import Answer
from broodline.assessment.goal import FLOORS
from broodline.assessment.record import Assessment
from broodline.project.stated_goals import KINDS
from broodline.project.text import count, listing, percent
from broodline.words.names import fish

VERDICTS = {
    "meets": "meets the standard",
    "in_part": "meets the standard only in part",
    "misses": "misses the standard",
}
UNJUDGED = "cannot be judged for yield"


def ends(goal: StatedGoal) -> str:
    """As the study gives them, with no rounding."""
    return " to ".join(dict.fromkeys(f"{end:,.10g}" for end in (goal.lower, goal.upper)))


def verdict(goal: StatedGoal) -> str:
    return VERDICTS[goal.check.verdict] if goal.check else UNJUDGED


def odds(goal: StatedGoal) -> str:
    """The least and the best chance of the standard's yield."""
    chances = (goal.check.least_chance, goal.check.best_chance) if goal.check else ()
    return " to ".join(dict.fromkeys(map(percent, chances)))


def decide(assessment: Assessment, goals: list[StatedGoal], is_red: bool) -> None:
    """Keep them and add their answers. For a red stock these do not lead, because it must first rebuild."""
    assessment.stated_goals = goals
    for goal in goals:
        made = Answer(f"{goal.kind}_goal", f"{goal.kind.capitalize()} goal", _text(goal), is_detail=is_red)
        made.bounds = {"lower": goal.lower, "upper": goal.upper}
        if goal.floor:
            made.note = f"It begins under {FLOORS[goal.floor]}, and no goal should."
        assessment.answer(made)
    judged = [(goal, goal.check) for goal in goals if goal.check]
    if any(goal.kind == "proposed" for goal, _ in judged):
        table = assessment.tables["goals"]
        rows = [
            {
                "of": goal.kind,
                "share": table["share"][table["stated"]].iloc[0],
                "chance": check.least_chance,
                "lower": goal.lower,
                "upper": goal.upper,
                "best_spawners": check.best_spawners,
                "best_chance": check.best_chance,
                "stated": False,
            }
            for goal, check in judged
        ]
        assessment.add_table("goals", pd.concat([table, pd.DataFrame(rows)], ignore_index=True))


def _text(goal: StatedGoal) -> str:
    lead = f"The {goal.kind} goal of {ends(goal)} {verdict(goal)}"
    if not goal.check:
        return (
            f"{lead}, because the data do not show what each escapement would yield. Spawners reached"
            f" {fish(goal.lower)} in {goal.years_reached} of the last {count(goal.years, 'counted year')}."
        )
    return (
        f"{lead}: its chance of that yield is {odds(goal)}. At {fish(goal.lower)} spawners the chance of"
        f" overfishing is {percent(goal.check.overfishing)}."
    )


def summarise(assessment: Assessment, parts: Mapping[str, Assessment]) -> None:
    """Add an answer for each kind of goal that any of these populations has."""
    for kind in KINDS:
        goals = {name: goal for name, own in parts.items() for goal in own.stated_goals if goal.kind == kind}
        if not goals:
            continue
        groups = {
            words: [name for name, goal in goals.items() if verdict(goal) == words]
            for words in (*VERDICTS.values(), UNJUDGED)
        }
        text = " ".join(
            f"The {kind} goal {words} in {listing(some, 6)}." for words, some in groups.items() if some
        )
        made = Answer(f"{kind}_goal", f"{kind.capitalize()} goals", text)
        if low := [name for name, goal in goals.items() if goal.floor]:
            made.note = f"It begins with too few spawners to be safe in {listing(low, 6)}."
        assessment.answer(made)
        if len(goals) == len(parts) > 1 and len(set(map(ends, goals.values()))) == 1:
            assessment.assume(
                f"Every population is taken to have the same {kind} goal, and it is not a goal for their"
                " sum.",
                f"one {kind} goal for every population",
                for_analyst=f"To give each its own, list them by name under `goal.{kind}`.",
            )
