"""A forecast, in words."""

from dataclasses import replace
from math import exp

import pandas as pd

from broodline.advice.decisions.forecast import (
    Counted,
    EnsembleForecast,
    Forecast,
    ModelForecast,
    NoForecast,
    Rival,
)
from broodline.advice.standing import Counts
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED
from broodline.assessment.record import Assessment
from broodline.project.text import count, listing, percent
from broodline.words.names import fish

NO_AGES = (
    "Spawner-recruit pairs cannot be forecast by age, so there are no forecasts, scenarios or extinction"
    " risks."
)
SPAWNERS = {
    "wild_spawners": "These are the wild spawners of all the populations together.",
    "own_wild_spawners": "These are the wild fish that spawn, at the recent harvest rate.",
}
RETURNS: dict[Counted, tuple[str, str]] = {
    "return": ("return", "as your table counts it"),
    "wild_return": ("natural-origin return", "as your table counts it"),
    "return_before_harvest": ("return", "before harvest"),
    "wild_return_before_harvest": ("natural-origin return", "before harvest"),
}


def return_before_harvest(fish: pd.DataFrame) -> Counted:
    """It is called natural-origin only if the fish table gives origin."""
    return "wild_return_before_harvest" if Counts.of(fish).is_wild else "return_before_harvest"


def return_name(fish: pd.DataFrame) -> str:
    return RETURNS[return_before_harvest(fish)][0].capitalize()


def decide(assessment: Assessment, forecast: Forecast) -> None:
    """Keep the forecast, and add its answers."""
    assessment.forecast = forecast
    assessment.answer(answer(forecast))
    if isinstance(forecast, EnsembleForecast) and (over := forecast.over_goal):
        text = (
            f"The chance that next year's return passes {fish(over.goal)}, before any harvest, is"
            f" {percent(over.chance)}."
        )
        assessment.answer(
            Answer("chance_over_goal", "Chance of passing the goal", text, bounds={"median": over.chance})
        )


def answer(forecast: Forecast) -> Answer:
    if isinstance(forecast, NoForecast):
        if forecast.reason == "no_ages":
            return Answer("forecast", "Forecast", NO_AGES, "No forecast")
        return Answer("forecast", "Forecast", UNCONVERGED, NO_ANSWER)
    found = _estimate(forecast, f"Forecast for {forecast.year}")
    if isinstance(forecast, EnsembleForecast) and forecast.rival:
        return replace(found, note=_rival(forecast.rival))
    return found


def largest_answer(forecast: EnsembleForecast | ModelForecast, population: str) -> Answer:
    """For an overview, given the population whose forecast is largest."""
    return _estimate(forecast, f"Largest forecast for {forecast.year}, {population}", population)


def _estimate(forecast: EnsembleForecast | ModelForecast, title: str, population: str = "") -> Answer:
    if text := SPAWNERS.get(forecast.counted):
        return Answer.estimate("forecast", title, text, forecast.fish, fish, "spawners")
    what, how = RETURNS[forecast.counted]
    if population:
        what += f" to {population}"
    if isinstance(forecast, EnsembleForecast):
        if forecast.ages:
            what += f" at {'ages' if len(forecast.ages) > 1 else 'age'} {listing(forecast.ages, 12)}"
        if forecast.log_error is None:
            how += "; the series is too short to say how good such forecasts are"
        else:
            how += f"; such forecasts have typically been out by a factor of {exp(forecast.log_error):.2f}"
    return Answer.estimate("forecast", title, f"This is the {what} {how}.", forecast.fish, fish, "fish")


def _rival(rival: Rival) -> str:
    name = "the official forecast" if rival.official else f'the simple rule "{rival.method}"'
    if rival.score == "log_error":
        how = (
            f"it was typically out by a factor of {exp(rival.theirs):.2f}, against our {exp(rival.ours):.2f}"
        )
    else:
        how = (
            f"its error, allowing for its intervals, was {fish(rival.theirs)} fish against our"
            f" {fish(rival.ours)}"
        )
    return f"Over {count(rival.years, 'past year')}, {name} did clearly better: {how}."
