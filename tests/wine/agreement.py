"""Whether two runs of one study differ by no more than Monte Carlo error.

The same seed gives other draws on another system, whose arithmetic rounds differently. So the two are taken
as independent samples, and each quantile may differ by four standard errors of the difference.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import norm

LIMIT = 4.0  # standard errors
LEAST_ESS = 400  # that a converged fit has, and all that is known of a derived quantity
QUANTILES = {"lower": 0.025, "median": 0.5, "upper": 0.975}


def differences(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """In standard errors, for each row and quantile. An interval that is all positive is taken in logs."""
    values = [table[list(QUANTILES)] for table in (ours, theirs)]
    is_positive = (values[0]["lower"] > 0) & (values[1]["lower"] > 0)
    first, second = (x.mask(is_positive, np.log(x.where(x > 0)), axis=0) for x in values)
    mean = (first + second) / 2
    below, above = mean["median"] - mean["lower"], mean["upper"] - mean["median"]
    reach = {"lower": below, "median": (below + above) / 2, "upper": above}
    inverse_ess = sum(1 / table.get("ess", LEAST_ESS) for table in (ours, theirs))
    found = {}
    for name, p in QUANTILES.items():
        sd = reach[name] / norm.ppf(QUANTILES["upper"])
        error = sd * np.sqrt(p * (1 - p) * inverse_ess) / norm.pdf(norm.ppf(p))
        found[name] = ((first[name] - second[name]) / error).where(first[name] != second[name], 0)
    return pd.DataFrame(found)


def table(results: Path, name: str, *keys: str) -> pd.DataFrame:
    return pd.read_csv(results / "tables" / f"{name}.csv", index_col=list(keys))
