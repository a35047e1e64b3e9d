"""The fields of the Choices screen."""

import calendar
import re
from collections.abc import Mapping
from typing import Any

from werkzeug.datastructures import MultiDict

from broodline.api.project.study_file import Changes
from broodline.app.fields import Field, Mistyped
from broodline.app.numbers import ANY, SOME_FISH, YEAR
from broodline.errors import InputError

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


class Goal(Field):
    def value_of(self, texts: list[str]) -> Any:
        ends = super().value_of(texts)
        return ends[0] if ends and ends[1] is None else ends


def number(key: str, text: str) -> float | None:
    try:
        return ANY.read(text)
    except InputError as error:
        raise Mistyped(key, str(error)) from error


def fields_for(family: str, populations: list[str], ages: list[int]) -> list[Field]:
    fields = [Field(("title",), "Title of the report", "text")]
    if family not in ("spawner_recruit", "counts", "returns"):
        return fields
    if len(populations) > 1:
        fields.append(
            Field(("populations",), "Populations", "boxes", "", {x: x for x in populations}, populations)
        )
    fields.append(
        Field(("years",), "Years to use", "range", "Leave these blank to use them all.", quantity=YEAR)
    )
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
            Goal(
                ("goal", "present"),
                "The present escapement goal",
                "range",
                "In spawners. The report judges it.",
                quantity=SOME_FISH,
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
