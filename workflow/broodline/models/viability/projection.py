"""Falcy's projection of one population."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import Criteria, Projector, spread_over
from broodline.dynamics.projection import Recruitment, project
from broodline.dynamics.recruitment import recruits
from broodline.models.viability.reconstruction import Reconstruction
from broodline.project.files import Json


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


def projector(
    run: Reconstruction, name: str, curve: str, posterior: Posterior, criteria: Criteria
) -> Projector:
    """Errors go on from the last residual, with the model's own sigma and rho where it has a rho.

    Otherwise they take the variance and autocorrelation of each draw's residuals. A shared year effect
    is part of sigma, and does not otherwise change one population's future.
    """
    rows, broods = (table[table["pop"] == name] for table in (run.table, run.broods))
    alpha, beta, spread = parameters(posterior, list(run.table["pop"].unique()).index(name))
    kept = spread_over(len(alpha), criteria.draws)
    alpha, beta = alpha[kept], beta[kept]
    errors = residuals(curve, alpha, beta, broods)
    if "rho" in posterior:
        rho, spread = posterior["rho"][kept], spread[kept]
    else:
        rho, spread = autocorrelation(errors, broods["year"].to_numpy()), errors.std(axis=1, ddof=1)
    sigma = spread * np.sqrt(1 - rho**2)
    usual_harvest = rows["harvest_rate"].dropna().iloc[-1]

    def futures(scenarios: Sequence[Json], draws: np.ndarray, seed: int) -> Iterator[Draws]:
        rng = np.random.default_rng(seed)
        survival = np.array(
            [[(1 - s.get("harvest_rate", usual_harvest)) * (1 - s.get("mortality", 0))] for s in scenarios]
        )
        recruitment = Recruitment(
            curve,
            alpha[draws],
            beta[draws],
            sigma[draws],
            ar=rho[draws],
            error=errors[draws, -1],
            failure=criteria.reproductive_failure,
        )

        def breed(spawners: Draws, step: int) -> Draws:
            total = recruitment.draw(spawners, rng.standard_normal(len(draws)))
            return total * run.compositions.T[:, None, rng.integers(len(run.compositions), size=len(draws))]

        start = [
            np.full((len(scenarios), len(draws)), count) for count in rows["spawners"].tail(run.ages[-1])
        ]
        years = project(
            run.ages, [], start, breed, lambda returns, _: returns.sum(axis=0) * survival, criteria.years
        )
        return (spawners for _, spawners in years)

    return futures
