"""The risk of losing several pooled populations at once."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.risk import JointRisk
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words.summaries import whole_percent


def present(page: Page, table: pd.DataFrame | None) -> None:
    if table is None:
        return
    assert isinstance(risk := page.assessment.risk, JointRisk)
    shown = table.iloc[np.unique(np.linspace(0, risk.several - 1, 4).round().astype(int))]
    bars = {f"{row.at_least} or more": {"median": row.chance} for row in shown.itertuples()}
    page.sketches["risk"] = sketches.intervals("chance of losing so many", bars, 1, whole_percent)
    page.section("Failing together", answers=["status"], supports=["recovery"])
    page.say(
        "Each future gives every population the same draw and the same year effects, so bad years strike them"
        " together. Each population's own report defines quasi-extinction, and gives its own risk."
    )
    caption = "The chance of losing at least so many. Dashed lines wrongly take their fates as independent."
    page.figure("joint_risk", _figure(table), caption)


def _figure(table: pd.DataFrame) -> plots.Figure:
    figure, axes = plots.single(3)
    for name, rows in table.groupby("scenario", sort=False):
        (line,) = axes.plot(
            rows["at_least"], rows["chance"], "o-", markersize=3, label=plots.short(str(name))
        )
        axes.plot(rows["at_least"], rows["if_independent"], "--", color=line.get_color())
    axes.set(
        xlabel="Populations lost, at least",
        ylabel="Chance",
        ylim=(0, max(0.01, 1.05 * table["if_independent"].max())),
    )
    plots.year_ticks(axes)
    plots.legend_above(figure, axes, 3)
    return figure
