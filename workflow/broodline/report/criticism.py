"""Checks of a fitted model: against data simulated from it, and against its priors."""

import textwrap
import warnings
from collections.abc import Callable

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from broodline.assessment.notes import Harm
from broodline.densities.priors import BOUNDED, Prior
from broodline.draws import Draws, Posterior
from broodline.outputs.analysis import Analysis
from broodline.project.text import sentence
from broodline.report import misfits, plots
from broodline.report.page import Page
from broodline.report.prior_sensitivity import warn as warn_of_priors
from broodline.words import names as plain

EXTREME = 0.025
SENSITIVE = 0.05  # the threshold of Kallioinen et al. (2024), and ArviZ's
POWERS = (1 / 1.01, 1.01)


Checks = dict[
    str, tuple[Draws, Draws]
]  # a discrepancy a draw: of the data, and of a replicate from that draw
MEASURES: dict[str, Callable[[Draws], Draws]] = {
    "sum of squares": lambda z: (z**2).sum(axis=1),
    "largest surprise": lambda z: np.abs(z).max(axis=1),
    "autocorrelation": lambda z: (z[:, 1:] * z[:, :-1]).sum(axis=1) / (z**2).sum(axis=1),
    "trend": lambda z: np.polyfit(np.linspace(-1, 1, z.shape[1]), z.T, 1)[0],
}


def write(
    page: Page,
    analysis: Analysis,
    checks: Checks,
    priors: dict[str, Prior],
    draws: Posterior,
    labels: dict[str, list],
    every: dict[str, dict[str, Prior]] | None = None,
    headline: Posterior | None = None,
) -> None:
    """The checks of the featured model. `labels` names the elements of vectors with scalar priors.

    `every` has the priors of each model of the study, where they are not all the featured one's.
    `headline` has the draws of the findings' numbers by their plain names, to see if the priors move them.
    """
    model = analysis.verdict["featured"]
    page.section("Model checks")
    predictive_checks(page, checks)
    pairs = {
        name: (prior, draws[name])
        for name, prior in priors.items()
        if name in draws and draws[name].ndim == 1
    }
    for name in (name for name in labels if name in draws):
        pairs |= {
            f"{name}[{label}]": (priors[name], draws[name][:, k]) for k, label in enumerate(labels[name])
        }
    caption = "Priors and posteriors. Where the two are alike, the data say little."
    page.figure("prior_posterior", prior_against_posterior(pairs), caption)
    joint = [
        (prior, draws[name]) for name, prior in priors.items() if prior.dist == "dirichlet" and name in draws
    ]
    log_prior = np.sum([prior.log_density(values) for prior, values in [*pairs.values(), *joint]], axis=0)
    watched = {name: np.log(values) if values.min() > 0 else values for name, (_, values) in pairs.items()}
    prior_sensitivity(page, watched, log_prior, analysis.log_likelihood(model).sum(axis=1))
    warn_of_priors(page, model, [*pairs.values(), *joint], headline or {})
    prior_table(page, every or {model: priors})
    parameter_table(page, analysis)


def parameter_table(page: Page, analysis: Analysis) -> None:
    model, rows = analysis.verdict["featured"], analysis.table("parameters")
    rows = rows[rows["model"] == model].drop(columns=["model", "p_other_sign"])
    rows = rows.set_axis(["Parameter", "Lower", "Median", "Upper", "R-hat", "ESS"], axis=1)
    caption = f"The parameters of {plain.model(model)}, with 95% intervals."
    page.table(explained(rows), caption, "parameters", places={"R-hat": 3, "ESS": 0}, folded=True)


def explained(table: pd.DataFrame) -> pd.DataFrame:
    """With each parameter in plain words, and its name in the files last."""
    symbols = table["Parameter"]
    return table.assign(Parameter=[sentence(plain.parameter(name)) for name in symbols], Symbol=symbols)


def prior_table(page: Page, every: dict[str, dict[str, Prior]]) -> None:
    """Each prior once, with the models that have it."""
    rows = pd.DataFrame(
        [(model, name, str(prior)) for model, priors in every.items() for name, prior in priors.items()],
        columns=["model", "parameter", "prior"],
    )
    page.assessment.add_table("priors", rows)
    users = rows.groupby(["parameter", "prior"], sort=False)["model"]
    shown = users.agg(
        lambda names: "all" if len(names) == len(every) > 1 else plain.models(names)
    ).reset_index()
    page.table(
        explained(shown.set_axis(["Parameter", "Prior", "Models"], axis=1)),
        "The priors.",
        "priors",
        folded=True,
    )


def normal_checks(name: str, z: Draws, rng: np.random.Generator, measures: list[str]) -> Checks:
    """For residuals (draw, point) that should be independent and standard normal."""
    return {
        f"{name}, {key}": (MEASURES[key](z), MEASURES[key](rng.standard_normal(z.shape))) for key in measures
    }


def misfit(counts: np.ndarray, expected: Draws) -> Draws:
    """The Freeman-Tukey statistic of each draw."""
    return ((np.sqrt(counts) - np.sqrt(expected)) ** 2).reshape(len(expected), -1).sum(axis=1)


def age_check(aged: Draws, shares: Draws, rng: np.random.Generator, precision: Draws | None = None) -> Checks:
    """For samples (sample, age), given shares (draw, sample, age) and any Dirichlet precision about them."""
    sizes = aged.sum(axis=1).round().astype(int)
    expected = shares * sizes[:, None]
    if precision is not None:
        shares = rng.gamma(precision[:, None, None] * shares) + 1e-300
        shares /= shares.sum(axis=2, keepdims=True)
    return {
        "Age samples, Freeman-Tukey": (
            misfit(aged, expected),
            misfit(rng.multinomial(sizes, shares), expected),
        )
    }


def predictive_checks(page: Page, checks: Checks) -> None:
    table = pd.DataFrame(
        [{"check": name, "p": np.mean(again >= real)} for name, (real, again) in checks.items()]
    )
    failed = (table["p"] < EXTREME) | (table["p"] > 1 - EXTREME)
    page.assessment.add_table("predictive_checks", table)
    for text in misfits.explained(table[failed]):
        page.assessment.warn(text, Harm.MISFIT)
    figure, axes = plots.panels(len(checks), 3, 2.5)
    for panel, (name, (real, again)), p in zip(axes, checks.items(), table["p"], strict=True):
        step = max(1, len(real) // 500)
        panel.plot(real[::step], again[::step], ".", markersize=2.5, alpha=0.6)
        panel.axline((np.median(real),) * 2, slope=1, color=plots.GREY, linewidth=0.8)
        panel.set(
            title=f"{name}\np {'< 0.01' if p < 0.01 else '> 0.99' if p > 0.99 else f'= {p:.2f}'}",
            xlabel="Data",
            ylabel="Replicate",
        )
    page.figure(
        "predictive_checks",
        figure,
        "Posterior predictive checks. Each dot sets a measure of misfit in the data against that in a"
        " replicate simulated from the same draw; p is the share above the line. A p near 0 or 1 shows"
        " misfit. These checks are lenient, since the model was fitted to the same data.",
    )


def sensitivity(draws: Draws, log_density: Draws) -> float:
    """How far a posterior moves when a part of the log density is raised to a power near 1."""
    if np.ptp(log_density) < 1e-9:  # a flat prior is the same at any power
        return 0.0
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
    page.assessment.add_table("prior_sensitivity", table)
    caption = (
        "Power-scaling sensitivity: how far each posterior moves when the priors, or the likelihood, are "
        f"strengthened slightly. A prior value of {SENSITIVE} or more is shaded."
    )
    places = {"Prior": 3, "Likelihood": 3}
    page.table(
        explained(table.rename(columns=str.capitalize)),
        caption,
        "prior_sensitivity",
        list(swayed),
        places,
        folded=True,
    )


def prior_against_posterior(pairs: dict[str, tuple[Prior, Draws]]) -> plots.Figure:
    """Positive quantities are drawn on a log axis, where a wide prior and its posterior both show."""
    figure, axes = plots.panels(len(pairs), 4, 1.9)
    for panel, (name, (prior, draws)) in zip(axes, pairs.items(), strict=True):
        logged = not prior.signed and draws.min() > 0 and prior.dist not in BOUNDED
        values = np.log(draws) if logged else draws
        low, high = np.quantile(values, [0.002, 0.998])
        edges = np.linspace(1.5 * low - high / 2, 1.5 * high - low / 2, 60)
        if prior.dist in BOUNDED:
            edges = np.linspace(prior.low, prior.high, 50)
        x = np.exp(edges) if logged else edges
        panel.stairs(
            np.histogram(values, edges, density=True)[0], x, fill=True, color=plots.SKY, label="posterior"
        )
        panel.plot(x, np.exp(prior.log_density(x)) * (x if logged else 1), color=plots.ORANGE, label="prior")
        label = textwrap.fill(plain.parameter(name), 26, max_lines=3, placeholder="…")
        panel.set(xlabel=label, yticks=[], xscale="log" if logged else "linear")
        panel.spines["left"].set_visible(False)
        plots.plain_ticks(panel.xaxis, 3)
    plots.legend_above(figure, axes[0])
    return figure
