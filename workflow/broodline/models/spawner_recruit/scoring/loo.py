"""Each observation's likelihood with its own year's spawners, age ratios or repeats integrated out."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.special import digamma, polygamma

from broodline.densities.integration import Proposal, integrate
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.posterior import point_likelihood, reading
from broodline.models.spawner_recruit.scoring.annual_run import AnnualRun
from broodline.models.spawner_recruit.scoring.conditional import Conditional
from broodline.models.spawner_recruit.scoring.shared_run import SharedRun

COUNT_NODES = 8
NODES_AN_AGE = 4
REFIT_FACTOR = 8  # a refit scores one point, so it can afford more nodes
READINGS = ("abundance", "index")

Densities = Callable[..., tuple[Draws, Draws]]  # of a move of the year: the log prior and log likelihood


def integrated_likelihood(
    definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws:
    return of_stock(Conditional(definition, posterior, points if held_out else []), points, seed)


def of_stock(
    model: Conditional, points: Sequence[int], seed: int, fished_with: Sequence[Conditional] = ()
) -> Draws:
    """(draw, point). `fished_with` are the other populations of a shared fishery."""
    rng, effort = np.random.default_rng(seed), REFIT_FACTOR if model.unseen else 1
    posterior, fishery, columns = model.posterior, model.stock.fishery, []
    for point in (model.points[i] for i in points):
        shared = fishery and fishery.harvest.catch_sd[point.row]
        year = SharedRun(model, point.row, fished_with) if shared else AnnualRun(model, point.row)
        others = [p for p in model.observed(point.row) if p is not point]
        densities = _densities(year, point, others)
        if point.kind in READINGS:
            sharing = [reading(model.stock, posterior, p) for p in others if p.kind in READINGS]
            own = reading(model.stock, posterior, point)
            columns.append(_spawners(year, densities, own, sharing, COUNT_NODES * effort, rng))
        elif point.kind == "age":
            columns.append(_ages(year, densities, NODES_AN_AGE * len(model.stock.ages) * effort, rng))
        else:
            columns.append(_repeats(year, densities, COUNT_NODES * effort, rng))
    return np.column_stack(columns)


def _densities(year: AnnualRun, point: Any, others: list[Any]) -> Densities:
    """The year's other observations count toward the prior, where the move changes what they see."""
    stock, posterior = year.stock, year.model.posterior
    touched = [p for p in others if stock.life.by_class or (p.kind in READINGS) == (point.kind in READINGS)]

    def densities(**move: Draws) -> tuple[Draws, Draws]:
        density, seen = year.at(**move)
        rest = sum(point_likelihood(stock, posterior, other, seen) for other in touched)
        return density + rest, point_likelihood(stock, posterior, point, seen)

    return densities


def _spawners(
    year: AnnualRun,
    densities: Densities,
    own: tuple[Draws, Draws],
    sharing: list[tuple[Draws, Draws]],
    nodes: int,
    rng: np.random.Generator,
) -> Draws:
    def shape_at(centre: Draws, h: float = 0.1) -> tuple[Draws, Draws]:
        below, at, above = densities(log_spawners=centre + np.array([[-h], [0], [h]]))[0]
        return (above - below) / (2 * h), np.maximum((2 * at - below - above) / h**2, 1)

    # One proposal for the count, one two damped Newton steps toward the prior's mode, and a broad
    # one: under a Ricker curve few spawners and very many can explain the same recruits.
    count, sd = own
    slope, curvature = shape_at(count)
    sharp = curvature + sd**-2
    proposals = [
        Proposal((count + slope / sharp)[None], sharp**-0.5),
        Proposal(count[None], np.ones_like(sd)),
    ]
    centre = sharing[0][0] if sharing else count + np.clip(slope / curvature, -0.6, 0.6)
    slope, curvature = shape_at(centre)
    step = np.clip(slope / curvature, -1, 1)
    spread = curvature**-0.5 if sharing else np.maximum(curvature**-0.5, np.abs(step) / 2)
    proposals.append(Proposal((centre + step)[None], spread))
    return integrate(lambda x: densities(log_spawners=x[0]), year.log_spawners, proposals, nodes, rng)


def _repeats(year: AnnualRun, densities: Densities, nodes: int, rng: np.random.Generator) -> Draws:
    model, row, ones = year.model, year.row, np.ones_like(year.rate)
    seen, maidens = year.stock.repeats_aged[row] + 0.5, year.stock.aged[row].sum() + 0.5
    expected = model.posterior["kelt_survival"] * model.spawners[max(row - 1, 0)] / model.spawners[row]
    proposals = [
        Proposal(np.log(seen / maidens * ones)[None], np.sqrt(1 / seen + 1 / maidens) * ones),
        Proposal(np.log(expected)[None], 1.2 * model.posterior["sigma_kelt"] if row else 2 * ones),
    ]
    return integrate(lambda x: densities(repeat=x[0]), year.repeat, proposals, nodes, rng)


def _ages(year: AnnualRun, densities: Densities, nodes: int, rng: np.random.Generator) -> Draws:
    """The state is the log ratio of each age to the one most seen that year."""
    model, row, life = year.model, year.row, year.stock.life
    aged, returns = model.stock.aged[row], model.returns[row]
    reference = int(aged.argmax())

    def ratios(logs: Draws) -> Draws:
        return np.delete(logs, reference, axis=0) - logs[reference]

    def at(states: Draws) -> tuple[Draws, Draws]:
        logs = np.insert(np.clip(states, -300, 300), reference, 0, axis=0)
        return densities(log_shares=logs - np.log(np.exp(logs).sum(axis=0)))

    # Given its siblings, each age's return is nearly a gamma variable, which a sample updates.
    shape, expected = np.full_like(returns, 0.6), np.ones_like(returns) * model.early_medians
    for age in np.flatnonzero(model.stock.lags <= row).tolist():
        shape[age] = model.weight(row, age)
        expected[age] = model.siblings(row, age) * shape[age] / (model.precision - shape[age])
    if life.by_class:
        expected = life.escaping(expected, np.median(year.rate))
    if "sample_precision" in model.posterior:
        precision = np.median(model.posterior["sample_precision"])
        aged = aged * (1 + precision) / (aged.sum() + precision)
    rate = shape * expected.sum(axis=0) / np.maximum(expected, 1e-200)
    proposals = []
    for seen in (np.zeros_like(aged), aged):
        variance = polygamma(1, np.median(shape, axis=1) + seen)
        covariance = np.diag(np.delete(variance, reference)) + variance[reference]
        centre = digamma(shape + seen[:, None]) - np.log(rate + seen.sum())
        proposals.append(Proposal(ratios(centre), np.linalg.cholesky(covariance)))
    return integrate(at, ratios(year.log_shares[:, 0]), proposals, nodes, rng)
