"""The report of a viability study."""

import numpy as np
import pandas as pd

from broodline.assessment.evidence import load_evidence
from broodline.draws import Posterior
from broodline.dynamics.recruitment import TITLES, recruits
from broodline.models.viability.assess import Evidence
from broodline.models.viability.posterior import parameters
from broodline.outputs.analysis import Analysis
from broodline.report import checks, comparison, hatchery, plots, populations, viability
from broodline.report.page import Page
from broodline.words import names


def present(page: Page, analysis: Analysis) -> None:
    evidence, model = load_evidence(page.folder, Evidence), analysis.verdict["featured"]
    viability.present(page, evidence.viability)
    if evidence.hatchery is not None:
        hatchery.present(page, evidence.hatchery)
    populations.present(page, analysis, evidence.standing)
    page.key_figure = "risk_against_mortality"
    page.section("Spawners and recruits")
    page.say(
        "Recruits are reconstructed from the counts (tables/run_reconstruction.csv), which are taken as"
        " exact. A model with independent errors is projected with their autocorrelation but fitted"
        " without, so it is too sure where the residuals are autocorrelated. One with shared AR(1) years"
        " predicts a left-out brood from its neighbours and from the other populations too, so a lead in"
        " LOOIC shows that errors are correlated, and says little about the curve."
    )
    curve = analysis.definition(model)["recruitment"]
    caption = (
        f"The {TITLES[curve]} curves of {names.model(model)}, with 95% intervals. On the dashed line a brood"
        " replaces itself."
    )
    page.figure("spawner_recruit", _curves(evidence.broods, curve, analysis.posterior(model)), caption)
    caption = (
        "Productivity and density dependence against their flat priors. If either posterior reaches the "
        "end of its prior, that bound sets alpha and the data do not."
    )
    page.figure("productivity", checks.prior_against_posterior(evidence.productivity), caption)
    comparison.present(page, analysis, evidence.ranking)
    page.table(evidence.residuals, f"The residuals of {names.model(model)}.", "residuals")
    checks.present(page, analysis, evidence.checks)


def _curves(every_brood: pd.DataFrame, curve: str, draws: Posterior) -> plots.Figure:
    groups = every_brood.groupby("pop", sort=False)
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
