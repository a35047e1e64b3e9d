"""The forms of covariates: a river gauge, an ocean index, or a series in the user's own table."""

import re

from broodline.api.project import covariates
from broodline.api.project.covariates import mapping_at
from broodline.api.project.study_file import StudyFile
from broodline.app.entry_forms.base import EntryForm, Keys, with_season, without_season
from broodline.app.field_kinds import Season
from broodline.app.fields import Field, Form, Mistyped
from broodline.app.numbers import Quantity

OCEAN = {
    "pdo": "Pacific Decadal Oscillation",
    "npgo": "North Pacific Gyre Oscillation",
    "oni": "Oceanic Nino Index",
    **{f"bakun:{latitude}N": f"Upwelling at {latitude}°N" for latitude in range(36, 58, 3)},
}
GAUGED = {"": "Flow", "temperature": "Water temperature", "stage": "River level"}
SUMMARIES = {
    "mean": "Its mean",
    "max": "Its highest value",
    "min": "Its lowest value",
    "median": "Its median",
    "range": "Its range",
}
OF_DAYS = {
    "days_above": "The days above a threshold",
    "days_below": "The days below a threshold",
    "first_day_above": "The first day above a threshold",
}
EVENTS = {
    "": "Spawning: test its effect on recruits",
    "ocean_entry": "Going to sea: only for the forecast",
    "return": "The return: only for the forecast",
}
LAG = Quantity("a whole number of years from -30 to 30", -30, 30, is_whole=True)
SHORT_GAP = Quantity("a whole number from 0 to 60", 0, 60, is_whole=True)
WHOLE_YEAR = ["01-01", "12-31"]


class Condition(EntryForm):
    """By itself, it is for a source that the page leaves as it is, such as one for each population."""

    key, noun = "covariates", "a condition"

    @property
    def entry(self) -> Keys:
        return {} if self.name is None else covariates.entry_of(self.study, self.name)

    def view(self) -> Keys:
        view = with_season(self.entry)
        if view.get("tied_to") == self._usual_event:
            del view["tied_to"]
        return view

    @property
    def _usual_event(self) -> str:
        has_ages = self.scope.ages or "ages" in self.study
        return "return" if self.scope.family == "returns" and not has_ages else "brood"

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        return [*self._window(has_days=True), self._lag()], self._others()

    def _window(self, has_days: bool) -> list[Field]:
        hint = "Leave this blank for the whole year. It may run over New Year."
        fields = [
            Season(("season",), "Part of the year", "parts", hint, has_days=has_days),
            Field(
                ("stat",),
                "What to take of it",
                "menu",
                "",
                SUMMARIES | OF_DAYS if has_days else SUMMARIES,
                ["mean"],
            ),
        ]
        if has_days:
            hint = f"In {self.entry.get('units', 'the units of the record')}."
            fields.append(Field(("threshold",), "Threshold", "number", hint, when=("stat", *OF_DAYS)))
        return fields

    def _lag(self) -> Field:
        event, hint = (
            "spawning",
            "0 is the year of spawning, and 1 is the next. A season counts from its start.",
        )
        if self._usual_event == "return":
            event, hint = "the return", "0 is the year of the return, and -1 is the year before."
        elif "tied_to" in self.entry and self.entry["tied_to"] != "brood":
            event, hint = "the event under More choices", "0 is the same year, and -1 is the year before."
        return Field(("lag",), f"Years after {event}", "number", hint, default=[0], quantity=LAG)

    def _others(self) -> list[Field]:
        scope = self.scope
        scales = {"": "As it is", "log": "As its log, as for a survival rate"}
        fields = [
            Field(("label",), "Its name in the report", "text", "Leave this blank, and one is made."),
            Field(("transform",), "How is it fitted?", "menu", options=scales),
        ]
        if scope.family == "spawner_recruit":
            shapes = {"": "A straight line", "curved": "A curve, which may peak in the middle"}
            fields.append(Field(("response",), "The shape of its effect", "menu", options=shapes))
        if "forecast_ages" in scope.keys and not scope.is_pairs and self._usual_event == "brood":
            events = EVENTS | {"": "Spawning"} if scope.family == "returns" else EVENTS
            fields.append(Field(("tied_to",), "Count its years from", "menu", options=events))
        label, hint = (
            "Missing days or months to allow",
            "So many in a season are filled in from their neighbours.",
        )
        return [*fields, Field(("max_missing",), label, "number", hint, quantity=SHORT_GAP)]

    def write(self, draft: StudyFile, view: Keys) -> None:
        if view.get("stat") in OF_DAYS and "threshold" not in view:
            raise Mistyped("threshold", "Give the threshold.")
        if "begin" in mapping_at(self.study, "covariate_defaults"):
            view.setdefault("season", WHOLE_YEAR)
        if self.entry.get("tied_to") == self._usual_event:
            view.setdefault("tied_to", self._usual_event)
        entry = without_season(view)
        if self.is_new:
            entry = {"source": entry.get("source"), "stat": "mean", **entry, "lag": entry.get("lag", 0)}
        covariates.put(draft, self.name, entry)


class Gauge(Condition):
    noun = "a river gauge"
    about = "The run downloads the gauge's daily record from the USGS, and tests whether it matters."

    def view(self) -> Keys:
        view = super().view()
        site, _, measure = view.pop("source", "").removeprefix("usgs:").partition(":")
        return {"site": site, "measure": measure} | view

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        usual, others = super().fields(form)
        site = Field(("site",), "The gauge's number", "text", "Such as 12178100.")
        return [site, Field(("measure",), "What it measures", "menu", options=GAUGED), *usual], others

    def write(self, draft: StudyFile, view: Keys) -> None:
        site, measure = view.pop("site", ""), view.pop("measure", "")
        if not re.fullmatch(r"[0-9]{8,15}", site):
            raise Mistyped("site", "Give the gauge's number, which has 8 to 15 digits.")
        super().write(draft, {"source": ":".join(filter(None, ["usgs", site, measure]))} | view)


class Ocean(Condition):
    noun = "an ocean index"
    about = "The run downloads the monthly index, and tests whether it matters."

    def view(self) -> Keys:
        return {"source": "pdo"} | super().view()

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        index = Field(("source",), "Index", "menu", options=OCEAN)
        return [index, *self._window(has_days=False), self._lag()], self._others()


class OwnSeries(Condition):
    noun, table_key = "a series from your own file", "source"
    about = "The table needs a column of years or of dates. It may have a row for each year, month or day."

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        held, usual, others = self.table_fields(form)
        window = [] if held.is_annual and "begin" not in self.entry else self._window(has_days=True)
        return [*usual, *window, self._lag()], [*self._others(), *others]

    def write(self, draft: StudyFile, view: Keys) -> None:
        super().write(draft, self.with_column(view))
