"""The reason for a status, in a sentence."""

from typing import Any

from broodline.advice import rapid_status
from broodline.advice.rapid_status import Criteria
from broodline.words.names import fish

REASONS = {
    "none_seen": "No wild spawners were seen in {years}.",
    "very_few": "{level}, which is under the limit of {red}.",
    "few": "{level}, which is over the upper benchmark but short of the {amber} needed for green.",
    "few_and_steady": "{level}, which is short of the {amber} needed for green.",
    "under_lower": "{level}, which is under the lower benchmark of {lower}.",
    "between": "{level}, which is over the lower benchmark of {lower} but short of the {green} needed for "
    "green.",
    "over_upper": "{level}, which is clear of the upper benchmark of {upper}.",
    "long_decline": "{level}, only {long} of the long-term level.",
    "steep_decline": "{level}, after a fall of {fall} in three generations.",
    "steady": "{level}, which is {long} of the long-term level.",
    "long_rise": "{level}, which is {long} of the long-term level.",
    "gap": "A status needs a count in every year of {years}.",
    "too_short": "{level}, but with no benchmarks a status needs {needed} years of counts.",
}


def last_generation(year: int, criteria: Criteria, step: int) -> str:
    first = year - step * (max(round(criteria.generation / step), 1) - 1)
    return str(year) if first == year else f"{first}-{year}"


def reason(row: Any, criteria: Criteria, step: int) -> str:
    """For a row of `rapid_status.by_year`."""
    years, spawners = last_generation(row.year, criteria, step), fish(row.spawners)
    if "-" not in years:
        level = f"There were {spawners} wild spawners in {years}"
    elif criteria.cyclic:
        level = f"The dominant year of {years} had {spawners} wild spawners"
    else:
        level = f"The geometric mean of wild spawners in {years} is {spawners}"
    lower, upper = criteria.benchmarks or (0, 0)
    return REASONS[row.rule].format(
        years=years,
        level=level,
        red=f"{criteria.limits[0]:,.10g}",
        amber=f"{criteria.limits[1]:,.10g}",
        lower=fish(lower),
        upper=fish(upper),
        green=fish(rapid_status.BUFFER * upper),
        long=f"{row.long_trend:,.0f}%",
        fall=f"{-row.short_trend:.0f}%",
        needed=rapid_status.YEARS_FOR_LONG_TREND,
    )
