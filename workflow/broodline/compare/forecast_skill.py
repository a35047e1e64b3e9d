"""Scoring one-year-ahead forecasts, and the simple rules that a model has to beat."""

from collections.abc import Callable, Collection

import numpy as np
from scipy.special import ndtri

from broodline.draws import Draws

COVERAGE = 0.9
QUANTILES = (np.arange(1000) + 0.5) / 1000
Rule = Callable[[Draws, Draws], float]  # past totals, and past returns (year, age)


def crps(draws: Draws, observed: float) -> float:
    """The continuous ranked probability score of a sample, in the units of the forecast."""
    ordered, n = np.sort(draws), len(draws)
    spread = ((2 * np.arange(1, n + 1) - n - 1) * ordered).sum() / n**2
    return float(np.abs(ordered - observed).mean() - spread)


def score(draws: Draws, observed: float) -> dict[str, float]:
    lower, median, upper = np.quantile(draws, [(1 - COVERAGE) / 2, 0.5, (1 + COVERAGE) / 2])
    return {
        "observed": observed,
        "lower": lower,
        "median": median,
        "upper": upper,
        "error": median - observed,
        "crps": crps(draws, observed),
        "covered": bool(lower <= observed <= upper),
    }


def recent_mean(values: Draws, years: int) -> float:
    known = values[np.isfinite(values)][-years:]
    return float(known.mean()) if len(known) else np.nan


def sibling_regression(lags: list[int], counted: Collection[int] | None = None) -> Rule:
    """Each age from last year's return a year younger, by a straight line; else its five-year mean.

    Only the `counted` lags are added up, if they are given.
    """

    def rule(totals: Draws, by_age: Draws) -> float:
        forecast = 0.0
        for age, lag in enumerate(lags):
            if counted is not None and lag not in counted:
                continue
            younger = by_age[:, age - 1] if age and lags[age - 1] == lag - 1 else np.full(len(by_age), np.nan)
            x, y = younger[:-1], by_age[1:, age]
            pairs = np.isfinite(x + y)
            if pairs.sum() >= 4 and np.isfinite(younger[-1]) and np.ptp(x[pairs]) > 0:
                forecast += max(float(np.polyval(np.polyfit(x[pairs], y[pairs], 1), younger[-1])), 0)
            else:
                forecast += recent_mean(by_age[:, age], 5)
        return forecast

    return rule


def simple_rules(lags: list[int], counted: Collection[int] | None = None) -> dict[str, Rule]:
    rules: dict[str, Rule] = {
        "last year's return": lambda totals, _: recent_mean(totals, 1),
        "five-year mean": lambda totals, _: recent_mean(totals, 5),
    }
    return {**rules, "sibling regression": sibling_regression(lags, counted)} if len(lags) > 1 else rules


def rule_forecast(rule: Rule, totals: Draws, by_age: Draws) -> Draws | None:
    """A rule's forecast of the next row, lognormal with the size of its own past one-step errors."""
    made = np.array([rule(totals[:n], by_age[:n]) for n in range(max(2, len(totals) - 30), len(totals) + 1)])
    return like_past_errors(made, totals[len(totals) - len(made) + 1 :])


def like_past_errors(made: Draws, observed: Draws) -> Draws | None:
    """The last of `made`, lognormal with the size of the errors in the 30 before it."""
    with np.errstate(divide="ignore"):
        errors = np.log(observed / made[:-1])[-30:]
    errors = errors[np.isfinite(errors)]
    if len(errors) < 2 or not made[-1] > 0:
        return None
    return made[-1] * np.exp(np.sqrt(np.mean(errors**2)) * ndtri(QUANTILES))
