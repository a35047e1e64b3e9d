"""The reason for a status, in a sentence."""

from typing import Any

from broodline.advice import rapid_status
from broodline.advice.rapid_status import Criteria, runs_of
from broodline.project.text import percent
from broodline.words.names import fish

STABLE = (rapid_status.LONG_DECLINE, 127)  # percent of the long-term level; the two are about as far from 100
SMALL = "The population is too small to be secure."
REASONS = {
    "none_seen": "No {noun} were seen in {years}.",
    "very_few": "{level}, which is under the limit of {red}. " + SMALL,
    "few": "{level}, which is short of the {amber} needed for green. " + SMALL,
    "few_and_steady": "{level}, which is short of the {amber} needed for green. " + SMALL,
    "under_lower": "{judged}, which is under the lower benchmark of {lower}.",
    "between": (
        "{judged}, which is over the lower benchmark of {lower} but short of the {green} needed for green."
    ),
    "over_upper": "{judged}, which is clear of the upper benchmark of {upper}.",
    "long_decline": "{level}, only {long} of the long-term level.",
    "steep_decline": "{level}, after a fall of {fall} in three generations.",
    "steady": "{level}, which is {long} of the long-term level.",
    "long_rise": "{level}, which is {long} of the long-term level.",
    "collapsed": "{level}, which is only {best} of the level of its best decade, and so cannot be green.",
    "unsure": ("{judged}. The chance that this is over the upper benchmark is {over}, and green needs 90%."),
    "falling": (
        "{level}, after a fall of {fall} in three generations. It is not green, because another such fall"
        " would take it under its long-term level."
    ),
    "overfished": (
        "{judged}. That is over the fitted benchmarks, but they may be far too low, because the stock may"
        " always have been overfished."
    ),
    "gap": "A status needs a count of {noun} in every year of {years}.",
    "too_short": "{level}, but with no benchmarks a status needs {needed} years of counts of {noun}.",
}


def last_generation(year: int, criteria: Criteria, step: int) -> str:
    first = year - step * (runs_of(criteria, step) - 1)
    return str(year) if first == year else f"{first}-{year}"


def reason(row: Any, criteria: Criteria, step: int, noun: str) -> str:
    """For a row of `rapid_status.by_year`. `noun` is what was counted."""
    years = last_generation(row.year, criteria, step)
    if runs_of(criteria, step) == 1:
        level = f"There were {fish(row.spawners)} {noun} in {years}"
    else:
        level = f"The geometric mean of {noun} in {years} is {fish(row.spawners)}"
    dominant = f"The last dominant year, {row.judged_year}, had {fish(row.judged)} {noun}"
    lower, upper = criteria.benchmarks or (0, 0)
    return REASONS[row.rule].format(
        noun=noun,
        years=years,
        level=level,
        judged=dominant if criteria.cyclic else level,
        red=f"{criteria.limits[0]:,.10g}",
        amber=f"{criteria.limits[1]:,.10g}",
        lower=fish(lower),
        upper=fish(upper),
        green=fish(rapid_status.BUFFER * upper),
        long=f"{row.long_trend:,.0f}%",
        fall=f"{-row.short_trend:.0f}%",
        best=percent(row.share_of_best),
        over=percent(getattr(row, "over_upper", 0)),
        needed=rapid_status.YEARS_FOR_LONG_TREND,
    )


def by_its_own_measure(row: Any, criteria: Criteria) -> str:
    """How a population stands if the limits are set aside; nothing if there is no way to tell."""
    if not criteria.benchmarks:
        return (
            f"The stock is at {row.long_trend:,.0f}% of its own long-term level."
            if row.long_trend >= 0
            else ""
        )
    lower, upper = criteria.benchmarks
    if row.judged < lower:
        return f"The stock is also under its own lower benchmark of {fish(lower)}."
    if row.judged < upper:
        return f"The stock is between its own benchmarks of {fish(lower)} and {fish(upper)}."
    return f"The stock is over its own upper benchmark of {fish(upper)}, which looks only at yield."


def without_benchmarks(row: Any, decline: float | None) -> str:
    """Why a stock with nothing wrong in its trends is amber."""
    if STABLE[0] <= row.long_trend <= STABLE[1] and (decline or 0) <= 0.5:
        return "The stock is stable, and is amber only because it has no benchmark to be judged by."
    return "The stock has no benchmark to be judged by, and trends alone give green only after a great rise."
