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


def parameter_names(model: stanli.Model) -> list[str]:
    """The variable to which each of the sampler's coordinates belongs.

    After a simplex or the like, which has fewer coordinates than values, the names run late. That does no
    harm, as they only pair the coordinates of two fits of one program.
    """
    return [re.split(r"[.\[]", name)[0] for name in model.constrained_names[: model.n_unconstrained]]


def last_positions(model: stanli.Model, fit: stanli.Fit) -> np.ndarray:
    """Where each chain ended, as (chain, coordinate)."""
    wanted: Json = dict.fromkeys(fit.variables)
    found = []
    for chain in range(fit.n_chains):
        wanted = {name: fit.draws(name)[chain, -1].tolist() if name in fit else [] for name in wanted}
        found.append(unconstrained(model, wanted))
    return np.array(found)


def unconstrained(model: stanli.Model, draw: Json) -> np.ndarray:
    """NaN for a draw that lies on a bound, to rounding. Only the parameters are left in `draw`."""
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
