"""How far the parameters and the main results lean on the priors."""

import warnings
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.compare.loo import smooth
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.project.text import listing, number, sentence
from broodline.words import names

SENSITIVE = 0.05  # the threshold of Kallioinen et al. (2024), and ArviZ's
SLIGHT_POWERS = (1 / 1.01, 1.01)
POWERS = (0.5, 2.0)
# A median has moved if by half its posterior SD; or, where it is positive, by a tenth and beyond noise.
FAR_IN_SDS, FAR, NOISE_IN_SDS = 0.5, 0.1, 0.15


def sensitivities(quantities: Iterable[Draws], log_density: Draws) -> list[float]:
    """How far each quantity's posterior moves when a part of the log density is raised to a power near 1."""
    if np.ptp(log_density) < 1e-9:  # a flat prior is the same at any power
        return [0.0 for _ in quantities]
    with warnings.catch_warnings(action="ignore"):
        weights = [
            np.exp(array_stats.power_scale_lw(log_density.copy(), alpha=power)) for power in SLIGHT_POWERS
        ]
    lower, upper = (w[None] / w.sum() for w in weights)
    return [float(array_stats.power_scale_sense(x[None], lower, upper, *SLIGHT_POWERS)) for x in quantities]


def tabulate(draws: Posterior, log_prior: Draws, log_likelihood: Draws) -> pd.DataFrame:
    by_part = (sensitivities(draws.values(), part) for part in (log_prior, log_likelihood))
    rows = list(zip(draws, *by_part, strict=True))
    table = pd.DataFrame(rows, columns=["parameter", "prior", "likelihood"])
    swayed, informed = table["prior"] >= SENSITIVE, table["likelihood"] >= SENSITIVE
    table["diagnosis"] = np.select(
        [swayed & informed, swayed], ["prior and data both matter", "mostly the prior"], ""
    )
    return table


def medians(draws: Draws, log_prior: Draws) -> list[float]:
    """Under priors half and twice as strong, by importance sampling."""
    order = np.argsort(draws)
    shares = (np.exp(smooth((power - 1) * log_prior)[0])[order].cumsum() for power in POWERS)
    return [float(draws[order][np.searchsorted(share, share[-1] / 2)]) for share in shares]


def warn(
    assessment: Assessment, model: str, priors: Sequence[tuple[Prior, Draws]], headline: Posterior
) -> None:
    """A lognormal prior is scaled as the normal that it is, so that it widens and does not shift."""
    log_prior = np.sum(
        [prior.log_density(x) + (np.log(x) if prior.dist == "lognormal" else 0) for prior, x in priors],
        axis=0,
    )
    cases: dict[str, str] = {}  # by how much, for each result and the way that it would go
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
                cases[f"{name} would move"] = number(gap, 2)
            else:
                way = "rise" if far > usual else "fall"
                cases[f"{name} would {way}"] = f"{number(100 * gap / usual, 2)}%"
    if cases:
        changes = " ".join(f"{sentence(case)} by {amount}." for case, amount in cases.items())
        assessment.warn(
            "The data alone do not settle every result, so the priors matter: these are what was assumed"
            f" before the data were seen. Suppose that they were half or twice as strong. {changes}",
            Harm.PRIOR,
            for_analyst=(
                f"That is in {names.model(model)}. Check that the priors, which are listed under Model"
                " checks, suit this stock, or state your own under `priors`."
            ),
            topic=f"under other priors in {names.model(model)}, {listing(cases)}",
        )
