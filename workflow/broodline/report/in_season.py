"""The run as it comes in: its curve among past years', how its estimate has moved, and the record."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from broodline.assessment.in_season import SeasonEvidence, day_in_words
from broodline.report import plots
from broodline.report.page import Page

RECENT = 20  # past seasons that are drawn


def present(page: Page, found: SeasonEvidence) -> None:
    page.section("The run so far", answers=["forecast"])
    what = "index" if found.is_index else "count"
    page.say(
        f"Each day's estimate moves the preseason forecast by as much as that day's {what} told of"
        " the final run in"
        " earlier years. Early in the season a large count may only mean an early run, so it moves"
        " the forecast little."
    )
    if len(found.estimates):
        figure, (curves, estimates) = plots.panels(2, 1, 2.7, sharex=True)
        _curves(curves, found)
        _estimates(estimates, found)
        caption = (
            f"Above, the {what} so far in {found.year} and in up to {RECENT} seasons before it."
            " Below, each day's"
            " estimate of the whole season, with its 95% interval."
        )
        page.figure("in_season", figure, caption)
        latest = found.estimates.tail(7).dropna(axis=1, how="all")
        headings = {
            "date": "Date",
            "cumulative": f"{what.capitalize()} so far",
            "lower": "From",
            "median": "Estimate",
            "upper": "To",
        }
        headings["chance_over_goal"] = "Chance of passing the goal"
        places = dict.fromkeys(["From", "Estimate", "To"], "fish") | (
            {} if found.is_index else {"Count so far": 0}
        )
        page.table(
            latest.rename(columns=headings),
            "The last week.",
            "in_season",
            (),
            places,
            [headings["chance_over_goal"]],
        )
    if found.scores["years"].notna().any():
        _record(page, found)


def _curves(axes: Axes, found: SeasonEvidence) -> None:
    past = axes.plot(
        found.passed.iloc[-RECENT - 1 : -1].to_numpy().T, color=plots.GREY, alpha=0.45, linewidth=0.8
    )
    for line in past[:1]:
        line.set_label("past seasons")
    axes.plot(
        found.estimates["cumulative"].to_numpy(), color=plots.ORANGE, linewidth=2.2, label=str(found.year)
    )
    axes.set(ylabel="Index so far" if found.is_index else "Fish so far", ylim=(0, None))
    plots.plain_ticks(axes.yaxis)
    axes.legend(loc="upper left")


def _estimates(axes: Axes, found: SeasonEvidence) -> None:
    days = np.arange(len(found.estimates))
    plots.ribbon(axes, days, found.estimates[["lower", "median", "upper"]].to_numpy().T, label="estimate")
    if found.goal:
        axes.axhline(found.goal, color=plots.GREEN, linestyle="--", label="goal")
    axes.set(ylabel="The season's run", ylim=(0, None))
    plots.plain_ticks(axes.yaxis)
    _day_ticks(axes, found.passed.columns)
    axes.legend(loc="upper right")


def _record(page: Page, found: SeasonEvidence) -> None:
    figure, axes = plots.single(2.8)
    for name, label, colour in (
        ("preseason", "preseason forecast", plots.GREY),
        ("update", "update", plots.BLUE),
    ):
        axes.plot(100 * np.expm1(found.scores[name].to_numpy(float)), color=colour, label=label)
    verdict = "The update has not beaten the preseason forecast clearly and lastingly."
    if found.better_from is not None:
        axes.axvline(found.better_from, color=plots.ORANGE, linestyle=":", label="clearly better from here")
        verdict = (
            "The update has clearly beaten the preseason forecast from"
            f" {day_in_words(found.scores.index[found.better_from])} on."
        )
    axes.set(ylabel="Typical error (%)", ylim=(0, None))
    _day_ticks(axes, found.scores.index)
    plots.legend_above(figure, axes)
    page.say(f"{verdict} Over all days, {found.coverage:.0%} of past runs lay within their 90% intervals.")
    caption = (
        f"The errors of up to {found.scores['years'].max():.0f} past seasons, each estimated from the"
        " years before it alone."
    )
    page.figure("in_season_record", figure, caption)


def _day_ticks(axes: Axes, days: pd.Index) -> None:
    endings = ("-01",) if len(days) > 130 else ("-01", "-15") if len(days) > 40 else ("1", "6")
    places = [k for k, day in enumerate(days) if day.endswith(endings)]
    axes.set_xticks(places, [f"{pd.Timestamp(f'2001-{days[k]}'):%d %b}".lstrip("0") for k in places])
    axes.set_xlim(0, max(len(days) - 1, 1))
