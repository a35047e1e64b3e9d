"""The calibration report."""

import numpy as np
import pandas as pd
from scipy import stats

from broodline.calibration.sbc import RANKS
from broodline.compare.ranking import FALSE_CLAIMS
from broodline.project.text import listing
from broodline.report import plots
from broodline.report.effects import ALIKE
from broodline.report.page import Page

BINS = 10
ACCEPTED = (0.85, 0.95)


def calibration(page: Page, rows: pd.DataFrame) -> None:
    by_parameter = rows.assign(bin=rows["rank"] * BINS // RANKS).groupby("parameter", sort=False)
    counts = {name: np.bincount(part["bin"], minlength=BINS) for name, part in by_parameter}
    table = by_parameter.agg(sets=("rank", "size"), coverage=("covered", "mean")).reset_index()
    table["p_uniform"] = [stats.chisquare(bins).pvalue for bins in counts.values()]
    sets, outside = int(table["sets"][0]), ~table["coverage"].between(*ACCEPTED)
    page.assessment.add_table("coverage", table)
    page.assessment.add_finding(
        f"Over {sets} data sets drawn from the prior, 90% intervals covered {table['coverage'].min():.1%} to "
        f"{table['coverage'].max():.1%} of true values, depending on the parameter."
    )
    if outside.any():
        page.assessment.warn(f"Coverage is outside 85-95% for {listing(table['parameter'][outside])}.")
    if failed := int((~rows["converged"]).sum() // len(table)):
        page.assessment.warn(f"{failed} of the {sets} fits did not converge; they are counted all the same.")
    page.section("Simulation-based calibration")
    figure, axes = plots.panels(len(counts), 5, 1.9, sharey=True)
    for panel, (name, bins) in zip(axes, counts.items(), strict=True):
        panel.axhspan(*stats.binom.interval(0.99, sets, 1 / BINS), color=plots.GREY, alpha=0.2, linewidth=0)
        panel.stairs(bins, np.linspace(0, RANKS, BINS + 1), color=plots.BLUE, linewidth=1.5)
        panel.set_title(name, size=9)
    figure.supxlabel("Rank of the true value among the draws", size=9.5)
    figure.supylabel("Data sets", size=9.5)
    page.figure(
        "ranks", figure, "If the fits are right, ranks are uniform: 99% of bars end inside the grey band."
    )
    shown = table.set_axis(
        ["Parameter", "Data sets", "Coverage of 90% intervals", "p, uniform ranks"], axis=1
    )
    page.table(shown, "Coverage.", "coverage", list(outside))


def power(page: Page, rows: pd.DataFrame) -> None:
    table = (
        rows.assign(right=rows["likeness"] > ALIKE)
        .groupby("effect", as_index=False)
        .agg(sets=("claimed", "size"), claimed=("claimed", "mean"), claimed_rightly=("right", "mean"))
    )
    limits = [
        stats.binomtest(round(row.claimed * row.sets), row.sets).proportion_ci() for row in table.itertuples()
    ]
    table[["lower", "upper"]] = np.array(limits)
    table.loc[table["effect"] == 0, "claimed_rightly"] = np.nan
    page.assessment.add_table("power", table)
    null, found = table.iloc[0], table[table["claimed_rightly"] >= 0.8]
    page.assessment.add_finding(
        f"With 32 flow metrics and no true effect, one was claimed in {null['claimed']:.1%} of"
        f" {null['sets']:.0f} Willamette-sized data sets (95% interval {null['lower']:.1%} to"
        f" {null['upper']:.1%})."
    )
    page.assessment.add_finding(
        f"A real effect was found four times in five from {found['effect'].min():g} log recruits per SD"
        " upward."
        if len(found)
        else (
            f"No real effect up to {table['effect'].max():g} log recruits per SD was found four times in"
            " five."
        )
    )
    if null["claimed"] > FALSE_CLAIMS:
        page.assessment.warn(f"False claims are over the {FALSE_CLAIMS:.0%} allowed.")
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
