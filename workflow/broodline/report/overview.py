"""The page over several populations that were each fitted alone."""

import pandas as pd

from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.text import listing, merged, number
from broodline.report import plots
from broodline.report.page import Page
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
    page.findings.append(f"{len(pages)} populations were each fitted alone, and each has its own report.")
    for quantity, part in table[table["converged"]].groupby("quantity", sort=False):
        low, high = (part.loc[pick] for pick in (part["median"].idxmin(), part["median"].idxmax()))
        assuming = clause({name: assumed[name] for name in (low["pop"], high["pop"])})
        page.findings.append(
            f"{quantity} runs from {number(low['median'])} in {low['pop']} to {number(high['median'])} in"
            f" {high['pop']}{assuming}."
        )
    common = [*results.inputs["notes"], *results.inputs.get("cautions", [])]
    page.warnings += merged(
        {name: [text for text in part["warnings"] if text not in common] for name, part in pages.items()}
    )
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


def _figure(table: pd.DataFrame) -> plots.Figure:
    groups = table.groupby("quantity", sort=False)
    height = plots.forest_height(min(table["pop"].nunique(), MOST_PLOTTED))
    figure, axes = plots.panels(len(groups), 4, height, sharey=True)
    for panel, (quantity, part) in zip(axes, groups, strict=True):
        part = part.head(MOST_PLOTTED)
        plots.forest(panel, list(part["pop"]), part["lower"], part["median"], part["upper"])
        panel.set_xlabel(quantity)
        plots.plain_ticks(panel.xaxis, 3)
    return figure
