"""Weighing the members by their past errors, and giving the result an interval."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from broodline.advice.forecasting import members
from broodline.advice.forecasting.members import History, fading, shifted
from broodline.advice.forecasting.method import METHOD, Method
from broodline.draws import Draws
from broodline.tables.stock.ages import Age

BY_CLASS = "age classes"


@dataclass
class Forecasts:
    """Logs of fish, by row."""

    total: Draws
    by_age: dict[str, Draws]  # each total age's share
    members: dict[str, Draws]  # each one's total
    weights: dict[str, Draws]  # each one's share in the total
    by_class: dict[Age, Draws]  # each class's share


def log_fish(values: Draws) -> Draws:
    return np.log(np.where(values > 0, values, np.nan))


def weigh(errors: Draws, usable: np.ndarray, method: Method, start: Draws | float = 1.0) -> Draws:
    """(member, row), from the errors of earlier rows.

    A member is judged against the others of its own years.
    """
    squares, past = errors**2, fading(errors.shape[1], method.error_memory).T
    scored = np.isfinite(squares)
    typical = np.nansum(squares, axis=0) / np.maximum(scored.sum(axis=0), 1)
    prior = method.doubt * (typical @ past + 1e-9) / (scored.any(axis=0) @ past + 1e-9)
    relative = (np.nan_to_num(squares) @ past + prior) / ((scored * typical) @ past + prior)
    weights = start * usable * relative**-method.sharpness
    return weights / np.maximum(weights.sum(axis=0), 1e-300)


def mixed(made: Draws, weights: Draws) -> Draws:
    return np.where(weights.sum(axis=0) > 0, (weights * np.nan_to_num(made)).sum(axis=0), np.nan)


def of_one(history: History, method: Method = METHOD) -> Forecasts:
    floors = history.floors(method)
    floor, classes, alone, shares = shifted(floors, 1), {}, {}, {}

    def fish(logs: Draws) -> Draws:
        return np.maximum(np.exp(logs) - floor, 0.1 * floor)

    for age, seen in history.by_class.items():
        own = members.forecasts(history, age, method)
        made = np.array(list(own.values()))
        weights = weigh(made - np.log(seen + floors), np.isfinite(made), method)
        centre = mixed(made, weights)
        variance = spread(centre - np.log(seen + floors), method) ** 2
        classes[age] = np.where(history.seen(age), fish(centre + method.lift * np.minimum(variance, 2)), 0)
        alone[age] = dict(zip(own, np.where(history.seen(age), fish(made), np.nan), strict=True))
        shares[age] = dict(zip(own, weights, strict=True))
    summed = np.sum([0 * floor, *classes.values()], axis=0)
    summed = np.where(summed > 0, summed, np.nan)
    names = list(dict.fromkeys(name for own in alone.values() for name in own))
    totals = log_fish(history.totals)
    whole = {
        BY_CLASS: np.log(summed),
        "last year": shifted(totals, 1),
        "one cycle ago": shifted(totals, history.cycle()),
        "smoothing": members.faded_mean(totals, method.smoothing_memory),
    }
    made = np.array(list(whole.values()))
    start = np.array([method.class_share, *[(1 - method.class_share) / 3] * 3])[:, None]
    parts = dict(zip(whole, weigh(made - totals, np.isfinite(made), method, start), strict=True))
    each = {name: _alone(name, alone) for name in names} | {
        name: x for name, x in whole.items() if name != BY_CLASS
    }
    within = {
        name: np.nan_to_num(sum(shares[age].get(name, 0) * x for age, x in classes.items()) / summed)
        for name in names
    }
    return Forecasts(
        mixed(made, np.array(list(parts.values()))),
        {
            name: log_fish(sum(x for age, x in classes.items() if members.label(age) == name) / summed)
            for name in dict.fromkeys(map(members.label, classes))
        },
        each,
        {name: parts[BY_CLASS] * within[name] + parts.get(name, 0) for name in names},
        {age: log_fish(x / summed) for age, x in classes.items()},
    )


def _alone(name: str, by_class: Mapping[Age, dict[str, Draws]]) -> Draws:
    """A member's own total.

    Where it cannot forecast a class, as the youngest by siblings, the recent mean does.
    """
    parts = np.array([own.get(name, np.nan * own["recent mean"]) for own in by_class.values()])
    filled = np.where(np.isfinite(parts), parts, [own["recent mean"] for own in by_class.values()])
    return np.where(np.isfinite(parts).any(axis=0), log_fish(np.nansum(filled, axis=0)), np.nan)


def spread(errors: Draws, method: Method = METHOD) -> Draws:
    """By row, the root mean square of earlier errors: recent ones, about that of them all."""
    squares, variance = np.nan_to_num(errors) ** 2, np.array(method.first_sd**2)
    for memory in (1.0, method.sd_memory):
        past = fading(len(errors), memory) * np.isfinite(errors)
        variance = (past @ squares + method.sd_doubt * variance) / (past.sum(axis=1) + method.sd_doubt)
    return np.sqrt(variance)


def quantiles(centre: float, sd: float, levels: Draws, method: Method = METHOD) -> Draws:
    """In fish: a Student's t on the log scale."""
    return np.exp(centre + sd * np.sqrt(1 - 2 / method.tail) * stdtrit(method.tail, levels))
