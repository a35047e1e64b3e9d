"""What to check a life-cycle fit by."""

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.models.life_cycle.data import Network
from broodline.models.life_cycle.posterior import age_shares, expected_log_redds
from broodline.report import criticism

MOST_DRAWS = 2000


def redds_check(network: Network, draws: Posterior, rng: np.random.Generator) -> tuple[Draws, Draws]:
    """As in the dissertation: each count against its own expectation, overdispersion included."""
    seen = np.isfinite(network.redds)
    fresh = rng.lognormal(expected_log_redds(network, draws)[:, seen], draws["sigma_count"][:, None])
    real = criticism.misfit(network.redds[seen], draws["mu"][:, seen])
    return real, criticism.misfit(rng.poisson(fresh), fresh)


def pattern_checks(network: Network, draws: Posterior, rng: np.random.Generator) -> criticism.Checks:
    """What that check cannot see: patterns among the counts' own errors, and the ages of carcasses."""
    step = -(-len(draws["S"]) // MOST_DRAWS)
    draws, seen = {name: x[::step] for name, x in draws.items()}, np.isfinite(network.redds)
    errors = (np.log(draws["mu"]) - expected_log_redds(network, draws)) / draws["sigma_count"][:, None, None]
    both = (errors * seen, rng.standard_normal(errors.shape) * seen)
    measures = {"autocorrelation": _autocorrelation} | ({"shared years": _shared} if len(seen) > 1 else {})
    checks = {f"Redd errors, {name}": (of(both[0]), of(both[1])) for name, of in measures.items()}
    sampled = network.carcasses.sum(axis=2) > 0
    if sampled.any():
        shares = age_shares(network, draws)[:, sampled]
        checks |= criticism.age_check(network.carcasses[sampled], shares, rng, draws.get("age_precision"))
    return checks


def _autocorrelation(z: Draws) -> Draws:
    return (z[..., 1:] * z[..., :-1]).sum(axis=(1, 2)) / (z**2).sum(axis=(1, 2))


def _shared(z: Draws) -> Draws:
    """The mean correlation between two units' errors in the same year."""
    squares = (z**2).sum(axis=(1, 2))
    return ((z.sum(axis=1) ** 2).sum(axis=1) - squares) / squares / (z.shape[1] - 1)
