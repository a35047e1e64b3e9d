"""Next year's return by the ensemble, and how such forecasts have done."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast
from broodline.advice.forecasting import ensemble, scores
from broodline.advice.forecasting.scores import OFFICIAL
from broodline.assessment.next_year import NextYearEvidence
from broodline.project.files import Json
from broodline.report import forecast_parts, plots, sketches
from broodline.report.page import Page
from broodline.words.names import fish


def sketch(years: ArrayLike, returns: ArrayLike, forecast: EnsembleForecast | ModelForecast) -> Json:
    years, returns = (np.asarray(x)[-20:] for x in (years, returns))
    return sketches.series("past returns", years, returns, ahead=(forecast.year, forecast.fish))


def present(page: Page, evidence: NextYearEvidence) -> None:
    forecast, table = page.assessment.forecast, evidence.table
    assert isinstance(forecast, EnsembleForecast)
    past = np.exp(evidence.record["observed"].iloc[:-1])
    page.sketches["forecast"] = sketch(past.index, past, forecast)
    page.section("Next year", answers=["forecast"])
    others = " Fish of the other ages help to predict, but are not in the total." if forecast.ages else ""
    page.say(
        "This is an ensemble: several simple forecasts of the return as it will be counted, each weighted by"
        f" its past errors. The intervals are as wide as the ensemble's own past errors.{others}"
    )

    def span(row: pd.Series, level: int) -> str:
        return " to ".join(fish(row[f"{end}_{level}"]) for end in ("lower", "upper"))

    shown = {
        "Part": [name.replace("_", " ").capitalize() for name in table["quantity"]],
        "Median": [fish(x) for x in table["median"]],
        **{f"{level}% interval": [span(row, level) for _, row in table.iterrows()] for level in (50, 80, 95)},
    }
    page.table(pd.DataFrame(shown), f"The return in {forecast.year}.", "next_year")
    forecast_parts.present(page, forecast.year, evidence)
    if evidence.skill is not None:
        page.figure(
            "next_year",
            _figure(evidence.record, forecast.year),
            "Each year's forecast from the years before it, with 80% intervals, and what came.",
        )
        _record_table(page, evidence.skill)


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


def _figure(record: pd.DataFrame, year: int) -> plots.Figure:
    figure, axes = plots.single(3.6)
    rows = record.iloc[scores.FIRST_ROW :]
    centre, sd = (x.to_numpy()[:, None] for x in (rows["centre"], rows["sd"] * rows["widening"]))
    lower, median, upper = np.exp(centre + sd * np.log(ensemble.quantiles(0, 1, np.array([0.1, 0.5, 0.9])))).T
    axes.fill_between(rows.index, lower, upper, color=plots.BLUE, alpha=0.2, linewidth=0)
    axes.plot(rows.index, median, color=plots.BLUE, label="forecast")
    axes.errorbar(
        year,
        median[-1],
        [[median[-1] - lower[-1]], [upper[-1] - median[-1]]],
        fmt="D",
        color=plots.ORANGE,
        label=str(year),
    )
    if OFFICIAL in rows:
        axes.plot(rows.index, rows[OFFICIAL], "x", color=plots.GREEN, label=OFFICIAL)
    plots.dots(axes, rows.index, np.exp(rows["observed"]), "observed")
    axes.set(xlabel="Year", ylabel="Return", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure
