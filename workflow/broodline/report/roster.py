"""The sortable table and the grid of small plots that open a study of many populations."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import asdict

import pandas as pd

from broodline.advice.rapid_status import UNDETERMINED
from broodline.assessment import saving
from broodline.assessment.answers import Answer
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import listing, percent, risk
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names

ORDER = [*plots.ZONES, UNDETERMINED]
FIGURES: dict[str, tuple[str, Callable[[float], str]]] = {
    "year": ("In", "{:.0f}".format),
    "spawners": ("Wild spawners", names.fish),
    "trend": ("15-year trend, a year", lambda change: f"{change:+.1%}".replace("-", "\N{MINUS SIGN}")),
    "decline": ("Chance of a 30% fall", percent),
    "risk": ("Extinction risk", risk),
}
ANSWERS = {"goal": "Goal", "forecast": "Forecast"}


def write(page: Page, pages: Mapping[str, Json]) -> None:
    """From the saved page of each population."""
    said = {name: {one["quantity"]: one for one in part["summary"]} for name, part in pages.items()}
    rows = [_row(page, name, said[name], part["headline"]["rapid"]) for name, part in pages.items()]
    columns = [name for name in rows[0]["cells"] if any(row["cells"][name]["text"] for row in rows)]
    page.roster = {"columns": columns, "rows": rows}
    _answer(page, {name: said[name]["status"]["verdict"] for name in pages}, pages)
    for table in ("status_by_year", "trends"):
        parts = {name: pd.read_csv(page.folder.population(name).table(table)) for name in pages}
        parts = {name: part for name, part in parts.items() if len(part)} or parts
        page.assessment.add_table(table, pd.concat(parts, names=["pop"]).reset_index(0))


def pages_of(page: Page, populations: list[str]) -> dict[str, Json]:
    return {name: _saved(page.folder.population(name)) for name in populations}


def _saved(folder: Folder) -> Json:
    found, page = saving.load(folder), files.read_json(folder.page)
    return {
        **page,
        "summary": [{**asdict(x), "picture": page["sketches"].get(x.quantity)} for x in found.summary],
        "assumed": {x.text: x.brief for x in found.assumptions},
        "warnings": found.warnings,
        "harms": {x.text: x.harm for x in found.cautions},
    }


def _row(page: Page, name: str, said: Json, figures: Json) -> Json:
    status = said["status"]
    zone = status["verdict"]
    cells: Json = {
        "Population": {"text": name, "key": name.casefold()},
        "Status": {
            "text": status["figure"],
            "key": ORDER.index(zone),
            "why": status["text"] * (zone == UNDETERMINED),
        },
        "Confidence": {
            "text": figures.get("confidence", ""),
            "key": ["", "low", "medium", "high"].index(figures.get("confidence", "")),
        },
    }
    for key, (heading, form) in FIGURES.items():
        known = pd.notna(value := figures.get(key, float("nan")))
        cells[heading] = {"text": form(value) if known else "", "key": value if known else "", "number": True}
    for key, heading in ANSWERS.items():
        answer = said.get(key, {"figure": "", "bounds": {}})
        text = answer["figure"].removesuffix(" spawners").removesuffix(" fish")
        cells[heading] = {"text": text + "*" * (answer.get("title") == "Percentile goal"), "number": True}
        cells[heading]["key"] = answer["bounds"].get("median", answer["bounds"].get("lower", ""))
    link = page.folder.population(name).report.relative_to(page.folder.root).as_posix()
    return {"name": name, "link": link, "zone": zone, "cells": cells, "picture": status["picture"]}


def _answer(page: Page, zones: dict[str, str], pages: Mapping[str, Json]) -> None:
    counts = {zone: n for zone in ORDER if (n := Counter(zones.values())[zone])}
    red, green = ([name for name, own in zones.items() if own == zone] for zone in ("red", "green"))
    figures = pd.DataFrame(
        {name: pages[name]["headline"]["rapid"] for name in green}, ["decline", "risk"]
    ).T.astype(float)
    notes = []
    if by_limit := sum(part["headline"]["rapid"].get("by_limit", False) for part in pages.values()):
        notes.append(
            f"For {by_limit} of the {len(pages)}, the colour comes from a fixed limit on spawners that is "
            "meant for a whole conservation unit, not for one creek."
        )
    if falling := list(figures.index[figures["decline"] > 0.5]):
        notes.append(f"Green, but probably down by over 30% in three generations: {listing(falling, 4)}.")
    if figures["risk"].notna().any():
        notes.append(
            f"The greatest risk of quasi-extinction among the green is {risk(figures['risk'].max())}."
        )
    colours = [plots.ZONES.get(zone, plots.GREY) for zone in counts]
    page.assessment.answer(
        Answer(
            "status",
            "Status",
            f"Red: {listing(red, 6)}." if red else "No population is red.",
            ", ".join(f"{n} {zone}" for zone, n in counts.items()),
            note=" ".join(notes),
            picture=sketches.intervals(
                "populations", {z: {"median": n} for z, n in counts.items()}, None, "{:.0f}".format, colours
            ),
        )
    )
