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
