"""The effects of covariates in their own units, and what can be claimed of them."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from broodline.advice.decisions.effects import (
    Curved,
    Effect,
    Effects,
    NoClearEffect,
    NoEffectEstimated,
    SupportedEffects,
)
from broodline.advice.decisions.interval import Interval

ALIKE = 0.8  # a correlation over which one covariate can stand in for another


def in_own_units(rows: pd.DataFrame, sds: pd.Series, logged: Collection[str] = ()) -> pd.DataFrame:
    """Add the percent change for a round `step` of each covariate, near its SD.

    `rows` has the interval of each `covariate`'s effect for one SD, and `sds` has those SDs.
    The step of one that is `logged` is a percentage.
    """
    sd = rows["covariate"].map(sds)
    is_log = rows["covariate"].isin(list(logged))
    step = sd.mask(is_log, 100 * np.expm1(sd[is_log])).map(lambda x: float(f"{x:.2g}"))
    rise = step.mask(is_log, np.log1p(step / 100))
    changes = {
        f"percent_{key}": 100 * np.expm1(rows[key] * rise / sd) for key in ("lower", "median", "upper")
    }
    return rows.assign(sd=sd, step=step, **changes)


def percent_change(row: pd.Series) -> Interval:
    return _interval(row, "percent")


def _interval(row: pd.Series, what: str) -> Interval:
    lower, median, upper = (float(row[f"{what}_{key}"]) for key in ("lower", "median", "upper"))
    return Interval(lower=lower, median=median, upper=upper)


def choose_effects(
    rows: pd.DataFrame, supported: Sequence[Sequence[str]], correlations: pd.DataFrame
) -> Effects:
    """`rows` are from `in_own_units`, and `supported` has each covariate and its model, the best first."""
    if rows.empty:
        return NoEffectEstimated()
    if not supported:
        return NoClearEffect(_effect(rows.loc[rows["p_other_sign"].idxmin()]), len(correlations))
    indexed = rows.set_index(["covariate", "model"], drop=False)
    effects = [_effect(indexed.loc[tuple(pair)]) for pair in supported]
    likeness = correlations[effects[0].covariate].drop(effects[0].covariate).abs()
    return SupportedEffects(effects, list(likeness.index[likeness > ALIKE]))


def _effect(row: pd.Series) -> Effect:
    curved = None
    if pd.notna(row.get("fall_median")):
        best = _interval(row, "best") if pd.notna(row["best_median"]) else None
        curved = Curved(_interval(row, "fall"), best, row["best_units"])
    return Effect(
        row["covariate"], row["model"], float(row["step"]), row["units"], percent_change(row), curved
    )
