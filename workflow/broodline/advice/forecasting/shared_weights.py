"""What each member's record over all of a study's stocks and ages says of its weight in any one of them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting import members
from broodline.advice.forecasting.members import History, fading
from broodline.advice.forecasting.method import Method
from broodline.draws import Draws
from broodline.tables.stock.ages import Age

ByClass = dict[Age, dict[str, Draws]]  # by member and row


def starting_weights(
    histories: Mapping[str, History], made: Mapping[str, ByClass], method: Method
) -> dict[str, ByClass]:
    """Classes that have siblings to go by share one record, and those that lack them share another."""
    years = range(
        min(x.years[0] for x in histories.values()), max(x.years[-1] for x in histories.values()) + 1
    )
    names = pd.Index([name for own in made.values() for x in own.values() for name in x]).unique()
    sums = np.zeros((2, 2, len(names), len(years)))  # own or typical errors; without siblings or with
    cells = {}
    for pop, history in histories.items():
        for age, own in made[pop].items():
            kind = np.isfinite(own.get(members.SIBLINGS, history.years * np.nan)).astype(int)
            cells[pop, age] = kind, names.get_indexer(list(own))[:, None], history.years - years.start
            for total, errors in zip(sums, _squared_errors(history, age, own, method), strict=True):
                total[cells[pop, age]] += errors
    errors, typical = sums @ fading(len(years), method.study_memory).T + method.doubt
    weights = (errors / typical) ** -method.sharpness
    weights *= method.sibling_start ** np.array([[members.SIBLINGS in name] for name in names])
    return {
        pop: {age: dict(zip(own, weights[cells[pop, age]], strict=True)) for age, own in classes.items()}
        for pop, classes in made.items()
    }


def _squared_errors(history: History, age: Age, made: dict[str, Draws], method: Method) -> Draws:
    """Each member's, and the mean of them all, by member and row.

    They are relative to the class's usual ones, and count by its usual part in the return.
    """
    seen = history.by_class[age]
    squares = (np.array(list(made.values())) - np.log(seen + history.floors(method))) ** 2
    scored = np.isfinite(squares)
    typical = np.nansum(squares, axis=0) / np.maximum(scored.sum(axis=0), 1)
    usual = (typical.cumsum() + method.first_sd**2) / (scored.any(axis=0).cumsum() + 1)
    part = np.nan_to_num(members.faded_mean(seen / np.where(history.totals > 0, history.totals, np.nan), 1))
    return np.array([np.nan_to_num(squares), scored * typical]) * part / usual
