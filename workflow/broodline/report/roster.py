"""The sortable table and the grid of small plots that open a study of many populations."""

from collections.abc import Callable

import pandas as pd

from broodline.advice.decisions.forecast import NoForecast
from broodline.advice.decisions.goal import NoGoal, PercentileGoal, Rebuild
from broodline.advice.decisions.status import UNDETERMINED, RapidStatus
from broodline.assessment.goal import span
from broodline.assessment.overview import ZONES, Parts, colours_of, risk_of
from broodline.assessment.record import Assessment
from broodline.project import files
from broodline.project.files import Json
from broodline.project.text import merged, percent, risk
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import whole_percent

CONFIDENCES = ["", "low", "medium", "high"]


def present(page: Page, parts: Parts) -> None:
    """The populations' own pages must have been drawn."""
    rows = [_row(page, name, own) for name, own in parts.items()]
    for row in rows:
        first = {"Population": row["cells"]["Population"]}
        row["cells"] = first | _chances(page.assessment, row["name"]) | row["cells"]
    columns = [name for name in rows[0]["cells"] if any(row["cells"][name]["text"] for row in rows)]
    if len({_forecast_year(own) for own in parts.values()} - {None}) == 1:  # the summary names that year
        columns.remove("Forecast for")
    has_percentiles = any(isinstance(own.goal, PercentileGoal) for own in parts.values())
    notes = merged({row["name"]: [note] for row in rows if (note := row["cells"]["Goal"].get("note"))})
    page.roster = {"columns": columns, "rows": rows, "has_percentiles": has_percentiles, "goal_notes": notes}
    counts = colours_of(parts)
    page.sketches["status"] = sketches.intervals(
        "populations",
        {zone: {"median": n} for zone, n in counts.items()},
        form="{:.0f}".format,
        colours=[plots.ZONES.get(zone, plots.GREY) for zone in counts],
    )


def _row(page: Page, name: str, own: Assessment) -> Json:
    assert own.status
    status, answer, folder = own.status, own.answer_to("status"), page.folder.population(name)
    rapid = status if isinstance(status, RapidStatus) else None
    confidence = rapid.confidence if rapid else ""
    cells = {
        "Population": {"text": name, "key": name.casefold()},
        "Status": {
            "text": answer.figure,
            "key": ZONES.index(status.zone),
            "why": answer.text if status.zone == UNDETERMINED else "",
        },
        "Confidence": {"text": confidence, "key": CONFIDENCES.index(confidence)},
        "In": _number(rapid.year if rapid else None, "{:.0f}".format),
        "Spawners": _number(rapid.spawners if rapid else None, names.fish),
        "15-year trend, a year": _number(status.trend, lambda x: f"{x:+.1%}".replace("-", "\N{MINUS SIGN}")),
        "Chance of a 30% fall": _number(status.decline, percent),
        "Extinction risk": _number(risk_of(own), risk),
        "Goal": _goal(own),
        "Own harvest rate": _number(own.harvest.rate if own.harvest else None, whole_percent),
        "Forecast": _forecast(own),
        "Forecast for": _number(_forecast_year(own), "{:.0f}".format),
    }
    return {
        "name": name,
        "link": folder.report.relative_to(page.folder.root).as_posix(),
        "zone": status.zone,
        "cells": cells,
        "picture": files.read_json(folder.page)["sketches"].get("status"),
    }


def _chances(study: Assessment, name: str) -> Json:
    """A cell for each objective that any population has by itself."""
    aims = [aim for aim in study.recovery.aims if not aim.summed] if study.recovery else []
    own = {aim.objective: aim.chance for aim in aims if aim.population == name}
    return {f"Chance: {aim.objective}": _number(own.get(aim.objective), percent) for aim in aims}


def _number(value: float | None, form: Callable[[float], str]) -> Json:
    if value is None or pd.isna(value):
        return _in_place_of_a_number("")
    return {"text": form(value), "key": value, "number": True}


def _in_place_of_a_number(text: str) -> Json:
    return {"text": text, "key": "", "number": True}


def _goal(own: Assessment) -> Json:
    if not (goal := own.goal):
        return _in_place_of_a_number("")
    if isinstance(goal, NoGoal | Rebuild):
        return _in_place_of_a_number(own.answer_to("goal").figure)
    text, percentile = span(goal.lower, goal.upper), isinstance(goal, PercentileGoal)
    return {
        "text": f"{text}*" if percentile else text,
        "key": goal.lower,
        "number": True,
        "percentile": percentile,
        "note": own.answer_to("goal").note,
    }


def _forecast(own: Assessment) -> Json:
    if not (forecast := own.forecast):
        return _in_place_of_a_number("")
    if isinstance(forecast, NoForecast):
        return _in_place_of_a_number(own.answer_to("forecast").figure)
    return _number(forecast.fish["median"], names.fish)


def _forecast_year(own: Assessment) -> int | None:
    return None if not own.forecast or isinstance(own.forecast, NoForecast) else own.forecast.year
