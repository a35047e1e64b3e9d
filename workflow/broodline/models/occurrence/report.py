"""The report of an occurrence study."""

import numpy as np

from broodline.assessment.evidence import load_evidence
from broodline.compare.aic import CONFIDENCE_SET
from broodline.models.occurrence.assess import Evidence
from broodline.models.occurrence.assess.checks import MOST_CHECKED, CheckedSet
from broodline.models.occurrence.assess.habitat import BASELINE, Habitat, quantity_of
from broodline.models.occurrence.assess.responses import Responses
from broodline.models.occurrence.spatial import REFITS
from broodline.outputs.analysis import Analysis
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import signed_percent, whole_percent

HEADINGS = {
    "model": "Model", "d_aic": "ΔAIC", "weight": "Weight", "auc": "Held-out AUC",
    "r2_marginal": "Marginal R²",
    "r2_conditional": "Conditional R²", "p_uniform": "p, residuals", "p_spatial": "p, Moran's I",
}  # fmt: skip


def present(page: Page, analysis: Analysis) -> None:
    evidence = load_evidence(page.folder, Evidence)
    _sketches(page, [name for name in evidence.habitat.index["scenario"] if name != BASELINE])
    page.key_figure = "responses"
    page.section("Responses", answers=["conditions"])
    caption = (
        "The model-averaged chance of a redd against each variable, the others at their means, with 95%"
        " intervals."
    )
    page.figure("responses", _responses(evidence.responses), caption)
    _habitat(page, evidence.habitat)
    _confidence_set(page, evidence.checks, list(analysis.study["hypotheses"]))


def _sketches(page: Page, scenarios: list[str]) -> None:
    for name in scenarios:
        change = page.assessment.answer_to(quantity_of(name))
        page.sketches[change.quantity] = sketches.intervals(
            "change in the habitat index", {name: change.bounds}, 0, signed_percent
        )
    skill = {"the models": page.assessment.answer_to("auc").bounds, "chance": {"median": 0.5}}
    page.sketches["auc"] = sketches.intervals("AUC", skill, 1, whole_percent)


def _responses(responses: Responses) -> plots.Figure:
    figure, axes = plots.panels(len(responses.curves), 3, 2.1, sharey=True)
    for panel, curve in zip(axes, responses.curves, strict=True):
        for level, bounds in enumerate(curve.bounds):
            label = f"{names.variable(responses.switch)} = {level}" if responses.switch else None
            plots.ribbon(panel, curve.grid, bounds, plots.PALETTE[level], label)
        panel.set(
            xlabel=plots.short(names.variable(curve.variable)),
            xscale="log" if curve.logged else "linear",
            ylim=(0, 1),
        )
        plots.plain_ticks(panel.xaxis, 4)
    figure.supylabel("Chance of a redd", size=9.5)
    if responses.switch:
        plots.legend_above(figure, axes[0])
    return figure


def _habitat(page: Page, habitat: Habitat) -> None:
    page.section("Habitat index", answers=["conditions"])
    page.say(
        "The index sums each reach's length times its chance of a redd, in an average year and by fixed"
        " effects alone. It is relative: it depends on how many fish return, and a scenario can take"
        " variables beyond the data."
    )
    page.table(
        habitat.index.set_axis(["Scenario", "Index", "Change from, %", "Change, %", "Change to, %"], axis=1),
        "The index, and its change with 95% intervals, averaged by Akaike weight.",
        "habitat_index",
    )
    if not habitat.positions.empty:
        page.figure("habitat_index", _through_basin(habitat), "How the index builds up through the basin.")


def _through_basin(habitat: Habitat) -> plots.Figure:
    figure, axes = plots.panels(len(habitat.positions.columns), 2, 3, sharey=True)
    for panel, (name, positions) in zip(axes, habitat.positions.items(), strict=True):
        order = positions.sort_values()
        for k, (scenario, lengths) in enumerate(habitat.lengths.items()):
            label = plots.short(str(scenario), 30)
            panel.plot(order, lengths[order.index].cumsum(), ("-", "--", ":")[k % 3], label=label)
        panel.set(xlabel=str(name).capitalize())
    axes[0].set_ylabel("Cumulative habitat index")
    plots.legend_above(figure, axes[0], 3)
    return figure


def _confidence_set(page: Page, checks: CheckedSet, hypotheses: list[str]) -> None:
    page.section("The confidence set")
    neighbours = (
        "Without x and y in the reaches table, nothing checks whether neighbours are alike."
        if checks.places is None
        else f"Moran's I is judged against {REFITS} surveys simulated from the first model and refitted."
    )
    page.say(f"The models are fitted by maximum likelihood, so they have no priors. {neighbours}")
    digits = {**dict.fromkeys(HEADINGS.values(), 3), "ΔAIC": 1}
    page.table(
        checks.table[["model", "d_aic", *hypotheses]].rename(columns=HEADINGS),
        f"Models within {CONFIDENCE_SET} AIC of the best.",
        "confidence_set",
        places=digits,
        chances=["Weight"],
    )
    page.table(
        checks.table[list(HEADINGS)].head(MOST_CHECKED).rename(columns=HEADINGS),
        "Their checks. A small p is a sign of misfit.",
        "confidence_set",
        places=digits,
        chances=["Weight", "p, residuals", "p, Moran's I"],
        folded=True,
    )
    caption = "Quantile residuals of the best model. They should follow the line, and show no patches."
    page.figure("residuals", _residuals(checks), caption)


def _residuals(checks: CheckedSet) -> plots.Figure:
    figure, axes = plots.panels(1 if checks.places is None else 2, 2, 3.2)
    axes[0].plot(np.linspace(0, 1, len(checks.residuals)), np.sort(checks.residuals), linewidth=2)
    axes[0].axline((0, 0), slope=1, color=plots.GREY, linewidth=0.8)
    axes[0].set(xlabel="Uniform quantile", ylabel="Residual of a reach")
    if checks.places is not None:
        x, y = checks.places.T
        dots = axes[1].scatter(x, y, c=checks.residuals, s=9, cmap="RdBu_r", vmin=0, vmax=1)
        figure.colorbar(dots, label="Residual")
        axes[1].set(xlabel="x", ylabel="y")
    return figure
