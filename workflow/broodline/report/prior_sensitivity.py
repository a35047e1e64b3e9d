"""The caution that a headline number leans on the priors."""

from collections.abc import Sequence

import numpy as np

from broodline.assessment.notes import Harm
from broodline.compare.loo import smooth
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.project.text import number, sentence
from broodline.report.page import Page
from broodline.words import names

POWERS = (0.5, 2.0)
# A median has moved if by half its posterior SD; or, where it is positive, by a tenth and beyond noise.
FAR_IN_SDS, FAR, NOISE_IN_SDS = 0.5, 0.1, 0.15


def medians(draws: Draws, log_prior: Draws) -> list[float]:
    """Under priors half and twice as strong, by importance sampling."""
    order = np.argsort(draws)
    shares = (np.exp(smooth((power - 1) * log_prior)[0])[order].cumsum() for power in POWERS)
    return [float(draws[order][np.searchsorted(share, share[-1] / 2)]) for share in shares]


def warn(page: Page, model: str, priors: Sequence[tuple[Prior, Draws]], headline: Posterior) -> None:
    """A lognormal prior is scaled as the normal that it is, so that it widens and does not shift."""
    log_prior = np.sum(
        [prior.log_density(x) + (np.log(x) if prior.dist == "lognormal" else 0) for prior, x in priors],
        axis=0,
    )
    cases = []
    for name, draws in headline.items():
        usual, others, sd = (
            float(np.median(draws)),
            medians(draws, log_prior),
            np.ptp(np.quantile(draws, [0.16, 0.84])) / 2,
        )
        gap = max(abs(other - usual) for other in others)
        if gap > FAR_IN_SDS * sd or (draws.min() >= 0 and gap > max(FAR * usual, NOISE_IN_SDS * sd)):
            far = max(others, key=lambda other: abs(other - usual))
            if draws.min() < 0 or usual == 0:
                cases.append(f" {sentence(name)} would move by {number(gap, 2)}.")
            else:
                cases.append(
                    f" {sentence(name)} would {'rise' if far > usual else 'fall'} by"
                    f" {number(100 * gap / usual, 2)}%."
                )
    if cases:
        page.assessment.warn(
            "The data alone do not settle every result, so the priors matter. Priors half or twice as strong"
            f" would change {names.model(model)} as follows.{''.join(cases)} Check that the priors, which are"
            " listed under Model checks, suit this stock, or state your own under `priors`.",
            Harm.PRIOR,
        )
