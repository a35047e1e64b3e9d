"""Numbers that may stand for a missing value."""

import re

import numpy as np

FAR = 3  # times the range of a column's other values


def looks_like_a_code(value: float) -> bool:
    """Such as -99.9, 9999 or -989898."""
    return bool(re.fullmatch(r"9[89]+|888+", re.sub(r"\D", "", f"{abs(value):.10g}")))


def far_codes(values: np.ndarray) -> list[float]:
    """Values that look like codes and lie far outside the rest, as -99 does among flows."""
    distinct = np.unique(values[np.isfinite(values)])
    ends = [float(x) for x in {*distinct[:4], *distinct[-4:]} if looks_like_a_code(x)]
    rest = distinct[~np.isin(distinct, ends)]
    if len(rest) < 5:
        return []
    low, high = rest[0], rest[-1]
    return sorted(x for x in ends if max(x - high, low - x) > FAR * (high - low) or (x < -9 and low >= 0))
