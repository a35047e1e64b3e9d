"""What lies behind next year's forecast: each member's part in it, and the siblings."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting.members import ALL_PREDICTORS, PREDICTOR, SIBLINGS, WITH_SPAWNERS
from broodline.advice.forecasting.next_year import NextYear
from broodline.advice.forecasting.shared_errors import MODEL
from broodline.assessment.notes import Harm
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
SHOWN, LEAST_SHARE = 4, 0.02  # the classes whose siblings are plotted


def member_name(member: str) -> str:
    return (
        names.covariate(member.removeprefix(PREDICTOR), short=True)
        if member.startswith(PREDICTOR)
        else member
    )


def write(page: Page, made: NextYear, expected: list[str], predictors: list[str]) -> None:
    table = made.members()
    page.assessment.add_table("forecast_members", table)
    if absent := [name for name in expected if name not in set(table["member"])]:
        page.say(
            f"These members could not be fitted, or lack what they need for {made.year}, and dropped out:"
            f" {listing(absent)}."
        )
    if unused := [names.covariate(x) for x in predictors if PREDICTOR + x not in set(table["member"])]:
        page.assessment.warn(
            f"The forecast for {made.year} makes no use of {listing(unused)}, for want of the latest value or"
            " of past years beside the returns. If that helped past forecasts, the interval is too narrow.",
            Harm.UNREAD_DATA,
        )
    shown = {
        "Member": [sentence(member_name(name)) for name in table["member"]],
        "It goes by": [BASES.get(name, "That predictor, with any siblings") for name in table["member"]],
        "Its own forecast": table["forecast"].map(names.fish),
        "Weight": table["weight"].map("{:.0%}".format),
    }
    change = np.expm1(made.record["shift"].iloc[-1])
    caption = (
        "What each member contributed. Members are weighted age by age, so their weighted mean is near the"
        " forecast but not equal to it. One that cannot forecast an age takes that age's recent mean."
    ) + (
        f" Last year's errors then {'raised' if change > 0 else 'lowered'} the forecast by {abs(change):.0%}."
    ) * bool(abs(change) >= 0.01)
    page.table(pd.DataFrame(shown), caption, "forecast_members")
    _siblings(page, made)


def _siblings(page: Page, made: NextYear) -> None:
    table = made.siblings()
    ahead = table[table["year"] == made.year].set_index("age").dropna(subset="siblings")
    large = ahead[ahead["forecast"] >= LEAST_SHARE * made.table["median"].iloc[-1]].nlargest(
        SHOWN, "forecast"
    )
    if large.empty:
        return
    page.assessment.add_table("siblings", table)
    figure, axes = plots.panels(len(large), 2, 3.2)
    beyond = []
    for panel, (age, now) in zip(axes, large.sort_index().iterrows(), strict=True):
        past = table[table["age"] == age].dropna(subset=["siblings", "returned"])
        for rows, colour, label in (
            (past[:-5], plots.GREY, "earlier"),
            (past[-5:], plots.BLUE, "last five years"),
        ):
            panel.plot(rows["siblings"], rows["returned"], "o", color=colour, markersize=4, label=label)
        panel.axvline(now["siblings"], color=plots.ORANGE, linewidth=1, linestyle="--")
        panel.plot(
            now["siblings"], now["forecast"], "D", color=plots.ORANGE, label=f"forecast for {made.year}"
        )
        younger = str(age)[:-1] + str(int(str(age)[-1]) - 1) if "." in str(age) else int(str(age)) - 1
        panel.set(xscale="log", yscale="log", xlabel=f"Age {younger}, the year before", ylabel=f"Age {age}")
        plots.plain_ticks(panel.xaxis, 4)
        plots.plain_ticks(panel.yaxis)
        beyond += [f"age {age}"] * (not past["siblings"].min() <= now["siblings"] <= past["siblings"].max())
    plots.legend_above(figure, axes[0])
    caption = "Each of the main ages against its siblings of the year before. Years with none are not shown."
    caption += f" For {listing(beyond)}, this year's siblings are outside the past range." * bool(beyond)
    page.figure("siblings", figure, caption)
