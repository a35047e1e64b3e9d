"""The forms' fields: what each shows of a study file, and what a change to it writes there."""

import calendar
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from werkzeug.datastructures import MultiDict

from broodline.errors import InputError

Changes = dict[tuple[str, ...], Any]
MEANINGS = {
    "unused": "Not used",
    "year": "Year of return",
    "brood_year": "Brood year",
    "pop": "Population",
    "S_obs": "Spawners",
    "S_wild": "Wild spawners",
    "S_hatchery": "Hatchery spawners",
    "catch": "Catch",
    "F_rate": "Harvest rate",
    "run": "Run (spawners and catch)",
    "recruits": "Recruits from this brood",
    "B_take_obs": "Broodstock taken",
    "p_HOS": "Hatchery share of spawners",
    "p_wild": "Wild share of spawners",
    "n_W_obs": "Wild fish sampled",
    "n_H_obs": "Hatchery fish sampled",
    "cv_S": "CV of spawners",
    "cv_catch": "CV of catch",
    "cv_run": "CV of run",
    "n_eff": "Size of the age sample",
    "A": "Habitat area",
    "age": "Age, in a row for each",
    **{f"n_age{age}_obs": f"Age {age}" for age in range(1, 10)},
}
CURVES = {
    "ricker": "Ricker",
    "beverton_holt": "Beverton-Holt",
    "hockey_stick": "Hockey stick",
    "larkin": "Larkin, for cyclic stocks",
}
SOURCES = {
    "usgs": "Flow at a USGS gauge",
    "pdo": "Pacific Decadal Oscillation",
    "npgo": "North Pacific Gyre Oscillation",
    "oni": "Oceanic Nino Index",
}
MONTHS = dict(enumerate(calendar.month_name[1:], 1))


class Mistyped(InputError):
    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


def number(key: str, text: str) -> int | float | None:
    if not (text := text.strip()):
        return None
    if not re.fullmatch(r"-?(\d{1,3}([, ]\d{3})+|\d{1,15})(\.\d+)?", text):
        raise Mistyped(key, f'"{text}" is not a number. Write it as 12000 or 0.5. Nothing was saved.')
    value = float(re.sub("[, ]", "", text))
    return int(value) if value.is_integer() else value


@dataclass
class Field:
    """One key of the study file. `kind` is text, menu, boxes, number, one (a list of one number) or range."""

    path: tuple[str, ...]
    label: str
    kind: str
    hint: str = ""
    options: Mapping[Any, str] = field(default_factory=dict)
    default: list[Any] = field(default_factory=list)  # the boxes that are ticked if the key is absent

    @property
    def name(self) -> str:
        return ".".join(self.path)

    def shown(self, study: Mapping[str, Any]) -> list[str] | None:
        """The texts of its inputs, or None if the file says more than they could."""
        value: Any = study
        for key in self.path:
            value = value.get(key) if isinstance(value, dict) else None
        values = value if isinstance(value, list) else [value]
        if any(isinstance(one, dict | list) for one in values):
            return None
        texts = ["" if one is None else str(one) for one in values]
        if self.kind == "boxes":
            return list(map(str, self.default)) if value is None else texts
        return [*texts, ""][:2] if self.kind == "range" else [*texts, ""][:1]

    def changes(self, study: Mapping[str, Any], form: MultiDict[str, str]) -> Changes:
        """Nothing, unless the user has changed it."""
        old, new = self.shown(study), [text.strip() for text in form.getlist(self.name)]
        if old is None or self.name not in form.getlist("fields"):
            return {}
        if (set(old) == set(new)) if self.kind == "boxes" else old == new:
            return {}
        read: dict[str, Callable[[], Any]] = {
            "text": lambda: new[0],
            "menu": lambda: new[0],
            "boxes": lambda: self._ticked(new),
            "number": lambda: number(self.path[0], new[0]),
            "one": lambda: [number(self.path[0], new[0])],
            "range": lambda: self._range(new),
        }
        return {self.path: read[self.kind]() if any(new) or self.kind == "boxes" else None}

    def _ticked(self, texts: list[str]) -> list[Any] | None:
        if not (ticked := [key for key in self.options if str(key) in texts]):
            raise Mistyped(self.path[0], "Tick at least one. Nothing was saved.")
        return None if set(ticked) == set(self.default) else ticked

    def _range(self, texts: list[str]) -> Any:
        ends = [number(self.path[0], text) for text in texts]
        return ends[0] if self.path == ("goal", "present") and ends[1] is None else ends


AUTOMATIC = {"": "Work it out from the table"}
QUESTIONS = [
    Field(
        ("shape",),
        "What is a row?",
        "menu",
        options=AUTOMATIC
        | {
            "run_table": "The fish that returned in that year",
            "brood_table": "The fish from that year's brood",
        },
    ),
    Field(
        ("age_notation",),
        "How are ages written?",
        "menu",
        options=AUTOMATIC
        | {"total": "Total age, as 4", "european": "European, as 1.2", "gilbert_rich": "Gilbert-Rich, as 42"},
    ),
    Field(
        ("age_values",),
        "What do the age columns hold?",
        "menu",
        options=AUTOMATIC
        | {"sample": "Fish that were aged", "shares": "Shares or percents", "fish": "The whole return"},
    ),
    Field(
        ("decimal",),
        "What is the decimal mark?",
        "menu",
        options=AUTOMATIC | {".": "A point, as in 1,234.5", ",": "A comma, as in 1.234,5"},
    ),
    Field(
        ("ages",), "The one age of return", "one", "Only for a table with no ages, such as 2 for pink salmon."
    ),
    Field(
        ("family",),
        "Which analysis?",
        "menu",
        options={
            "": "The fullest that the table supports",
            "spawner_recruit": "A goal, a status and a forecast",
            "counts": "Status and trends from counts alone",
            "returns": "A forecast from returns alone",
        },
    ),
]


def fields_for(family: str, populations: list[str], ages: list[int]) -> list[Field]:
    fields = [Field(("title",), "Title of the report", "text")]
    if family not in ("spawner_recruit", "counts", "returns"):
        return fields
    if len(populations) > 1:
        fields.append(
            Field(("populations",), "Populations", "boxes", "", {x: x for x in populations}, populations)
        )
    fields.append(Field(("years",), "Years to use", "range", "Leave these blank to use them all."))
    if family == "spawner_recruit":
        fields += [
            Field(
                ("recruitment",),
                "Curves to try",
                "boxes",
                "The results average them, by how well each predicts.",
                CURVES,
                ["ricker"],
            ),
            Field(
                ("goal", "present"),
                "The present escapement goal",
                "range",
                "In spawners. The report judges it.",
            ),
        ]
    if family == "counts":
        fields.append(
            Field(
                ("generation",),
                "Years in a generation",
                "number",
                "The usual age of the spawners. A status needs it.",
            )
        )
    if family != "returns":
        extent = {
            "": "The usual for this analysis",
            "absolute": "All the spawners of the unit",
            "index": "An index, or a part of them",
        }
        fields.append(Field(("counts",), "What do the counts cover?", "menu", "For the status.", extent))
    if family != "counts" and len(ages) > 1:
        fields.append(
            Field(
                ("forecast_ages",),
                "Ages in the forecast",
                "boxes",
                "Untick the jacks to forecast adults.",
                {x: str(x) for x in ages},
                ages,
            )
        )
    return fields


def listed_changes(study: Mapping[str, Any], form: MultiDict[str, str]) -> Changes:
    """The covariates and harvest rules that were removed or added."""
    changes: Changes = {
        (key, name): None for key in ("covariates", "scenarios") for name in form.getlist(f"remove {key}")
    }
    for key, (name, entry) in (("covariates", _covariate(form)), ("scenarios", _rule(form))):
        if entry and entry not in (taken := study.get(key) or {}).values():
            names = (f"{name}_{k}" if k > 1 else name for k in range(1, len(taken) + 2))
            changes[key, next(one for one in names if one not in taken)] = entry
    return changes


def _covariate(form: MultiDict[str, str]) -> tuple[str, dict[str, Any]]:
    if (source := form.get("source", "")) not in SOURCES:
        return "", {}
    first, last = (form.get(end, 1, int) for end in ("begin", "end"))
    if source == "usgs" and not re.fullmatch(r"\d{8,15}", site := form.get("site", "").strip()):
        raise Mistyped("covariates", "Give the gauge's number, such as 12178100. Nothing was saved.")
    return source.replace("usgs", "flow"), {
        "source": f"usgs:{site}" if source == "usgs" else source,
        "stat": form.get("stat", "mean"),
        "begin": f"{first:02}-01",
        "end": f"{last:02}-{calendar.monthrange(2000, last if last in MONTHS else 1)[1]}",
        "lag": number("covariates", form.get("lag", "")) or 0,
    }


def _rule(form: MultiDict[str, str]) -> tuple[str, dict[str, Any]]:
    kind, size = form.get("rule", ""), number("scenarios", form.get("size", ""))
    if not kind and size is None:
        return "", {}
    if size is None or not kind or (kind == "rate" and 0 < size < 1):
        raise Mistyped(
            "scenarios", "Choose a rule, and give its percent or its number of spawners. Nothing was saved."
        )
    if kind == "rate":
        return f"Take {size:g}%", {"harvest_rule": {"rate": size / 100}}
    return f"Leave {size:,.0f}", {"harvest_rule": {"escapement": size}}
