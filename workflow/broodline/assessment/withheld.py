"""What the answers withhold, so that no table, figure or sheet shows it as if it were advised.

The CSV files keep such numbers for analysts, beside a column that says that they are not to be used.
"""

import numpy as np
import pandas as pd

from broodline.advice.decisions.goal import NoGoal, RangeGoal
from broodline.assessment.record import Assessment

# The reference points that are numbers of fish. They stand or fall with S_MSY.
IN_FISH = r"(mixed_)?(K|MSY|S_MSY|S_gen|S_max)(_.*)?"


def is_in_fish(quantities: pd.Series) -> pd.Series:
    return quantities.astype(str).str.fullmatch(IN_FISH)


def mark(assessment: Assessment) -> None:
    """Say of each reference point whether the data identify it."""
    if "reference_points" in assessment.tables:
        table = assessment.tables["reference_points"].copy()
        place = len(table.columns) - ("assumed" in table)  # the manual has that as the last column
        table.insert(place, "identified", identified(assessment, table["quantity"]))
        assessment.add_table("reference_points", table)


def identified(assessment: Assessment, quantities: pd.Series) -> pd.Series:
    lacks_best = any(answer.quantity == "S_MSY" and not answer.bounds for answer in assessment.answers)
    return ~(is_in_fish(quantities) & lacks_best)


def gives_ranges(assessment: Assessment) -> bool:
    """Whether to show the escapements that meet each standard of yield.

    Where none meets the study's own standard, those for a weaker one are what the data do show.
    """
    goal = assessment.goal
    return isinstance(goal, RangeGoal) or (isinstance(goal, NoGoal) and goal.reason == "standard_unmet")


def blanked(table: pd.DataFrame) -> pd.DataFrame:
    """Without the estimates of fits that did not converge, or the numbers of fish that are not identified."""
    if "quantity" not in table:
        return table
    flags = table.reindex(columns=["converged", "identified"]).eq(False)
    hidden = flags["converged"] | (flags["identified"] & is_in_fish(table["quantity"]))
    bounds = [name for name in ("lower", "median", "upper") if name in table]
    return table.assign(**{name: table[name].mask(hidden, np.nan) for name in bounds})
