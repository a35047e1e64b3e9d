"""One population's trends, in a sentence and in tables."""

import numpy as np
import pandas as pd

from broodline.advice.standing import Standing
from broodline.advice.trends import FEWEST_COUNTS, SLOPE_YEARS
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.project.text import percent
from broodline.report import sketches
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import signed_percent, worded

ENDS = ["lower", "median", "upper"]
MEANS = {
    "raw_mean_total": "All, as counted",
    "raw_mean_wild": "Wild, as counted",
    "mean_total": "All, smoothed",
    "mean_wild": "Wild, smoothed",
}


def _years(row: pd.Series) -> str:
    return f"{row['first_year']}-{row['last_year']}"


def _yearly(change: float) -> str:
    return f"{change:+.1f}%".replace("-", "\N{MINUS SIGN}")


def chance_of_a_fall(row: pd.Series) -> str:
    return f"The chance of a fall of over 30% in the last three generations is {percent(row['median'])}."


def answer(found: Standing) -> Answer:
    slope, decline = found.trend("slope"), found.trend("chance_of_decline_30")
    if slope is None:
        text = (
            f"A trend needs counts in two thirds of the last {SLOPE_YEARS} years, and {FEWEST_COUNTS} counts "
            "above"
            " zero."
        )
        return Answer("trend", "Trend", text, NO_ANSWER)
    bounds = {key: 100 * np.expm1(slope[key]) for key in ENDS}
    way = (
        "have fallen"
        if bounds["upper"] < 0
        else "have risen"
        if bounds["lower"] > 0
        else "show no clear trend"
    )
    text = f"Wild spawners {way}."
    if decline is not None:
        text += f" {chance_of_a_fall(decline)}"
    picture = sketches.intervals("change a year", {_years(slope): bounds}, 0, _yearly)
    return Answer.estimate("trend", f"Trend in {_years(slope)}", text, bounds, _yearly, "a year", picture)


def write(page: Page, found: Standing) -> None:
    page.assessment.add_table("trends", found.trends)
    if found.trends.empty:
        return
    page.section("Trends")
    page.say(
        "Counts have errors and gaps, so true numbers were first estimated as a random walk with drift. The"
        " intervals allow for that step. These trends describe the past, and are not a forecast."
    )
    if rows := _changes(found):
        page.table(
            pd.DataFrame(rows, columns=["Of wild spawners", "Years", "Estimate"]), "Changes.", "trends"
        )
    cells: dict[str, dict[str, str]] = {}
    for _, row in found.trends[found.trends["quantity"].isin(MEANS)].iterrows():
        raw = row["quantity"].startswith("raw")
        if "wild" in row["quantity"] or not found.counts.total.equals(found.counts.wild):
            cells.setdefault(_years(row), {})[MEANS[row["quantity"]]] = (
                fish(row["median"]) if raw else worded(row, fish)
            )
    if cells:
        shown = (
            pd.DataFrame.from_dict(cells, "index")
            .sort_index(ascending=False)
            .rename_axis("Years")
            .reset_index()
        )
        page.table(shown, "Five-year geometric means of spawners.", "trends")


def _changes(found: Standing) -> list[tuple[str, str, str]]:
    forms = {
        "slope": ("Change a year", lambda row: worded(row, lambda x: _yearly(100 * np.expm1(x)))),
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
    return [(forms[key][0], _years(row), forms[key][1](row)) for key, row in rows.items() if row is not None]
