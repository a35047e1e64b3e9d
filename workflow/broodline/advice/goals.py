"""Escapement goals: what each escapement is likely to sustain, and the range that meets a standard."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.decisions.curve import Doubt
from broodline.advice.equilibrium import Curve
from broodline.draws import INTERVAL, Draws

SHARES = (0.7, 0.8, 0.9)
CHANCES = (0.5, 0.7, 0.8, 0.9)
DRAWS = 4000  # behind a profile, shared among the models
GRID = 200  # steps of escapement in a profile
AT_ONCE = 8  # of those steps
WILD = 0.99  # greater yields are cut down to this quantile, so that no one draw can move the expected yield
SLACK = 0.1  # of chance, before a review says that a goal should move
SEEN_ABOVE = 0.2  # the share of broods above S_MSY, under which half as much doubt is allowed
MOST_DOUBT = 0.2  # the chance that S_MSY is out by a factor of two; see benchmarks/identified_goals.py
OVERFISHED_CHANCE, PINNED_DOWN = 0.25, 0.05  # that past rates were over U_MSY; that S_MSY is out twofold
MOSTLY_ABOVE = 2 / 3  # a stock with more of its broods above S_MSY has been seen crowded
LIGHT_FISHING = 0.1  # a stock that cannot bear this rate is unproductive, and not overfished


@dataclass(frozen=True)
class Standard:
    """At least this chance of at least this share of the maximum yield."""

    yield_share: float = 0.8
    chance: float = 0.7


def column(kind: str, share: float) -> str:
    return f"{kind}_{100 * share:g}"


def _reaches(catch: Draws, most: Draws, share: float) -> np.ndarray:
    return (catch >= share * most) & (most > 0)


def _stretches(spawners: Draws) -> list[Draws]:
    """Columns of a few escapements. With every draw, so few stay in the processor's cache."""
    return np.split(spawners[:, None], range(AT_ONCE, len(spawners), AT_ONCE))


def yield_chances(curves: Sequence[Curve], spawners: Draws, shares: Sequence[float]) -> dict[float, Draws]:
    """For each share of the maximum yield, its chance at each escapement, over all the curves' draws."""
    most, chances = np.concatenate([curve.points()["MSY"] for curve in curves]), []
    for grid in _stretches(spawners):
        catch = np.hstack([curve.yield_at(grid) for curve in curves])
        chances.append([_chance(_reaches(catch, most, share)) for share in shares])
    return dict(zip(shares, np.hstack(chances), strict=True))


def profiles(curves: Sequence[Curve], spawners: Draws, shares: Sequence[float] = SHARES) -> pd.DataFrame:
    """A row an escapement, over all the curves' draws. Overfishing is a shortfall from too few spawners."""
    points = [curve.points() for curve in curves]
    most, best = (np.concatenate([own[name] for own in points]) for name in ("MSY", "S_MSY"))
    most_made, parts = np.concatenate([curve.most_recruits() for curve in curves]), []
    for grid in _stretches(spawners):
        catch = np.hstack([curve.yield_at(grid) for curve in curves])
        made = np.hstack([curve.recruits(grid) for curve in curves])
        enough = {share: _reaches(catch, most, share) for share in shares}
        too_few = (grid < best) | (most == 0)
        events = {
            **{column("yield", share): met for share, met in enough.items()},
            **{column("recruitment", share): made >= share * most_made for share in shares},
            **{column("overfishing", share): too_few & ~met for share, met in enough.items()},
        }
        parts.append({name: _chance(event) for name, event in events.items()} | _yields(catch))
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    return pd.DataFrame({"spawners": spawners, **columns})


def _chance(events: np.ndarray) -> Draws:
    """By row. Counting a row at a time is several times as quick as a mean along the axis."""
    return np.array([np.count_nonzero(row) for row in events]) / events.shape[1]


def _yields(catch: Draws) -> dict[str, Draws]:
    """The quantiles are read off the sorted draws, which is quicker than searching for each."""
    ordered, ranks = np.sort(catch, axis=1), np.arange(catch.shape[1])
    places = np.multiply(INTERVAL, ranks[-1])
    lower, median, upper = np.transpose([np.interp(places, ranks, row) for row in ordered])
    expected = np.minimum(catch, ordered[:, [math.ceil(WILD * ranks[-1])]]).mean(axis=1)
    return {"expected_yield": expected, "yield_lower": lower, "yield_median": median, "yield_upper": upper}


def goal_range(spawners: Draws, chances: Draws, least: float) -> tuple[float, float]:
    """The stretch round the peak with at least that chance: NaN if none, and infinite if it has no end
    here.
    """
    peak = int(chances.argmax())
    if chances[peak] < least:
        return np.nan, np.nan

    def edge(rows: np.ndarray, otherwise: float) -> float:
        short = np.flatnonzero(chances[rows] < least)
        if not len(short):
            return otherwise
        pair = rows[[short[0], short[0] - 1]]
        return float(np.interp(least, chances[pair], spawners[pair]))

    return edge(np.arange(peak, -1, -1), 0), edge(np.arange(peak, len(spawners)), np.inf)


def ranges(table: pd.DataFrame, shares: Sequence[float], chances: Sequence[float]) -> pd.DataFrame:
    rows = []
    for kind in ("yield", "recruitment"):
        for share in shares:
            spawners, profile = table["spawners"].to_numpy(), table[column(kind, share)].to_numpy()
            best = (spawners[profile.argmax()], profile.max())
            rows += [(kind, share, least, *goal_range(spawners, profile, least), *best) for least in chances]
    return pd.DataFrame(
        rows, columns=["of", "share", "chance", "lower", "upper", "best_spawners", "best_chance"]
    )


@dataclass
class Profiles:
    """What each escapement sustains, the range for each of the usual standards, and the stated one's row."""

    table: pd.DataFrame
    ranges: pd.DataFrame

    @classmethod
    def of(cls, curves: Sequence[Curve], top: float, standard: Standard) -> "Profiles":
        """Escapements are tried from zero to `top`."""
        shares = sorted({*SHARES, standard.yield_share})
        table = profiles(curves, np.linspace(0, top, GRID + 1), shares)
        found = ranges(table, shares, sorted({*CHANCES, standard.chance}))
        stated = (found["share"] == standard.yield_share) & (found["chance"] == standard.chance)
        return cls(table, found.assign(stated=stated & (found["of"] == "yield")))

    @property
    def stated(self) -> pd.Series:
        return self.ranges[self.ranges["stated"]].iloc[0]

    def chance(self, kind: str, spawners: Draws) -> Draws:
        """Of the stated share of the yield, or of overfishing, at these escapements."""
        return np.interp(spawners, self.table["spawners"], self.table[column(kind, self.stated["share"])])

    def chances_over(self, lower: float, upper: float) -> tuple[float, float]:
        """The least and the greatest chance of the stated yield in a range of escapements."""
        grid = self.table["spawners"]
        chances = self.chance("yield", np.array([lower, *grid[grid.between(lower, upper)], upper]))
        return float(chances.min()), float(chances.max())


def top_of_profile(s_msy: Draws, past: Draws, present: float) -> float:
    """Far enough to show the end of the goal, the usual escapement, and the present goal."""
    return float(max(2.5 * np.quantile(s_msy, 0.8), 1.1 * np.median(past), 1.2 * present))


def _out_twofold(s_msy: Draws) -> float:
    best = np.median(s_msy)
    return float(np.mean((s_msy <= best / 2) | (s_msy >= 2 * best)))


def may_be_overfished(s_msy: Draws, u_msy: Draws, past_rate: Draws | float, spawners: Draws) -> bool:
    """A stock that has always been overfished is never seen crowded, and its S_MSY comes out far too low."""
    if np.median(past_rate) < LIGHT_FISHING or np.mean(spawners > np.median(s_msy)) > MOSTLY_ABOVE:
        return False
    return bool(np.mean(past_rate > u_msy) >= OVERFISHED_CHANCE and _out_twofold(s_msy) >= PINNED_DOWN)


def why_unidentified(s_msy: Draws, spawners: Draws) -> Doubt | None:
    """Why the data do not identify S_MSY, and so the benchmarks and the goal. It is None if they do."""
    seen_above = np.mean(spawners > np.median(s_msy)) >= SEEN_ABOVE
    if _out_twofold(s_msy) <= (MOST_DOUBT if seen_above else MOST_DOUBT / 2):
        return None
    if np.mean(s_msy == 0) > MOST_DOUBT / 2:
        return "may_not_replace"
    if not seen_above:
        return "never_crowded"
    return "no_bend"


def should_move(today: Profiles, lower: float, upper: float) -> str:
    """Whether an earlier range should move "up" or "down", or be "narrower". It is empty if it may stay.

    Its ends only just met the standard when it was set, so they may now fall SLACK short of it.
    """
    ends = today.chance("yield", np.array([lower, upper]))
    low, high = ends < today.stated["chance"] - SLACK
    if low and high and lower < today.stated["best_spawners"] < upper:
        return "narrower"
    if low or high:
        return "up" if (lower if low else upper) < today.stated["best_spawners"] else "down"
    return ""


def mohns_rho(earlier: Sequence[float], today: float) -> float:
    """The mean relative gap from today's estimate. It is above zero if earlier fits ran high."""
    return float(np.mean(earlier) / today - 1)
