"""The fields and the lists of the Choices screen, and what saving it does."""

import json
from dataclasses import dataclass, field
from typing import Any

from broodline.api.project import covariates, edits, entries, years
from broodline.api.project.covariates import mapping_at
from broodline.api.project.scope import QUESTIONS, goals_by_population, scope_of
from broodline.api.project.study_file import Changes, StudyFile
from broodline.app.field_kinds import Goal
from broodline.app.fields import CHANGED_MEANWHILE, Field, Form, Mistyped, changes_in
from broodline.app.numbers import FISH, IN_THOUSANDS, SOME_FISH, YEAR, YEARS, Quantity
from broodline.errors import InputError

CURVES = {
    "ricker": "Ricker",
    "beverton_holt": "Beverton-Holt",
    "hockey_stick": "Hockey stick",
    "larkin": "Larkin, for cyclic stocks",
}
GOALS = {"present": "The present goal", "proposed": "A proposed goal"}
COVERS = {
    "": "The usual for this analysis",
    "absolute": "All the spawners of the unit",
    "index": "An index, or a part of them",
}
LEVERS = {
    "productivity": "Productivity",
    "capacity": "Capacity of the habitat",
    "harvest_rate": "Harvest rate",
}
COVARIATE_LEVERS = {"centre": "its usual level", "at_most": "a cap on it", "at_least": "a floor under it"}
HORIZON = Quantity("a whole number of years from 1 to 200", 1, 200, is_whole=True)
AGE_AT_SEA = Quantity("a whole number of years from 0 to 10", 0, 10, is_whole=True)


@dataclass
class Years(Field):
    in_table: list[int] = field(default_factory=list)

    def value_of(self, texts: list[str]) -> Any:
        if not (span := super().value_of(texts)):
            return None
        first, last = span
        if self.in_table and not any((first or 0) <= year <= (last or year) for year in self.in_table):
            raise InputError(
                f"The table has none of those. It runs from {self.in_table[0]} to {self.in_table[-1]}."
            )
        return years.with_open_end(span, self.in_table)


@dataclass
class Item:
    """A covariate, an objective, a scenario or the daily counts, as they are listed."""

    key: str
    name: str
    title: str
    about: str
    keys: Any  # its entry in the study file
    also_removes: list[str] = field(default_factory=list)  # scenarios

    @property
    def box(self) -> str:
        """The name of its Remove box. Only a tick for this very item can set it."""
        return f"remove {self.key} {self.name}"

    @property
    def path(self) -> tuple[str, ...]:
        return (self.key, self.name) if self.name else (self.key,)

    @property
    def mark(self) -> str:
        """What its Remove box sends, so that an older tab cannot remove what it has not shown."""
        return json.dumps([self.keys, self.also_removes], default=str)


class Choices:
    """`view` is the study as the fields read it: with several populations, each has goals of its own."""

    def __init__(self, file: StudyFile) -> None:
        self.file, self.study, self.scope = file, file.values, scope_of(file)
        has_several = len(self.scope.in_table) > 1 or len(self.scope.populations) > 1  # or odd and even lines
        self.is_by_population = has_several and "goal.present" in self.scope.keys
        self.view = self.study
        if self.is_by_population:
            by_name = goals_by_population(self.study, self.scope.populations)
            self.view = self.study | {"goal": mapping_at(self.study, "goal") | by_name}
        self.first, self.goals, self.run_goal = self._first(), self._goals(), self._run_goal()
        self.levers, self.more = self._levers(), self._more()
        self.items = {key: self._items(key) for key in ("covariates", "objectives", "scenarios", "in_season")}

    @property
    def fields(self) -> list[Field]:
        goals = [one for row in self.goals.values() for one in row]
        return [*self.first, *goals, *self.run_goal, *self.levers, *self.more]

    @property
    def shares_a_goal(self) -> bool:
        """Whether the study file gives one goal for several populations."""
        return len(self.scope.populations) > 1 and self.view.get("goal") != self.study.get("goal", {})

    def save(self, form: Form) -> None:
        """Raises Mistyped or Refused, and then saves nothing."""
        changes = self._as_stored(changes_in(self.fields, self.view, form))
        ticked = [item for items in self.items.values() for item in items if item.box in form]
        for item in (item for item in ticked if form[item.box] != item.mark):
            raise Mistyped(item.box, f"{CHANGED_MEANWHILE} Save again to remove it all the same.")
        with edits.proposal(self.file, form.getlist("answer")) as draft:
            draft.change(changes)
            for item in ticked:
                entries.remove(draft, item.key, item.name)
            if changes or ticked:
                entries.drop_idle_levers(draft)

    def _as_stored(self, changes: Changes) -> Changes:
        """Once a goal or the populations change, each goal is written under its population's name."""
        if not self.is_by_population or not any(path[0] in ("goal", "populations") for path in changes):
            return changes
        study = edits.applied(self.view, changes)
        dropped = set(self.scope.in_table) - set(study.get("populations") or self.scope.in_table)
        dropped |= {f"{name} {line}" for name in dropped for line in ("odd", "even")} - set(
            self.scope.in_table
        )
        study = edits.applied(study, {("goal", kind, name): None for kind in GOALS for name in dropped})
        return edits.difference(self.study, study)

    def _first(self) -> list[Field]:
        scope, fields = self.scope, [Field(("title",), "Title of the report", "text")]
        questions = {"": "Whichever the study answers best"} | {x: QUESTIONS[x] for x in scope.questions}
        if scope.questions:
            fields.append(
                Field(("question",), "Your question", "menu", "The report leads with it.", questions)
            )
        if "fish" in scope.keys and len(names := scope.in_table) > 1:
            hint = "One that you untick is left out, along with its goals."
            fields.append(Field(("populations",), "Populations", "boxes", hint, {x: x for x in names}, names))
        if "fish" in scope.keys:
            held = years.in_table(self.file)
            hint = f"The table runs from {held[0]} to {held[-1]}. " if held else ""
            hint += "With the last year blank, the study also takes the years that you add later."
            fields.append(Years(("years",), "Years to use", "range", hint, quantity=YEAR, in_table=held))
        if scope.family == "counts":
            hint = "The usual age of the spawners. A status needs it."
            fields.append(Field(("generation",), "Years in a generation", "number", hint, quantity=YEARS))
        return fields

    def _run_goal(self) -> list[Field]:
        scope = self.scope
        if "goal.run" not in scope.keys or not (scope.family == "returns" or "in_season" in self.study):
            return []
        hint, fish = (
            "The forecast gives the chance of so many fish.",
            SOME_FISH if scope.in_fish else IN_THOUSANDS,
        )
        return [Field(("goal", "run"), "A goal for the run", "number", hint, quantity=fish)]

    def _goals(self) -> dict[str, list[Field]]:
        """By population. A study of one has no name."""
        if "goal.present" not in self.scope.keys:
            return {}
        fish = FISH if self.scope.in_fish else IN_THOUSANDS
        return {
            name: [
                Goal(
                    ("goal", kind, name) if name else ("goal", kind),
                    f"{name}: {label.lower()}" if name else label,
                    "range",
                    quantity=fish,
                )
                for kind, label in GOALS.items()
            ]
            for name in (self.scope.populations if self.is_by_population else [""])
        }

    def _levers(self) -> list[Field]:
        is_recovery = self.study.get("question") == "recovery"
        if not (self.scope.has_futures and (is_recovery or self.study.get("objectives"))):
            return []
        options = LEVERS | ({"marine_survival": "Survival at sea"} if self.scope.has_smolts else {})
        stated = self.study["needed"] if isinstance(self.study.get("needed"), list) else []
        for name in self.scope.covariates:
            options |= {
                lever: f"{covariates.in_words(self.study, name)}: {text}"
                for change, text in COVARIATE_LEVERS.items()
                if (lever := f"covariates.{name}.{change}") in stated or change == "centre"
            }
        hint = "For each that you tick, the report finds the least change that would meet each objective."
        return [
            Field(
                ("needed",),
                "What would it take?",
                "boxes",
                hint,
                options,
                entries.USUAL_LEVERS if is_recovery else [],
            )
        ]

    def _more(self) -> list[Field]:
        scope, fields = self.scope, []
        if scope.family == "spawner_recruit":
            hint = "The results average them, by how well each predicts."
            fields.append(Field(("recruitment",), "Curves to try", "boxes", hint, CURVES, ["ricker"]))
        if scope.family in ("spawner_recruit", "counts"):
            fields.append(Field(("counts",), "What do the counts cover?", "menu", "For the status.", COVERS))
        if "forecast_ages" in scope.keys and len(ages := scope.ages) > 1:
            hint, options = "Untick the jacks to forecast adults.", {x: str(x) for x in ages}
            fields.append(Field(("forecast_ages",), "Ages in the forecast", "boxes", hint, options, ages))
        if "ocean_entry_age" in scope.keys and scope.ages:
            label, hint = (
                "Years from spawning to going to sea",
                "2 for yearlings. Only a condition that is counted from then needs it.",
            )
            fields.append(Field(("ocean_entry_age",), label, "number", hint, quantity=AGE_AT_SEA))
        if scope.has_futures:
            hint = "For objectives and scenarios. It is 30 unless you say."
            fields.append(Field(("future", "years"), "Years to look ahead", "number", hint, quantity=HORIZON))
        return fields

    def _items(self, key: str) -> list[Item]:
        study, stated = self.study, mapping_at(self.study, key)
        if key == "in_season":
            return [Item(key, "", entries.season_in_words(stated), "", stated)] if stated else []
        if key != "covariates":
            return [
                Item(key, name, name, entries.in_words(study, key, name), x) for name, x in stated.items()
            ]
        worded = study | {"family": self.scope.family}
        return [
            Item(
                key, name, covariates.in_words(worded, name), "", x, covariates.scenarios_needing(study, name)
            )
            for name, x in stated.items()
        ]
