"""Checks of a fitted model: against data simulated from it, and against its priors."""

import warnings

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from broodline.models.family import Draws
from broodline.models.priors import Prior
from broodline.report import plots
from broodline.report.page import Page
from broodline.text import listing

EXTREME = 0.025
SENSITIVE = 0.05  # the threshold of Kallioinen et al. (2024), and ArviZ's
POWERS = (1 / 1.01, 1.01)


def predictive_checks(page: Page, checks: dict[str, tuple[Draws, Draws]]) -> None:
    """Each check is a discrepancy a draw: for the data, and for a replicate simulated from that draw."""
    table = pd.DataFrame(
        [{"check": name, "p": np.mean(again >= real)} for name, (real, again) in checks.items()]
    )
    failed = (table["p"] < EXTREME) | (table["p"] > 1 - EXTREME)
    page.export("predictive_checks", table)
    if failed.any():
        page.warnings.append(
            f"The model fails a posterior predictive check: {listing(table['check'][failed])}."
        )
    figure, axes = plots.panels(len(checks), 3, 2.5)
    for panel, (name, (real, again)), p in zip(axes, checks.items(), table["p"], strict=True):
        step = max(1, len(real) // 500)
        panel.plot(real[::step], again[::step], ".", markersize=2.5, alpha=0.6)
        panel.axline((np.median(real),) * 2, slope=1, color=plots.GREY, linewidth=0.8)
        panel.set(title=f"{name}\np = {p:.2f}", xlabel="Data", ylabel="Replicate")
    page.figure(
        "predictive_checks",
        figure,
        "Posterior predictive checks. Each dot sets a measure of misfit in the data against that in a"
        " replicate simulated from the same draw; p is the share above the line. A p near 0 or 1 shows"
        " misfit. These checks are lenient, since the model was fitted to the same data.",
    )


def sensitivity(draws: Draws, log_density: Draws) -> float:
    """How far a posterior moves when a part of the log density is raised to a power near 1."""
    with warnings.catch_warnings(action="ignore"):
        weights = [np.exp(array_stats.power_scale_lw(log_density.copy(), alpha=power)) for power in POWERS]
    lower, upper = (w[None] / w.sum() for w in weights)
    return float(array_stats.power_scale_sense(draws[None], lower, upper, *POWERS))


def prior_sensitivity(page: Page, draws: dict[str, Draws], log_prior: Draws, log_likelihood: Draws) -> None:
    rows = [(name, sensitivity(x, log_prior), sensitivity(x, log_likelihood)) for name, x in draws.items()]
    table = pd.DataFrame(rows, columns=["parameter", "prior", "likelihood"])
    swayed, informed = table["prior"] >= SENSITIVE, table["likelihood"] >= SENSITIVE
    table["diagnosis"] = np.select(
        [swayed & informed, swayed], ["prior and data both matter", "mostly the prior"], ""
    )
    page.export("prior_sensitivity", table)
    if swayed.any():
        page.warnings.append(
            f"Other priors would shift the estimates of {listing(table['parameter'][swayed])}."
        )
    caption = (
        "Power-scaling sensitivity: how far each posterior moves when the priors, or the likelihood, are "
        f"strengthened slightly. A prior value of {SENSITIVE} or more is shaded."
    )
    places = {"Prior": 3, "Likelihood": 3}
    page.table(table.rename(columns=str.capitalize), caption, "prior_sensitivity", list(swayed), places)


def prior_against_posterior(pairs: dict[str, tuple[Prior, Draws]]) -> plots.Figure:
    """Positive quantities are drawn on a log axis, where a wide prior and its posterior both show."""
    figure, axes = plots.panels(len(pairs), 4, 1.8)
    for panel, (name, (prior, draws)) in zip(axes, pairs.items(), strict=True):
        bounded = prior.dist in ("uniform", "beta")
        logged = not (prior.signed or bounded)
        values = np.log(draws) if logged else draws
        low, high = np.quantile(values, [0.002, 0.998])
        edges = (
            np.linspace(-0.999, 0.999, 50)
            if bounded
            else np.linspace(1.5 * low - high / 2, 1.5 * high - low / 2, 60)
        )
        x = np.exp(edges) if logged else edges
        panel.stairs(
            np.histogram(values, edges, density=True)[0], x, fill=True, color=plots.SKY, label="posterior"
        )
        panel.plot(x, np.exp(prior.log_density(x)) * (x if logged else 1), color=plots.ORANGE, label="prior")
        panel.set(xlabel=plots.short(name, 28), yticks=[], xscale="log" if logged else "linear")
        panel.spines["left"].set_visible(False)
        plots.plain_ticks(panel.xaxis, 3)
    plots.legend_above(figure, axes[0])
    return figure
