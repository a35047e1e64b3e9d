"""One population's rapid status: its answer, and its table by year."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.status import UNDETERMINED, NoStatus, RapidStatus
from broodline.advice.rapid_status import Criteria, step_of
from broodline.advice.standing import FEW_STRAYS, Standing, name_of, stated
from broodline.assessment.answers import Answer
from broodline.assessment.record import Assessment
from broodline.assessment.trends import chance_of_a_fall
from broodline.project.files import Json
from broodline.project.text import percent, risk, year_list
from broodline.words.status_reasons import by_its_own_measure, reason, without_benchmarks

COLUMNS = ["year", "spawners", "long_trend", "short_trend", "zone", "confidence", "reason", "count"]
WHY_NONE = {
    "no_counts": "There are no counts.",
    "no_generation": ("A status needs the length of a generation, and the table has no ages."),
}
ADD_GENERATION = "Add the usual age of the spawners to the study file, as in `generation: 4`."


def decide(assessment: Assessment, found: Standing) -> None:
    """Keep the status, and add its answer."""
    assessment.status = status = found.status()
    if isinstance(status, NoStatus):
        text = WHY_NONE[status.reason]
        made = Answer("status", "Status", text, UNDETERMINED.capitalize(), verdict=UNDETERMINED)
        made.for_analyst = ADD_GENERATION if status.reason == "no_generation" else ""
        assessment.answer(made)
        return
    made = Answer("status", f"Status in {status.year}", _reasons(found)[-1], status.zone.capitalize())
    made.verdict, made.note = status.zone, " ".join(filter(None, _notes(found, status)))
    if status.zone != UNDETERMINED:
        made.interval = f"{status.confidence} confidence"
    if np.isfinite(status.spawners):
        made.bounds = {"median": status.spawners}
    assessment.answer(made)


def add_risk(assessment: Assessment, chance: float, years: int) -> None:
    """A status is never shown without the risk of extinction, where that is known."""
    status = assessment.answer_to("status")
    status.note = f"The risk of quasi-extinction in {years} years is {risk(chance)}. {status.note}".strip()


def tabulate(assessment: Assessment, study: Json, found: Standing, rows: pd.DataFrame) -> None:
    """Add the tables of status and trends, and what they assume. `rows` are the population's fish table."""
    if found.counts.guessed_origin:
        assessment.note_reading(
            f"The wild share of spawners is not given for {year_list(found.counts.guessed_origin)}. For"
            " status and trends it was taken from the nearest years that give it.",
            topic="the wild share is from other years",
        )
    if found.counts.unknown_origin:
        assessment.warn(
            f"The wild share of spawners is not known for {year_list(found.counts.unknown_origin)}, so those"
            " years have no part in the status or in the trends of wild fish.",
            topic="the wild share is not known",
        )
    if found.criteria and len(found.by_year) and not stated(study, "counts", name_of(rows)):
        otherwise = "" if found.criteria.absolute else "If they are complete, add `counts: absolute`."
        assessment.assume(_kind_of_counts(found.criteria), for_analyst=otherwise)
    assessment.add_table("status_by_year", by_year(found))
    assessment.add_table("trends", found.trends)


def by_year(found: Standing) -> pd.DataFrame:
    if found.by_year.empty:
        return pd.DataFrame(columns=COLUMNS)
    table = found.by_year.assign(reason=_reasons(found))
    if found.criteria and found.criteria.cyclic:
        table = table.assign(dominant_year=table["judged_year"], dominant_spawners=table["judged"])
    return table[[*COLUMNS, *table.columns.intersection(["chance", "dominant_year", "dominant_spawners"])]]


def _reasons(found: Standing) -> list[str]:
    assert found.criteria
    step = step_of(found.counts.total)
    return [reason(row, found.criteria, step, found.counts.noun) for row in found.by_year.itertuples()]


def _notes(found: Standing, status: RapidStatus) -> list[str]:
    """Only what could change a decision that rests on the colour."""
    criteria = found.criteria
    assert criteria
    notes = []
    if status.zone == UNDETERMINED and (known := found.last_judged) is not None:
        notes.append(f"It was {known.zone} in {known.year}.")
    last, decline = found.by_year.iloc[-1], found.trend("chance_of_decline_30")
    if status.is_by_limit:
        notes.append(by_its_own_measure(last, criteria))
    elif status.rule == "steady":
        notes.append(without_benchmarks(last, status.decline))
    elif status.rule in ("long_decline", "steep_decline", "long_rise"):
        notes.append("With no sound benchmarks, this rests on trends.")
    is_falling = status.zone == "amber" and status.rule != "falling" and (status.decline or 0) > 0.5
    if decline is not None and (status.zone == "green" or is_falling):
        notes.append(chance_of_a_fall(decline))
    if status.zone != "red" and not criteria.absolute and status.spawners < criteria.limits[0]:
        notes.append("If these are all the spawners of a conservation unit, so few would be red.")
    if (strays := found.hatchery_share()) >= FEW_STRAYS:
        notes.append(f"This leaves out the {percent(strays)} of spawners that are of hatchery origin.")
    return notes


def _kind_of_counts(criteria: Criteria) -> str:
    if not criteria.absolute:
        return "For status, the counts are taken as an index, and not as all the spawners."
    red, amber = (f"{limit:,.10g}" for limit in criteria.limits)
    return (
        "For status, the counts are taken as all the spawners. Canada's policy holds that a population is too"
        f" small to be secure under {amber} fish, and makes it red under {red}."
    )
