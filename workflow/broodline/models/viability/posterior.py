"""One population's parameters and residuals, from a fit of several."""

import numpy as np
import pandas as pd

from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import recruits


def parameters(posterior: Posterior, pop: int) -> tuple[Draws, Draws, Draws]:
    """One population's alpha, beta and sigma, whether its own or shared."""
    alpha, beta, sigma = (posterior[name] for name in ("alpha", "beta", "sigma"))
    return (
        alpha[:, pop] if alpha.ndim > 1 else alpha,
        beta[:, pop],
        sigma[:, pop] if sigma.ndim > 1 else sigma,
    )


def residuals(curve: str, alpha: Draws, beta: Draws, broods: pd.DataFrame) -> Draws:
    return np.log(
        broods["recruits"].to_numpy()
        / recruits(curve, alpha[:, None], beta[:, None], broods["spawners"].to_numpy())
    )


def autocorrelation(errors: Draws, years: np.ndarray) -> Draws:
    """At a lag of one year, for each draw."""
    centred = errors - errors.mean(axis=1, keepdims=True)
    return (centred[:, 1:] * centred[:, :-1])[:, np.diff(years) == 1].sum(axis=1) / (centred**2).sum(axis=1)
