"""Are the ages of a year's run a sample, shares, or the whole run?"""

import numpy as np
import pandas as pd

from broodline.errors import InputError, WayOut
from broodline.tables.columns import Table
from broodline.tables.guess import sums
from broodline.tables.read.age_samples import EFFECTIVE_SIZE
from broodline.tables.read.roles import is_own_age
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.fish_columns import REPEATS, values_of

LARGE_SAMPLE = 1_000  # fish aged in a typical year: beyond this, ages may well be the whole run
KINDS = [
    WayOut("They are the fish that were aged", {"age_values": "sample"}),
    WayOut(f"They only give the shares, to weigh as {EFFECTIVE_SIZE} fish", {"age_values": "shares"}),
    WayOut("They are the whole run of each year", {"age_values": "fish"}),
]


def kind_of(table: Table) -> str:
    """Whole numbers under our own names are fish that were aged, unless they could hardly be."""
    frame, classes = table.frame, age_classes(table.frame)
    names = [name for name, age in classes.items() if age.freshwater is None] or list(classes)
    aged = frame[[*names, REPEATS] if REPEATS in frame else names]
    totals, headers = aged.sum(axis=1), table.headers(*classes, "n_age_obs")
    has_fractions = bool((aged % 1 > 0).any(axis=None))
    is_own = all(map(is_own_age, headers)) and not has_fractions
    if sums.are_shares(totals.to_numpy(), has_fractions) and not is_own:
        return "shares"
    if {"S_obs", "S_wild", "run"}.isdisjoint(frame):
        return "fish"
    spawners = values_of(frame, "S_obs").fillna(
        values_of(frame, "S_wild") + values_of(frame, "S_hatchery").fillna(0)
    )
    fished = (spawners + values_of(frame, "B_take_obs").fillna(0)) / (
        1 - values_of(frame, "F_rate").fillna(0)
    )
    returned = values_of(frame, "run").fillna(fished + values_of(frame, "catch").fillna(0))
    is_whole, is_large = (
        _agree(totals, returned) or _agree(totals, spawners),
        totals[totals > 0].median() > LARGE_SAMPLE,
    )
    if is_whole and (is_large or has_fractions or "run" in frame) and not is_own:
        return "fish" if "run" in frame and _agree(totals, returned) else "shares"
    if is_whole and (is_large or not is_own):
        cause = "the ages add up to about as many fish as there were."
    elif not is_whole and (totals / returned)[(totals > 0) & (returned > 0)].median() > 1.1:
        cause = "more fish are aged than returned in most years."
    else:
        return "sample"
    raise InputError(table.place.problem(f"{cause} What are they?", columns=headers, answers=KINDS))


def _agree(first: pd.Series, second: pd.Series) -> bool:
    """Whether two series of abundance are the same, but for errors."""
    both = (first > 0) & (second > 0)
    return bool(both.any() and np.log(first[both] / second[both]).abs().median() < 0.1)
