"""The page over several populations that each have a report."""

import re

import pandas as pd

from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.text import listing, merged, number, sentence
from broodline.report import names, plots
from broodline.report.page import USUAL, Page
from broodline.tables.assumptions import clause

MOST_PLOTTED = 60


def write(page: Page, results: Results) -> None:
    folders = {name: results.folder.population(name) for name in results.inputs["populations"]}
    pages = {name: files.read_json(folder.page) for name, folder in folders.items()}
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
    page.export("overview", table)
    how = "fitted together" if results.models else "each fitted alone"
    page.key_figure = "overview"
    page.find(f"{len(pages)} populations were {how}, and each has its own report.", 5)
    for quantity, part in table[table["converged"]].groupby("quantity", sort=False):
        if len(part) < 2:
            continue
        low, high = (part.loc[pick] for pick in (part["median"].idxmin(), part["median"].idxmax()))
        assuming = clause({name: assumed[name] for name in (low["pop"], high["pop"])})
        page.find(
            f"{sentence(names.parameter(quantity))}: from {number(low['median'])} in {low['pop']} to"
            f" {number(high['median'])} in {high['pop']}{assuming}.",
            30 if quantity in ("S_MSY", "U_MSY") or quantity.startswith("Return") else 48,
        )
    common = [*results.inputs["notes"], *results.inputs.get("cautions", [])]
    if results.models:  # they share their fit, and so its cautions, which are given once
        first = next(iter(pages.values()))
        for text in first["warnings"]:
            if text not in common and all(text in part["warnings"] for part in pages.values()):
                page.warn(text, first.get("harms", {}).get(text, USUAL))
                common.append(text)
    _cautions(page, pages, common)
    page.section("Populations")
    page.link(
        {name: folder.report.relative_to(results.folder.root).as_posix() for name, folder in folders.items()}
    )
    page.figure(
        "overview",
        _figure(table),
        "Medians and 95% intervals, covering the models that cannot be told apart.",
    )
    shown = table if any(assumed.values()) else table.drop(columns="assumed")
    page.table(
        shown.rename(columns=str.capitalize), "The same in figures.", "overview", list(~table["converged"])
    )
    zones = {name: part["headline"]["status"] for name, part in pages.items() if "status" in part["headline"]}
    if zones:
        on_prior = [name for name, part in pages.items() if part["headline"].get("on_prior")]
        mixed = any(part["headline"].get("mixed") for part in pages.values())
        basis = ", counting spawners of hatchery origin" * mixed + clause(assumed)
        _status(page, pd.DataFrame(zones).T, basis, on_prior)


def _cautions(page: Page, pages: dict[str, files.Json], common: list[str]) -> None:
    """Of those that differ only in their figures, one stands for all where they are many."""
    kinds: dict[str, dict[str, list[str]]] = {}
    harms = {}
    for name, part in pages.items():
        for text in (text for text in part["warnings"] if text not in common):
            kind = re.sub(r"\d([\d.,%\s-]|and \d)*", "#", text)
            kinds.setdefault(kind, {}).setdefault(name, []).append(text)
            harms[kind] = part.get("harms", {}).get(text, USUAL)
    for kind, own in kinds.items():
        texts, (first, *others) = merged(own), own
        if len(texts) > 2 and others:
            texts = [f"{first}: {own[first][0]} The like holds for {listing(others)}: see their reports."]
        for text in texts:
            page.warn(text, harms[kind])


def _status(page: Page, zones: pd.DataFrame, assuming: str, on_prior: list[str]) -> None:
    page.export("status", zones.rename_axis("pop").reset_index())
    counts, red = zones.idxmax(axis=1).value_counts(), zones.index[zones["red"] > 0.5]
    page.find(
        "Against benchmarks of yield, which are not goals for recovery, the likeliest status is"
        f" {listing(f'{zone} for {n}' for zone, n in counts.items())} of the"
        f" {len(zones)}"
        f" populations{assuming}"
        + f"; the benchmarks of {listing(on_prior, 4)} rest on the prior" * bool(on_prior)
        + "."
        + f" Probably under the lower benchmark: {listing(red, 6)}." * bool(len(red)),
        20,
    )
    shown = zones.sort_values(["red", "amber"], ascending=False).head(MOST_PLOTTED)
    figure, axes = plots.single(plots.forest_height(len(shown)))
    for zone, colour in zip(shown, (plots.ORANGE, plots.YELLOW, plots.GREEN), strict=True):
        left = shown.cumsum(axis=1)[zone] - shown[zone]
        axes.barh(range(len(shown)), shown[zone], left=left, color=colour, label=zone)
    axes.set_yticks(range(len(shown)), map(plots.short, shown.index), fontsize=8.5)
    axes.set(xlabel="Chance", xlim=(0, 1), ylim=(len(shown) - 0.4, -0.6))
    plots.legend_above(figure, axes)
    page.figure(
        "status", figure, "Status: under S_gen (red), between the benchmarks, or over 80% of S_MSY (green)."
    )


def _figure(table: pd.DataFrame) -> plots.Figure:
    table = table.assign(quantity=table["quantity"].str.replace(r"^Return in \d+", "Next return", regex=True))
    groups, order = table.groupby("quantity", sort=False), table["pop"].unique()[:MOST_PLOTTED]
    height = plots.forest_height(min(table["pop"].nunique(), MOST_PLOTTED))
    figure, axes = plots.panels(len(groups), 5, height, sharey=True)
    for panel, (quantity, part) in zip(axes, groups, strict=True):
        part = part.set_index("pop").reindex(order)
        plots.forest(panel, list(order), part["lower"], part["median"], part["upper"])
        panel.set_xlabel(quantity)
        if part["lower"].min() > 0 and part["upper"].max() > 30 * part["lower"].min():
            panel.set_xscale("log")
        plots.plain_ticks(panel.xaxis, 2)
        panel.tick_params("x", labelrotation=45, labelsize=8)
    return figure
