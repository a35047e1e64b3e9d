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


def chance_of_a_fall(chance: float) -> str:
    return f"The chance of a fall of over 30% in the last three generations is {percent(chance)}."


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
        text = "Wild spawners have fallen."
    elif bounds["lower"] > 0:
        text = "Wild spawners have risen."
    else:
        text = "Wild spawners show no clear trend."
    if decline is not None:
        text += f" {chance_of_a_fall(decline['median'])}"
    return Answer.estimate("trend", f"Trend in {years_of(slope)}", text, bounds, yearly, "a year")
