"""Each observation's likelihood with its own year's spawners, or age ratios, integrated out."""

from collections.abc import Sequence

import numpy as np
from scipy.special import digamma, polygamma

from broodline.densities.integration import Proposal, integrate
from broodline.densities.likelihood import log_positive, multinomial_likelihood
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.conditional import Conditional
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.posterior import (
    count_likelihood,
    count_sd,
)

COUNT_NODES = 8
NODES_AN_AGE = 4
REFIT_FACTOR = 8  # a refit scores one point, so it can afford more nodes


def integrated_likelihood(
    definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    model = Conditional(definition, posterior)
    rng, effort = np.random.default_rng(seed), REFIT_FACTOR if held_out else 1
    columns = [
        _count(model, point.row, count_sd(model.stock, posterior, point.row), COUNT_NODES * effort, rng)
        if point.kind == "abundance"
        else _ages(model, point.row, NODES_AN_AGE * len(model.stock.ages) * effort, rng)
        for point in model.stock.points().iloc[list(points)].itertuples()
    ]
    return np.column_stack(columns)


def _count(model: Conditional, row: int, sd: Draws, nodes: int, rng: np.random.Generator) -> Draws:
    stock, returns = model.stock, model.returns[row]
    log_shares = log_positive(returns / returns.sum(axis=0))[:, None]

    def log_prior(log_spawners: Draws) -> Draws:
        log_run = np.log(stock.run(np.exp(log_spawners), model.p_hos[row], row))
        return model.log_density(row, log_shares + log_run, log_spawners) + log_spawners - log_run

    def densities(states: Draws) -> tuple[Draws, Draws]:
        return log_prior(states[0]), count_likelihood(stock, row, states[0], sd)

    def shape_at(centre: Draws, h: float = 0.1) -> tuple[Draws, Draws]:
        below, at, above = log_prior(centre + np.array([[-h], [0], [h]]))
        return (above - below) / (2 * h), np.maximum((2 * at - below - above) / h**2, 1)

    # One proposal for the count, one two damped Newton steps toward the prior's mode, and a broad
    # one: under a Ricker curve few spawners and very many can explain the same recruits.
    count = np.full_like(sd, stock.log_count[row])
    slope, curvature = shape_at(count)
    sharp = curvature + sd**-2
    proposals = [
        Proposal((count + slope / sharp)[None], sharp**-0.5),
        Proposal(count[None], np.ones_like(sd)),
    ]
    centre = count + np.clip(slope / curvature, -0.6, 0.6)
    slope, curvature = shape_at(centre)
    step = np.clip(slope / curvature, -1, 1)
    proposals.append(Proposal((centre + step)[None], np.maximum(curvature**-0.5, np.abs(step) / 2)))
    return integrate(densities, np.log(model.spawners[row])[None], proposals, nodes, rng)


def _ages(model: Conditional, row: int, nodes: int, rng: np.random.Generator) -> Draws:
    """The state is the log ratio of each age to the one most seen that year."""
    aged, returns = model.stock.aged[row], model.returns[row]
    log_run, reference = np.log(returns.sum(axis=0)), int(aged.argmax())

    def ratios(logs: Draws) -> Draws:
        return np.delete(logs, reference, axis=0) - logs[reference]

    def densities(states: Draws) -> tuple[Draws, Draws]:
        logs = np.insert(np.minimum(states, 300), reference, 0, axis=0)
        log_shares = logs - np.log(np.exp(logs).sum(axis=0))
        return model.log_density(row, log_shares + log_run), multinomial_likelihood(aged, log_shares)

    # Given its siblings, each age's return is nearly a gamma variable, which a sample updates.
    shape, expected = np.full_like(returns, 0.6), np.full_like(returns, model.early.median)
    for age in np.flatnonzero(model.stock.lags <= row).tolist():
        shape[age] = model.weights[age]
        expected[age] = model.siblings(row, age) * shape[age] / (model.precision - shape[age])
    rate = shape * expected.sum(axis=0) / np.maximum(expected, 1e-200)
    proposals = []
    for seen in (np.zeros_like(aged), aged):
        variance = polygamma(1, np.median(shape, axis=1) + seen)
        covariance = np.diag(np.delete(variance, reference)) + variance[reference]
        centre = digamma(shape + seen[:, None]) - np.log(rate + seen.sum())
        proposals.append(Proposal(ratios(centre), np.linalg.cholesky(covariance)))
    return integrate(densities, ratios(log_positive(returns)), proposals, nodes, rng)
