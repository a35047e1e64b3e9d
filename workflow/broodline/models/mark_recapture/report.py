"""The report of a mark-recapture study."""

from collections.abc import Callable
from copy import copy
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import AVERAGE, UNCONVERGED, average_of, state, warn
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.models.candidates import covariate_scaling
from broodline.models.mark_recapture import checks
from broodline.models.mark_recapture.data import STATES, TAGS, priors_of
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.histories import METHODS, SEXES
from broodline.models.mark_recapture.steroids import HORMONES, Sexing, assign_sex
from broodline.outputs.analysis import Analysis
from broodline.project.text import number
from broodline.report import comparison, criticism, plots, sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import HDI, hdi, worded

REPLICATES, MOST_MISSED = checks.REPLICATES, checks.MOST_MISSED
OF_BREEDING = ("breeding_interval", "psi", "switch_", "first_breeding")  # how their names begin
DERIVED = {"survival": "Yearly survival", "breeding_interval": "Years between breeding"}


def present(page: Page, analysis: Analysis) -> None:
    model = analysis.verdict["featured"]
    definition, draws = analysis.definition(model), analysis.posterior(model)
    page.assessment.intervals = HDI
    settled = [
        name
        for name in analysis.models
        if checks.settles_breeding(
            analysis.definition(name), analysis.posterior(name, ["epsilon"])["epsilon"]
        )
    ]
    breeding = set(average_of(analysis).models) <= set(settled)
    _answers(page, analysis, breeding)
    if not breeding:
        settled = []
        _no_answer_on_breeding(page)
    if len(analysis.table("comparison")) > 1:
        page.assessment.add_finding(comparison.verdict(analysis.table("comparison")))
    page.section("Survival and breeding" if settled else "Survival")
    _derived(page, analysis, settled)
    if model in settled:
        _transitions(page, analysis, definition, draws)
    _capture(page, definition, draws)
    if "steroids" in analysis.data:
        _steroids(page, analysis.data["steroids"], assign_sex(analysis.data))
    comparison.write(page, analysis)
    _checks(page, analysis, definition, draws, model in settled)


def _answers(page: Page, analysis: Analysis, breeding: bool) -> None:
    """`breeding` is whether every model that has weight settles how often fish breed."""
    average = average_of(analysis)
    state(page.assessment, analysis.table("comparison"))
    if not average.converged:
        page.assessment.answer(Answer("survival", DERIVED["survival"], UNCONVERGED, NO_ANSWER))
        return
    draws = {name: analysis.posterior(name, [*DERIVED, "sex_ratio"]) for name in average.models}

    def by_sex(key: str, text: str, form: Callable[[float], str], unit: str = "") -> None:
        each = {sex: {name: d[key][:, k] for name, d in draws.items()} for k, sex in enumerate(SEXES)}
        bounds = {sex: hdi(average.mix(x)) for sex, x in each.items()}
        (first, one), (second, other) = bounds.items()
        picture = sketches.intervals(
            DERIVED[key].lower(), {f"{sex}s": x for sex, x in bounds.items()}, None, form
        )
        text = f"{text} For {second}s it is {worded(other, form)}."
        page.assessment.answer(
            Answer.estimate(f"{key}_{first}", f"{DERIVED[key]}, {first}s", text, one, form, unit, picture)
        )
        for sex, x in each.items():
            deaths = key == "survival"  # survivals near 1 hide large differences in mortality
            what = f"{sex} mortality" if deaths else f"the years between breeding of {sex}s"
            warn(
                page.assessment, average, what, {name: 1 - y if deaths else y for name, y in x.items()}, form
            )

    by_sex(
        "survival",
        "This share of adult females live from one year to the next.",
        lambda share: f"{100 * float(number(share)):g}%",
    )
    ratio = {name: d["sex_ratio"] for name, d in draws.items()}
    bounds, form = hdi(average.mix(ratio)), partial(number, digits=2)
    text = f"This is among the {len(analysis.definition(average.models[0])['ids'])} marked fish."
    picture = sketches.intervals("males a female", {"marked fish": bounds}, 1, form)
    page.assessment.answer(
        Answer.estimate("sex_ratio", "Sex ratio", text, bounds, form, "males a female", picture)
    )
    warn(page.assessment, average, "the sex ratio", ratio, form)
    if breeding:
        by_sex("breeding_interval", "This is the mean gap, in an average year.", number, "years")


def _no_answer_on_breeding(page: Page) -> None:
    text = "These data do not settle how often fish breed."
    page.assessment.answer(Answer("breeding_interval", "How often fish breed", text, NO_ANSWER))
    page.assessment.warn(
        "Histories alone hardly tell a missed breeding from a skipped one, and nothing here pins down"
        " the chance that a tracked breeder is missed. So no breeding table or figure is shown, and"
        " the breeding rates in parameters.csv are not to be used. If fish carry transmitters, give what you"
        " know of receiver coverage as a prior on `epsilon`."
    )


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
        units = analysis.covariates[name].units
        figure = _response(
            terms,
            values[:, k],
            mean[k],
            sd[k],
            plots.short(plain.covariate(name, short=True), 44) + f" ({units})" * bool(units),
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


def _derived(page: Page, analysis: Analysis, settled: list[str]) -> None:
    rows, average = [], average_of(analysis)
    every = {model: analysis.posterior(model, [*DERIVED, "sex_ratio"]) for model in analysis.models}
    if average.converged:
        every[AVERAGE] = {
            key: average.mix({m: x[key] for m, x in every.items()}) for key in [*DERIVED, "sex_ratio"]
        }
        settled = [*settled, *[AVERAGE] * (set(average.models) <= set(settled))]
    for model, draws in every.items():
        quantities = {
            f"{title}, {sex}": draws[name][:, k]
            for name, title in DERIVED.items()
            if model in settled or not name.startswith(OF_BREEDING)
            for k, sex in enumerate(SEXES)
        }
        rows += [
            {"model": model, "quantity": name, **hdi(x)}
            for name, x in {**quantities, "Males a female": draws["sex_ratio"]}.items()
        ]
    table = pd.DataFrame(rows).sort_values("quantity", kind="stable")
    page.assessment.add_table("derived", table)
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
        page.assessment.add_finding(
            "The dissertation's rate of missed breeders, under 10%, is an artefact of taking each fish's"
            " first state as observed: the published model returns such a rate even where half are missed."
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


def _steroids(page: Page, samples: pd.DataFrame, sexing: Sexing) -> None:
    assert sexing.left_out is not None
    page.section("Sex from steroids")
    page.say(
        f"A classification tree on testosterone and estradiol sexed {sexing.assigned} more fish. Its"
        f" leave-one-out accuracy is {sexing.accuracy:.1%}."
    )
    confusion = (
        pd.crosstab(sexing.left_out["class"], sexing.left_out["predicted"])
        .add_prefix("predicted ")
        .reset_index()
    )
    page.assessment.add_table("steroid_accuracy", confusion)
    page.table(
        confusion.rename(columns=str.capitalize),
        "Each known sample, as predicted from the others.",
        "steroid_accuracy",
    )
    figure, axes = plots.single(3.4)
    x, y = np.meshgrid(
        *(np.geomspace(samples[name].min() / 1.3, samples[name].max() * 1.3, 150) for name in HORMONES)
    )
    regions = sexing.tree.predict_proba(
        pd.DataFrame(np.log([x.ravel(), y.ravel()]).T, columns=HORMONES)
    ).argmax(axis=1)
    axes.contourf(x, y, regions.reshape(x.shape), np.arange(4) - 0.5, colors=plots.PALETTE[:3], alpha=0.15)
    for k, name in enumerate(sexing.tree.classes_):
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


def _priors(definition: Definition) -> dict[str, Prior]:
    """Those of the parameters that this model has."""
    return {
        name: prior
        for name, prior in priors_of(definition).items()
        if (definition["covariates"] or "covariate" not in name)
        and not (definition["as_published"] and name == "first_breeding")
    }


def _checks(page: Page, analysis: Analysis, definition: Definition, draws: Posterior, breeding: bool) -> None:
    found = checks.yearly_detections(definition, draws, np.random.default_rng(analysis.seed("checks")))
    if not breeding:
        draws = {name: d for name, d in draws.items() if not name.startswith(OF_BREEDING)}
        rows, analysis = analysis.table("parameters"), copy(analysis)
        kept = rows[~rows["parameter"].str.startswith(OF_BREEDING)].to_dict("list")
        analysis.verdict = {**analysis.verdict, "tables": {**analysis.verdict["tables"], "parameters": kept}}
    priors = {name: prior for name, prior in _priors(definition).items() if name in draws}
    labels = {name: list(STATES) for name in priors if draws[name].ndim == 2} | {"epsilon": list(METHODS[1:])}
    for name, rows in (
        ("p_tag", TAGS),
        *((name, definition["covariates"]) for name in priors if "covariate" in name),
    ):
        labels[name] = [f"{row},{state}" for row, state in product(rows, STATES)]
    flat = {name: d.reshape(len(d), -1) if d.ndim > 2 else d for name, d in draws.items()}
    every = {name: _priors(analysis.definition(name)) for name in analysis.models}
    criticism.write(
        page,
        analysis,
        found,
        priors,
        flat,
        labels,
        every,
        {
            f"{title.lower()} of {sex}s": draws[name][:, k]
            for name, title in DERIVED.items()
            if name in draws
            for k, sex in enumerate(SEXES)
        },
    )
