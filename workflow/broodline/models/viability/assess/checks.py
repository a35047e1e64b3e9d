"""Checks of the fitted curves: their residuals, and whether the priors' bounds set them."""

import numpy as np
import pandas as pd

from broodline.assessment import criticism
from broodline.assessment.comparison import BOUNDS
from broodline.assessment.notes import Harm
from broodline.assessment.predictive import MEASURES, Check, Checked
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import TITLES
from broodline.models.viability.errors import grid, simulate, standardised
from broodline.models.viability.posterior import autocorrelation, parameters, residuals
from broodline.models.viability.priors import priors_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.words import names
from broodline.words.summaries import in_words


def assess(assessment: Assessment, analysis: Analysis, broods: pd.DataFrame) -> criticism.Criticism:
    model = analysis.verdict["featured"]
    curve, draws = analysis.definition(model)["recruitment"], analysis.posterior(model)
    checks = predictive_checks(curve, broods, draws, np.random.default_rng(analysis.seed("checks")))
    every = {name: priors_of(analysis.definition(name)) for name in analysis.models}
    labels = {name: list(broods["pop"].unique()) for name in every[model] if draws[name].ndim > 1}
    return criticism.assess(assessment, analysis, checks, every[model], draws, labels, every)


def predictive_checks(
    curve: str, broods: pd.DataFrame, draws: Posterior, rng: np.random.Generator
) -> list[Check]:
    real, again = standardised(curve, broods, draws)[0], simulate(broods, draws, rng)
    checks = []
    for name in broods["pop"].unique():
        data, own = Checked(str(name), "the recruitment", str(name)), (broods["pop"] == name).to_numpy()
        for key in ("autocorrelation", "trend"):
            checks.append(Check(data, key, MEASURES[key](real[:, own]), MEASURES[key](again[:, own])))
    cell, _, n_years = grid(broods)
    years = np.eye(n_years)[cell % n_years]

    def synchrony(z: Draws) -> Draws:
        return ((z @ years) ** 2).sum(axis=1) / (z**2).sum(axis=1) - 1

    if years.sum(axis=0).max() > 1:
        data = Checked("Populations", "recruitment")
        checks.append(Check(data, "shared years", synchrony(real), synchrony(again)))
    return checks


def residual_table(analysis: Analysis, broods: pd.DataFrame) -> pd.DataFrame:
    """Of the featured model."""
    model, rows = analysis.verdict["featured"], []
    curve, draws = analysis.definition(model)["recruitment"], analysis.posterior(model)
    for j, (name, own) in enumerate(broods.groupby("pop", sort=False)):
        alpha, beta, _ = parameters(draws, j)
        errors = residuals(curve, alpha, beta, own)
        sd, rho = errors.std(axis=1, ddof=1), autocorrelation(errors, own["year"].to_numpy())
        rows.append([name, in_words(sd, 2), in_words(rho, 2)])
    return pd.DataFrame(rows, columns=["Population", "SD", "Autocorrelation"])


def productivity(analysis: Analysis) -> list[criticism.Densities]:
    """Each curve's alpha against its prior, in the model of that curve that is most like the featured one."""
    featured = analysis.models[analysis.verdict["featured"]]["about"]
    pairs: dict[str, tuple[Prior, Draws]] = {}
    for name, model in analysis.models.items():
        if all(model["about"].get(key) == featured.get(key) for key in ("shared", "errors")):
            priors, draws = priors_of(analysis.definition(name)), analysis.posterior(name)
            title = TITLES[model["about"]["recruitment"]]
            beta = draws["beta"][:, draws["beta"].mean(axis=0).argmax()]
            pairs[f"productivity, {title}"] = priors["alpha"], draws["alpha"].ravel()
            pairs[f"highest density dependence, {title}"] = priors["beta"], beta
    return criticism.densities(pairs)


def warn_of_bounds(assessment: Assessment, comparison: pd.DataFrame) -> None:
    if "at_bound" in comparison and not (bound := comparison[comparison["at_bound"] != ""]).empty:
        keys = sorted({key for keys in bound["at_bound"] for key in keys.split(", ")})
        limits = listing(f"{BOUNDS.get(key, key)} (`{key}`)" for key in keys)
        assessment.warn(
            "Some estimates run up against a limit that was set before the data were seen, so that limit"
            " sets them and the data do not. The risks could move if it did.",
            Harm.PRIOR,
            topic="estimates at a bound of the prior",
            for_analyst=f"In {names.models(bound['model'], 2)} it is the prior's {limits}. Run the study with"
            " other `bounds` to see how far the risks move.",
        )
