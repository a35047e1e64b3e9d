"""The section on model checks."""

import textwrap
from collections.abc import Sequence

import pandas as pd

from broodline.assessment.criticism import Criticism, Densities, Replicates
from broodline.assessment.prior_sensitivity import SENSITIVE
from broodline.outputs.analysis import Analysis
from broodline.project.text import sentence
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names as plain

MOST_PLOTTED = 60  # priors; a pool can have one for each population


def present(page: Page, analysis: Analysis, found: Criticism, opening: str = "") -> None:
    page.section("Model checks")
    if opening:
        page.say(opening)
    page.further_figure(
        "predictive_checks",
        lambda: _replicates(found.replicates),
        "Posterior predictive checks. Each dot sets a measure of misfit in the data against that in a"
        " replicate simulated from the same draw; p is the share above the line. A p near 0 or 1 shows"
        " misfit. These checks are lenient, since the model was fitted to the same data.",
    )
    if found.sensitivity is not None:
        caption = "Priors and posteriors. Where the two are alike, the data say little."
        page.further_figure(
            "prior_posterior", lambda: prior_against_posterior(found.densities[:MOST_PLOTTED]), caption
        )
        _sensitivity_table(page, found.sensitivity)
        _prior_table(page, page.assessment.tables["priors"])
    rows = found.parameters.set_axis(["Parameter", "Lower", "Median", "Upper", "R-hat", "ESS"], axis=1)
    caption = f"The parameters of {plain.model(analysis.verdict['featured'])}, with 95% intervals."
    page.table(explained(rows), caption, "parameters", places={"R-hat": 3, "ESS": 0}, folded=True)


def explained(table: pd.DataFrame) -> pd.DataFrame:
    """With each parameter in plain words, and its name in the files last."""
    symbols = table["Parameter"]
    return table.assign(Parameter=[sentence(plain.parameter(name)) for name in symbols], Symbol=symbols)


def _prior_table(page: Page, rows: pd.DataFrame) -> None:
    """Each prior once, with the models that have it."""
    n_models = rows["model"].nunique()
    users = rows.groupby(["parameter", "prior"], sort=False)["model"]
    shown = users.agg(
        lambda names: "all" if len(names) == n_models > 1 else plain.models(names)
    ).reset_index()
    page.table(
        explained(shown.set_axis(["Parameter", "Prior", "Models"], axis=1)),
        "The priors.",
        "priors",
        folded=True,
    )


def _sensitivity_table(page: Page, table: pd.DataFrame) -> None:
    caption = (
        "Power-scaling sensitivity: how far each posterior moves when the priors, or the likelihood, are "
        f"strengthened slightly. A prior value of {SENSITIVE} or more is shaded."
    )
    places = {"Prior": 3, "Likelihood": 3}
    page.table(
        explained(table.rename(columns=str.capitalize)),
        caption,
        "prior_sensitivity",
        list(table["prior"] >= SENSITIVE),
        places,
        folded=True,
    )


def _replicates(checks: Sequence[Replicates]) -> plots.Figure:
    figure, axes = plots.panels(len(checks), 3, 2.5)
    for panel, check in zip(axes, checks, strict=True):
        p = "< 0.01" if check.p < 0.01 else "> 0.99" if check.p > 0.99 else f"= {check.p:.2f}"
        panel.plot(check.real, check.again, ".", markersize=2.5, alpha=0.6)
        panel.axline((check.median, check.median), slope=1, color=plots.GREY, linewidth=0.8)
        panel.set(title=f"{textwrap.fill(check.name, 36)}\np {p}", xlabel="Data", ylabel="Replicate")
    return figure


def prior_against_posterior(densities: Sequence[Densities]) -> plots.Figure:
    figure, axes = plots.panels(len(densities), 4, 1.9)
    for panel, one in zip(axes, densities, strict=True):
        panel.stairs(one.posterior, one.edges, fill=True, color=plots.SKY, label="posterior")
        panel.plot(one.edges, one.prior, color=plots.ORANGE, label="prior")
        label = textwrap.fill(plain.parameter(one.parameter), 26, max_lines=3, placeholder="…")
        panel.set(xlabel=label, yticks=[], xscale="log" if one.logged else "linear")
        panel.spines["left"].set_visible(False)
        plots.plain_ticks(panel.xaxis, 3)
    plots.legend_above(figure, axes[0])
    return figure
