"""The report of a viability study."""

import numpy as np
import pandas as pd

from broodline.advice.standing import Standing, name_of
from broodline.assessment.average import average_of, basis, state
from broodline.assessment.notes import Harm, Rank
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import Criteria, mixture
from broodline.dynamics.recruitment import TITLES, recruits
from broodline.models.viability.definition import Definition
from broodline.models.viability.errors import grid, simulate, standardised
from broodline.models.viability.priors import priors_of
from broodline.models.viability.projection import autocorrelation, parameters, projector, residuals
from broodline.models.viability.reconstruction import Run, reconstruct
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import listing
from broodline.report import comparison, criticism, plots, populations, status, viability
from broodline.report.page import Page
from broodline.tables.stock import assumptions
from broodline.words import names as plain
from broodline.words.summaries import in_words

UNIDENTIFIED = 0.25  # released, and no longer read: priors.py decides whether a bound binds


def subjects(
    analysis: Analysis, models: list[str] | None = None, criteria: Criteria | None = None
) -> dict[str, viability.Subject]:
    """Each population under the given models, which count alike, or else under the weighted average."""
    run, criteria = reconstruct(analysis.data, analysis.study), criteria or viability.criteria_of(analysis)
    weights = dict.fromkeys(models, 1.0) if models else average_of(analysis).weights
    fits = [(analysis.definition(m)["recruitment"], analysis.posterior(m)) for m in weights]
    return {
        str(name): viability.Subject(
            mixture(
                [projector(run, str(name), *fit, criteria) for fit in fits],
                [*weights.values()],
                criteria.draws,
            ),
            rows["year"].to_numpy(),
            rows["spawners"].to_numpy(),
        )
        for name, rows in run.table.groupby("pop", sort=False)
    }


def scenarios(analysis: Analysis) -> dict[str, Json]:
    return analysis.study.get("scenarios", {"No predation": {}})


def _status(page: Page, analysis: Analysis, run: Run, risks: dict[str, float]) -> None:
    def add_risk(own: Page, rows: pd.DataFrame, found: Standing) -> None:
        if name_of(rows) in risks:
            status.add_risk(own, risks[name_of(rows)], viability.criteria_of(analysis).years)

    given = analysis.data["fish"].drop(columns="S_obs")
    fish = run.table[["pop", "year", "spawners"]].merge(given, "left").rename(columns={"spawners": "S_obs"})
    populations.write(page, analysis, fish, True, add_risk)


def present(page: Page, analysis: Analysis) -> None:
    model, run = analysis.verdict["featured"], reconstruct(analysis.data, analysis.study)
    definition, draws = analysis.definition(model), analysis.posterior(model)
    page.assessment.assume_all(assumptions.of_table(analysis.data["fish"]))
    state(page.assessment, analysis.table("comparison"))
    risks = viability.write(
        page,
        analysis,
        subjects(analysis),
        scenarios(analysis),
        basis(average_of(analysis)),
        lambda name, criteria: subjects(analysis, [name], criteria),
    )
    _status(page, analysis, run, risks)
    if len(analysis.models) > 1:
        page.assessment.add_finding(comparison.verdict(analysis.table("comparison")), Rank.IMPORTANT)
    page.key_figure = "risk_against_mortality"
    page.section("Spawners and recruits")
    page.assessment.add_table("run_reconstruction", run.table)
    page.say(
        "Recruits are reconstructed from the counts (tables/run_reconstruction.csv), which are taken as"
        " exact. A model with independent errors is projected with their autocorrelation but fitted"
        " without, so it is too sure where the residuals are autocorrelated. One with shared AR(1) years"
        " predicts a left-out brood from its neighbours and from the other populations too, so a lead in"
        " LOOIC shows that errors are correlated, and says little about the curve."
    )
    caption = (
        f"The {TITLES[definition['recruitment']]} curves of {plain.model(model)}, with 95% intervals. On the"
        " dashed line a brood replaces itself."
    )
    page.figure("spawner_recruit", _curves(run, definition["recruitment"], draws), caption)
    _productivity(page, analysis)
    comparison.write(page, analysis)
    _checks(page, analysis, run, definition, draws)


def _curves(run: Run, curve: str, draws: Posterior) -> plots.Figure:
    groups = run.broods.groupby("pop", sort=False)
    figure, axes = plots.panels(len(groups), 2, 2.6)
    for j, (panel, (name, broods)) in enumerate(zip(axes, groups, strict=True)):
        alpha, beta, _ = parameters(draws, j)
        sizes = np.linspace(0, 1.05 * broods["spawners"].max(), 100)
        plots.band(panel, sizes, recruits(curve, alpha[:, None], beta[:, None], sizes))
        plots.dots(panel, broods["spawners"], broods["recruits"])
        panel.axline((0, 0), slope=1, color=plots.GREY, linestyle="--", linewidth=0.8)
        panel.set(
            title=plots.short(str(name)),
            xlabel="Spawners",
            ylabel="Recruits",
            xlim=(0, sizes[-1]),
            ylim=(0, None),
        )
        plots.plain_ticks(panel.xaxis, 5)
        plots.plain_ticks(panel.yaxis, 5)
    return figure


def _productivity(page: Page, analysis: Analysis) -> None:
    """Each curve's alpha against its prior, in the model of that curve that is most like the featured one."""
    featured = analysis.models[analysis.verdict["featured"]]["about"]
    pairs: dict[str, tuple[Prior, Draws]] = {}
    for name, model in analysis.models.items():
        if all(model["about"].get(key) == featured.get(key) for key in ("shared", "errors")):
            priors, draws = priors_of(analysis.definition(name)), analysis.posterior(name)
            title, beta = (
                TITLES[model["about"]["recruitment"]],
                draws["beta"][:, draws["beta"].mean(axis=0).argmax()],
            )
            pairs |= {
                f"productivity, {title}": (priors["alpha"], draws["alpha"].ravel()),
                f"highest density dependence, {title}": (priors["beta"], beta),
            }
    table = analysis.table("comparison")
    if "at_bound" in table and not (bound := table[table["at_bound"] != ""]).empty:
        keys = sorted({key for keys in bound["at_bound"] for key in keys.split(", ")})
        limits = listing(f"{comparison.BOUNDS.get(key, key)} (`{key}`)" for key in keys)
        page.assessment.warn(
            f"In {plain.models(bound['model'], 2)} the estimates run up against the prior's {limits}, so that"
            " limit sets them and the data do not. Run the study with other `bounds` to see how far the risks"
            " move.",
            Harm.PRIOR,
        )
    caption = (
        "Productivity and density dependence against their flat priors. If either posterior reaches the "
        "end of its prior, that bound sets alpha and the data do not."
    )
    page.figure("productivity", criticism.prior_against_posterior(pairs), caption)


def predictive_checks(
    curve: str, broods: pd.DataFrame, draws: Posterior, rng: np.random.Generator
) -> criticism.Checks:
    real, again = standardised(curve, broods, draws)[0], simulate(broods, draws, rng)
    checks: criticism.Checks = {}
    for name in broods["pop"].unique():
        own = (broods["pop"] == name).to_numpy()
        for key in ("autocorrelation", "trend"):
            measure = criticism.MEASURES[key]
            checks[f"{plots.short(str(name), 18)}, {key}"] = measure(real[:, own]), measure(again[:, own])
    cell, _, n_years = grid(broods)
    years = np.eye(n_years)[cell % n_years]

    def synchrony(z: Draws) -> Draws:
        return ((z @ years) ** 2).sum(axis=1) / (z**2).sum(axis=1) - 1

    if years.sum(axis=0).max() > 1:
        checks["Populations, shared years"] = synchrony(real), synchrony(again)
    return checks


def _checks(page: Page, analysis: Analysis, run: Run, definition: Definition, draws: Posterior) -> None:
    rng, rows = np.random.default_rng(analysis.seed("checks")), []
    checks = predictive_checks(definition["recruitment"], run.broods, draws, rng)
    for j, (name, broods) in enumerate(run.broods.groupby("pop", sort=False)):
        alpha, beta, _ = parameters(draws, j)
        errors = residuals(definition["recruitment"], alpha, beta, broods)
        rows.append(
            [
                name,
                in_words(errors.std(axis=1, ddof=1), 2),
                in_words(autocorrelation(errors, broods["year"].to_numpy()), 2),
            ]
        )
    page.table(
        pd.DataFrame(rows, columns=["Population", "SD", "Autocorrelation"]),
        f"The residuals of {plain.model(analysis.verdict['featured'])}.",
    )
    priors = priors_of(definition)
    labels = {name: list(run.broods["pop"].unique()) for name in priors if draws[name].ndim > 1}
    every = {name: priors_of(analysis.definition(name)) for name in analysis.models}
    criticism.write(page, analysis, checks, priors, draws, labels, every)
