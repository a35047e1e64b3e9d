"""The forecasts of a study's populations, corrected by what their errors share."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting import ensemble, members, scores
from broodline.advice.forecasting.members import History, fading
from broodline.advice.forecasting.method import METHOD, Method
from broodline.draws import Draws

MODEL = "population model"


def carried_over(errors: Draws, method: Method = METHOD) -> Draws:
    """The part of each error (population, year) that last year's foretell: its own, and those of the others.

    One regression serves all populations, and each year's uses only the years before.
    """
    known, filled = np.isfinite(errors), np.clip(np.nan_to_num(errors), -2, 2)
    others = (filled.sum(axis=0) - filled) / np.maximum(known.sum(axis=0) - known, 1)
    x = np.pad(np.stack([filled, others], axis=-1), ((0, 0), (1, 0), (0, 0)))[:, :-1]
    past, n = fading(errors.shape[1], 1.0), np.maximum(known.sum(axis=0), 1)
    squares = np.einsum("rt,tij->rij", past / n, np.einsum("pti,ptj->tij", x * known[..., None], x))
    products = (past / n) @ np.einsum("pti,pt->ti", x, filled)
    variance = (past @ ((filled**2).sum(axis=0) / n) + method.first_sd**2) / (past @ known.any(axis=0) + 1)
    doubt = method.carry_doubt * variance[:, None, None] * np.diag([1, 0.25])
    slopes = np.linalg.solve(squares + doubt, products[..., None])[..., 0]
    return (x * np.clip(slopes, 0, 1)).sum(axis=-1)


def widening(errors: Draws, method: Method = METHOD) -> Draws:
    """By year: how much larger than their intervals allowed all the populations' errors have lately been."""
    squares = np.array([np.minimum((own / ensemble.spread(own, method)) ** 2, 9) for own in errors])
    past = fading(errors.shape[1], method.shared_memory)
    total, n = past @ np.nansum(squares, axis=0), past @ np.isfinite(squares).sum(axis=0)
    return np.sqrt((total + method.shared_doubt) / (n + method.shared_doubt))


def records(histories: Mapping[str, History], method: Method = METHOD) -> dict[str, pd.DataFrame]:
    """For each population, a row a year, in logs of fish.

    `centre` is the forecast, and `sd` times `widening` its SD. `share <age>` and `sd <age>` are those of
    an age's part in it; `member <name>` is a member's own forecast, and `weight <name>` its weight;
    `rule <name>` is a simple rule's. `shift` is the part of `centre` that is from last year's errors.
    For a class with siblings, `class <name>` is its share, `last <name>` its fish of the year before, and
    `siblings <name>` theirs.
    """
    made = {name: ensemble.of_one(history, method) for name, history in histories.items()}
    misses = [
        pd.Series(ensemble.log_fish(h.totals) - made[name].total, h.years) for name, h in histories.items()
    ]
    years = range(min(own.index[0] for own in misses), max(own.index[-1] for own in misses) + 1)
    errors = np.array([own.reindex(years) for own in misses])
    shifts = carried_over(errors, method)
    factor, found = widening(errors - shifts, method), {}
    for shift, (name, history) in zip(shifts, histories.items(), strict=True):
        own, rows, observed = made[name], history.years - years.start, ensemble.log_fish(history.totals)
        centre, floors = own.total + shift[rows], history.floors(method)
        columns = {"observed": observed, "centre": centre, "sd": ensemble.spread(observed - centre, method)}
        for age, share in own.by_age.items():
            seen = sum(x for key, x in history.by_class.items() if members.label(key) == age)
            columns[f"share {age}"] = share
            columns[f"sd {age}"] = ensemble.spread(
                np.log((seen + floors) / (np.exp(centre + share) + floors)), method
            )
        columns |= {f"member {key}": x for key, x in own.members.items()}
        columns |= {f"weight {key}": x for key, x in own.weights.items()}
        columns |= {"shift": shift[rows], **scores.rules(history), **_siblings(history, own)}
        found[name] = pd.DataFrame(
            {**columns, "widening": factor[rows]}, pd.Index(history.years, name="year")
        )
    return found


def _siblings(history: History, made: ensemble.Forecasts) -> dict[str, Draws]:
    columns = {}
    for age, share in made.by_class.items():
        if younger := history.younger(age):
            name = members.class_name(age)
            columns[f"class {name}"] = share
            for key, one in (("last", age), ("siblings", younger)):
                columns[f"{key} {name}"] = members.shifted(ensemble.log_fish(history.every_class[one]), 1)
    return columns


def with_model(record: pd.DataFrame, medians: Mapping[int, float], method: Method = METHOD) -> pd.DataFrame:
    """The population model as one more member, in the years for which it has a forecast."""
    model = np.log(pd.Series(medians, dtype=float).reindex(record.index).to_numpy())
    made, observed = np.array([record["centre"], model]), record["observed"].to_numpy()
    errors = np.where(np.isfinite(model), made - observed, np.nan)
    start = np.array([[1 - method.model_share], [method.model_share]])
    weights = ensemble.weigh(errors, np.isfinite(made), method, start)
    centre = ensemble.mixed(made, weights)
    return record.assign(
        centre=centre,
        shift=record.get("shift", 0) * weights[0],
        sd=record["sd"]
        * ensemble.spread(observed - centre, method)
        / ensemble.spread(observed - made[0], method),
        **{name: x * weights[0] for name, x in record.filter(regex="^weight ").items()},
        **{f"member {MODEL}": model, f"weight {MODEL}": weights[1]},
    )
