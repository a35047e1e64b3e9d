"""A population's series as they were read."""

import io

import pandas as pd

from broodline.report import plots
from broodline.tables.stock.fish_columns import populations, values_of

SERIES = {"S_obs": "spawners", "catch": "catch", "run": "run", "recruits": "recruits"}
INCHES = (4.2, 2.7)  # so that its text can be read on a telephone


def names(fish: pd.DataFrame | None) -> list[str]:
    """Of the populations that can be drawn. A table's only one may have an empty name."""
    return [] if fish is None else list(populations(fish))


def png(fish: pd.DataFrame, name: str) -> bytes:
    rows = populations(fish)[name]
    figure, panel = plots.single()
    figure.set_size_inches(INCHES)
    for colour, (column, label) in zip(plots.PALETTE, SERIES.items(), strict=False):
        if values_of(rows, column).notna().any():
            panel.plot(rows["year"], rows[column], ".-", color=colour, linewidth=1, label=label)
    panel.set(ylabel="Fish", ylim=(0, None))
    plots.plain_ticks(panel.yaxis)
    plots.year_ticks(panel, 5)
    plots.legend_above(figure, panel)
    figure.savefig(content := io.BytesIO(), format="png", dpi=150)
    return content.getvalue()
