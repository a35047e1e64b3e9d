"""The report of a viability study."""

import numpy as np
import pandas as pd

from broodline.files import Json
from broodline.models.family import Draws, Posterior
from broodline.models.priors import Prior
from broodline.models.recruitment import TITLES, recruits
from broodline.models.viability.projection import autocorrelation, parameters, projector, residuals
from broodline.models.viability.reconstruction import Run, reconstruct
from broodline.report import comparison, criticism, plots, viability
from broodline.report.page import Page
from broodline.report.summaries import in_words
from broodline.results import Results
from broodline.text import listing

UNIDENTIFIED = 0.25  # of a prior's upper bound: a posterior that reaches past this is leaning on it


def subjects(results: Results) -> dict[str, viability.Subject]:
    model, run = results.verdict["featured"], reconstruct(results.data, results.study)
    curve, posterior, criteria = (
        results.definition(model)["recruitment"],
        results.posterior(model),
        viability.criteria_of(results),
    )
    return {
        str(name): viability.Subject(
            projector(run, str(name), curve, posterior, criteria),
            rows["year"].to_numpy(),
            rows["spawners"].to_numpy(),
        )
        for name, rows in run.table.groupby("pop", sort=False)
    }


def scenarios(results: Results) -> dict[str, Json]:
    return results.study.get("scenarios", {"No predation": {}})


def write(page: Page, results: Results) -> None:
    model, run = results.verdict["featured"], reconstruct(results.data, results.study)
    definition, draws = results.definition(model), results.posterior(model)
    viability.write(page, results, subjects(results), scenarios(results), model)
    if len(results.models) > 1:
        page.findings.append(comparison.verdict(results.table("comparison")))
    page.section("Spawners and recruits")
    page.export("run_reconstruction", run.table)
    page.say(
        "Recruits are reconstructed from the counts (tables/run_reconstruction.csv), which are taken as"
        " exact. The fit also takes errors as independent, though the projection does not, so its intervals"
        " and the differences between models are too sure where the residuals are autocorrelated."
    )
    caption = (
        f"The {TITLES[definition['recruitment']]} curves of {model}, with 95% intervals. On the dashed line a"
        " brood replaces itself."
    )
    page.figure("spawner_recruit", _curves(run, definition["recruitment"], draws), caption)
    _productivity(page, results)
    comparison.write(page, results)
    _checks(page, results, run, definition, draws)


def _priors(bounds: Json) -> dict[str, Prior]:
    return {
        name: Prior("uniform", low=bounds.get(f"{name}_min", 0), high=bounds[f"{name}_max"])
        for name in ("alpha", "beta", "sigma")
    }


def _curves(run: Run, curve: str, draws: Posterior) -> plots.Figure:
    groups = run.broods.groupby("pop", sort=False)
    figure, axes = plots.panels(len(groups), 2, 2.6)
    for j, (panel, (name, broods)) in enumerate(zip(axes, groups, strict=True)):
        alpha, beta, _ = parameters(draws, j)
        grid = np.linspace(0, 1.05 * broods["spawners"].max(), 100)
        plots.band(panel, grid, recruits(curve, alpha[:, None], beta[:, None], grid))
        plots.dots(panel, broods["spawners"], broods["recruits"])
        panel.axline((0, 0), slope=1, color=plots.GREY, linestyle="--", linewidth=0.8)
        panel.set(
            title=plots.short(str(name)),
            xlabel="Spawners",
            ylabel="Recruits",
            xlim=(0, grid[-1]),
            ylim=(0, None),
        )
        plots.plain_ticks(panel.xaxis, 5)
        plots.plain_ticks(panel.yaxis, 5)
    return figure


def _productivity(page: Page, results: Results) -> None:
    """Each curve's alpha against its prior, in the model of that curve that is most like the featured one."""
    featured = results.models[results.verdict["featured"]]["about"]
    pairs: dict[str, tuple[Prior, Draws]] = {}
    vague = []
    for name, model in results.models.items():
        if model["about"]["shared"] == featured["shared"]:
            priors, draws = _priors(results.definition(name)["bounds"]), results.posterior(name)
            title, beta = (
                TITLES[model["about"]["recruitment"]],
                draws["beta"][:, draws["beta"].mean(axis=0).argmax()],
            )
            pairs |= {
                f"alpha, {title}": (priors["alpha"], draws["alpha"].ravel()),
                f"highest beta, {title}": (priors["beta"], beta),
            }
            if any(
                np.quantile(draws[key], 0.975, axis=0).max() > UNIDENTIFIED * priors[key].high
                for key in ("alpha", "beta")
            ):
                vague.append(title)
    if vague:
        page.warnings.append(
            f"The data do not identify productivity under the {listing(vague)} curve: alpha is held back only"
            " by the upper bound of its prior, or of beta's."
        )
    caption = (
        "Productivity and density dependence against their flat priors. If either posterior reaches the "
        "end of its prior, that bound sets alpha and the data do not."
    )
    page.figure("productivity", criticism.prior_against_posterior(pairs), caption)


def _checks(page: Page, results: Results, run: Run, definition: Json, draws: Posterior) -> None:
    rng, rows = np.random.default_rng(results.seed("checks")), []
    checks: criticism.Checks = {}
    groups = run.broods.groupby("pop", sort=False)
    for j, (name, broods) in enumerate(groups):
        alpha, beta, sigma = parameters(draws, j)
        errors = residuals(definition["recruitment"], alpha, beta, broods)
        checks |= criticism.normal_checks(
            plots.short(str(name), 18), errors / sigma[:, None], rng, ["autocorrelation", "trend"]
        )
        rows.append(
            [
                name,
                in_words(errors.std(axis=1, ddof=1), 2),
                in_words(autocorrelation(errors, broods["year"].to_numpy()), 2),
            ]
        )
    page.table(
        pd.DataFrame(rows, columns=["Population", "SD", "Autocorrelation"]),
        "The residuals that the projection imitates.",
    )
    labels = {name: list(run.broods["pop"].unique()) for name in draws if draws[name].ndim > 1}
    criticism.write(page, results, checks, _priors(definition["bounds"]), draws, labels)
