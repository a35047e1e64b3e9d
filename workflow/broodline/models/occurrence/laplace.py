"""Logistic regression with random intercepts for reaches within sub-basins, by Laplace's approximation.

Nesting gives the covariance of the intercepts a closed-form inverse and determinant, so the likelihood
and its exact gradient each cost one pass over the records.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

from broodline.draws import Draws

SEPARATED = 25  # a standard error this large, on standardised variables, means that there is no maximum


@dataclass
class Nesting:
    reach: np.ndarray  # of each record
    basin: np.ndarray  # of each reach

    @classmethod
    def of(cls, reaches: np.ndarray, basins: np.ndarray) -> "Nesting":
        reach = pd.factorize(reaches)[0]
        return cls(reach, pd.factorize(basins)[0][np.unique(reach, return_index=True)[1]])

    def by_reach(self, values: Draws) -> Draws:
        return np.bincount(self.reach, values).astype(float, copy=False)

    def by_basin(self, values: Draws) -> Draws:
        return np.bincount(self.basin, values).astype(float, copy=False)


class Curvature:
    """The posterior covariance of each reach's whole intercept, given the records' weights."""

    def __init__(self, nesting: Nesting, weights: Draws, variances: Draws) -> None:
        self.nesting, self.variances, self.weight = nesting, variances, nesting.by_reach(weights)
        self.shrink = 1 / (1 + variances[0] * self.weight)
        self.basin_weight = nesting.by_basin(self.weight * self.shrink)
        self.basin_shrink = 1 / (1 + variances[1] * self.basin_weight)

    def times(self, vector: Draws) -> Draws:
        shared = self.variances[1] * self.basin_shrink * self.nesting.by_basin(vector * self.shrink)
        return self.shrink * (shared[self.nesting.basin] + self.variances[0] * vector)

    def diagonal(self) -> Draws:
        return self.shrink * (
            self.variances[0] + self.variances[1] * self.basin_shrink[self.nesting.basin] * self.shrink
        )


@dataclass
class Estimate:
    beta: Draws
    covariance: Draws  # of beta, taking the SDs as known
    sds: Draws  # among reaches, and among sub-basins
    basin_effects: Draws
    log_lik: float
    fault: str


class Likelihood:
    def __init__(self, x: Draws, y: Draws, nesting: Nesting) -> None:
        self.x, self.y, self.nesting = x, y, nesting
        self.effects = np.zeros(len(nesting.basin))  # kept from call to call, as a start

    def mode(self, fixed: Draws, variances: Draws) -> tuple[Draws, Curvature]:
        """Move the intercepts to their conditional mode; the fitted probabilities and curvature there."""
        for _ in range(200):
            p = expit(fixed + self.effects[self.nesting.reach])
            curvature = Curvature(self.nesting, p * (1 - p), variances)
            step = (
                curvature.times(curvature.weight * self.effects + self.nesting.by_reach(self.y - p))
                - self.effects
            )
            if np.abs(step).max() < 1e-9:
                break
            self.effects += np.clip(step, -1, 1)
        return p, curvature

    def negative(self, parameters: Draws) -> tuple[float, Draws]:
        """Minus the log likelihood, and its gradient, at the coefficients and then the two SDs."""
        nesting, fixed, sds = self.nesting, self.x @ parameters[:-2], parameters[-2:]
        p, curvature = self.mode(fixed, sds**2)
        logits, score, diagonal = (
            fixed + self.effects[nesting.reach],
            nesting.by_reach(self.y - p),
            curvature.diagonal(),
        )
        value = self.y @ logits - np.logaddexp(0, logits).sum() - score @ self.effects / 2
        value += (np.log(curvature.shrink).sum() + np.log(curvature.basin_shrink).sum()) / 2

        # The determinant depends on the logits both directly and through the mode.
        skew = -0.5 * diagonal[nesting.reach] * p * (1 - p) * (1 - 2 * p)
        moved = curvature.times(nesting.by_reach(skew))
        pull = score / 2 + nesting.by_reach(skew) - curvature.weight * moved
        by_variance = [
            pull @ score - (curvature.weight - curvature.weight**2 * diagonal).sum() / 2,
            nesting.by_basin(pull) @ nesting.by_basin(score)
            - curvature.basin_weight @ curvature.basin_shrink / 2,
        ]
        by_beta = self.x.T @ (self.y - p + skew - p * (1 - p) * moved[nesting.reach])
        return -value, -np.append(by_beta, 2 * sds * by_variance)

    def covariance(self, parameters: Draws) -> Draws:
        p, curvature = self.mode(self.x @ parameters[:-2], parameters[-2:] ** 2)
        weighted = self.x.T * (p * (1 - p))
        sums = np.array([self.nesting.by_reach(column) for column in weighted])
        information = weighted @ self.x - sums @ np.array([curvature.times(row) for row in sums]).T
        inverse = np.linalg.inv(information + 1e-6 * np.eye(len(sums)))
        return (inverse + inverse.T) / 2


def fit(x: Draws, y: Draws, nesting: Nesting) -> Estimate:
    likelihood, start = Likelihood(x, y, nesting), np.append(np.zeros(x.shape[1]), [1, 1])
    guess = np.diag(np.append(np.zeros(x.shape[1]), [1 / len(nesting.basin), 1 / (nesting.basin.max() + 1)]))
    guess[:-2, :-2] = likelihood.covariance(start)
    found = minimize(
        likelihood.negative, start, jac=True, method="BFGS", options={"hess_inv0": guess, "gtol": 1e-3}
    )
    covariance, sds = likelihood.covariance(found.x), np.abs(found.x[-2:])
    fault = "" if found.jac @ found.hess_inv @ found.jac < 1e-4 else "the optimiser did not converge"
    if not np.diag(covariance).max() < SEPARATED**2:
        fault = "its terms are redundant, or separate the records"
    residuals = y - expit(x @ found.x[:-2] + likelihood.effects[nesting.reach])
    basin_effects = sds[1] ** 2 * nesting.by_basin(nesting.by_reach(residuals))
    return Estimate(found.x[:-2], covariance, sds, basin_effects, -found.fun, fault)
