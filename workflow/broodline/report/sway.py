"""The caution that a headline number leans on the priors."""

from collections.abc import Sequence

import numpy as np

from broodline.compare.loo import smooth
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.project.text import number
from broodline.report import names
from broodline.report.page import Harm, Page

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
            cases.append(f"{name} from {number(usual)} to {number(others[0])} or {number(others[1])}")
    if cases:
        page.warn(
            f"In {names.model(model)}, priors half or twice as strong would move {'; and '.join(cases)}.",
            Harm.PRIOR,
        )
