"""A goal whose ends the reader can move, from the saved profiles. templates/goal_picker.html draws it."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from broodline.advice.goals import SHARES, Profiles, column
from broodline.draws import Draws
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.names import fish

INVITATION = (
    "To try another goal, drag either end of the shaded range, or move its slider with the arrow keys."
)
DASHES = ("", "7 4", "2 3")


def show(page: Page, profiles: Profiles, present: Draws | None) -> None:
    """It starts at the present goal, or else at the fitted one."""
    table, stated = profiles.table, profiles.stated
    top = float(table["spawners"].max())
    step = float(np.diff(MaxNLocator(400, steps=[1, 2, 5, 10]).tick_values(0, top))[0])
    fitted = stated[["lower", "upper"]].astype(float).fillna(stated["best_spawners"]).to_numpy()
    ends = np.minimum(np.round((fitted if present is None else present) / step), top // step) * step
    lines = [
        (column("yield", share), f"Chance of {share:.0%} of MSY", plots.BLUE, dashes)
        for share, dashes in zip(SHARES, DASHES, strict=True)
    ]
    lines.append((column("overfishing", stated["share"]), "Risk of overfishing", plots.ORANGE, ""))
    page.say(
        f"{INVITATION} Here overfishing means too few spawners to give {stated['share']:.0%} of MSY.",
        on_paper=False,
    )
    page.widget(
        "goal_picker",
        profiles=table[["spawners", "expected_yield", *(line[0] for line in lines)]].to_dict("list"),
        lines=lines,
        top=top,
        step=float(f"{step:.1g}"),
        ends=ends.tolist(),
        ticks=[
            (x, fish(x)) for x in MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, top) if x < 0.95 * top
        ],
    )
