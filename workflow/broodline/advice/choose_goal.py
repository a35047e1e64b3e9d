"""Which goal a stock is given: from its curve, from its past counts, one of rebuilding, or none."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from broodline.advice.decisions.curve import Doubt
from broodline.advice.decisions.goal import Floor, Goal, LeastBest, NoGoal, PercentileGoal, RangeGoal, Rebuild
from broodline.advice.goals import Profiles
from broodline.advice.percentile_goal import Percentiles
from broodline.advice.stock_facts import StockFacts
from broodline.draws import Draws

NARROWEST = 1.2  # a floor that leaves a narrower range than this, from end to end, leaves it open
LEAST_BEST = 0.1  # the chance that S_MSY is under the least that it is said to be


@dataclass(frozen=True)
class CurveFacts:
    converged: bool
    doubt: Doubt | None
    s_msy: Draws
    profiles: Profiles
    past: Draws  # the spawners of each brood
    growth: Callable[[float], Draws]  # at recent productivity: the spawners that each of so many leaves


def _floored(lower: float, upper: float, stock: StockFacts) -> tuple[float, float, Floor | None]:
    floor = max(stock.floors, key=lambda name: stock.floors[name])
    if (least := stock.floors[floor]) <= lower:
        return lower, upper, None
    return least, upper if upper >= NARROWEST * least else np.inf, floor


def _rebuild(stock: StockFacts, curve: CurveFacts | None) -> Rebuild:
    if stock.leaves_red_at is None:
        return Rebuild(None)
    target = max(stock.leaves_red_at, stock.threshold)
    if target > stock.most_seen:
        return Rebuild(target, is_beyond_record=True)
    if not (curve and curve.converged):
        return Rebuild(target)
    growth = curve.growth(target)
    return Rebuild(target, False, float(np.mean(growth >= 1)), float(1 / np.median(growth)))


def _least_best(stock: StockFacts, curve: CurveFacts) -> LeastBest | None:
    """Crowding is plain at twice S_MSY, and only escapements among the greatest yet can show anything new."""
    if (least := float(np.quantile(curve.s_msy, LEAST_BEST))) == 0:
        return None
    test = max(2 * least, float(np.quantile(curve.past, 0.9)))
    return LeastBest(least, test, stock.level >= test)


def goal_from_counts(stock: StockFacts, percentiles: Percentiles) -> PercentileGoal | Rebuild | NoGoal:
    """Past counts describe what a stock has done, so they give no goal to one that has done badly."""
    if stock.is_red:
        return _rebuild(stock, None)
    if stock.is_collapsed:
        return NoGoal("collapsed")
    if stock.is_mostly_hatchery:
        return NoGoal("hatchery")
    if percentiles.obstacle:
        return NoGoal(percentiles.obstacle)
    lower, upper, floor = _floored(percentiles.lower, percentiles.upper, stock)
    return PercentileGoal(lower, upper, percentiles.tier, floor=floor)


def goal_from_fit(stock: StockFacts, curve: CurveFacts, percentiles: Percentiles) -> Goal:
    if stock.is_red:
        return _rebuild(stock, curve)
    if not curve.converged:
        return NoGoal("unconverged")
    if curve.doubt and np.mean(curve.s_msy == 0) > 0.5:
        return NoGoal("no_yield", curve.doubt)
    if curve.doubt == "overfished":
        return NoGoal("overfished", curve.doubt, _least_best(stock, curve))
    goal = goal_from_counts(stock, percentiles) if curve.doubt else _from_profiles(stock, curve.profiles)
    if isinstance(goal, NoGoal):
        return replace(goal, doubt=curve.doubt, least=_least_best(stock, curve))
    if isinstance(goal, PercentileGoal):
        goal = replace(goal, doubt=curve.doubt)
    assert not isinstance(goal, Rebuild)
    aim = (goal.lower + goal.upper) / 2 if np.isfinite(goal.upper) else goal.lower
    return replace(goal, closes_fishery=bool(np.median(curve.growth(aim)) < 1))


def _from_profiles(stock: StockFacts, profiles: Profiles) -> RangeGoal | NoGoal:
    row = profiles.stated
    if np.isnan(row["lower"]):
        return NoGoal("standard_unmet")
    lower, upper, floor = _floored(row["lower"], row["upper"], stock)
    return RangeGoal(lower, upper, row["share"], row["chance"], floor)
