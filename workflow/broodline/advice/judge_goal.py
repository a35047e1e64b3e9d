"""Judging a goal that a study states."""

import numpy as np
import pandas as pd

from broodline.advice.decisions.goal import StatedGoal, YieldCheck
from broodline.advice.goals import Profiles
from broodline.advice.stock_facts import StockFacts
from broodline.draws import Draws

RECENT_COUNTS = 10


def judge(
    kind: str, ends: Draws, stock: StockFacts, counts: pd.Series, profiles: Profiles | None
) -> StatedGoal:
    """`profiles` must reach the goal's upper end. There are none if the curve is not sound."""
    lower, upper = map(float, ends)
    floor = max(stock.floors, key=lambda name: stock.floors[name])
    recent = counts.dropna().tail(RECENT_COUNTS)
    return StatedGoal(
        kind,
        lower,
        upper,
        _check(profiles, lower, upper) if profiles else None,
        floor if lower < stock.floors[floor] else None,
        len(recent),
        int((recent >= lower).sum()),
    )


def _check(profiles: Profiles, lower: float, upper: float) -> YieldCheck:
    least, best = profiles.chances_over(lower, upper)
    wanted = profiles.stated["chance"]
    return YieldCheck(
        "meets" if least >= wanted else "in_part" if best >= wanted else "misses",
        least,
        best,
        float(np.clip(profiles.stated["best_spawners"], lower, upper)),
        float(profiles.chance("overfishing", np.array([lower]))[0]),
    )
