"""Today's tables against those that release ab985ad made from the same fits."""

import numpy as np
import pandas as pd

# Answers that have changed on purpose, each with its reason. A key is a pattern for a table's path under
# results/, such as "lone/tables/goals.csv" or "*/goals.csv". Such a table must still have its columns.
CHANGED = {
    "*/summary.csv": "the goal has floors, and a harvest rate is advised",
    "*/status_by_year.csv": "green is guarded, and the confidence is from the draws",
    "*/percentile_goal.csv": "a red stock gets none",
    "*/profiles.csv": "no one draw can move the expected yield",
    **dict.fromkeys(
        ["*/forecast.csv", "*/scenarios.csv", "*/harvest_rules.csv"],
        "futures start from the forecast and recent productivity, and broodstock is not catch",
    ),
    **dict.fromkeys(
        ["*/viability.csv", "*/viability_by_model.csv", "*/risk_against_mortality.csv", "*/joint_risk.csv"],
        "a risk is at recent productivity, and with today's hatchery",
    ),
}

ROUNDING = 1e-6


def as_released(path):
    """Less the rows that CHANGELOG.md withdraws."""
    table = pd.read_csv(path)
    if path.stem == "status" and "model" in table:
        return table[table["model"] != "tied models"].reset_index(drop=True)
    return table


def differences(released, now):
    """The released columns that are gone, or whose values have moved."""
    if lost := [column for column in released if column not in now]:
        return lost
    if len(now) != len(released):
        return list(released)
    return [column for column in released if not _agree(released[column], now[column])]


def _agree(released, now):
    if not all(map(pd.api.types.is_numeric_dtype, (released, now))):
        return released.equals(now)
    return np.isclose(now.astype(float), released.astype(float), ROUNDING, 1e-9, equal_nan=True).all()
