"""A draw on the sampler's own scale, from which a later fit can start.

stanli wants the parameters and nothing else, and only its error messages say which names those are.
This is the one place that reads them, and tests/engines/test_unconstraining.py fails if their words change.
"""

import re

import numpy as np
import stanli

from broodline.project.files import Json

NOT_A_PARAMETER = re.compile(r"(\w+) is not a parameter")
NOT_GIVEN = re.compile(r"no starting value for parameter (\w+)")  # one of length zero has no draws


def unconstrained(model: stanli.Model, draw: Json) -> np.ndarray:
    """NaN for a draw that lies on a bound, to rounding."""
    draw = dict(draw)
    while True:
        try:
            return model.unconstrain(draw)
        except ValueError as error:
            extra, empty = NOT_A_PARAMETER.search(str(error)), NOT_GIVEN.search(str(error))
            if extra and extra[1] in draw:
                del draw[extra[1]]
            elif empty and empty[1] not in draw:
                draw[empty[1]] = []
            else:
                return np.full(model.n_unconstrained, np.nan)
