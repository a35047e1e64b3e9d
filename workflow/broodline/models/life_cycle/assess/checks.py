"""What to check a life-cycle fit by."""

import numpy as np

from broodline.assessment import count_bias, criticism
from broodline.assessment.predictive import Check, Checked, age_check, misfit
from broodline.assessment.record import Assessment
from broodline.draws import Draws, Posterior
from broodline.models.life_cycle.data import Network, used_priors
from broodline.models.life_cycle.growth import Growth
from broodline.models.life_cycle.posterior import age_shares, expected_log_redds
from broodline.outputs.analysis import Analysis

MOST_DRAWS = 2000
REDD_ERRORS = Checked("Redd errors", "the redd counts")


def assess(
    assessment: Assessment, analysis: Analysis, featured: Growth, scales: dict[str, str]
) -> criticism.Criticism:
    """`scales` has the model that stands for each."""
    aged = featured.network.carcasses.sum(axis=2)
    count_bias.warn(assessment, {"": _yearly_redds(featured)}, aged, "redds")
    checks = [
        *(freeman_tukey(analysis, model, scale) for scale, model in scales.items()),
        *pattern_checks(featured.network, featured.draws, np.random.default_rng(analysis.seed("checks"))),
    ]
    priors = {model: used_priors(analysis.definition(model)) for model in analysis.models}
    return criticism.assess(
        assessment,
        analysis,
        checks,
        priors[analysis.verdict["featured"]],
        {**featured.draws, "log_b": np.log(featured.draws["b"])},
        {"beta_M": list(featured.definition["covariates"])},
        priors,
        {"the growth rate": featured.basin()},
    )


def freeman_tukey(analysis: Analysis, model: str, scale: str) -> Check:
    network, rng = Network.of(analysis.definition(model)), np.random.default_rng(analysis.seed("checks"))
    return redds_check(network, analysis.posterior(model), rng, scale)


def redds_check(network: Network, draws: Posterior, rng: np.random.Generator, scale: str) -> Check:
    """As in the dissertation: each count against its own expectation, overdispersion included."""
    seen = np.isfinite(network.redds)
    fresh = rng.lognormal(expected_log_redds(network, draws)[:, seen], draws["sigma_count"][:, None])
    real, again = misfit(network.redds[seen], draws["mu"][:, seen]), misfit(rng.poisson(fresh), fresh)
    return Check(Checked(f"Redds by {scale}", f"the redds by {scale}"), "Freeman-Tukey", real, again)


def pattern_checks(network: Network, draws: Posterior, rng: np.random.Generator) -> list[Check]:
    """What that check cannot see: patterns among the counts' own errors, and the ages of carcasses."""
    step = -(-len(draws["S"]) // MOST_DRAWS)
    draws, seen = {name: x[::step] for name, x in draws.items()}, np.isfinite(network.redds)
    errors = (np.log(draws["mu"]) - expected_log_redds(network, draws)) / draws["sigma_count"][:, None, None]
    real, again = errors * seen, rng.standard_normal(errors.shape) * seen
    checks = [Check(REDD_ERRORS, "autocorrelation", _autocorrelation(real), _autocorrelation(again))]
    if len(network.units) > 1:
        checks.append(Check(REDD_ERRORS, "shared years", _shared(real), _shared(again)))
    sampled = network.carcasses.sum(axis=2) > 0
    if sampled.any():
        shares = age_shares(network, draws)[:, sampled]
        checks.append(age_check(network.carcasses[sampled], shares, rng, draws.get("age_precision")))
    return checks


def _autocorrelation(z: Draws) -> Draws:
    return (z[..., 1:] * z[..., :-1]).sum(axis=(1, 2)) / (z**2).sum(axis=(1, 2))


def _shared(z: Draws) -> Draws:
    """The mean correlation between two units' errors in the same year."""
    squares = (z**2).sum(axis=(1, 2))
    return ((z.sum(axis=1) ** 2).sum(axis=1) - squares) / squares / (z.shape[1] - 1)


def _yearly_redds(growth: Growth) -> tuple[Draws, Draws]:
    """Each year's expected count (draw, year) and its count, summed over the units that were surveyed."""
    redds, draws = growth.network.redds, growth.draws
    surveyed = (draws["S"][..., -redds.shape[1] :] * np.isfinite(redds)).sum(axis=1)
    return surveyed * np.exp(draws["sigma_count"][:, None] ** 2 / 2), np.nansum(redds, axis=0)
