"""The chance of each zone of yield, and the Kobe plot."""

import numpy as np

from broodline.models.spawner_recruit.assess.yield_zones import Kobe, Zones
from broodline.project.text import percent, year_list
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.names import fish
from broodline.words.summaries import worded


def present(page: Page, zones: Zones, cyclic: bool) -> None:
    worth = ""
    if zones.hatchery_worth is not None:
        worth = f", with each hatchery fish counted as {zones.hatchery_worth:g}"
    page.section("Zones of yield")
    page.say(
        "These zones ask only whether there are enough spawners for a high yield. Unlike the status, they"
        " allow for doubt about the benchmarks, and say nothing of the risk to a small stock. The"
        f" {'dominant year' if cyclic else 'geometric mean'} of {year_list(zones.years)} is"
        f" {worded(zones.level, fish)} spawners{worth}. The chance that this is under S_gen,"
        f" {worded(zones.lower, fish)}, is {percent(zones.chances['red'])}. The chance that it is over 80% of"
        f" S_MSY, {worded(zones.upper, fish)}, is {percent(zones.chances['green'])}."
    )
    if kobe := zones.kobe:
        caption = "A Kobe plot of the draws that sustain a yield: medians, and the last year's 80% intervals."
        page.further_figure("kobe", lambda: _kobe(kobe), caption)


def _kobe(kobe: Kobe) -> plots.Figure:
    figure, axes = plots.single(4.4)
    years, x, y = kobe.years, kobe.spawners, kobe.rates
    right, top = (max(1.5, 1.08 * q[1].max()) for q in (x, y))
    axes.fill_between([0, 1], 1, top, color=plots.ORANGE, alpha=0.12, linewidth=0)
    axes.fill_between([1, right], 0, 1, color=plots.GREEN, alpha=0.12, linewidth=0)
    axes.plot(x[1], y[1], color=plots.GREY, linewidth=0.5)
    dots = axes.scatter(x[1], y[1], c=years, cmap="viridis", s=22, zorder=3, clip_on=False)
    axes.errorbar(x[1, -1], y[1, -1], np.diff(y[:, -1:], axis=0), np.diff(x[:, -1:], axis=0), color="black")
    axes.annotate(str(years[-1]), (x[1, -1], y[1, -1]), (5, 5), textcoords="offset points", weight="bold")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.axhline(1, color="black", linewidth=0.8)
    axes.set(xlabel="Spawners / S_MSY", ylabel="Harvest rate / U_MSY", xlim=(0, right), ylim=(0, top))
    figure.colorbar(dots, label="Year", format="%d")
    return figure
