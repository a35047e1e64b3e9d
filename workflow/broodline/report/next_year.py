"""Next year's return by the ensemble, and how such forecasts have done."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from broodline.advice.forecasting import ensemble, scores
from broodline.advice.forecasting.next_year import NextYear
from broodline.advice.forecasting.scores import ENSEMBLE, OFFICIAL
from broodline.advice.goal_history import present_goal
from broodline.assessment.answers import Answer
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, listing, percent
from broodline.report import forecast_parts, plots, sketches
from broodline.report.page import Page
from broodline.words.names import fish


def answer(
    years: ArrayLike, returns: ArrayLike, year: int, bounds: dict[str, float], what: str, record: str = ""
) -> Answer:
    """`what` names the return, and `record` ends the sentence."""
    past = (np.asarray(x)[-20:] for x in (years, returns))
    picture = sketches.series("past returns", next(past), next(past), ahead=(year, bounds))
    text = f"This is the {what}{record}."
    return Answer.estimate("forecast", f"Forecast for {year}", text, bounds, fish, "fish", picture)


def write(page: Page, analysis: Analysis, made: NextYear, what: str, expected: list[str]) -> None:
    """The `expected` members, and the study's predictors, are named if they dropped out."""
    table, goal = made.table, analysis.study.get("goal", {})
    record = scores.record_of(made.hindcasts) if ENSEMBLE in set(made.hindcasts.get("kind", [])) else None
    total, (ending, rival) = table.iloc[-1], _standing(record)
    bounds = {"lower": total["lower_95"], "median": total["median"], "upper": total["upper_95"]}
    ages, past = analysis.study.get("forecast_ages"), np.exp(made.record["observed"].iloc[:-1])
    what = (
        what.replace("return", f"return at age{'s' * (len(ages) > 1)} {listing(sorted(ages), 12)}")
        if ages
        else what
    )
    found = answer(past.index, past, made.year, bounds, what, ending)
    page.assessment.answer(replace(found, note=rival))

    def span(row: pd.Series, level: int) -> str:
        return " to ".join(fish(row[f"{end}_{level}"]) for end in ("lower", "upper"))

    present = present_goal(goal)
    if aim := goal.get("run", 0 if present is None else present[0]):
        passing = made.chance_over(aim)
        table = table.assign(goal=aim, chance_over_goal=passing)
        table.loc[table["quantity"] != "return", ["goal", "chance_over_goal"]] = np.nan
        text = (
            f"The chance that next year's return passes {fish(aim)}, before any harvest, is"
            f" {percent(passing)}."
        )
        page.assessment.answer(
            Answer("chance_over_goal", "Chance of passing the goal", text, bounds={"median": passing})
        )
    page.headline.setdefault("estimates", {})[f"Return in {made.year}"] = bounds
    page.assessment.add_table("next_year", table)
    page.section("Next year")
    page.say(
        "This is an ensemble: several simple forecasts of the return as it will be counted, each weighted by"
        " its past errors. The intervals are as wide as the ensemble's own past errors."
        + " Fish of the other ages help to predict, but are not in the total."
        * bool(ages)
    )
    shown = {
        "Part": [name.replace("_", " ").capitalize() for name in table["quantity"]],
        "Median": [fish(x) for x in table["median"]],
        **{f"{level}% interval": [span(row, level) for _, row in table.iterrows()] for level in (50, 80, 95)},
    }
    page.table(pd.DataFrame(shown), f"The return in {made.year}.", "next_year")
    forecast_parts.write(page, made, expected, list(analysis.predictors))
    if record is not None:
        page.assessment.add_table("forecast_record", record)
        page.figure(
            "next_year",
            _figure(made),
            "Each year's forecast from the years before it, with 80% intervals, and what came.",
        )
        _record_table(page, record)


def _standing(record: pd.DataFrame | None) -> tuple[str, str]:
    """The record as the end of the forecast's sentence, and a sentence on any clearly better rival."""
    if record is None or (ours := record[record["kind"] == ENSEMBLE].iloc[0])["years"] < scores.FIRST_ROW:
        return "; the series is too short to say how good such forecasts are", ""
    ending = f"; such forecasts have typically been out by a factor of {np.exp(ours['log_error']):.2f}"
    better = record[record["kind"].isin(["rule", OFFICIAL]) & record["beats"]]
    if better.empty:
        return ending, ""
    best = better.loc[(better["log_error"] / better["ensemble_log_error"]).idxmin()]
    rival = "the official forecast" if best["kind"] == OFFICIAL else f'the simple rule "{best["method"]}"'
    if best["beats_by"] == "log_error":
        theirs, own = (f"{np.exp(best[key]):.2f}" for key in ("log_error", "ensemble_log_error"))
        how = f"it was typically out by a factor of {theirs}, against our {own}"
    else:
        how = (
            f"its error, allowing for its intervals (CRPS), was {fish(best['crps'])} fish against our"
            f" {fish(best['ensemble_crps'])}"
        )
    return ending, f"Over {count(best['years'], 'past year')}, {rival} did clearly better: {how}."


def _record_table(page: Page, record: pd.DataFrame) -> None:
    headings = [
        "Kind",
        "Method",
        "Years",
        "Log error",
        "The ensemble's",
        "CRPS",
        "The ensemble's CRPS",
        "Share in 90% interval",
    ]
    caption = (
        "Mean absolute log error and CRPS a year ahead, each beside the ensemble's in the same years; lower"
        " is better. A shaded method did clearly better. All are scored on today's table, which may have"
        " been revised since an official forecast was made."
    )
    places, record = (
        dict.fromkeys(headings[3:5], 2) | dict.fromkeys(headings[5:7], "fish"),
        record.assign(
            method=record["method"].map(forecast_parts.member_name),
            coverage=record["coverage"].map("{:.0%}".format),
        ),
    )
    page.table(
        record.drop(columns=["beats", "beats_by"]).set_axis(headings, axis=1),
        caption,
        "forecast_record",
        list(record["beats"]),
        places,
    )


def _figure(made: NextYear) -> plots.Figure:
    figure, axes = plots.single(3.6)
    rows = made.record.iloc[scores.FIRST_ROW :]
    centre, sd = (x.to_numpy()[:, None] for x in (rows["centre"], rows["sd"] * rows["widening"]))
    lower, median, upper = np.exp(centre + sd * np.log(ensemble.quantiles(0, 1, np.array([0.1, 0.5, 0.9])))).T
    axes.fill_between(rows.index, lower, upper, color=plots.BLUE, alpha=0.2, linewidth=0)
    axes.plot(rows.index, median, color=plots.BLUE, label="forecast")
    axes.errorbar(
        made.year,
        median[-1],
        [[median[-1] - lower[-1]], [upper[-1] - median[-1]]],
        fmt="D",
        color=plots.ORANGE,
        label=str(made.year),
    )
    if OFFICIAL in rows:
        axes.plot(rows.index, rows[OFFICIAL], "x", color=plots.GREEN, label=OFFICIAL)
    plots.dots(axes, rows.index, np.exp(rows["observed"]), "observed")
    axes.set(xlabel="Year", ylabel="Return", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure
