"""The page over several populations that each have a report."""

import re
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from broodline.assessment.answers import Answer
from broodline.assessment.notes import Harm, Rank
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import without_outside_paths
from broodline.project.text import listing, merged, number, sentence
from broodline.report import plots, roster, sketches
from broodline.report.page import Page
from broodline.tables.stock.assumptions import statements
from broodline.words import names
from broodline.words.summaries import whole_percent, worded

MOST_PLOTTED = 60
YIELD_ZONES = {
    "red": ("under S_gen", plots.PURPLE),
    "amber": ("between", plots.SKY),
    "green": ("over 80% of S_MSY", plots.BLUE),
}
Said = dict[str, dict[str, files.Json]]  # each population's answers, by quantity


def write(page: Page, analysis: Analysis) -> None:
    pages = roster.pages_of(page, analysis.inputs["populations"])
    assumed = {name: part["headline"].get("assumed", []) for name, part in pages.items()}
    rows = [
        {
            "pop": name,
            "model": part["headline"]["model"],
            "converged": part["headline"]["converged"],
            "quantity": quantity,
            **values,
            "assumed": listing(assumed[name]),
        }
        for name, part in pages.items()
        for quantity, values in part["headline"]["estimates"].items()
    ]
    table = pd.DataFrame(rows)
    page.assessment.add_table("overview", table)
    page.key_figure = "overview"
    how = "fitted together" if analysis.models else "each fitted alone"
    page.assessment.assume(f"The {len(pages)} populations were {how}, and each has its own report.")
    page.assessment.assume_all(statements(assumed))
    said = {name: {one["quantity"]: one for one in part.get("summary", [])} for name, part in pages.items()}
    zones = {name: part["headline"]["status"] for name, part in pages.items() if "status" in part["headline"]}
    _goals(page, said, [name for name, part in pages.items() if part["headline"].get("unidentified")])
    if all("rapid" in part["headline"] for part in pages.values()):
        roster.write(page, pages)
    forecasts(page, said)
    _ranges(page, table[table["converged"]])
    inside = without_outside_paths(source["path"] for source in analysis.inputs.get("sources", {}).values())
    common = list(map(inside, [*analysis.inputs["notes"], *analysis.inputs.get("cautions", [])]))
    if analysis.models:  # they share their fit, and so its cautions, which are given once
        first = next(iter(pages.values()))
        for text in first["warnings"]:
            if text not in common and all(text in part["warnings"] for part in pages.values()):
                page.assessment.warn(text, first.get("harms", {}).get(text, Harm.USUAL))
                common.append(text)
    gather(page, pages, common)
    page.section("Estimates by population")
    page.figure("overview", _figure(table), "Each population's estimates: medians and 95% intervals.")
    shown = table.drop(columns=["lower", "median", "upper"] + ["assumed"] * (not any(assumed.values())))
    shown.insert(4, "estimate", [worded(row, _form(row["quantity"])) for row in table.to_dict("records")])
    page.table(
        shown.rename(columns=str.capitalize),
        "The same in figures.",
        "overview",
        list(~table["converged"]),
        folded=True,
    )
    if zones:
        _yield_zones(
            page,
            pd.DataFrame(zones).T,
            [name for name in zones if not pages[name]["headline"].get("unidentified")],
        )


def _form(quantity: str) -> Callable[[float], str]:
    return whole_percent if quantity.startswith("U_") else number if quantity == "alpha" else names.fish


def _bounds(said: Said, quantity: str, by: str) -> dict[str, files.Json]:
    """Of the populations that have such an answer in numbers, largest first."""
    found = {
        name: own[quantity]["bounds"] for name, own in said.items() if own.get(quantity, {}).get("bounds")
    }
    return dict(sorted(found.items(), key=lambda item: -item[1][by]))


def _goals(page: Page, said: Said, unidentified: list[str]) -> None:
    goals = _bounds(said, "goal", "lower")
    text = "The data give no goal for any of them."
    answer = Answer("goal", "Escapement goals", text, f"{len(goals)} of {len(said)} have a goal")
    if goals:
        (largest, high), (smallest, low) = next(iter(goals.items())), next(reversed(goals.items()))
        answer.text = f"The goal of {largest} begins at {names.fish(high['lower'])} spawners" + (
            f", and that of {smallest} at {names.fish(low['lower'])}." if len(goals) > 1 else "."
        )
        ranges = {name: ends for name, ends in goals.items() if np.isfinite(ends["upper"])}
        answer.picture = sketches.intervals("the largest goals", ranges, form=names.fish) if ranges else None
    notes = []
    if unidentified:
        notes.append(
            f"The data do not identify a curve for {len(unidentified)}, which get a percentile goal or none."
        )
    if any(said[name].get("status", {}).get("verdict") == "red" for name in goals):
        notes.append("These are goals for yield, and not for the recovery of a red stock.")
    answer.note = " ".join(notes)
    page.assessment.answer(answer)


def forecasts(page: Page, said: Said) -> None:
    if not (made := _bounds(said, "forecast", "median")):
        return
    largest, bounds = next(iter(made.items()))
    title = said[largest]["forecast"]["title"].replace("Forecast", "Largest forecast")
    picture = sketches.intervals("the largest returns", made, form=names.fish)
    text = said[largest]["forecast"]["text"].replace("return", f"return to {largest}", 1)
    page.assessment.answer(Answer.estimate("forecast", title, text, bounds, names.fish, "fish", picture))


def _ranges(page: Page, table: pd.DataFrame) -> None:
    for quantity, part in table.groupby("quantity", sort=False):
        if len(part) > 1:
            low, high = (part.loc[pick] for pick in (part["median"].idxmin(), part["median"].idxmax()))
            form = _form(quantity)
            page.assessment.add_finding(
                f"{sentence(names.parameter(quantity))}: from {form(low['median'])} in {low['pop']} to"
                f" {form(high['median'])} in {high['pop']}.",
                Rank.IMPORTANT
                if quantity in ("S_MSY", "U_MSY") or quantity.startswith("Return")
                else Rank.SUPPORTING,
            )
    rates = table.pivot_table("median", "pop", "quantity").reindex(columns=["U_MSY", "U_MSY_recent"]).dropna()
    for quantity, lead in zip(rates, ("In the long run", "At recent productivity"), strict=True):
        if len(rates) == table["pop"].nunique() > 0:
            rate = rates[quantity].median()
            text = (
                f"{lead}, the median population's harvest rate for the most yield is {whole_percent(rate)}."
            )
            page.assessment.answer(Answer(quantity, quantity, text, bounds={"median": rate}))


def gather(page: Page, pages: Mapping[str, files.Json], common: list[str]) -> None:
    """The populations' cautions, but for the `common` ones, and what they all assume.

    Of cautions that differ only in their figures, one stands for all where they are many.
    """
    first_page = next(iter(pages.values()))
    for text, brief in first_page.get("assumed", {}).items():
        if all(text in part["assumed"] for part in pages.values()):
            page.assessment.assume(text, brief)
    kinds: dict[str, dict[str, list[str]]] = {}
    harms = {}
    for name, part in pages.items():
        for text in (text for text in part["warnings"] if text not in common):
            kind = re.sub(r"\d([\d.,%\s-]|and \d)*", "#", text)
            kinds.setdefault(kind, {}).setdefault(name, []).append(text)
            harms[kind] = part.get("harms", {}).get(text, Harm.USUAL)
    for kind, own in kinds.items():
        texts, (first, *others) = merged(own), own
        if len(texts) > 1 and others:
            texts = [f"{first}: {own[first][0]} The same holds for {listing(others)}: see their reports."]
        for text in texts:
            page.assessment.warn(text, harms[kind])


def _yield_zones(page: Page, zones: pd.DataFrame, identified: list[str]) -> None:
    page.assessment.add_table(
        "status", zones.rename_axis("pop").reset_index().assign(identified=zones.index.isin(identified))
    )
    if identified:
        caption = (
            "Zones of yield, where the data identify them: the chance that spawners are under S_gen, over "
            "80% of"
            " S_MSY, or between. This is not the status, which also looks at how few the fish are."
        )
        page.figure("status", _status_figure(zones.loc[identified]), caption)


def _status_figure(zones: pd.DataFrame) -> plots.Figure:
    shown = zones.sort_values(["red", "amber"], ascending=False).head(MOST_PLOTTED)
    figure, axes = plots.single(plots.forest_height(len(shown)))
    for zone, (label, colour) in YIELD_ZONES.items():
        left = shown.cumsum(axis=1)[zone] - shown[zone]
        axes.barh(range(len(shown)), shown[zone], left=left, color=colour, label=label)
    axes.set_yticks(range(len(shown)), map(plots.short, shown.index), fontsize=8.5)
    axes.set(xlabel="Chance", xlim=(0, 1), ylim=(len(shown) - 0.4, -0.6))
    plots.legend_above(figure, axes)
    return figure


def _figure(table: pd.DataFrame) -> plots.Figure:
    table = table.assign(quantity=table["quantity"].str.replace(r"^Return in \d+", "Next return", regex=True))
    groups, order = table.groupby("quantity", sort=False), table["pop"].unique()[:MOST_PLOTTED]
    height = plots.forest_height(min(table["pop"].nunique(), MOST_PLOTTED))
    figure, axes = plots.panels(len(groups), 6, height, sharey=True)
    for panel, (quantity, part) in zip(axes, groups, strict=True):
        part = part.set_index("pop").reindex(order)
        plots.forest(panel, list(order), part["lower"], part["median"], part["upper"])
        panel.set_xlabel(quantity)
        if part["lower"].min() > 0 and part["upper"].max() > 30 * part["lower"].min():
            panel.set_xscale("log")
        plots.plain_ticks(panel.xaxis, 2)
        panel.tick_params("x", labelrotation=45, labelsize=8)
    return figure
