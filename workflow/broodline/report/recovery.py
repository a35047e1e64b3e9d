"""What it would take: the chance of each objective by scenario, what is needed, and the grid."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.recovery import WHOLE_WEIGHT, Aim, Grid, Need, Recovery
from broodline.project.text import number, percent, sentence
from broodline.report import heat_map, sketches
from broodline.report.page import Page
from broodline.words.levers import aimed_at, lever_name
from broodline.words.summaries import whole_percent

MOST_MAPS = 6
HEADINGS = {"pop": "Population", "mc_error": "Simulation error", "median_year": "Usually reached in"}


def present(page: Page) -> None:
    if not (found := page.assessment.recovery) or not found.aims:
        return
    tables, one_population = page.assessment.tables, len({aim.population for aim in found.aims}) == 1

    def shown(table: pd.DataFrame) -> pd.DataFrame:
        table = table.drop(columns="pop") if one_population else table
        return table.rename(columns=lambda name: HEADINGS.get(name, sentence(name.replace("_", " "))))

    page.section("What it would take", answers=["recovery"])
    page.say(
        f"Each chance is the share of {found.futures:,} simulated futures that meet the objective. They allow"
        " for doubt about the fit, and for good and bad years. Every scenario meets the same years, and the"
        " baseline changes nothing. futures.nc, beside this report, has some of them for your own sums."
    )
    table = tables["objectives"]
    _sketch(page, found, table[~table["scenario"].isin(found.outside)])
    outside = (
        " Shaded scenarios are far outside the data, and should not be relied on." if found.outside else ""
    )
    years = table["median_year"].map(lambda year: "" if pd.isna(year) else f"{year:.0f}")
    page.table(
        shown(table.assign(median_year=years)),
        "The chance of each objective under each scenario. A number of spawners or a PNI is usually reached"
        f" in the year from which half of the futures have it.{outside}",
        "objectives",
        list(table["scenario"].isin(found.outside)),
        chances=["Chance", "Simulation error"],
        folded=len(table) > 30,
    )
    if (name := "objectives_if_covariates_matter") in tables:
        caption = (
            "Models that lack a covariate mute a change in it. These chances are from the models that have"
            " it, and the support is their share of the weight."
        )
        page.table(shown(tables[name]), caption, name, chances=["Baseline chance", "Chance", "Support"])
    if "needed" in tables:
        caption = (
            "The least change in one lever, with all else as it is today, that gives each objective the"
            " chance that is wanted. A covariate's is from the models that have it."
        )
        page.table(shown(_needed(found.aims)), caption, "needed")
    if found.grid:
        _grid(page, found, found.grid, tables["grid"])


def _sketch(page: Page, found: Recovery, table: pd.DataFrame) -> None:
    """A sketch goes beside every answer of its quantity, so there is none for several objectives."""
    if len(found.aims) == 1 and not found.unanswered and len(known := table.dropna(subset="chance")) > 1:
        bars = {str(row.scenario): {"median": row.chance} for row in known.itertuples()}
        page.sketches["objective"] = sketches.intervals("chance", bars, found.aims[0].wanted, whole_percent)


def _needed(aims: list[Aim]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "pop": aim.population,
            "objective": aim.objective,
            "chance_wanted": f"{100 * aim.wanted:.4g}%",
            **{lever_name(need.lever): _need(need) for need in aim.needs},
        }
        for aim in aims
        if aim.needs
    )


def _need(need: Need) -> str:
    if need.value is None:
        return f"none from {_value(need, need.reach[0])} to {_value(need, need.reach[1])}"
    if need.value == need.today:
        return "no change"
    return f"{_value(need, need.value)}, from {_value(need, need.today)}"


def _value(need: Need, value: float) -> str:
    if need.lever == "harvest_rate":
        return f"{100 * value:.3g}%"
    return number(value) if "." in need.lever else f"\N{MULTIPLICATION SIGN}{value:.3g}"


def _grid(page: Page, found: Recovery, grid: Grid, table: pd.DataFrame) -> None:
    if grid.support is not None and grid.support < WHOLE_WEIGHT:
        page.say(
            "The grid shows what would happen if its covariates matter. It is from the models that have them,"
            f" which get {percent(grid.support)} of the weight."
        )
    aims = sorted(found.aims, key=lambda aim: not aim.summed)
    for k, aim in enumerate(aims[:MOST_MAPS]):
        rows = table[(table["pop"] == aim.population) & (table["objective"] == aim.objective)]
        if not np.isfinite(rows["chance"]).any():
            continue
        whose = f" in {aim.population}" if len({x.population for x in aims}) > 1 and not aim.summed else ""
        caption = (
            f"{aim.objective} by {aim.by}{whose}: the percent chance of {aimed_at(aim)}. Bold figures"
            f" reach the {100 * aim.wanted:.4g}% that is wanted."
        )
        if grid.outside:
            caption += " Those in brackets are far outside the data, and should not be relied on."
        rows = rows.assign(is_outside=np.isin(np.arange(len(rows)), grid.outside))
        page.figure(f"grid_{k + 1}" if k else "grid", heat_map.figure(rows, grid.levers, aim.wanted), caption)
    if len(aims) > MOST_MAPS:
        page.say("tables/grid.csv has the grid for every objective and population.")
