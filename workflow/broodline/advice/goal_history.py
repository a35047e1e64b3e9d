"""The goals that a stock has had, and how often its spawners met them."""

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.project.files import Json
from broodline.project.stated_goals import of_population


def goals_by_year(goal: Json) -> dict[int | None, Draws]:
    """The two ends of each `present` goal, by its first year. A goal with no history has no year."""
    given = of_population(goal, None, ()).get("present", {})
    dated = (
        sorted((int(year), x) for year, x in given.items()) if isinstance(given, dict) else [(None, given)]
    )
    return {year: np.resize(ends, 2).astype(float) for year, ends in dated}


def present_goal(goal: Json) -> Draws | None:
    return next(reversed(goals_by_year(goal).values()), None)


def stated_goals(goal: Json) -> dict[str, Draws]:
    """The two ends of the `present` goal and of the `proposed` one, where the study has them."""
    found = {} if (present := present_goal(goal)) is None else {"present": present}
    if "proposed" in goal:
        found["proposed"] = np.resize(goal["proposed"], 2).astype(float)
    return found


def attainment(goal: Json, spawners: pd.Series) -> pd.DataFrame:
    """A row for each dated goal.

    It is met by a count at or over its lower end; one number has no upper end.
    """
    dated = {year: ends for year, ends in goals_by_year(goal).items() if year is not None}
    rows = []
    for (first, (lower, upper)), following in zip(dated.items(), [*dated, None][1:], strict=True):
        last = following - 1 if following else max(first, spawners.index[-1])
        counts, upper = spawners.loc[first:last].dropna(), upper if upper > lower else np.nan
        met, over = int((counts >= lower).sum()), int((counts > upper).sum())
        rows.append((first, last, lower, upper, len(counts), met, len(counts) - met, met - over, over))
    columns = ["first_year", "last_year", "lower", "upper", "years", "met", "under", "within", "over"]
    return pd.DataFrame(rows, columns=columns)


def goal_to_pass(study: Json) -> float:
    """The return to pass: the study's goal for the run, else the lower end of its present goal, else 0."""
    goal = study.get("goal", {})
    present = present_goal(goal)
    return float(goal.get("run", 0 if present is None else present[0]))
