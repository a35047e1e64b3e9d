"""Today's estimate of the run that is coming in, and how such estimates have done."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.advice.goal_history import goal_to_pass
from broodline.advice.in_season import FEWEST_YEARS, Estimates, Update, first_day_better, skill
from broodline.advice.seasons import Seasons
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.draws import INTERVAL
from broodline.project.files import Json
from broodline.project.text import count, number, percent, year_list
from broodline.words.names import fish

PRESEASON = "preseason_record"  # the table that daily counts update
QUANTITY = "in_season"
SUPERSEDED = ("forecast", "chance_over_goal")


@dataclass
class SeasonEvidence:
    year: int
    is_index: bool
    goal: float
    passed: pd.DataFrame  # by season and day
    estimates: pd.DataFrame  # in_season.csv
    scores: pd.DataFrame  # by day
    better_from: int | None  # the place of that day
    coverage: float


def day_in_words(day: str) -> str:
    date = pd.Timestamp(f"2001-{day}")
    return f"{date.day} {date.month_name()}"


def assess(assessment: Assessment, study: Json, seasons: Seasons) -> SeasonEvidence:
    is_index, goal = study["in_season"].get("kind") == "index", goal_to_pass(study)
    record = assessment.tables[PRESEASON].set_index("year") if PRESEASON in assessment.tables else None
    update = Update(seasons, record, is_index)
    hindcasts = update.hindcasts()
    scores = skill(hindcasts, seasons.daily.columns)
    better_from = first_day_better(scores)
    updated = update.updated(len(seasons.daily) - 1)
    is_used = np.isfinite(updated.centre + updated.scale)
    if is_index:  # an index can be worse than none
        is_used &= np.arange(len(is_used)) >= (len(is_used) if better_from is None else better_from)
    table = _table(seasons, updated.where(is_used, update.before_season(-1)), goal)
    assessment.tables = {"in_season": table, "in_season_hindcasts": hindcasts}
    evidence = SeasonEvidence(
        seasons.year,
        is_index,
        goal,
        seasons.passed,
        table,
        scores,
        better_from,
        float(hindcasts["covered"].mean()),
    )
    if is_index and record is None:
        text = "An index needs the study's own forecast of the run to update, and there is none."
        assessment.answers.insert(0, Answer(QUANTITY, "The run so far", text, NO_ANSWER))
    else:
        _answer(assessment, study, seasons, evidence, bool(is_used[seasons.today]))
    _cautions(assessment, seasons, record, is_index)
    return evidence


def _table(seasons: Seasons, found: Estimates, goal: float) -> pd.DataFrame:
    dates = pd.date_range(seasons.first_day, periods=367)
    dates = dates[dates.strftime("%m-%d") != "02-29"][: seasons.daily.shape[1]]
    table = pd.DataFrame(
        {"date": dates.strftime("%Y-%m-%d"), "cumulative": seasons.counted.iloc[-1].to_numpy()}
    )
    for name, level in zip(("lower", "median", "upper"), INTERVAL, strict=True):
        table[name] = found.quantile(level)
    return table.assign(chance_over_goal=found.chance_over(goal) if goal else np.nan).iloc[
        : seasons.today + 1
    ]


def _answer(
    assessment: Assessment, study: Json, seasons: Seasons, found: SeasonEvidence, is_updated: bool
) -> None:
    is_past = seasons.is_over and getattr(assessment.forecast, "year", 0) > seasons.year
    if seasons.today < 0 or is_past:
        text = (
            f"The season of {seasons.year} {'is over' if is_past else 'has not begun'}, so the"
            " forecast stands."
        )
        assessment.answer(Answer(QUANTITY, "The run so far", text, is_detail=True))
        return
    today, day = found.estimates.iloc[-1], day_in_words(seasons.daily.columns[seasons.today])
    title = f"The run of {seasons.year}, as of {day}"
    if found.is_index:
        text = f"The index so far is {number(today['cumulative'])}."
    else:
        last = day_in_words(seasons.daily.columns[-1])
        text = f"This is the count expected by {last}, of which {today['cumulative']:,.0f} have passed."
    if np.isnan(today["median"]):
        answer = Answer(
            QUANTITY, title, "There are too few whole seasons to say how many will come.", NO_ANSWER
        )
    else:
        if found.goal:
            text += f" The chance that it passes {fish(found.goal)} is {percent(today['chance_over_goal'])}."
        bounds = {name: float(today[name]) for name in ("lower", "median", "upper")}
        answer = Answer.estimate(
            QUANTITY, title, text, bounds, _over(0 if found.is_index else today["cumulative"]), "fish"
        )
        answer.note = _standing(found, seasons, is_updated)
    others = [
        _as_preseason(x) if x.quantity in SUPERSEDED and answer.bounds else x for x in assessment.answers
    ]
    others.insert(0 if study.get("question", "forecast") == "forecast" else 1, answer)
    assessment.answers = others


def _over(counted: float) -> Callable[[float], str]:
    """Rounding may not take a figure under the fish that have been counted."""
    return lambda value: fish(value) if float(fish(value).replace(",", "")) >= counted else f"{value:,.0f}"


def _as_preseason(answer: Answer) -> Answer:
    return replace(answer, text=f"{answer.text} That was before the season.", is_detail=True)


def _standing(found: SeasonEvidence, seasons: Seasons, is_updated: bool) -> str:
    """Why today's figure is only the preseason forecast, or is no surer than that."""
    kept = "This is the preseason forecast" + ("" if found.is_index else ", less what the count rules out")
    first = "" if found.better_from is None else day_in_words(seasons.daily.columns[found.better_from])
    if not found.scores["years"].max() >= FEWEST_YEARS:
        untried = "there are too few past seasons to try the update on"
        return f"This is untested, since {untried}." if is_updated else f"{kept}, since {untried}."
    if not first:
        never = f"in past years the {'index' if found.is_index else 'update'} did not stay clearly better"
        return (
            f"Take it with care: {never} than the preseason forecast."
            if is_updated
            else f"{kept}, since {never}."
        )
    if found.better_from is not None and seasons.today < found.better_from:
        early = f"the update has clearly done better only from {first}"
        return (
            f"It is early: against the preseason forecast, {early}."
            if is_updated
            else f"{kept}, since {early}."
        )
    return "" if is_updated else f"{kept}, since too many of this season's days were missed."


def _cautions(assessment: Assessment, seasons: Seasons, record: pd.DataFrame | None, is_index: bool) -> None:
    so_far = seasons.daily.iloc[-1, : seasons.today + 1]
    if missed := int(so_far.isna().sum()):
        text = (
            f"This season lacks a count for {count(missed, 'day')}. A gap is filled in from the"
            " days on either side,"
            " and until the next count the estimate stays as it was. Write 0 for a day with no fish."
        )
        assessment.warn(text, topic="days with no count")
    if not is_index and len(partial := seasons.totals.index[:-1][seasons.totals.iloc[:-1].isna()]):
        text = (
            f"The counts of {year_list(partial)} miss too much of the run to be whole seasons, and were"
            " not used."
        )
        assessment.note_reading(text, topic="seasons that are not whole")
    if record is not None and (last := int(record.index.max())) < seasons.year:
        text = f"The study forecasts {last}, and that stands in for the preseason forecast of {seasons.year}."
        topic = "the preseason forecast is of an earlier year"
        assessment.warn(text, Harm.UNREAD_DATA, topic=topic, for_analyst="Add the runs since.")
