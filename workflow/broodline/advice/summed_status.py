"""The status of several populations taken as one unit."""

from collections.abc import Sequence

import pandas as pd

from broodline.advice.decisions.status import RapidStatus
from broodline.advice.rapid_status import LIMITS, Criteria, by_year, is_cyclic, one_line


def summed_status(parts: Sequence[RapidStatus]) -> tuple[pd.DataFrame, Criteria] | None:
    """By year, from the limits and the trends. A year has a sum only if every population has a number."""
    total = one_line(pd.DataFrame([part.by_year for part in parts]).sum(skipna=False).sort_index())
    if total.empty:
        return None
    generation, limits = round(sum(part.generation for part in parts) / len(parts)), {x.limits for x in parts}
    shared = limits.pop() if len(limits) == 1 else LIMITS
    absolute = all(part.limits for part in parts)
    smoothed = ("short_trend",) if is_cyclic(total, generation) else ()
    criteria = Criteria(generation, absolute, limits=shared or LIMITS, smoothed=smoothed)
    return by_year(total, criteria).assign(count=total.to_numpy()), criteria
