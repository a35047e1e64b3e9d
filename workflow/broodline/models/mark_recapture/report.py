"""The report of a mark-recapture study."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.files import Json
from broodline.models.candidates import covariate_scaling, design_matrix
from broodline.models.extinction import spread_over
from broodline.models.family import Draws, Posterior
from broodline.models.mark_recapture.data import STATES, TAGS, priors_of, standard_effort
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, METHODS, OFF, SEXES, UNKNOWN
from broodline.models.mark_recapture.simulate import simulate_outcomes
from broodline.models.mark_recapture.steroids import HORMONES, Sexing, assign_sex
from broodline.report import comparison, criticism, plots
from broodline.report.page import Page
from broodline.report.summaries import HDI, hdi, hdi_in_words
from broodline.results import Results

REPLICATES = 300
MOST_MISSED = 0.3  # past this, misassignment can stand in for skipped breeding
DERIVED = {"survival": "Yearly survival", "breeding_interval": "Years between breeding"}


def write(page: Page, results: Results) -> None:
    model = results.verdict["featured"]
    definition, draws = results.definition(model), results.posterior(model)
    female, male = ({name: hdi_in_words(draws[name][:, k]) for name in DERIVED} for k in range(2))
    page.intervals = HDI
    page.findings.append(
        f"Yearly survival is {female['survival']} for females and {male['survival']} for males, and there"
        f" are {hdi_in_words(draws['sex_ratio'], 2)} males a female among the {len(definition['ids'])}"
        f" marked fish ({model}; 90% HDIs)."
    )
    if (missed := np.quantile(draws["epsilon"], 0.95, axis=0).max()) > MOST_MISSED:
        page.findings.append("These data do not settle how often fish breed.")
        page.warnings.append(
            f"Up to {missed:.0%} of tracked breeders may be missed on the spawning grounds. Histories alone"
            " hardly tell a missed breeding from a skipped one, so the breeding intervals below may be far"
            " too short. Give what you know of receiver coverage as a prior on epsilon."
        )
    else:
        page.findings.append(
            f"Females breed every {female['breeding_interval']} years and males every"
            f" {male['breeding_interval']}, in an average year."
        )
    if len(results.table("comparison")) > 1:
        page.findings.append(comparison.verdict(results.table("comparison")))
    page.section("Survival and breeding")
    _derived(page, results)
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
        units = results.covariates[name].units
        figure = _response(
            terms,
            values[:, k],
            mean[k],
            sd[k],
            plots.short(name) + f" ({units})" * bool(units),
            ["Breeding to non-breeding", "Non-breeding to breeding"],
        )
        page.figure(
            f"transitions_{k + 1}", figure, f"The chance of changing state against {name}, with 90% HDIs."
        )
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
    if "steroids" in results.data:
        _steroids(page, results.data["steroids"], assign_sex(results.data))
    comparison.write(page, results)
    _checks(page, results, definition, draws)


def _derived(page: Page, results: Results) -> None:
    rows = []
    for model in results.models:
        draws = results.posterior(model, [*DERIVED, "sex_ratio"])
        quantities = {
            f"{title}, {sex}": draws[name][:, k]
            for name, title in DERIVED.items()
            for k, sex in enumerate(SEXES)
        }
        rows += [
            {"model": model, "quantity": name, **hdi(x)}
            for name, x in {**quantities, "Males a female": draws["sex_ratio"]}.items()
        ]
    table = pd.DataFrame(rows).sort_values("quantity", kind="stable")
    page.export("derived", table)
    page.table(table.rename(columns=str.capitalize), "Medians and 90% HDIs in each model.", "derived")
    if "as_published" in results.models:
        page.say(
            "as_published takes the priors of the dissertation's code, and its rule that a fish's first state"
            " is the one observed, so that any fish without a transmitter starts as a non-breeder. That rule"
            " forces misassignment towards zero. The others estimate the first state."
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
    page.export("steroid_accuracy", confusion)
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


def _checks(page: Page, results: Results, definition: Json, draws: Posterior) -> None:
    """Yearly detections in the data and in a replicate, each set against a second replicate."""
    rng, (outcomes, sex, first) = (
        np.random.default_rng(results.seed("checks")),
        (np.array(definition[key]) for key in ("outcomes", "sex", "first")),
    )
    x, effort = design_matrix(definition, len(definition["years"]) - 1), standard_effort(definition)

    def tally(seen: np.ndarray) -> np.ndarray:
        return np.array([(seen == kind).sum(axis=0) for kind in (BREEDING, ELSEWHERE)])

    def replicate(i: int) -> np.ndarray:
        values = {
            "first_breeding": (outcomes[np.arange(len(sex)), first] == BREEDING).any(axis=1),
            **{name: d[i] for name, d in draws.items()},
        }
        male = np.where(sex == UNKNOWN, rng.random(len(sex)) < values["theta"], sex)
        return tally(simulate_outcomes(values, male, first, outcomes != OFF, x, effort, rng))

    one, other = (
        np.array([replicate(i) for i in spread_over(len(draws["theta"]), REPLICATES)]) for _ in range(2)
    )
    checks = {
        f"Yearly detections, {method}": (
            criticism.misfit(tally(outcomes)[..., k], other[..., k]),
            criticism.misfit(one[..., k], other[..., k]),
        )
        for k, method in enumerate(METHODS)
        if (outcomes[..., k] != OFF).any()
    }
    priors = {name: prior for name, prior in priors_of(definition).items() if name in draws}
    labels = {name: list(STATES) for name in priors if draws[name].ndim == 2} | {"epsilon": list(METHODS[1:])}
    for name, rows in (
        ("p_tag", TAGS),
        *((name, definition["covariates"]) for name in priors if "covariate" in name),
    ):
        labels[name] = [f"{row},{state}" for row, state in product(rows, STATES)]
    flat = {name: d.reshape(len(d), -1) if d.ndim > 2 else d for name, d in draws.items()}
    criticism.write(page, results, checks, priors, flat, labels)
