"""A goal whose ends the reader can move, from the saved profiles. templates/goal_picker.html draws it."""

from collections.abc import Iterable

import numpy as np
from matplotlib.ticker import MaxNLocator

from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.advice.goals import SHARES, Profiles, column
from broodline.project.files import Json
from broodline.report import plots
from broodline.report.page import Page
from broodline.words.names import fish, fish_places

INVITATION = "To try another goal, type its two ends, or drag either end of the shaded range."
DASHES = ("", "7 4", "2 3")


def show(page: Page, profiles: Profiles) -> None:
    table, stated = profiles.table, profiles.stated
    top = float(table["spawners"].max())
    step = float(np.diff(MaxNLocator(400, steps=[1, 2, 5, 10]).tick_values(0, top))[0])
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
        ranges=_ranges(page, profiles),
        ticks=[
            (x, fish(x)) for x in MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(0, top) if x < 0.95 * top
        ],
    )


def _ranges(page: Page, profiles: Profiles) -> list[Json]:
    """Those that the reader can go back to by name. The picker starts at the first."""
    ranges = {f"{x.kind.capitalize()} goal": [x.lower, x.upper] for x in page.assessment.stated_goals}
    if isinstance(goal := page.assessment.goal, RangeGoal | PercentileGoal):
        ranges["Recommended goal"] = _as_reported([goal.lower, goal.upper])
    else:
        fitted = profiles.stated[["lower", "upper"]].astype(float).fillna(profiles.stated["best_spawners"])
        ranges["For yield alone, not advised"] = _as_reported(fitted)
    return [
        {"name": name, "lower": lower, "upper": upper if np.isfinite(upper) else "Infinity"}
        for name, (lower, upper) in ranges.items()
    ]


def _as_reported(ends: Iterable[float]) -> list[float]:
    return [round(float(f"{end:.3g}"), fish_places()) for end in ends]
