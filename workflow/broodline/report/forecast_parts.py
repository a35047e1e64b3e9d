"""What lies behind next year's forecast: each member's part in it, and the siblings."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting.members import ALL_PREDICTORS, PREDICTOR, SIBLINGS, WITH_SPAWNERS
from broodline.advice.forecasting.shared_errors import MODEL
from broodline.assessment.next_year import NextYearEvidence, Siblings
from broodline.project.text import listing, sentence
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names

BASES = {
    SIBLINGS: "Last year's fish of the same brood",
    WITH_SPAWNERS: "Those, and the brood's spawners",
    "spawners": "The brood's spawners",
    "covariates": "The brood's spawners and covariates",
    "smoothing": "The last few years",
    "recent mean": "The last ten years or so",
    "last year": "Last year's return",
    "one cycle ago": "The return of a generation ago",
    ALL_PREDICTORS: "Every predictor, with any siblings",
    MODEL: "The fitted population model",
}


def member_name(member: str) -> str:
    return (
        names.covariate(member.removeprefix(PREDICTOR), short=True)
        if member.startswith(PREDICTOR)
        else member
    )


def present(page: Page, year: int, evidence: NextYearEvidence) -> None:
    table = evidence.members
    if evidence.dropped:
        page.say(
            f"These members could not be fitted, or lack what they need for {year}, and dropped out:"
            f" {listing(evidence.dropped)}."
        )
    shown = {
        "Member": [sentence(member_name(name)) for name in table["member"]],
        "It goes by": [BASES.get(name, "That predictor, with any siblings") for name in table["member"]],
        "Its own forecast": table["forecast"].map(names.fish),
        "Weight": table["weight"].map("{:.0%}".format),
    }
    caption = (
        "What each member contributed. Members are weighted age by age, so their weighted mean is near the"
        " forecast but not equal to it. One that cannot forecast an age takes that age's recent mean."
    )
    if abs(change := np.expm1(evidence.record["shift"].iloc[-1])) >= 0.01:
        way = "raised" if change > 0 else "lowered"
        caption += f" Last year's errors then {way} the forecast by {abs(change):.0%}."
    page.table(pd.DataFrame(shown), caption, "forecast_members")
    if evidence.siblings:
        _siblings(page, year, evidence.siblings)


def _siblings(page: Page, year: int, classes: list[Siblings]) -> None:
    caption = "Each of the main ages against its siblings of the year before. Years with none are not shown."
    if beyond := [f"age {own.age}" for own in classes if not own.within_past]:
        caption += f" For {listing(beyond)}, this year's siblings are outside the past range."
    page.further_figure("siblings", lambda: _against_siblings(year, classes), caption)


def _against_siblings(year: int, classes: list[Siblings]) -> plots.Figure:
    figure, axes = plots.panels(len(classes), 2, 3.2)
    for panel, own in zip(axes, classes, strict=True):
        for rows, colour, label in (
            (own.past[:-5], plots.GREY, "earlier"),
            (own.past[-5:], plots.BLUE, "last five years"),
        ):
            panel.plot(rows["siblings"], rows["returned"], "o", color=colour, markersize=4, label=label)
        panel.axvline(own.latest, color=plots.ORANGE, linewidth=1, linestyle="--")
        panel.plot(own.latest, own.forecast, "D", color=plots.ORANGE, label=f"forecast for {year}")
        age = own.age
        younger = age[:-1] + str(int(age[-1]) - 1) if "." in age else int(age) - 1
        panel.set(xscale="log", yscale="log", xlabel=f"Age {younger}, the year before", ylabel=f"Age {age}")
        plots.plain_ticks(panel.xaxis, 4)
        plots.plain_ticks(panel.yaxis)
    plots.legend_above(figure, axes[0])
    return figure
