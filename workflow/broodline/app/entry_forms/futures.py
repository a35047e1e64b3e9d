"""The forms of objectives and of scenarios."""

from broodline.api.project import covariates, edits, entries
from broodline.api.project.covariates import mapping_at
from broodline.api.project.study_file import StudyFile
from broodline.app.entry_forms.base import EntryForm, Keys, with_season, without_season
from broodline.app.field_kinds import Pair, Ramp, Season, Tick
from broodline.app.fields import Field, Form, Mistyped
from broodline.app.numbers import CHANCE, FISH, IN_THOUSANDS, RATE, SHARE, SOME_FISH, YEAR, Quantity
from broodline.errors import InputError

MEASURES = {
    "spawners": "So many wild spawners",
    "catch": "So large a catch",
    "goal_met": "The escapement goal is met",
    "extinction_risk": "A low risk of extinction",
    "PNI": "Little influence of a hatchery (PNI)",
}
OF_EACH = {
    "spawners each": "Wild spawners, with a number for each population",
    "catch each": "A catch, with a number for each population",
}
SOME_YEARS = Quantity("a percent above 0 and up to 100, such as 80", 0.001, 100, is_percent=True)
INFLUENCE = Quantity("a proportion above 0 and up to 1, such as 0.67", 0.001, 1)
RETURNS = Quantity("a number of adults from 0 to 1000, such as 4", 0, 1000)
BROODSTOCK = Quantity("a whole number of fish, such as 200", 0, 10**7, is_whole=True)
FURTHEST = 200  # years
HARVESTS = {"": "As it is today", "rate": "Take a percent of the run", "escapement": "Leave so many spawners"}
HATCHERIES = {"": "As it is today", "none": "There is none", "sized": "One of a stated size"}
CHANGES = {
    "": "As it is today",
    "centre": "Move its usual level to",
    "multiply": "Multiply it by",
    "add": "Add",
    "set": "Hold it at",
    "at_most": "Cap it at",
    "at_least": "Keep it at or above",
}
DAILY_CHANGES = ("at_most", "at_least", "multiply", "add")


class Named(EntryForm):
    """An entry that the user may name. A name that was made for it follows its changes."""

    def view(self) -> Keys:
        is_made = self.name == entries.usual_name(self.study, self.key, self.entry)
        return self.entry | ({} if self.is_new or is_made else {"name": self.name})

    def name_field(self) -> Field:
        return Field(("name",), "Its name in the report", "text", "Leave this blank, and one is made.")

    def write(self, draft: StudyFile, view: Keys) -> None:
        try:
            entries.put(draft, self.key, self.name, view.pop("name", ""), view)
        except InputError as error:
            raise Mistyped("name", str(error)) from error

    def coming_year(self) -> Quantity:
        if (last := self.scope.last_year) is None:
            return YEAR
        return Quantity(
            f"a year from {last + 1} to {last + FURTHEST}", last + 1, last + FURTHEST, is_whole=True
        )


def _require(view: Keys, *path: str) -> None:
    holder = view if len(path) == 1 else mapping_at(view, path[0])
    if path[-1] not in holder:
        raise Mistyped(".".join(path), "Fill this in.")


class Objective(Named):
    key, noun = "objectives", "an objective"
    about = "The report gives the chance of meeting it, as things are and under each scenario."

    def view(self) -> Keys:
        view = super().view()
        measure = next((key for key in MEASURES if key in view), "spawners")
        if isinstance(view.get(measure), dict):
            measure, view[f"{measure} each"] = f"{measure} each", view.pop(measure)
        if view.get("goal_met") is True:
            view["goal_met"] = entries.MOST_YEARS
        return view | {"measure": measure}

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        names, fish = self.scope.populations, SOME_FISH if self.scope.in_fish else IN_THOUSANDS
        measures = MEASURES | OF_EACH if len(names) > 1 or self.view()["measure"] in OF_EACH else MEASURES
        levels = {
            "spawners": ("Wild spawners", "At least so many, as a generation's geometric mean.", fish),
            "catch": ("Fish caught a year", "At least so many, on average.", fish),
            "goal_met": (
                "Percent of the years",
                "In which the spawners reach the goal's lower end.",
                SOME_YEARS,
            ),
            "extinction_risk": ("The most risk to allow, in percent", "Of falling to very few fish.", CHANCE),
            "PNI": ("Proportionate natural influence", "At least so much, such as 0.67.", INFLUENCE),
        }
        fields = [Field(("measure",), "What do you want?", "menu", options=measures)]
        fields += [
            Field((key,), label, "number", hint, quantity=quantity, when=("measure", key))
            for key, (label, hint, quantity) in levels.items()
        ]
        fields += [
            Field(
                (key, name),
                f"{name}: {levels[key.split()[0]][0].lower()}",
                "number",
                quantity=fish,
                when=("measure", key),
            )
            for key in measures.keys() & OF_EACH.keys()
            for name in names
        ]
        if len(names) > 1:
            hint, together = "Otherwise each is judged by itself.", {"yes": "Judge them all together"}
            fields.append(
                Tick(("summed",), "Populations", "boxes", hint, together, when=("measure", *MEASURES))
            )
        with_chance = ("measure", *(key for key in measures if key != "extinction_risk"))
        horizon = f"Leave this blank for {entries.years_of(self.study)} years after the data."
        return [
            *fields,
            Field(("by",), "By which year?", "number", horizon, quantity=self.coming_year()),
            Field(
                ("chance",),
                "With what chance?",
                "number",
                "In percent.",
                default=[entries.USUAL_CHANCE],
                quantity=CHANCE,
                when=with_chance,
            ),
            self.name_field(),
        ], []

    def write(self, draft: StudyFile, view: Keys) -> None:
        if (measure := view.pop("measure")) not in view and measure in OF_EACH:
            raise Mistyped("measure", "Give a number for at least one population.")
        _require(view, measure)
        others = {key: x for key, x in view.items() if key not in MEASURES | OF_EACH}
        super().write(draft, {measure.split()[0]: view[measure]} | others)


class Scenario(Named):
    key, noun = "scenarios", "a scenario"
    about = "Fill in only what would change. The report sets the scenario beside things as they are."

    @property
    def _rate(self) -> tuple[str, ...]:
        """A rule is set from a forecast, and so misses its rate as real fisheries do."""
        rule = mapping_at(self.entry, "harvest_rule")
        is_rule = rule or ("harvest_rate" not in self.entry and self.scope.family == "spawner_recruit")
        return ("harvest_rule", "rate") if is_rule else ("harvest_rate",)

    def view(self) -> Keys:
        view, rule = super().view(), mapping_at(self.entry, "harvest_rule")
        if rule or "harvest_rate" in view:
            view["harvest"] = "escapement" if "escapement" in rule else "rate"
        if "hatchery" in view:
            view["programme"] = "sized" if isinstance(view["hatchery"], dict) else view.pop("hatchery")
        if isinstance(flow := view.get("flow"), dict):
            moves = {key: flow[key] for key in DAILY_CHANGES if key in flow}
            view["flow"] = with_season({key: x for key, x in flow.items() if key not in moves}) | {
                "change": moves
            }
        return view

    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        fish = FISH if self.scope.in_fish else IN_THOUSANDS
        at_once = "1.2 is a fifth more. Leave the years blank for a change at once."
        usual = [
            Field(("harvest",), "The fishery", "menu", options=HARVESTS),
            Field(self._rate, "Percent of the run", "number", quantity=RATE, when=("harvest", "rate")),
            Field(
                ("harvest_rule", "escapement"),
                "Spawners to leave",
                "number",
                quantity=fish,
                when=("harvest", "escapement"),
            ),
            Ramp(("productivity",), "Productivity: recruits from each spawner", "parts", at_once),
            Ramp(("capacity",), "Capacity: the room in the habitat", "parts", at_once),
        ]
        if self.scope.has_smolts:
            usual.append(Ramp(("marine_survival",), "Survival at sea", "parts", at_once))
        usual += self._hatchery()
        usual += [
            Pair(
                ("covariates", name),
                covariates.in_words(self.study, name),
                "parts",
                "In its own units.",
                CHANGES,
            )
            for name in self.scope.covariates
        ]
        whole = "Leave this blank for every year to come."
        others = [
            Field(("from",), "First year of the scenario", "number", whole, quantity=self.coming_year()),
            Field(("until",), "Last year of the scenario", "number", whole, quantity=self.coming_year()),
            Field(
                ("mortality",),
                "Further deaths of adults",
                "number",
                "In percent, besides the catch.",
                quantity=RATE,
            ),
        ]
        return [*usual, self.name_field()], [*others, *self._flow()]

    def _hatchery(self) -> list[Field]:
        parts = {
            "broodstock": ("Broodstock", "The fish that are taken to breed each year.", BROODSTOCK),
            "returns_each": ("Returns for each of those", "Adults, before the fishery.", RETURNS),
            "stray": ("Percent of them that spawn in the river", "It is 100 unless you say.", SHARE),
            "wild_share": ("Percent of the broodstock that is wild", "It is 100 unless you say.", SHARE),
            "most_taken": ("Most of the wild fish to take, in percent", "It is 100 unless you say.", SHARE),
        }
        return [
            Field(("programme",), "The hatchery", "menu", options=HATCHERIES),
            *(
                Field(
                    ("hatchery", key), label, "number", hint, quantity=quantity, when=("programme", "sized")
                )
                for key, (label, hint, quantity) in parts.items()
            ),
        ]

    def _flow(self) -> list[Field]:
        records = covariates.daily_records(self.study, self.scope.covariates)
        if not records and "flow" not in self.entry:
            return []
        when = ("flow.source", *records, *filter(None, [mapping_at(self.entry, "flow").get("source")]))
        changes = {key: CHANGES[key] for key in ("", *DAILY_CHANGES)} | {"": ""}
        hint = "Each condition that is made from it is then worked out again."
        return [
            Field(("flow", "source"), "Change a daily record", "menu", hint, {"": "None"} | records),
            Pair(
                ("flow", "change"),
                "On each day",
                "parts",
                "In the units of its conditions.",
                changes,
                when=when,
            ),
            Season(("flow", "season"), "On which days?", "parts", "Leave this blank for all.", when=when),
        ]

    def write(self, draft: StudyFile, view: Keys) -> None:
        harvest, programme = view.pop("harvest", ""), view.pop("programme", "")
        if harvest:
            _require(view, *(self._rate if harvest == "rate" else ("harvest_rule", "escapement")))
        if harvest != "rate":
            view = edits.applied(view, {("harvest_rule", "ramp") if harvest else ("harvest_rule",): None})
        if programme == "sized":
            _require(view, "hatchery", "broodstock")
            _require(view, "hatchery", "returns_each")
        elif programme:
            view["hatchery"] = programme
        if isinstance(view.get("flow"), dict) and "source" in (flow := view.pop("flow")):
            _require({"flow": flow}, "flow", "change")
            moves = flow.pop("change")
            view["flow"] = without_season(flow) | moves
        if view.get("from", 0) > view.get("until", YEAR.most):
            raise Mistyped("until", "The last year is before the first.")
        if not view.keys() - {"name", "from", "until"} and (self.entry or self.is_new):
            raise Mistyped("harvest", "Change at least one thing on this page.")
        super().write(draft, view)
