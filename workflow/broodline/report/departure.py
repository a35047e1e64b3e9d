"""The warning that estimated spawners lie to one side of the counts.

A fit can explain such a gap as a large error of counting, and then pass every check of that error's size.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from broodline.draws import Draws
from broodline.project.text import listing, number
from broodline.report.page import Harm, Page

LEAST_RATIO = 1.1  # either way
LEVEL = 0.01  # of a two-sided t test, shared among a study's series
LARGE_CATCH = 0.4  # of the run
LARGE_SAMPLE = 2_000  # fish aged in a year; few programmes read more scales


@dataclass
class Departure:
    ratio: float  # of estimates to counts: the geometric mean over years
    years_that_side: int
    years: int


def departure(estimates: Draws, counts: Draws, level: float = LEVEL) -> Departure | None:
    """How estimates (draw, year) lie against the counts above zero, if far and steadily to one side."""
    counted = counts > 0
    gaps = np.log(np.median(estimates[:, counted], axis=0) / counts[counted])
    if (n := len(gaps)) < 3:
        return None
    mean, noise = gaps.mean(), stdtrit(n - 1, 1 - level / 2) * gaps.std(ddof=1) / np.sqrt(n)
    if abs(mean) <= max(np.log(LEAST_RATIO), noise):
        return None
    return Departure(float(np.exp(mean)), int((gaps * mean > 0).sum()), n)


def warn(
    page: Page,
    series: Mapping[str, tuple[Draws, Draws]],
    aged: Draws,
    what: str = "spawners",
    catch: Draws | float = 0.0,
) -> None:
    """`series` has each population's estimates and counts, and `aged` the size of each age sample.

    `catch` is the harvest that was given in fish, and not as a rate.
    """
    cases = [
        f"{found.ratio:.2f} times the counts{f' in {name}' if len(series) > 1 else ''}"
        f" ({'above' if found.ratio > 1 else 'below'} them in {found.years_that_side} of {found.years} years)"
        for name, (estimates, counts) in series.items()
        if (found := departure(estimates, counts, LEVEL / len(series)))
    ]
    if cases:
        caught = np.sum(catch) / (np.sum(catch) + sum(np.nansum(counts) for _, counts in series.values()))
        page.warn(
            f"Estimated {what} average {listing(cases, 4)}, so do not rely on the abundances here or on what"
            f" follows from them. {_cause(aged, caught)}",
            Harm.FAR_FROM_COUNTS,
        )


def _cause(aged: Draws, caught: float) -> str:
    if caught > LARGE_CATCH:
        return (
            f"The likely cause is that the catch, which is {caught:.0%} of the run, is taken as exact, so"
            " the model can smooth the run only by adding spawners. Add `catch_as: rate` to the study file,"
            " or give the known error of the counts (tau_S_obs)."
        )
    if aged.max(initial=0) > LARGE_SAMPLE:
        return (
            f"The likely cause is that age samples of up to {number(aged.max())} fish outweigh the counts. If"
            " they were expanded to the run, give the numbers really aged."
        )
    return (
        "The likely cause is that other inputs contradict the counts: check the ages, any harvest and its"
        " units, and any priors that the study sets."
    )
