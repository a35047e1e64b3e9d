"""The forms that each add or edit one covariate, objective or scenario, or the daily counts."""

from broodline.api.project import covariates
from broodline.api.project.study_file import StudyFile
from broodline.app.entry_forms.base import EntryForm
from broodline.app.entry_forms.conditions import OCEAN, Condition, Gauge, Ocean, OwnSeries
from broodline.app.entry_forms.daily_counts import DailyCounts
from broodline.app.entry_forms.futures import Objective, Scenario

FORMS: dict[str, type[EntryForm]] = {
    "gauge": Gauge,
    "ocean": Ocean,
    "own": OwnSeries,
    "covariates": Condition,
    "objectives": Objective,
    "scenarios": Scenario,
    "in_season": DailyCounts,
}


def form_for(file: StudyFile, kind: str, name: str | None) -> EntryForm:
    """With no `name`, it adds an entry. A covariate that is there has the form of its source."""
    source = covariates.entry_of(file.values, name or "").get("source")
    if kind == "covariates" and isinstance(source, str):
        if source.startswith("usgs:"):
            kind = "gauge"
        elif covariates.is_own_table(source):
            kind = "own"
        elif source.partition(":")[0] in (*OCEAN, "bakun", "upwelling"):
            kind = "ocean"
    return FORMS[kind](file, name)
