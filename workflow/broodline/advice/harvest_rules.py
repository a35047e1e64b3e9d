"""What harvest rules achieve, in catch, closures and risk."""

import numpy as np
import pandas as pd

from broodline.draws import Draws


def catches(catch: Draws) -> dict[str, float]:
    """From each future's catches (year, future). A few rich futures lift the mean, so the median leads."""
    lower, median, upper = np.quantile(catch.mean(axis=0), [0.025, 0.5, 0.975])
    return {
        "median_catch": float(median),
        "mean_catch": float(catch.mean()),
        "catch_lower": float(lower),
        "catch_upper": float(upper),
        "years_closed": float((catch == 0).mean()),
    }


def performance(catch: Draws, under: np.ndarray) -> dict[str, float]:
    """`under` is whether the spawners of each (year, future) were under the lower benchmark."""
    return {
        **catches(catch),
        "under_in_a_year": float(under.mean()),
        "under_in_any_year": float(under.any(axis=0).mean()),
    }


def richest_and_safest(table: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """The rule with the most catch, and the one with the least risk among those that catch anything."""
    fishing = table[table["median_catch"] > 0] if table["median_catch"].any() else table
    return table.loc[table["median_catch"].idxmax()], fishing.loc[fishing["under_in_a_year"].idxmin()]
