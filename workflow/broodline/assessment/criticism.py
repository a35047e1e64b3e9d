"""Checks of a fitted model: against data simulated from it, and against its priors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from broodline.assessment import misfits, prior_sensitivity
from broodline.assessment.notes import Harm
from broodline.assessment.predictive import Check
from broodline.assessment.record import Assessment
from broodline.densities.priors import BOUNDED, Prior
from broodline.draws import Draws, Posterior
from broodline.outputs.analysis import Analysis

DOTS = 500


@dataclass
class Replicates:
    """A predictive check, with a few hundred of its draws."""

    name: str
    p: float
    median: float  # of the data's misfit
    real: Draws
    again: Draws


@dataclass
class Densities:
    """A prior beside its posterior."""

    parameter: str
    logged: bool  # whether they are densities of its logarithm
    edges: Draws
    prior: Draws  # at the edges
    posterior: Draws  # between them


@dataclass
class Criticism:
    """A population of a pool has no priors of its own, and so no densities or sensitivity."""

    replicates: list[Replicates]
    parameters: pd.DataFrame  # of the featured model
    densities: list[Densities] = field(default_factory=list)
    sensitivity: pd.DataFrame | None = None


def assess(
    assessment: Assessment,
    analysis: Analysis,
    checks: Sequence[Check],
    priors: dict[str, Prior],
    draws: Posterior,
    labels: dict[str, list],
    every: dict[str, dict[str, Prior]] | None = None,
    headline: Posterior | None = None,
) -> Criticism:
    """The checks of the featured model. `labels` names the elements of vectors with scalar priors.

    `every` has the priors of each model of the study, where they are not all the featured one's.
    `headline` has the draws of the findings' numbers by their plain names, to see if the priors move them.
    """
    model = analysis.verdict["featured"]
    found = assess_fit(assessment, analysis, checks)
    pairs = {
        name: (prior, draws[name])
        for name, prior in priors.items()
        if name in draws and draws[name].ndim == 1
    }
    for name in (name for name in labels if name in draws):
        pairs |= {
            f"{name}[{label}]": (priors[name], draws[name][:, k]) for k, label in enumerate(labels[name])
        }
    joint = [
        (prior, draws[name]) for name, prior in priors.items() if prior.dist == "dirichlet" and name in draws
    ]
    log_prior = np.sum([prior.log_density(values) for prior, values in [*pairs.values(), *joint]], axis=0)
    watched = {name: np.log(values) if values.min() > 0 else values for name, (_, values) in pairs.items()}
    log_likelihood = analysis.log_likelihood(model).sum(axis=1)
    found.densities = densities(pairs)
    found.sensitivity = prior_sensitivity.tabulate(watched, log_prior, log_likelihood)
    assessment.add_table("prior_sensitivity", found.sensitivity)
    prior_sensitivity.warn(assessment, model, [*pairs.values(), *joint], headline or {})
    rows = [
        (owner, name, str(prior))
        for owner, own in (every or {model: priors}).items()
        for name, prior in own.items()
    ]
    assessment.add_table("priors", pd.DataFrame(rows, columns=["model", "parameter", "prior"]))
    return found


def assess_fit(assessment: Assessment, analysis: Analysis, checks: Sequence[Check]) -> Criticism:
    """The checks against the data alone."""
    assessment.add_table("predictive_checks", pd.DataFrame({"check": x.name, "p": x.p} for x in checks))
    for meaning, for_analyst in misfits.explained(check for check in checks if check.failed):
        assessment.warn(meaning, Harm.MISFIT, topic=meaning, for_analyst=for_analyst)  # they give no figures
    rows = analysis.table("parameters")
    rows = rows[rows["model"] == analysis.verdict["featured"]].drop(columns=["model", "p_other_sign"])
    return Criticism([_thinned(check) for check in checks], rows)


def _thinned(check: Check) -> Replicates:
    step = max(1, len(check.real) // DOTS)
    return Replicates(
        check.name, check.p, float(np.median(check.real)), check.real[::step], check.again[::step]
    )


def densities(pairs: Mapping[str, tuple[Prior, Draws]]) -> list[Densities]:
    """Positive quantities are on a log scale, where a wide prior and its posterior both show."""
    found = []
    for name, (prior, draws) in pairs.items():
        logged = bool(not prior.signed and draws.min() > 0 and prior.dist not in BOUNDED)
        values = np.log(draws) if logged else draws
        low, high = np.quantile(values, [0.002, 0.998])
        edges = np.linspace(1.5 * low - high / 2, 1.5 * high - low / 2, 60)
        if prior.dist in BOUNDED:
            edges = np.linspace(prior.low, prior.high, 50)
        x = np.exp(edges) if logged else edges
        before = np.exp(prior.log_density(x)) * (x if logged else 1)
        found.append(Densities(name, logged, x, before, np.histogram(values, edges, density=True)[0]))
    return found
