"""Spawners of each population from a dam count and patchy redd surveys (Falcy 2017)."""

import numpy as np
import pandas as pd
from scipy.special import softmax

from broodline.errors import InputError
from broodline.project.text import listing, year_list

FEWEST_PAIRS = 4  # a line and its error are three parameters


def impute(table: pd.DataFrame) -> pd.DataFrame:
    """Fill each gap with the BIC-weighted mean of its regressions on every other column.

    Filled values never predict others. A gap with no usable regression stays.
    """
    values = table.to_numpy(float)
    filled = values.copy()
    for j, y in enumerate(values.T):
        predictions, bics = [], []
        for x in np.delete(values, j, axis=1).T:
            both = np.isfinite(x + y)
            if (n := both.sum()) >= FEWEST_PAIRS and np.ptp(x[both]) > 0:
                line = np.polyval(np.polyfit(x[both], y[both], 1), x)
                variance = max(np.mean((y - line)[both] ** 2), 1e-24)
                predictions.append(line)
                bics.append(n * (np.log(2 * np.pi * variance) + 1) + 3 * np.log(n))
        for year in np.flatnonzero(np.isnan(y)) if predictions else []:
            guesses = np.array(predictions)[:, year]
            if (usable := np.isfinite(guesses)).any():
                filled[year, j] = max(softmax(-0.5 * np.array(bics)[usable]) @ guesses[usable], 0)
    return pd.DataFrame(filled, table.index, table.columns)


def apportion(
    count: pd.Series,
    redds: pd.DataFrame,
    facilities: pd.DataFrame,
    lengths: dict[str, float],
    focal_share: float,
) -> pd.DataFrame:
    """Spawners (year, pop): fish counted at facilities, plus the rest by redd density times length."""
    count = count.dropna()
    sites = redds.pivot(index="year", columns=["pop", "site"], values="density").reindex(count.index)
    known = facilities.pivot(index="year", columns="pop", values="count").reindex(count.index)
    pops = list(sites.columns.unique("pop"))
    if odd := sorted(set(pops) ^ set(lengths) | set(known) - set(pops)):
        raise InputError(f"{listing(odd)} must be both in the redds table and under `habitat_length`.")
    whole = impute(pd.DataFrame(np.column_stack([sites, known, count]), count.index))
    if whole.isna().any(axis=None):
        raise InputError(
            f"a gap in the surveys of {year_list(whole.index[whole.isna().any(axis=1)])} cannot be filled:"
            f" each site and facility needs {FEWEST_PAIRS} years of its own. Remove those that have fewer."
        )
    sites[:], known[:] = (
        whole.iloc[:, : sites.shape[1]].to_numpy(),
        whole.iloc[:, sites.shape[1] : -1].to_numpy(),
    )
    redd_total = sites.T.groupby("pop").mean().T * pd.Series(lengths)
    unplaced = count * focal_share - known.sum(axis=1)
    if (wrong := (unplaced < 0) | (redd_total.sum(axis=1) == 0)).any():
        raise InputError(
            f"in {year_list(count.index[wrong])} there are no redds, or the facilities hold more fish than"
            " the dam count times `focal_share`. Check those figures."
        )
    return redd_total.mul(unplaced / redd_total.sum(axis=1), axis=0).add(known, fill_value=0)
