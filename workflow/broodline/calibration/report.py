"""The calibration report."""

import numpy as np
import pandas as pd
from scipy import stats

from broodline.advice.effects import ALIKE
from broodline.calibration.assess import BINS, Coverage
from broodline.calibration.sbc import RANKS
from broodline.report import plots
from broodline.report.page import Page


def coverage(page: Page, found: Coverage) -> None:
    sets = found.table["sets"][0]
    page.section("Simulation-based calibration")
    figure, axes = plots.panels(len(found.ranks), 5, 1.9, sharey=True)
    for panel, (name, bins) in zip(axes, found.ranks.items(), strict=True):
        panel.axhspan(*stats.binom.interval(0.99, sets, 1 / BINS), color=plots.GREY, alpha=0.2, linewidth=0)
        panel.stairs(bins, np.linspace(0, RANKS, BINS + 1), color=plots.BLUE, linewidth=1.5)
        panel.set_title(name, size=9)
    figure.supxlabel("Rank of the true value among the draws", size=9.5)
    figure.supylabel("Data sets", size=9.5)
    page.figure(
        "ranks", figure, "If the fits are right, ranks are uniform: 99% of bars end inside the grey band."
    )
    shown = found.table.set_axis(
        ["Parameter", "Data sets", "Coverage of 90% intervals", "p, uniform ranks"], axis=1
    )
    page.table(shown, "Coverage.", "coverage", found.outside)


def power(page: Page, table: pd.DataFrame) -> None:
    page.section("Power")
    figure, axes = plots.single(3)
    spread = [table["claimed"] - table["lower"], table["upper"] - table["claimed"]]
    axes.errorbar(table["effect"], table["claimed"], spread, fmt="o-", label="any metric claimed")
    axes.plot(
        table["effect"],
        table["claimed_rightly"],
        "s--",
        label=f"the true one, or one correlated over {ALIKE}",
    )
    axes.set(xlabel="True effect (log recruits per SD)", ylabel="Share of data sets", ylim=(-0.02, 1.02))
    axes.legend()
    page.figure("power", figure, "How often the report claims an effect, with 95% intervals.")
    page.table(
        table.rename(columns=lambda name: name.replace("_", " ").capitalize()),
        "The same in figures.",
        "power",
    )
