"""Canada's rapid status under the Wild Salmon Policy, and the test for cyclic dominance.

docs/status.md has the rules. Spawners are a Series by year, with NaN where there was no count.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import fdtrc

from broodline.advice.decisions.status import UNDETERMINED
from broodline.draws import Draws

LIMITS = (1_500, 10_000)  # spawners, under which a whole unit is red, and under which it is not green
BUFFER = 1.1  # of the upper benchmark, for green
LONG_DECLINE, LONG_RISE, STEEP_DECLINE = 79, 233, -70  # percent
YEARS_FOR_LONG_TREND = 15
COLLAPSED, DECADE = 0.1, 10  # a stock under this share of its best decade's level is never green
CYCLES_TESTED, CYCLE_LEVEL, DOMINANCE = 8, 0.001, 4
COLUMNS = [
    "year",
    "spawners",
    "judged",
    "judged_year",
    "long_trend",
    "short_trend",
    "share_of_best",
    "zone",
    "confidence",
    "rule",
]


class Verdict(NamedTuple):
    zone: str
    confidence: str


RULES = {
    "none_seen": Verdict("red", "high"),
    "very_few": Verdict("red", "high"),
    "few": Verdict("amber", "high"),
    "few_and_steady": Verdict("amber", "medium"),
    "under_lower": Verdict("red", "high"),
    "between": Verdict("amber", "high"),
    "over_upper": Verdict("green", "high"),
    "long_decline": Verdict("red", "medium"),
    "steep_decline": Verdict("red", "medium"),
    "steady": Verdict("amber", "low"),
    "long_rise": Verdict("green", "low"),
    "collapsed": Verdict("amber", "low"),
    "unsure": Verdict("amber", "low"),
    "falling": Verdict("amber", "low"),
    "overfished": Verdict("amber", "low"),
    "gap": Verdict(UNDETERMINED, ""),
    "too_short": Verdict(UNDETERMINED, ""),
}


@dataclass(frozen=True)
class Criteria:
    generation: int  # years
    absolute: bool = False  # the counts are of all the unit's spawners
    benchmarks: tuple[float, float] | None = None
    cyclic: bool = False
    limits: tuple[float, float] = LIMITS
    smoothed: tuple[str, ...] = ()  # "long_trend", "short_trend" or both
    extra_years: int = 0  # in the short trend


def logs_of(counts: Draws) -> Draws:
    """A zero counts as a quarter of the least count above zero."""
    least = counts[counts > 0].min() if (counts > 0).any() else 1
    return np.log(np.where(counts == 0, least / 4, counts))


def one_line(spawners: pd.Series) -> pd.Series:
    """Every year from the first count to the last, or every second year for one line of pink salmon."""
    counted, seen = spawners.dropna().index, spawners.index[spawners > 0]
    if len(seen) > 2 and len(set(seen % 2)) == 1:
        counted = counted[counted % 2 == seen[0] % 2]
        return spawners.reindex(range(counted[0], counted[-1] + 1, 2))
    return spawners.reindex(range(counted[0], counted[-1] + 1)) if len(counted) else spawners[:0]


def step_of(spawners: pd.Series) -> int:
    return int(spawners.index[1] - spawners.index[0]) if len(spawners) > 1 else 1


def runs_of(criteria: Criteria, step: int) -> int:
    """How many counts make a generation."""
    return max(round(criteria.generation / step), 1)


def running_means(logs: Draws, runs: int) -> Draws:
    """For each year, on the last axis, the mean of the last so many values."""
    before = np.full((*logs.shape[:-1], runs - 1), np.nan)
    return sliding_window_view(np.concatenate([before, logs], axis=-1), runs, axis=-1).mean(axis=-1)


def dominant_place(logs: Draws, runs: int) -> int:
    """The place of the last year of the line that has lately been the strongest."""
    last = len(logs) - 1
    lines = {place: logs[place::-runs][:CYCLES_TESTED] for place in range(last, max(last - runs, -1), -1)}
    means = {place: np.nanmean(line) for place, line in lines.items() if np.isfinite(line).any()}
    return max(means, key=lambda place: means[place], default=last)


def best_decade(logs: Draws, step: int) -> float:
    """The greatest geometric mean of ten years, among those of which most were counted."""
    years = DECADE // step
    return float(np.exp(pd.Series(logs).rolling(years, min_periods=years // 2 + 1).mean().max()))


def _long_trend(logs: Draws, runs: int, step: int, criteria: Criteria) -> float:
    if step * np.isfinite(logs).sum() < YEARS_FOR_LONG_TREND:
        return np.nan
    if "long_trend" in criteria.smoothed:
        logs = running_means(logs, runs)
    if np.isnan(level := running_means(logs, runs)[-1]):
        return np.nan
    return float(np.round(100 * np.exp(level - np.nanmean(logs))))


def _short_trend(logs: Draws, runs: int, step: int, criteria: Criteria) -> float:
    n = 3 * runs + criteria.extra_years // step
    if "short_trend" in criteria.smoothed:
        logs = running_means(logs, runs)
    (known,) = np.nonzero(np.isfinite(recent := logs[-n:]))
    if len(known) < 2 * n / 3:
        return np.nan
    time = known - known.mean()
    return float(100 * np.expm1(time @ recent[known] / (time @ time) * (n - 1)))


def rule_for(level: float, judged: float, long: float, short: float, criteria: Criteria) -> str:
    """Canada's rules. The benchmarks are set against `judged`: the level, or the last dominant year."""
    if np.isnan(level):
        return "gap"
    if level == 0:
        return "none_seen"
    if criteria.absolute and level < criteria.limits[0]:
        return "very_few"
    few = criteria.absolute and level < criteria.limits[1]
    if criteria.benchmarks:
        lower, upper = criteria.benchmarks
        if judged < lower:
            return "under_lower"
        return "between" if judged < BUFFER * upper else "few" if few else "over_upper"
    if np.isnan(long):
        return "too_short"
    if long < LONG_DECLINE:
        return "long_decline"
    if few:
        return "few_and_steady"
    return "steep_decline" if short < STEEP_DECLINE else "long_rise" if long >= LONG_RISE else "steady"


def by_year(spawners: pd.Series, criteria: Criteria, for_trends: pd.Series | None = None) -> pd.DataFrame:
    """Each year's status, from that year and those before it.

    `spawners` is from `one_line`. Its trends are those of `for_trends`, if a steadier index is kept for them.
    """
    step, counts = step_of(spawners), spawners.to_numpy(float)
    index = counts if for_trends is None else for_trends.reindex(spawners.index).to_numpy(float)
    runs, rows = runs_of(criteria, step), []
    for n, year in enumerate(spawners.index, 1):
        logs = logs_of(counts[:n])
        level = round(np.exp(running_means(logs, runs)[-1]), 6)
        if level > 0 and not counts[:n][-runs:].any():
            level = 0.0
        place = dominant_place(logs, runs) if criteria.cyclic else n - 1
        judged = counts[place] if criteria.cyclic else level
        long, short = (
            trend(logs_of(index[:n]), runs, step, criteria) for trend in (_long_trend, _short_trend)
        )
        rule, of_best = rule_for(level, judged, long, short, criteria), level / best_decade(logs, step)
        if RULES[rule].zone == "green" and of_best < COLLAPSED:
            rule = "collapsed"
        elif (
            rule == "long_rise" and long * (1 + short / 100) < 100
        ):  # the same fall again would undo the rise
            rule = "falling"
        rows.append((year, level, judged, spawners.index[place], long, short, of_best, *RULES[rule], rule))
    return pd.DataFrame(rows, columns=COLUMNS)


def is_cyclic(spawners: pd.Series, generation: int) -> bool:
    """Whether one line of years has lately been far stronger than the rest, and steadily so.

    Each count is set against the mean of its generation, which takes out any trend. The lines must then
    differ by an F test, and the strongest must be several times the others.
    """
    if step_of(spawners) > 1 or generation < 2 or len(spawners) < 4 * generation:
        return False
    logs = pd.Series(logs_of(spawners.to_numpy(float)))
    excess = (logs - logs.rolling(generation, center=True).mean()).tail(CYCLES_TESTED * generation).dropna()
    lines = excess.groupby(excess.index % generation)
    if len(lines) < generation or lines.size().min() < 3:
        return False
    means, fitted, spare = lines.mean(), lines.transform("mean"), len(excess) - generation
    between, within = ((fitted - excess.mean()) ** 2).sum(), ((excess - fitted) ** 2).sum()
    p = fdtrc(generation - 1, spare, between / (generation - 1) / max(within / spare, 1e-12))
    return bool(p < CYCLE_LEVEL and means.max() - means.drop(means.idxmax()).mean() >= np.log(DOMINANCE))
