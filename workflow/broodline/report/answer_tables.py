"""The answers and notes of assessments, as tables for a workbook."""

import pandas as pd

from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast
from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.advice.decisions.status import RapidStatus
from broodline.assessment.answers import summary_table
from broodline.assessment.overview import Parts, risk_of
from broodline.assessment.record import Assessment
from broodline.project.files import Json

COLUMNS = [
    *("pop", "status", "status_year", "confidence", "status_spawners", "decline", "risk"),
    *("goal_lower", "goal_upper", "harvest_rate"),
    *("forecast_year", "forecast_median", "forecast_lower", "forecast_upper", "goal_in_words"),
]


def summary(assessment: Assessment) -> pd.DataFrame:
    """As summary.csv, but all in sentences, and with the years and the status's chance of a fall."""
    if not (answers := [*assessment.summary, *assessment.details]):
        return pd.DataFrame()
    row = _population(assessment)
    beside = {
        "status": {"year": row.get("status_year"), "decline": row.get("decline")},
        "forecast": {"year": row.get("forecast_year")},
    }
    more = pd.DataFrame([beside.get(x.quantity, {}) for x in answers], range(len(answers)), dtype=float)
    table = summary_table(answers).assign(text=[answer.line for answer in answers])
    return table.join(more.dropna(axis=1, how="all"))


def populations(parts: Parts) -> pd.DataFrame:
    """A row for each, with only the columns that any of them fills."""
    table = pd.DataFrame([{"pop": name, **_population(own)} for name, own in parts.items()])
    return table.reindex(columns=sorted(table, key=COLUMNS.index)).dropna(axis=1, how="all")


def _population(own: Assessment) -> Json:
    row: Json = {"risk": risk_of(own), "harvest_rate": own.harvest.rate if own.harvest else None}
    if status := own.status:
        row |= {"status": status.zone, "decline": status.decline}
    if isinstance(status, RapidStatus):
        row |= {
            "status_year": status.year,
            "confidence": status.confidence,
            "status_spawners": status.spawners,
        }
    if isinstance(goal := own.goal, RangeGoal | PercentileGoal):
        row |= {"goal_lower": goal.lower, "goal_upper": goal.upper}
    if isinstance(forecast := own.forecast, EnsembleForecast | ModelForecast):
        row["forecast_year"] = forecast.year
        row |= {f"forecast_{key}": forecast.fish[key] for key in ("lower", "median", "upper")}
    row["goal_in_words"] = next((answer.line for answer in own.answers if answer.quantity == "goal"), None)
    return row


def notes(assessment: Assessment) -> list[tuple[str, str]]:
    """Each with its kind."""
    return [
        *(("Against the paper", text) for text in assessment.paper),
        *(("Assumed", assumption.text) for assumption in assessment.assumptions),
        *(("Caution", caution.text) for caution in assessment.cautions),
        *(("How the data were read", reading.text) for reading in assessment.readings),
    ]
