"""Figures of escapement goals, status and harvest rules."""

import numpy as np
import pandas as pd

from broodline.advice.goals import SHARES, column
from broodline.draws import Draws
from broodline.report import plots

KINDS = {"yield": "(a) Yield", "recruitment": "(b) Recruitment", "overfishing": "(c) Overfishing"}


def profiles(
    table: pd.DataFrame, past: Draws, meeting: tuple[float, float], present: Draws | None
) -> plots.Figure:
    figure, axes = plots.panels(4, 2, 2.5, sharex=True)
    spawners = table["spawners"]
    for panel, (kind, title) in zip(axes, KINDS.items(), strict=False):
        for share, style in zip(SHARES, ("-", "--", ":"), strict=True):
            panel.plot(
                spawners,
                table[column(kind, share)],
                style,
                color=plots.BLUE,
                label=f"{share:.0%} of the most",
            )
        panel.set(title=title, ylabel="Chance", ylim=(0, 1.02))
    axes[3].fill_between(spawners, table["yield_lower"], table["yield_upper"], alpha=0.2, linewidth=0)
    axes[3].plot(spawners, table["yield_median"], label="median")
    axes[3].plot(spawners, table["expected_yield"], "--", color=plots.BLUE, label="expected")
    axes[3].set(title="(d) Sustained yield", ylabel="Fish a year", ylim=(0, None))
    axes[3].legend()
    plots.plain_ticks(axes[3].yaxis, 4)
    for panel in axes:
        if np.isfinite(meeting[0]):
            ends = np.minimum(meeting, spawners.max())
            panel.axvspan(*ends, color=plots.GREEN, alpha=0.15, linewidth=0, label="meets the standard")
        for k, end in enumerate([] if present is None else present):
            panel.axvline(end, color=plots.ORANGE, linewidth=1.2, label=None if k else "present goal")
        panel.plot(past, [0.02] * len(past), "|", color="black", transform=panel.get_xaxis_transform())
        panel.set_xlim(0, spawners.max())
        plots.plain_ticks(panel.xaxis, 4)
    figure.supxlabel("Spawners", size=9.5)
    plots.legend_above(figure, axes[0], 5)
    return figure


def kobe(years: np.ndarray, spawners: Draws, rates: Draws) -> plots.Figure:
    """From (draw, year) ratios to S_MSY and U_MSY."""
    figure, axes = plots.single(4.4)
    x, y = (np.quantile(ratios, [0.1, 0.5, 0.9], axis=0) for ratios in (spawners, rates))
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


def trade_off(table: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.panels(2, 2, 3.2, sharey=True)
    labels = {
        "under_in_a_year": "Chance that a year's spawners are under S_gen",
        "years_closed": "Share of years closed",
    }
    for panel, (name, label) in zip(axes, labels.items(), strict=True):
        for k, row in enumerate(table.to_dict("records")):
            panel.plot(
                row[name],
                row["mean_catch"],
                "osD^v"[k % 5],
                clip_on=False,
                label=plots.short(row["scenario"]),
            )
        panel.set(xlabel=label, xlim=(0, max(0.05, 1.1 * table[name].max())))
    axes[0].set(ylabel="Mean catch, fish a year", ylim=(0, 1.1 * table["mean_catch"].max() or 1))
    plots.plain_ticks(axes[0].yaxis)
    plots.legend_above(figure, axes[0], 3)
    return figure
