"""The report of a mark-recapture study."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.assessment.evidence import load_evidence
from broodline.draws import Draws, Posterior
from broodline.models.candidates import covariate_scaling
from broodline.models.mark_recapture.assess import Evidence
from broodline.models.mark_recapture.assess.checks import DERIVED
from broodline.models.mark_recapture.assess.rates import FORMS, BySex, as_ratio
from broodline.models.mark_recapture.assess.sexing import SexTree
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.histories import SEXES
from broodline.models.mark_recapture.steroids import HORMONES
from broodline.outputs.analysis import Analysis
from broodline.report import checks, comparison, plots, sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import hdi


def present(page: Page, analysis: Analysis) -> None:
    evidence, model = load_evidence(page.folder, Evidence), analysis.verdict["featured"]
    definition, draws = analysis.definition(model), analysis.posterior(model)
    if evidence.rates:
        _sketches(page, evidence.rates)
    page.section(
        "Survival and breeding" if evidence.settled else "Survival", answers=["status", "conditions"]
    )
    _derived(page, analysis, evidence.derived)
    if model in evidence.settled:
        _transitions(page, analysis, definition, draws)
    _capture(page, definition, draws)
    if evidence.sex_tree:
        _steroids(page, analysis.data["steroids"], evidence.sex_tree)
    comparison.present(page, analysis, evidence.ranking)
    checks.present(page, analysis, evidence.checks)


def _sketches(page: Page, rates: dict[str, BySex]) -> None:
    for name, by_sex in rates.items():
        bars = {f"{sex}s": bounds for sex, bounds in by_sex.items()}
        page.sketches[f"{name}_{SEXES[0]}"] = sketches.intervals(
            DERIVED[name].lower(), bars, None, FORMS[name]
        )
    ratio = {"marked fish": page.assessment.answer_to("sex_ratio").bounds}
    page.sketches["sex_ratio"] = sketches.intervals("males a female", ratio, 1, as_ratio)


def _transitions(page: Page, analysis: Analysis, definition: Definition, draws: Posterior) -> None:
    page.say(
        "The mean breeding interval is 1 + psi1 / psi2, where psi1 is the chance that a breeder skips the"
        " next year and psi2 that a non-breeder breeds. The dissertation's appendix adds a further 1: for its"
        " males it prints 2.94 years, where its own rates give 1.9."
    )
    values, mean, sd = covariate_scaling(definition, len(definition["years"]) - 1)
    for k, name in enumerate(list(definition["covariates"])[:6]):
        terms = (
            draws["switch_intercept"],
            draws["switch_male"],
            draws["switch_covariate"][:, k],
            draws["switch_covariate_male"][:, k],
        )
        label, units = (
            plots.short(plain.covariate(name, short=True), 44),
            analysis.covariates[name].fitted_units,
        )
        figure = _response(
            terms,
            values[:, k],
            mean[k],
            sd[k],
            f"{label} ({units})" if units else label,
            ["Breeding to non-breeding", "Non-breeding to breeding"],
        )
        page.figure(
            f"transitions_{k + 1}",
            figure,
            f"The chance of changing state against {plain.covariate(name)}, with 90% HDIs.",
        )


def _capture(page: Page, definition: Definition, draws: Posterior) -> None:
    effort = np.array(definition["effort"])
    terms = (
        draws["capture_intercept"],
        draws["capture_male"],
        draws["capture_effort"],
        draws["capture_effort_male"],
    )
    figure = _response(
        terms,
        effort,
        effort.mean(),
        effort.std(ddof=1) or 1,
        "Effort",
        ["Breeding fish", "Non-breeding fish"],
    )
    page.figure("capture", figure, "The chance of capture in a year against effort, with 90% HDIs.")


def _derived(page: Page, analysis: Analysis, table: pd.DataFrame) -> None:
    page.table(
        table.assign(model=[plain.model(name, short=True) for name in table["model"]]).rename(
            columns=str.capitalize
        ),
        "Medians and 90% HDIs in each model.",
        "derived",
    )
    if "as_published" in analysis.models:
        page.say(
            "The published model takes the priors of the dissertation's code, and its rule that a fish's"
            " first state is the one observed, so that any fish without a transmitter starts as a"
            " non-breeder. That rule forces epsilon towards zero, so its breeding rates are not shown. The"
            " others estimate the first state."
        )


def _response(
    terms: tuple[Draws, ...], seen: Draws, mean: float, sd: float, label: str, titles: list[str]
) -> plots.Figure:
    """`terms` are the intercept, male, slope and male slope, each (draw, state)."""
    figure, axes = plots.panels(2, 2, 2.7, sharey=True)
    grid = np.linspace(seen.min(), seen.max(), 25)
    for (u, panel), (male, sex) in product(enumerate(axes), enumerate(SEXES)):
        intercept, by_sex, slope, both = (term[:, u] for term in terms)
        curve = pd.DataFrame(
            hdi(expit(intercept + male * by_sex + (slope + male * both) * (x - mean) / sd)) for x in grid
        )
        panel.fill_between(
            grid, curve["lower"], curve["upper"], color=plots.PALETTE[male], alpha=0.18, linewidth=0
        )
        panel.plot(grid, curve["median"], "--" if male else "-", color=plots.PALETTE[male], label=sex)
        panel.set(title=titles[u], xlabel=label)
    axes[0].set(ylabel="Probability", ylim=(0, None))
    plots.legend_above(figure, axes[0])
    return figure


def _steroids(page: Page, samples: pd.DataFrame, tree: SexTree) -> None:
    page.section("Sex from steroids")
    page.say(
        f"A classification tree on testosterone and estradiol sexed {tree.assigned} more fish. Its"
        f" leave-one-out accuracy is {tree.accuracy:.1%}."
    )
    page.table(
        tree.confusion.rename(columns=str.capitalize),
        "Each known sample, as predicted from the others.",
        "steroid_accuracy",
    )
    figure, axes = plots.single(3.4)
    axes.contourf(*tree.levels, tree.regions, np.arange(4) - 0.5, colors=plots.PALETTE[:3], alpha=0.15)
    for k, name in enumerate(tree.classes):
        axes.plot(
            *samples.loc[samples["class"] == name, HORMONES].to_numpy().T,
            "os^"[k],
            markersize=4,
            color=plots.PALETTE[k],
            label=name,
        )
    axes.plot(
        *samples.loc[samples["class"].isna(), HORMONES].to_numpy().T, ".", color=plots.GREY, label="not known"
    )
    axes.set(xlabel="Testosterone", ylabel="Estradiol", xscale="log", yscale="log")
    plots.plain_ticks(axes.xaxis)
    plots.plain_ticks(axes.yaxis)
    plots.legend_above(figure, axes)
    page.figure("steroids", figure, "Steroid levels, and the tree's regions.")
