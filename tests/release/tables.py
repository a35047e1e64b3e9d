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
CERTAINTY = 0.02  # a risk of 0 or 1 has no standard error, but may move by one draw in the study's 50


def intervals(table):
    """About four standard errors of a difference, for 4,000 futures that are lognormal with an SD of 0.8."""
    width = table["upper"] - table["lower"]
    return {"lower": 0.25 * width, "median": 0.05 * width, "upper": 0.25 * width}


def chances(table):
    """Four standard errors of a difference. The other figures only describe the spread of that chance."""
    allowed = 4 * np.sqrt(2) * table["mc_error"] + CERTAINTY
    return {
        **dict.fromkeys(["risk", "chance", "if_independent", "lowest_model", "highest_model"], allowed),
        **dict.fromkeys(["mc_error", "draws_5", "draws_50", "draws_95"], np.inf),
    }


def harvest_rules(table):
    """Four standard errors of a difference of 4,000 futures are at most 0.045 for a share."""
    width = table["catch_upper"] - table["catch_lower"]
    return {
        "mean_catch": 0.05 * width,
        **dict.fromkeys(["catch_lower", "catch_upper"], 0.25 * width),
        **dict.fromkeys(["years_closed", "under_in_a_year", "under_in_any_year"], 0.045),
    }


def summary(table):
    """Its risk repeats one of viability.csv or joint_risk.csv, whose standard errors are up to 0.015."""
    return {"median": np.where(table["quantity"] == "risk", 4 * np.sqrt(2) * 0.015, 0)}


# Tables that come from simulated futures, and how far other random numbers may move each column.
SIMULATED = {
    "forecast": intervals,
    "scenarios": intervals,
    "harvest_rules": harvest_rules,
    "viability": chances,
    "viability_by_model": chances,
    "risk_against_mortality": chances,
    "joint_risk": chances,
    "summary": summary,
}


def as_released(path):
    """Less the rows that CHANGELOG.md withdraws."""
    table = pd.read_csv(path)
    if path.stem == "status" and "model" in table:
        return table[table["model"] != "tied models"].reset_index(drop=True)
    return table


def differences(name, released, now):
    """The released columns that are gone, or whose values have moved. A summary's wording is free."""
    if lost := [column for column in released if column not in now]:
        return lost
    if len(now) != len(released):
        return list(released)
    basis = released
    if "mc_error" in released:  # a difference has the error of both, and either may be 0 by chance
        basis = released.assign(mc_error=np.hypot(released["mc_error"], now["mc_error"]) / np.sqrt(2))
    allowed = SIMULATED[name](basis) if name in SIMULATED else {}
    return [
        column
        for column in released
        if (name, column) != ("summary", "text")
        and not _agree(released[column], now[column], allowed.get(column, 0))
    ]


def _agree(released, now, allowed):
    if not all(map(pd.api.types.is_numeric_dtype, (released, now))):
        return released.equals(now)
    room = 1e-9 + np.nan_to_num(allowed)
    return np.isclose(now.astype(float), released.astype(float), ROUNDING, room, equal_nan=True).all()
