"""What a scenario's change does to the values of a covariate."""

import numpy as np

from broodline.covariates.build import Covariate
from broodline.draws import Draws
from broodline.errors import InputError
from broodline.project.files import Json


def changed(values: Draws, change: Json) -> Draws:
    """Values under `set`, `multiply` or `add`, and then under `at_least` and `at_most`."""
    if "set" in change:
        moved = np.full_like(values, change["set"], dtype=float)
    else:
        moved = values * change.get("multiply", 1) + change.get("add", 0)
    return np.clip(moved, change.get("at_least", -np.inf), change.get("at_most", np.inf))


def as_changed(covariate: Covariate, values: Draws, change: Json, usual: Draws | float) -> Draws:
    """The change is in natural units. The values, their `usual` one and the result are as they are fitted."""
    if "centre" in change:
        values = values + (as_fitted(covariate, np.array(change["centre"], float)) - usual)
    natural = covariate.natural(values)
    after = changed(natural, change)
    return np.where(after == natural, values, as_fitted(covariate, after))  # a log and back would round


def as_fitted(covariate: Covariate, natural: Draws) -> Draws:
    if not covariate.logged:
        return natural
    if (natural <= 0).any():
        raise InputError(
            f"it takes {covariate.name} to {natural.min():g}, which has no log. With `transform: log`, keep"
            " it above zero."
        )
    return np.log(natural)
