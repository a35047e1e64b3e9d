"""One population's trends, in tables."""

import numpy as np
import pandas as pd

from broodline.advice.standing import Standing
from broodline.assessment.trends import yearly, years_of
from broodline.project.text import percent
from broodline.report import sketches
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import signed_percent, worded

MEANS = {
    "raw_mean_total": "All, as counted",
    "raw_mean_wild": "Wild, as counted",
    "mean_total": "All, smoothed",
    "mean_wild": "Wild, smoothed",
}


def sketch(page: Page, found: Standing) -> None:
    """Beside the answer on the trend."""
    if (slope := found.trend("slope")) is not None:
        bounds = page.assessment.answer_to("trend").bounds
        page.sketches["trend"] = sketches.intervals("change a year", {years_of(slope): bounds}, 0, yearly)


def present(page: Page, found: Standing) -> None:
    if found.trends.empty:
        return
    page.section("Trends", answers=["status"])
    page.say(
        "Counts have errors and gaps, so true numbers were first estimated as a random walk with drift. The"
        " intervals allow for that step. These trends describe the past, and are not a forecast."
    )
    if rows := _changes(found):
        page.table(
            pd.DataFrame(rows, columns=[f"Of {found.counts.noun}", "Years", "Estimate"]), "Changes.", "trends"
        )
    cells: dict[str, dict[str, str]] = {}
    for _, row in found.trends[found.trends["quantity"].isin(MEANS)].iterrows():
        raw = row["quantity"].startswith("raw")
        is_total, all_wild = row["quantity"].endswith("total"), found.counts.total.equals(found.counts.judged)
        if not all_wild or is_total != found.counts.is_wild:
            cells.setdefault(years_of(row), {})[MEANS[row["quantity"]]] = (
                fish(row["median"]) if raw else worded(row, fish)
            )
    if cells:
        shown = (
            pd.DataFrame.from_dict(cells, "index")
            .sort_index(ascending=False)
            .rename_axis("Years")
            .reset_index()
            .fillna("")
        )
        page.table(shown, "Five-year geometric means of spawners.", "trends")


def _changes(found: Standing) -> list[tuple[str, str, str]]:
    forms = {
        "slope": ("Change a year", lambda row: worded(row, lambda x: yearly(100 * np.expm1(x)))),
        "change_wild": (
            "Change between the last two five-year means",
            lambda row: worded(row, signed_percent),
        ),
        "change_in_three_generations": (
            "Change in three generations",
            lambda row: worded(row, signed_percent),
        ),
        "chance_of_decline_30": (
            "Chance that this is a fall of over 30%",
            lambda row: percent(row["median"]),
        ),
        "chance_of_decline_50": ("Chance that it is a fall of over 50%", lambda row: percent(row["median"])),
    }
    rows = {quantity: found.trend(quantity) for quantity in forms}
    return [
        (forms[key][0], years_of(row), forms[key][1](row)) for key, row in rows.items() if row is not None
    ]
