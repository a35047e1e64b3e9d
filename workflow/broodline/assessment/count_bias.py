"""The caution that estimated spawners lie to one side of the counts."""

from collections.abc import Mapping

import numpy as np

from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.compare.count_bias import LEVEL, count_bias
from broodline.draws import Draws
from broodline.project.text import listing, number

LARGE_CATCH = 0.4  # of the run
LARGE_SAMPLE = 2_000  # fish aged in a year; few programmes read more scales


def warn(
    assessment: Assessment,
    series: Mapping[str, tuple[Draws, Draws]],
    aged: Draws,
    what: str = "spawners",
    catch: Draws | float = 0.0,
) -> None:
    """`series` has each population's estimates and counts, and `aged` the size of each age sample.

    `catch` is the harvest that was given in fish, and not as a rate.
    """
    tested = {name: count_bias(*pair, LEVEL / len(series)) for name, pair in series.items()}
    if found := {name: bias for name, bias in tested.items() if bias}:
        worst = max(found, key=lambda name: abs(np.log(found[name].ratio)))
        bias, others = found[worst], [name for name in found if name != worst]
        caught = np.sum(catch) / (np.sum(catch) + sum(np.nansum(counts) for _, counts in series.values()))
        where, side = f" in {worst}" if len(series) > 1 else "", "above" if bias.ratio > 1 else "below"
        also = f" They also lie to one side of the counts in {listing(others, 4)}." if others else ""
        cause, advice = _cause(aged, caught)
        assessment.warn(
            f"Estimated {what} average {bias.ratio:.2f} times the counts{where} ({side} them in"
            f" {bias.years_that_side} of {bias.years} years), so do not rely on the abundances here or on"
            f" what follows from them.{also}",
            Harm.FAR_FROM_COUNTS,
            for_analyst=advice,
            topic=f"estimated {what} are {side} the counts, from {cause}",
        )


def _cause(aged: Draws, caught: float) -> tuple[str, str]:
    """The likely cause in a few words, and in sentences that say what to do."""
    if caught > LARGE_CATCH:
        return "an exact catch", (
            f"The likely cause is that the catch, which is {caught:.0%} of the run, is taken as exact, so"
            " the model can smooth the run only by adding spawners. Add `catch_as: rate` to the study file,"
            " or give the known error of the counts (`tau_S_obs`)."
        )
    if aged.max(initial=0) > LARGE_SAMPLE:
        return "large age samples", (
            f"The likely cause is that age samples of up to {number(aged.max())} fish outweigh the counts. If"
            " they were expanded to the run, give the numbers really aged."
        )
    return "other inputs", (
        "The likely cause is that other inputs contradict the counts: check the ages, any harvest and its"
        " units, and any priors that the study sets."
    )
