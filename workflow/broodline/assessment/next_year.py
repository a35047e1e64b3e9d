"""Next year's return by the ensemble: the forecast, what each member gave to it, and its record."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.decisions.forecast import Counted
from broodline.advice.forecasting.members import PREDICTOR
from broodline.advice.forecasting.next_year import NextYear
from broodline.advice.goal_history import goal_to_pass
from broodline.assessment.forecast import decide
from broodline.assessment.in_season import PRESEASON
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.words import names

MAIN_CLASSES, LEAST_SHARE = 4, 0.02  # the age classes whose siblings are shown


@dataclass
class Siblings:
    """An age class, against the fish of its brood that came a year earlier."""

    age: str
    past: pd.DataFrame  # its rows of siblings.csv
    latest: float
    forecast: float

    @property
    def within_past(self) -> bool:
        return bool(self.past["siblings"].min() <= self.latest <= self.past["siblings"].max())


@dataclass
class NextYearEvidence:
    record: pd.DataFrame  # see `shared_errors.records`
    table: pd.DataFrame
    members: pd.DataFrame
    dropped: list[str]
    siblings: list[Siblings]
    skill: pd.DataFrame | None


def assess(
    assessment: Assessment, analysis: Analysis, made: NextYear, counted: Counted, expected: list[str]
) -> NextYearEvidence:
    """The `expected` members, and the study's predictors, are named if they dropped out."""
    forecast = made.forecast(counted, analysis.study.get("forecast_ages") or (), goal_to_pass(analysis.study))
    decide(assessment, forecast)
    table = made.table
    if over := forecast.over_goal:
        whole = table["quantity"] == "return"
        table = table.join(
            pd.DataFrame({"goal": over.goal, "chance_over_goal": over.chance}, table.index[whole])
        )
    assessment.add_table("next_year", table)
    if "in_season" in analysis.study:
        record = made.record[["observed", "centre"]].assign(sd=made.record.eval("sd * widening"))
        assessment.add_table(PRESEASON, record.rename_axis("year").reset_index())
    assessment.add_table("forecast_members", members := made.members())
    used = set(members["member"])
    if unused := [names.covariate(x) for x in analysis.predictors if PREDICTOR + x not in used]:
        assessment.warn(
            f"The forecast for {made.year} makes no use of {listing(unused)}, for want of the latest value or"
            " of past years beside the returns. If that helped past forecasts, the interval is too narrow.",
            Harm.UNREAD_DATA,
            topic=f"the forecast makes no use of {listing(unused)}",
        )
    siblings = made.siblings()
    if classes := _main_classes(siblings, made.year, forecast.fish["median"]):
        assessment.add_table("siblings", siblings)
    if made.skill is not None:
        assessment.add_table("forecast_record", made.skill)
    dropped = [name for name in expected if name not in used]
    return NextYearEvidence(made.record, made.table, members, dropped, classes, made.skill)


def _main_classes(siblings: pd.DataFrame, year: int, total: float) -> list[Siblings]:
    ahead = siblings[siblings["year"] == year].set_index("age").dropna(subset="siblings")
    large = ahead[ahead["forecast"] >= LEAST_SHARE * total].nlargest(MAIN_CLASSES, "forecast")
    past = siblings.dropna(subset=["siblings", "returned"])
    return [
        Siblings(
            str(age),
            past[past["age"] == age],
            now["siblings"],
            now["forecast"],
        )
        for age, now in large.sort_index().iterrows()
    ]
