"""One population's trends, in a sentence."""

import numpy as np
import pandas as pd

from broodline.advice.standing import Standing
from broodline.advice.trends import FEWEST_COUNTS, SLOPE_YEARS
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.project.text import percent


def years_of(row: pd.Series) -> str:
    return f"{row['first_year']}-{row['last_year']}"


def yearly(change: float) -> str:
    return f"{change:+.1f}%".replace("-", "\N{MINUS SIGN}")


def chance_of_a_fall(row: pd.Series) -> str:
    return (
        f"Over the last three generations ({years_of(row)}), the chance of a fall of over 30% is"
        f" {percent(row['median'])}."
    )


def answer(found: Standing) -> Answer:
    slope, decline = found.trend("slope"), found.trend("chance_of_decline_30")
    if slope is None:
        text = (
            f"A trend needs counts in two thirds of the last {SLOPE_YEARS} years, and {FEWEST_COUNTS} counts"
            " above zero."
        )
        return Answer("trend", "Trend", text, NO_ANSWER)
    bounds = {key: 100 * np.expm1(slope[key]) for key in ("lower", "median", "upper")}
    if bounds["upper"] < 0:
        way = "fell"
    elif bounds["lower"] > 0:
        way = "rose"
    else:
        way = "showed no clear trend"
    text = f"In those years, {found.counts.noun} {way}."
    if decline is not None:
        text += f" {chance_of_a_fall(decline)}"
    return Answer.estimate("trend", f"Trend in {years_of(slope)}", text, bounds, yearly, "a year")
